// The code that stands between JavaScript and a compiled program: a codec for each type that crosses, and a wrapper for
// each export. It only puts together the parts of src/runtime/boundary.
import { type FunctionDefinition, functionOf, typeDefinitionOf } from "../../tree/program.ts";
import { type FieldType, type FunctionType, type Id, shortName, type Type, typeKey } from "../../tree/types.ts";
import type { BuiltEmitter, Import } from "../js/index.ts";
import { defaultId, worldFileOf } from "./compilation.ts";
import type { Conduct } from "./declarations.ts";
import { exportName, quoted } from "./spelling.ts";
import {
  type Answerable,
  definitionsWithin,
  errorType,
  hasOnlyNames,
  membersOf,
  operationsOf,
  operationsWith,
  partsOf,
  type Surface,
  selfType,
  type TypeDefinition,
  tagOf,
} from "./surface.ts";

/** The codecs of the type parameters that are in scope. */
type Bound = ReadonlyMap<string, string>;

const INTS = { auto: "int", number: "intAsNumber", bigint: "intAsBigint" };

const indented = (text: string): string => text.replaceAll("\n", "\n  ");

function bracketed(open: string, items: string[], close: string): string {
  const line = items.join(", ");
  if (line.length <= 70 && !line.includes("\n")) return open === "{" ? `{ ${line} }` : open + line + close;
  return `${open}\n${items.map((item) => `  ${indented(item)},\n`).join("")}${close}`;
}

const array = (items: string[]): string => bracketed("[", items, "]");

export const objectOf = (members: Record<string, string | undefined | false>): string =>
  bracketed(
    "{",
    Object.entries(members).flatMap(([key, value]) => (value ? `${key}: ${value}` : [])),
    "}",
  );

export class Boundary implements Conduct {
  /** Each after those that it needs when it is loaded. */
  readonly declarations: string[] = [];
  readonly imports = new Map<string, Import>();
  /** Each has a `$`, which the emitter's names never have, so that those can be the program's own. */
  private readonly names = new Map<string, string>();
  private readonly taken = new Set<string>();

  constructor(
    private readonly surface: Surface,
    private readonly emitter: BuiltEmitter,
  ) {}

  waits(id: Id): boolean {
    return this.emitter.waits(id);
  }

  waitsWith(effects: Id[]): boolean {
    return this.emitter.waitsWith(effects);
  }

  isReal({ operation }: Answerable): boolean {
    return worldFileOf(operation.id) !== undefined;
  }

  /** The top-level name of a function's wrapper, or of a constant's value. */
  exposed(definition: FunctionDefinition): string {
    const { id, name, role, result, typeParams, effects } = definition;
    const routine = this.emitter.routine(id);
    return this.declare(`export ${id}`, name, () => {
      if (role === "constant") return `${this.codec(result.type)}.give(${routine.name}())`;
      const types = typeParams.map(() => `${this.part("foreign", "foreign")}.type`).join(", ");
      const presetOf = (param: string) => {
        if (!definition.defaults.some((preset) => preset.name === param)) return [];
        const preset = this.emitter.routine(defaultId(definition, param));
        return [preset.takesTypes ? `() => ${preset.name}(${types})` : preset.name];
      };
      const how = objectOf({
        ...this.signature(definition, presetOf),
        requires: routine.requires,
        types: types && `[${types}]`,
        effects: effects.length > 0 && this.effects(operationsOf(this.surface.program, definition), routine.waits),
      });
      return `${this.part("expose", "calls")}(${quoted(name)}, ${routine.name}, ${how})`;
    });
  }

  errorClass(id: Id): string {
    const { name } = typeDefinitionOf(this.surface.program, id);
    return this.declare(`class ${id}`, name, () => `${this.part("errorClass", "errors")}(${quoted(name)})`);
  }

  commonClass(name: string): string {
    if (name === "Fault") return this.emitter.use(name);
    return this.part(name, name === "ArgumentError" ? "codec" : "errors");
  }

  private part(name: string, file: string): string {
    this.imports.set(name, { file: `runtime/boundary/${file}.ts`, name, as: `$${name}` });
    return `$${name}`;
  }

  /** The name is known before `value` is asked for, which may come back here. */
  private declare(key: string, wanted: string, value: () => string): string {
    const known = this.names.get(key);
    if (known) return known;
    let name = `${exportName(wanted)}$`;
    for (let count = 2; this.taken.has(name); count++) name = `${exportName(wanted)}$${count}`;
    this.taken.add(name);
    this.names.set(key, name);
    const text = value();
    this.declarations.push(`const ${name} = ${text.startsWith("{") ? "" : "/* @__PURE__ */ "}${text};`);
    return name;
  }

  private signature({ params, result, errors }: FunctionDefinition, presetOf = (_: string): string[] => []) {
    return {
      params: array(params.map(({ name, type }) => array([quoted(name), this.codec(type), ...presetOf(name)]))),
      result: this.codec(result.type),
      errors: this.errors(errors),
    };
  }

  private errors(ids: Id[]): string | false {
    return ids.length > 0 && array(ids.map((id) => this.codec(errorType(id))));
  }

  private effects(operations: Answerable[], waits: boolean): string {
    return objectOf({
      operations: array(operations.map((operation) => this.answerable(operation))),
      perform: this.emitter.use(waits ? "awaitIn" : "callIn"),
      waits: waits && "true",
    });
  }

  private answerable(answerable: Answerable): string {
    const { group, member, operation } = answerable;
    const real = worldFileOf(operation.id);
    return this.declare(`operation ${operation.id}`, `${group}_${member}`, () =>
      objectOf({
        id: quoted(operation.id),
        effect: quoted(shortName(operation.effects[0] ?? group)),
        group: quoted(group),
        member: quoted(member),
        ...this.signature(functionOf(this.surface.program, operation.id)),
        waits: this.waits(operation.id) && "true",
        real: real && this.emitter.use("operations", real),
      }),
    );
  }

  private codec(type: Type, bound: Bound = new Map()): string {
    const all = (types: Type[]) => types.map((inner) => this.codec(inner, bound)).join(", ");
    const holding = (...types: Type[]) => `${this.part(type.kind, "collections")}(${all(types)})`;
    switch (type.kind) {
      case "int":
        return this.part(INTS[this.surface.ints], "scalars");
      case "float":
      case "bool":
      case "unit":
      case "string":
      case "duration":
      case "datetime":
        return this.part(type.kind, "scalars");
      case "list":
      case "set":
        return holding(type.item);
      case "map":
        return holding(type.key, type.value);
      case "optional":
        return holding(type.inner);
      case "tuple":
        return holding(...type.items);
      case "record":
        return `${this.part("record", "data")}(${this.emitter.descriptor(type)}, ${this.fields(type.fields, bound)})`;
      case "named": {
        const definition = typeDefinitionOf(this.surface.program, type.id);
        const name = this.declare(`type ${type.id}`, `${definition.name}Type`, () => this.namedCodec(definition));
        return type.args.length > 0 ? `${name}(${all(type.args)})` : name;
      }
      case "function":
        return this.callable(type, bound);
      case "parameter":
        return bound.get(type.name) ?? this.part("foreign", "foreign");
      default:
        return this.part("never", "scalars");
    }
  }

  private callable(type: FunctionType, bound: Bound): string {
    const how = objectOf({
      params: array(type.params.map((param, at) => array([quoted(`arg${at + 1}`), this.codec(param, bound)]))),
      result: this.codec(type.result, bound),
      errors: this.errors(type.errors),
      effects:
        type.effects.length > 0 &&
        this.effects(operationsWith(this.surface.program, type.effects), this.waitsWith(type.effects)),
    });
    return `${this.part("callable", "calls")}(() => (${how}), ${quoted(typeKey(type))})`;
  }

  private fields(fields: FieldType[], bound: Bound): string {
    return array(fields.map(({ name, type }) => array([quoted(name), this.codec(type, bound)])));
  }

  private namedCodec(definition: TypeDefinition): string {
    const bound = new Map(definition.typeParams.map((name) => [name, `$${exportName(name)}$`]));
    const args = [...bound.values()].join(", ");
    const plain = this.instance(definition, `${this.emitter.descriptor(selfType(definition))}, [${args}]`, bound);
    const parts = partsOf(definition).map(({ type }) => type);
    const isRecursive = definitionsWithin(this.surface.program, parts).includes(definition);
    const codec = isRecursive ? `${this.part("recursive", "nesting")}(${plain})` : plain;
    return bound.size > 0 ? `${this.part("generic", "data")}((${args}) => ${codec})` : codec;
  }

  /** `type` is its descriptor and its arguments' codecs. */
  private instance(definition: TypeDefinition, type: string, bound: Bound): string {
    const call = (maker: string, ...more: string[]) => `${this.part(maker, "data")}(${[type, ...more].join(", ")})`;
    if (definition.kind === "enum") {
      if (hasOnlyNames(definition)) return call("names");
      const variants = definition.variants.map((variant) => this.fields(membersOf(variant), bound));
      return call("union", quoted(tagOf(definition)), `() => ${array(variants)}`);
    }
    if (definition.opaque) return call("opaque", quoted(definition.name));
    const fields = call("struct", `() => ${this.fields(definition.fields, bound)}`);
    return definition.isError
      ? `${this.part("error", "errors")}(${this.errorClass(definition.id)}, ${fields})`
      : fields;
  }
}
