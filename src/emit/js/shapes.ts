// The shapes of a program's structs and variants, and the descriptors of its types.
import { isGeneric } from "../../interpret/descriptors.ts";
import type { Expr } from "../../tree/expr.ts";
import { type Definition, type StructDefinition, typeDefinitionOf, variantsOf } from "../../tree/program.ts";
import { innerTypes, showType, type Type } from "../../tree/types.ts";
import { Body, type Writers } from "./body.ts";
import type { Helper, Module } from "./module.ts";
import { braces, call, quoted } from "./text.ts";

const PLAIN = new Set(["int", "float", "bool", "unit", "string", "duration", "datetime"]);

function describe(module: Module, writers: Writers, type: Type, typeArgs: ReadonlyMap<string, string>): string {
  const of = (inner: Type) => describe(module, writers, inner, typeArgs);
  const all = (types: Type[]) => `[${types.map(of).join(", ")}]`;
  const made = (kind: string, parts: string) => {
    const code = `{ kind: "${kind}", ${parts} }`;
    if (isGeneric(type) && typeArgs.size > 0) return code;
    const words =
      showType(type)
        .replaceAll("?", " optional")
        .match(/[\p{L}\p{N}]+/gu) ?? [];
    return module.constant([...words.slice(0, 5), "type"].join("_").toUpperCase(), code);
  };
  switch (type.kind) {
    case "list":
    case "set":
      return made(type.kind, `item: ${of(type.item)}`);
    case "map":
      return made("map", `key: ${of(type.key)}, value: ${of(type.value)}`);
    case "optional":
      return made("optional", `inner: ${of(type.inner)}`);
    case "tuple":
      return made("tuple", `items: ${all(type.items)}`);
    case "record":
    case "named":
    case "caught": {
      const variants = variantsOf(module.program, type).map(({ name }) => name);
      const isEnum = type.kind === "named" && typeDefinitionOf(module.program, type.id).kind === "enum";
      const names = isEnum || type.kind === "caught" ? variants : [undefined];
      const shapes = names.map((variant) => shapeOf(module, writers, type, variant));
      return made("data", `shapes: [${shapes.join(", ")}], args: ${all(innerTypes(type))}`);
    }
    case "parameter":
      return typeArgs.get(type.name) ?? module.use("OPAQUE");
    default:
      return module.use(PLAIN.has(type.kind) ? (type.kind.toUpperCase() as Helper) : "OPAQUE");
  }
}

export const descriptorIn = (body: Body, type: Type): string =>
  describe(body.module, body.writers, type, body.typeArgs);

export const closedDescriptor = (module: Module, writers: Writers, type: Type): string =>
  describe(module, writers, type, new Map());

/** A body in which the type parameters have names, and the pattern that takes them out of an array. */
function withTypeArgs(module: Module, writers: Writers, definition: Definition, roots: Expr[]) {
  const body = new Body(module, writers, definition, roots);
  const names = body.declareTypeArgs();
  return { body, names, pattern: names.length > 0 ? `[${names.join(", ")}]` : "" };
}

function fieldTypes(module: Module, writers: Writers, definition: Definition, fields: { type: Type }[]): string {
  const { body, pattern } = withTypeArgs(module, writers, definition, []);
  return `(${pattern}) => [${fields.map(({ type }) => body.descriptor(type)).join(", ")}]`;
}

/** What reading a struct from outside needs: its defaults and its invariants. */
function onInput(module: Module, writers: Writers, struct: StructDefinition): string | undefined {
  const members: string[] = [];
  if (struct.defaults.length > 0) {
    const values = struct.defaults.map(({ value }) => value);
    const { body, pattern } = withTypeArgs(module, writers, struct, values);
    const field = body.name("field");
    const cases = body.block(() => {
      for (const { name, value } of struct.defaults) {
        const found = body.block(() => body.line(`return { value: ${body.kept(value).code} };`));
        body.line(`if (${field} === ${quoted(name)}) ${found}`);
      }
    });
    members.push(`defaultOf(${[field, pattern].filter(Boolean).join(", ")}) ${cases},`);
  }
  if (struct.invariants.length > 0) {
    const { body, names, pattern } = withTypeArgs(module, writers, struct, []);
    const [value, at] = [body.name("value"), module.metered ? body.name("at") : undefined];
    const check = call(writers.guard(module, struct.id), value, ...names, at);
    const verdict = body.helper("brokenBy", quoted(struct.id), `(${at ?? ""}) => ${check.code}`);
    members.push(`brokenInvariant: (${[value, pattern].filter(Boolean).join(", ")}) => ${verdict.code},`);
  }
  return members.length > 0 ? braces(members) : undefined;
}

/** The name of the shape of a struct, an error, a record, or one variant of an enum. */
export function shapeOf(module: Module, writers: Writers, type: Type, variant?: string): string {
  const declare = (key: string, wanted: string, make: () => string) =>
    module.declare(
      `shape ${key}`,
      "shapes",
      () => module.fresh(`${wanted}Shape`),
      (name) => `const ${name} = ${make()};`,
    );
  const namesOf = (fields: { name: string }[]) => `[${fields.map(({ name }) => quoted(name)).join(", ")}]`;
  if (type.kind === "record") {
    const names = namesOf(type.fields);
    return declare(names, "Record", () => call(module.use("recordShape"), names).code);
  }
  if (type.kind !== "named") throw new Error(`${showType(type)} has no shape`);
  const definition = typeDefinitionOf(module.program, type.id);
  const id = quoted(definition.id);
  if (definition.kind === "struct") {
    const { name, fields } = definition;
    return declare(id, name, () => {
      const types = fieldTypes(module, writers, definition, fields);
      const checks = onInput(module, writers, definition);
      return call(module.use("structShape"), id, quoted(name), namesOf(fields), types, checks).code;
    });
  }
  const tag = definition.variants.findIndex(({ name }) => name === variant);
  const { name, fields } = definition.variants[tag] as (typeof definition.variants)[number];
  return declare(`${id} ${tag}`, name, () => {
    const types = fieldTypes(module, writers, definition, fields);
    return call(module.use("variantShape"), id, quoted(name), `${tag}`, `${fields.length}`, types).code;
  });
}
