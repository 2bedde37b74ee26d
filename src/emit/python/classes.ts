// Structs, errors, records and variants as dataclasses. An enum is the union of its variants.
import type { Expr } from "../../tree/expr.ts";
import type { EnumDefinition, StructDefinition } from "../../tree/program.ts";
import type { Type } from "../../tree/types.ts";
import type { Unit } from "./body/body.ts";
import { typeDoc } from "./docs.ts";
import { closedValue } from "./functions.ts";
import { atom, type Code, call, dict, lambda, string } from "./text/code.ts";
import { identifier } from "./text/identifiers.ts";
import { clause, type Line } from "./text/lines.ts";
import { descriptorOf, descriptorParam, hintOf, isNativeKey, isScalar } from "./types.ts";

interface Class {
  name: string;
  kind: "struct" | "record" | "variant";
  /** As Mortise prints it. */
  title: string;
  typeParams: string[];
  attributes: string[];
  fields: { name: string; type: Type; preset?: string }[];
  doc?: string;
  isError?: boolean;
  /** More keyword arguments for the layout. */
  options?: string[];
}

function classLines({ globals, program }: Unit, shape: Class): Line[] {
  const { fields, typeParams } = shape;
  const types = dict(fields.map(({ name, type }) => [string(name), descriptorOf(globals, type, typeParams)]));
  const typesOf = lambda(
    typeParams.map((param) => descriptorParam(globals, param)),
    types,
  );
  const layout = call(
    globals.runtime("_layout"),
    string(shape.kind),
    string(shape.title),
    typesOf,
    ...(shape.options ?? []).map(atom),
  );
  const isFlat = fields.every(({ type }) => isScalar(type) && isNativeKey(program, type));
  const bases = [globals.runtime(shape.isError ? "MortiseError" : isFlat ? "_Flat" : "_Data")];
  if (typeParams.length > 0)
    bases.push(`${globals.runtime("Generic")}[${typeParams.map((param) => globals.typeVariable(param)).join(", ")}]`);
  const declared = fields.map(
    ({ type, preset }, at) => `${shape.attributes[at]}: ${hintOf(globals, type)}${preset ? ` = ${preset}` : ""}`,
  );
  const doc: Line[] = shape.doc ? [{ doc: shape.doc }, ...(declared.length > 0 ? [""] : [])] : [];
  return [
    `@${layout.text}`,
    `@${globals.runtime("dataclass")}(slots=True, eq=False)`,
    clause(`class ${shape.name}(${bases.join(", ")})`, [...doc, ...declared]),
  ];
}

/** Each item is one top-level definition. */
export function structLines(unit: Unit, struct: StructDefinition): Line[][] {
  const { globals } = unit;
  const name = globals.className(struct.id);
  const helpers: Line[][] = [];
  const factory = (make: Code) => `${globals.runtime("_made_by")}(${lambda([], make).text})`;
  const presetOf = (field: string, value: Expr): string => {
    const { code, lines } = closedValue(
      unit,
      struct,
      value,
      globals.unique(`default ${struct.id}/${field}`, `_default_${name}_${identifier(field)}`),
    );
    if (lines.length === 0) return code.text;
    helpers.push(lines);
    return factory(call(globals.runtime("_enter"), code, dict([]), descriptorOf(globals, value.type, [])));
  };
  let hasDefaults = false;
  const fields = struct.fields.map(({ name: field, type }) => {
    const value = struct.defaults.find((preset) => preset.name === field)?.value;
    hasDefaults ||= value !== undefined;
    // Python wants a default for every field after one that has one.
    const required = () => call(globals.runtime("_required"), string(field)).text;
    return { name: field, type, preset: value ? presetOf(field, value) : hasDefaults ? required() : undefined };
  });
  const options = struct.isError ? [`rank=${string(struct.id).text}`] : [];
  if (struct.invariants.length > 0) {
    const descriptors = unit.needsTypes.has(struct.id) ? ", *_types" : "";
    options.push(`check=lambda _value, _types: ${globals.routine("invariants", struct.id)}(_value${descriptors})`);
  }
  const attributes = globals.attributes({ kind: "named", id: struct.id, args: [] });
  const { typeParams, isError } = struct;
  return [
    classLines(unit, {
      name,
      kind: "struct",
      title: struct.name,
      typeParams,
      attributes,
      fields,
      doc: typeDoc(struct),
      isError,
      options,
    }),
    ...helpers,
  ];
}

export function enumLines(unit: Unit, definition: EnumDefinition): Line[][] {
  const { globals } = unit;
  const { id, typeParams } = definition;
  const type: Type = { kind: "named", id, args: [] };
  const classes = definition.variants.map(({ name, fields }, rank) =>
    classLines(unit, {
      name: globals.className(id, name),
      kind: "variant",
      title: name,
      typeParams,
      attributes: globals.attributes(type, name),
      fields: fields.map((field, position) => ({ name: `${position}`, type: field.type })),
      options: [`rank=${rank}`, ...(id === "@Json.JsonValue" ? ["is_document=True"] : [])],
    }),
  );
  const args = typeParams.length > 0 ? `[${typeParams.map((param) => globals.typeVariable(param)).join(", ")}]` : "";
  const variants = definition.variants.map(({ name }) => globals.className(id, name) + args);
  const union =
    variants.length > 0 ? `${globals.runtime("Union")}[${variants.join(", ")}]` : globals.runtime("NoReturn");
  const doc = typeDoc(definition);
  return [...classes, [`${globals.className(id)} = ${union}`, ...(doc ? [{ doc }] : [])]];
}

export function recordLines(unit: Unit, name: string, names: string[]): Line[] {
  const typeParams = names.map((_, position) => `F${position + 1}`);
  const fields = names.map((field, at) => ({ name: field, type: { kind: "parameter", name: typeParams[at] } as Type }));
  const attributes = unit.globals.attributes({ kind: "record", fields });
  return classLines(unit, { name, kind: "record", title: "", typeParams, attributes, fields });
}
