// Building values, and reading their parts.
import type { Expr, ExprOf } from "../../../tree/expr.ts";
import { fieldsOf } from "../../../tree/program.ts";
import { innerTypes, type Type, UNKNOWN } from "../../../tree/types.ts";
import {
  atom,
  type Code,
  call,
  dict,
  escaped,
  infix,
  integer,
  LEVEL,
  listed,
  string,
  subscript,
} from "../text/code.ts";
import { opaqueKind } from "../types.ts";
import type { Body } from "./body.ts";

export function floatValue(body: Body, value: number): Code {
  if (value < 0) return { text: `-${floatValue(body, -value).text}`, level: LEVEL.prefix };
  if (!Number.isFinite(value)) return atom(`${body.globals.runtime("math")}.${Number.isNaN(value) ? "nan" : "inf"}`);
  return atom(/[.e]/.test(String(value)) ? String(value) : `${value}.0`);
}

/** The library's `to_string`. */
export function textOf(body: Body, code: Code, type: Type): Code {
  if (type.kind === "string") return code;
  if (type.kind === "int") return body.call("_digits", code);
  return type.kind === "float"
    ? body.call("_float_text", code)
    : body.call("_any_to_string", code, body.descriptor(type));
}

export function templateValue(body: Body, { parts }: ExprOf<"template">): Code {
  const texts = body.operands(parts).map((code, position) => textOf(body, code, (parts[position] as Expr).type));
  // Before Python 3.12, what stands in the braces of an f-string is much restricted.
  const pieces = parts.map((part, position) => {
    if (part.kind === "string") return escaped(part.value).replace(/[{}]/g, "$&$&");
    const { text } = texts[position] as Code;
    return /["\\{}:!=#]/.test(text) ? undefined : `{${text}}`;
  });
  if (!pieces.includes(undefined)) return atom(`f"${pieces.join("")}"`);
  return atom(`"".join([${listed(texts)}])`);
}

export function setValue(body: Body, node: ExprOf<"list" | "set" | "tuple">): Code {
  const items = body.operands(node.items).map((code) => body.key(code, innerTypes(node.type)[0] ?? UNKNOWN));
  return items.length > 0 ? atom(`{${listed(items)}}`) : body.call("set");
}

export function mapValue(body: Body, { entries, type }: ExprOf<"map">): Code {
  const codes = body.operands(entries.flatMap(({ key, value }) => [key, value]));
  const [keyType = UNKNOWN] = innerTypes(type);
  return dict(entries.map((_, at) => [body.key(codes[2 * at] as Code, keyType), codes[2 * at + 1] as Code]));
}

interface Range {
  from: Expr;
  to: Expr;
  inclusive: boolean;
}

/** The first number, and the one after the last. */
export function boundsOf(body: Body, { from, to, inclusive }: Range): [Code, Code] {
  const [start, end] = body.operands([from, to]);
  if (!inclusive) return [start, end];
  return [start, to.kind === "int" ? integer(to.value + 1n) : infix(end, "+", integer(1), LEVEL.sum)];
}

export function rangeOf(body: Body, range: Range): Code {
  const [start, end] = boundsOf(body, range);
  return start.text === "0" ? body.call("range", end) : body.call("range", start, end);
}

/** Gives the value back, after checking the invariants of its type. */
export function validated(body: Body, value: Code, type: Type): Code {
  const struct = type.kind === "named" ? body.program.get(type.id) : undefined;
  if (body.isProved || struct?.kind !== "struct" || struct.invariants.length === 0) return value;
  return call(
    body.globals.routine("invariants", struct.id),
    value,
    ...body.descriptorsFor(struct.id, innerTypes(type)),
  );
}

export function structValue(body: Body, { fields, type }: ExprOf<"struct" | "record">): Code {
  const { globals } = body;
  const values = body.operands(fields.map(({ value }) => value));
  const opaque = opaqueKind(body.program, type);
  if (opaque) return body.call(opaque === "heap" ? "Heap" : opaque, ...values);
  const args = fields.map(({ name }, at) => atom(`${globals.attribute(type, name)}=${values[at]?.text}`));
  const name =
    type.kind === "named"
      ? globals.className(type.id)
      : globals.recordName(fieldsOf(body.program, type).map(({ name }) => name));
  return validated(body, call(name, ...args), type);
}

/** What goes in the brackets after a container. Python would count a negative index from the end. */
export function indexOf(body: Body, container: Type, index: Expr, code: Code): Code {
  if (container.kind === "map") return body.key(code, container.key);
  return body.isProved || body.facts.isNatural(index) ? code : body.call("_index", code);
}

export function indexValue(body: Body, { target, index }: ExprOf<"index">): Code {
  const [container, position] = body.operands([target, index]);
  return subscript(container, indexOf(body, target.type, index, position).text);
}

export const fault = (body: Body, kind: string, message: string): string =>
  `raise ${body.call("Fault", string(kind), string(message)).text}`;
