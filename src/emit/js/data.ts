// Building values, and reading their parts.
import type { Span } from "../../diagnostics/diagnostic.ts";
import { mayBeOwned } from "../../interpret/facts.ts";
import { normalize } from "../../runtime/integers.ts";
import type { Expr, ExprOf } from "../../tree/expr.ts";
import { fieldsOf, type Program } from "../../tree/program.ts";
import { innerTypes, isLibraryId, shortName, type Type } from "../../tree/types.ts";
import type { Body } from "./body.ts";
import { METER, type Module } from "./module.ts";
import { pathKey } from "./paths.ts";
import {
  call,
  commas,
  constant,
  fieldKey,
  infix,
  type Js,
  Level,
  member,
  primary,
  quoted,
  templateText,
  tight,
} from "./text.ts";

export function literal(module: Module, node: Expr): Js {
  if (node.kind === "string") return constant(module.string(node.value));
  if (node.kind === "int") return constant(`${node.value}${typeof normalize(node.value) === "bigint" ? "n" : ""}`);
  return constant(String((node as ExprOf<"float" | "bool">).value));
}

/** `some(x)` is `x` itself, unless that may be optional too. */
export const mayBeOptional = ({ kind }: Type): boolean => kind === "optional" || kind === "parameter";

export const wrapped = (body: Body, js: Js, inner: Type): Js => (mayBeOptional(inner) ? body.helper("some", js) : js);
export const unwrapped = (body: Body, js: Js, inner: Type): Js =>
  mayBeOptional(inner) ? body.helper("unwrap", js) : js;

/** JavaScript's own `===` and `Map` are right for these. */
export const isPlain = ({ kind }: Type): boolean => ["int", "bool", "string", "duration", "datetime"].includes(kind);

export function textOf(body: Body, js: Js, type: Type): Js {
  if (type.kind === "string") return js;
  return type.kind === "float" ? body.helper("floatToText", js) : body.helper("textOf", js, body.descriptor(type));
}

export function writeTemplate(body: Body, { parts, span }: ExprOf<"template">): Js {
  const values = body.operands(parts);
  if (body.metered) {
    const types = parts.map(({ type }) => body.descriptor(type));
    return call(`${METER}.template`, `[${commas(values)}]`, `[${commas(types)}]`, body.site(span));
  }
  const pieces = parts.map((part, position) => {
    if (part.kind === "string") return templateText(part.value);
    const js = values[position] as Js;
    return `\${${(part.type.kind === "int" || part.type.kind === "bool" ? js : textOf(body, js, part.type)).code}}`;
  });
  const [first] = parts;
  // A string that grows this way needs `concat` to stay quick to measure and index.
  const grows = first?.kind === "local" && first.local.mutable && first.type.kind === "string";
  return grows
    ? body.helper("concat", values[0], `\`${pieces.slice(1).join("")}\``)
    : primary(`\`${pieces.join("")}\``);
}

export function writeCollection(body: Body, node: ExprOf<"list" | "set" | "tuple" | "map">): Js {
  // A tuple only borrows its items: keeping it keeps them.
  if (node.kind === "tuple") return primary(`[${commas(body.operands(node.items))}]`);
  const parts = node.kind === "map" ? node.entries.flatMap(({ key, value }) => [key, value]) : node.items;
  let values = body.operands(parts, (part) => body.kept(part));
  if (body.metered) values = body.atoms(values);
  body.step(node.kind === "map" ? node.entries.length : parts.length, body.site(node.span));
  if (node.kind === "list") return body.helper("adopt", `[${commas(values)}]`);
  if (parts.length === 0) return body.helper("emptyTable");
  if (node.kind !== "map") return body.helper("setOf", `[${commas(values)}]`);
  const pairs = node.entries.map((_, position) => `[${commas(values.slice(2 * position, 2 * position + 2))}]`);
  return body.helper("mapOf", `[${commas(pairs)}]`);
}

export function writeRange(body: Body, node: ExprOf<"range">): Js {
  const [from, to] = body.operands([node.from, node.to]);
  const end = node.inclusive ? body.helper("add", to, "1") : to;
  return body.metered ? call(`${METER}.range`, from, end, body.site(node.span)) : body.helper("rangeList", from, end);
}

export function hasInvariants(program: Program, type: Type): boolean {
  const struct = type.kind === "named" ? program.get(type.id) : undefined;
  return struct?.kind === "struct" && struct.invariants.length > 0;
}

export function checkInvariants(body: Body, value: Js, type: Type, span: Span): void {
  if (type.kind !== "named" || !body.checks || !hasInvariants(body.module.program, type)) return;
  const types = body.typeArgsFor(type.id, innerTypes(type));
  body.run(call(body.writers.guard(body.module, type.id), value, ...types, body.site(span)));
}

/** With the shape first and the fields as declared, so that all values of a type have one hidden class. */
export function objectOf(shape: string, fields: [string, Js][]): Js {
  const members = fields.map(([name, { code }]) => (fieldKey(name) === code ? code : `${fieldKey(name)}: ${code}`));
  return primary(`{ ${[`$: ${shape}`, ...members].join(", ")} }`);
}

export function writeStruct(body: Body, { type, fields, span }: ExprOf<"struct" | "record">): Js {
  const { module } = body;
  const declared = fieldsOf(module.program, type).map(({ name }) => name);
  const given = fields.map(({ value }) => value);
  let values = body.operands(given, (value) => body.kept(value));
  if (fields.some(({ name }, position) => name !== declared[position])) values = body.atoms(values);
  const byName = new Map(fields.map(({ name }, position) => [name, values[position] as Js]));
  const members = declared.map((name): [string, Js] => [name, byName.get(name) as Js]);
  const object = objectOf(body.writers.shape(module, type), members);
  if (!body.checks || !hasInvariants(module.program, type)) return object;
  const made = body.fixed(object, "made");
  checkInvariants(body, made, type, span);
  return made;
}

export function writeVariant(body: Body, { type, variant, args }: ExprOf<"variant">): Js {
  const shape = body.writers.shape(body.module, type, variant);
  if (args.length === 0) return constant(body.module.constant(variant, objectOf(shape, []).code));
  const values = body.operands(args, (arg) => body.kept(arg));
  return objectOf(
    shape,
    values.map((js, position) => [`_${position}`, js]),
  );
}

/** The library makes values of its own types too, with shapes of its own. */
export function isVariant(body: Body, subject: Js, type: Type, variant: string): Js {
  if (type.kind !== "named" || isLibraryId(type.id)) {
    return infix(member(subject, ".$.name"), "===", constant(quoted(variant)), Level.equality);
  }
  return infix(member(subject, ".$"), "===", constant(body.writers.shape(body.module, type, variant)), Level.equality);
}

/** An item of a list, which is an atom, at an index that is in range. */
export function itemOf(list: Js, index: Js): Js {
  const start = member(list, ".start");
  return member(list, `.items[${(index.code === "0" ? start : infix(start, "+", index, Level.sum)).code}]`);
}

/** Where an item is in the array of a list, which is an atom. Metered code is written out, and so always inlined. */
export function checkedOffset(body: Body, list: Js, given: Js, span: Span): Js {
  if (!body.metered) return body.helper("offset", list, given);
  const index = tight(body.atom(given));
  const fault = body.helper("offset", list, index, body.site(span)).code;
  return primary(`(${index} >= 0 && ${index} < ${tight(list)}.length ? ${tight(list)}.start + ${index} : ${fault})`);
}

function listItem(body: Body, node: ExprOf<"index">, target: Js, index: Js): Js {
  const { kind } = node.type;
  const isNumeric = kind === "int" || kind === "float";
  if (!body.metered && !body.checks && !target.atom) return body.helper("itemAt", target, index);
  if (!body.metered && body.checks && !(isNumeric && target.atom)) {
    return body.helper(kind === "int" ? "intIn" : kind === "float" ? "floatIn" : "itemIn", target, index);
  }
  const list = body.atom(target);
  return body.checks
    ? member(list, `.items[${checkedOffset(body, list, index, node.span).code}]`)
    : itemOf(list, index);
}

export function writeIndex(body: Body, node: ExprOf<"index">): Js {
  const { paths, isConditional, volatile } = body.frame;
  const key = mayBeOwned(node.type) && volatile.size === 0 ? pathKey(node) : undefined;
  const found = paths?.read(key);
  if (found) return found;
  const js = indexed(body, node);
  if (!key || isConditional || !paths?.isReadAgain(key)) return js;
  const part = body.fixed(js, nounFor(node.type));
  paths.note(key, part, false);
  return part;
}

/** A name for a part that has none. */
export const nounFor = (type: Type): string =>
  type.kind === "named" ? shortName(type.id).toLowerCase() : type.kind === "list" ? "row" : "part";

function indexed(body: Body, node: ExprOf<"index">): Js {
  const [target, index] = body.operands([node.target, node.index]);
  const { kind } = node.target.type;
  if (kind === "list") return listItem(body, node, target, index);
  if (!body.checks) return body.helper(kind === "string" ? "charAt" : "valueAt", target, index);
  const site = body.site(node.span);
  if (kind === "string") return body.helper("charOf", target, index, site);
  return body.helper("valueFor", target, index, body.descriptor(node.index.type), site);
}
