// Whether sealed code and today's are the same but for layout, comments and the names of variables.
//
// Typed trees are compared, so a name that now resolves to something else is a difference, and other sugar for the
// same call isn't. A hole on the sealed side stands for whatever has filled it.
import type { Expr, Local } from "../tree/expr.ts";
import { instantiate } from "../tree/instantiate.ts";
import type { Definition, FunctionDefinition } from "../tree/program.ts";
import { bindTypes, type Type, typeKey } from "../tree/types.ts";

type Data = Record<string, unknown>;

const isData = (value: unknown): value is Data => typeof value === "object" && value !== null;

/** Where something stands, and how it was spelled. */
const INCIDENTAL = new Set(["span", "scope", "narrowed", "forwards"]);
/** These follow from a node's parts or its callee, and filling a hole or dropping an error may change them. */
const DERIVED = new Map([
  ["call", ["errors", "effects"]],
  ...["block", "if", "match", "try", "handle"].map((kind): [string, string[]] => [kind, ["type"]]),
]);

export const variablesOf = (definition: Definition): Local[] =>
  definition.kind === "function"
    ? [...definition.params, definition.result]
    : definition.kind === "struct"
      ? definition.fields
      : [];

/** `old` with the type parameters called as they are in `current`. */
export function aligned<Kind extends Definition>(old: Kind, current: Definition): Kind {
  if (old.typeParams.join() === current.typeParams.join()) return old;
  const parameters = current.typeParams.map((name): Type => ({ kind: "parameter", name }));
  return instantiate(old, bindTypes(old.typeParams, parameters));
}

/** The owners' parameters or fields correspond by position. */
export function sameExpr(old: Expr, oldOwner: Definition, current: Expr, owner: Definition): boolean {
  const forward = new Map<unknown, unknown>();
  const backward = new Map<unknown, unknown>();
  const pair = (a: unknown, b: unknown): boolean => {
    if (forward.has(a) || backward.has(b)) return forward.get(a) === b;
    forward.set(a, b);
    backward.set(b, a);
    return true;
  };
  const variables = variablesOf(owner);
  for (const [index, { id }] of variablesOf(oldOwner).entries()) pair(id, variables[index]?.id);

  const same = (a: unknown, b: unknown): boolean => {
    if (!isData(a) || !isData(b)) return Object.is(a, b);
    if (Array.isArray(a)) return a.length === b.length && a.every((item, index) => same(item, b[index]));
    if (a.kind === "hole") return true;
    if ("mutable" in a) return pair(a.id, b.id) && same(a.type, b.type);
    if (a.kind !== b.kind) return false;
    // What fills a block's last hole may be several statements.
    if (isData(a.result) && a.result.kind === "hole" && Array.isArray(a.statements) && Array.isArray(b.statements)) {
      return same(a.statements, b.statements.slice(0, a.statements.length));
    }
    const derived = DERIVED.get(String(a.kind));
    return Object.keys({ ...a, ...b }).every(
      (key) => INCIDENTAL.has(key) || derived?.includes(key) || same(a[key], b[key]),
    );
  };
  return same(old, current);
}

function shapeOf(definition: Definition): unknown[] {
  switch (definition.kind) {
    case "function":
      return [definition.role, variablesOf(definition).map(({ type }) => typeKey(type))];
    case "struct":
      return [definition.isError, definition.fields.map(({ name, type }) => [name, typeKey(type)])];
    case "enum":
      return definition.variants.map(({ name, fields }) => [
        name,
        fields.map((field) => [field.name, typeKey(field.type)]),
      ]);
  }
}

/** The same parameter and result types, or the same fields or variants in the same order. */
export function sameShape(old: Definition, current: Definition): boolean {
  if (old.kind !== current.kind || old.typeParams.length !== current.typeParams.length) return false;
  return JSON.stringify(shapeOf(aligned(old, current))) === JSON.stringify(shapeOf(current));
}

const compared = new WeakMap<Definition, { current: Definition; same: boolean }>();

/** By its own text alone: what it calls may have changed. */
export function sameBody(old: FunctionDefinition, current: Definition | undefined): boolean {
  if (current?.kind !== "function") return false;
  const known = compared.get(old);
  if (known?.current === current) return known.same;
  const { body } = aligned(old, current);
  const same =
    sameShape(old, current) &&
    (body && current.body ? sameExpr(body, old, current.body, current) : body === current.body);
  compared.set(old, { current, same });
  return same;
}
