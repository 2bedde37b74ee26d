// What is known about the variables of one definition before it is written.
//
// A `var` changes in place only if nothing else holds its value, which the runtime's `_own` finds out from Python's
// reference counts. That test is left out for a `sole` variable: one that is only ever given new values, and whose
// value is never passed to anything that could keep it while a change may still follow.
import { changesOf } from "../../../interpret/facts.ts";
import type { Expr, ExprOf, Local } from "../../../tree/expr.ts";
import { functionOf, type Program } from "../../../tree/program.ts";
import { changedLocals, childrenOf, isLoop, localsOf, type Node, nodesOf } from "../../../tree/walk.ts";
import { isScalar } from "../types.ts";

export interface Analysis {
  /** Changed by a handler's arm, and so by any call with effects. */
  volatile: ReadonlySet<number>;
  sole: ReadonlySet<number>;
  /** Those of which a part is changed, other than by adding at its end. */
  changedInPlace: ReadonlySet<number>;
  /** Known not to be negative, so that Python's own indexing and division are right. */
  isNatural(expr: Expr): boolean;
}

/** The values that each variable is given as a whole. A variable that is bound in any other way isn't here. */
function valuesOf(nodes: Node[]): Map<number, Expr[]> {
  const values = new Map<number, Expr[]>();
  for (const node of nodes) {
    if (node.kind === "let" && node.pattern.kind === "bind") values.set(node.pattern.local.id, [node.value]);
    if (node.kind === "forRange") values.set(node.counter.id, [node.from]);
    if ("source" in node && node.source.kind === "range") {
      for (const { id } of localsOf(node.pattern)) values.set(id, [node.source.from]);
    }
    if (node.kind === "assign" && node.place.steps.length === 0) values.get(node.place.local.id)?.push(node.value);
  }
  return values;
}

function naturalsOf(values: Map<number, Expr[]>): (expr: Expr) => boolean {
  const naturals = new Set(values.keys());
  const isNatural = (expr: Expr): boolean => {
    if (expr.type.kind !== "int") return false;
    if (expr.kind === "int") return expr.value >= 0n;
    if (expr.kind === "local") return naturals.has(expr.local.id);
    if (expr.kind === "binary") return "+*/%".includes(expr.operator) && isNatural(expr.left) && isNatural(expr.right);
    return expr.kind === "call" && /^@\w+\.(len|abs|code_point|count|gcd)$/.test(expr.callee);
  };
  for (let size = -1; size !== naturals.size; ) {
    size = naturals.size;
    for (const id of naturals) if (!values.get(id)?.every(isNatural)) naturals.delete(id);
  }
  return isNatural;
}

/** A native gives a new collection, and keeps only the parts of those that it is given. These look at the same items. */
const SHARES_ITEMS = new Set(["@list.tail"]);
const isCollection = ({ type }: Local): boolean => ["list", "map", "set", "named"].includes(type.kind);
const isNative = (program: Program, { callee }: ExprOf<"call">): boolean =>
  functionOf(program, callee).role === "native";

function isNew(program: Program, expr: Expr): boolean {
  if (expr.kind === "call") {
    return (
      isNative(program, expr) && !SHARES_ITEMS.has(expr.callee) && isCollection(functionOf(program, expr.callee).result)
    );
  }
  return (
    ["list", "map", "set", "range", "struct", "record"].includes(expr.kind) ||
    (expr.kind === "binary" && expr.operator === "+")
  );
}

/** Whether `parent` is done with the value of its operand once it has its own. */
function onlyLooks(program: Program, parent: Node, operand: Expr): boolean {
  switch (parent.kind) {
    case "index":
      return parent.target === operand;
    case "binary":
      return parent.operator !== "??";
    case "call": {
      const param = functionOf(program, parent.callee).params[parent.args.indexOf(operand)] as Local;
      if (isNative(program, parent) && isCollection(param)) return !SHARES_ITEMS.has(parent.callee);
      return isScalar(parent.type) && parent.effects.length === 0 && parent.errors.length === 0;
    }
    default:
      return ["field", "template", "forEach", "forall", "exists"].includes(parent.kind);
  }
}

function soleOf(program: Program, roots: Node[], values: Map<number, Expr[]>): Set<number> {
  const sole = new Set(
    [...values].filter(([, given]) => given.every((value) => isNew(program, value))).map(([id]) => id),
  );
  const passedOn = new Set<number>();
  /** For each variable, how many loops are around its declaration. */
  const declaredAt = new Map<number, number>();
  const visit = (node: Node, parent: Node | undefined, loops: Node[], inClosure: boolean): void => {
    if (node.kind === "let") for (const { id } of localsOf(node.pattern)) declaredAt.set(id, loops.length);
    if (node.kind === "local" && node.local.mutable && parent) {
      const { id } = node.local;
      if (!onlyLooks(program, parent, node) && parent.kind !== "return") {
        passedOn.add(id);
        const loop = loops[declaredAt.get(id) ?? 0];
        if (loop && changesOf([loop]).has(id)) sole.delete(id);
      } else if (changesOf([parent]).has(id)) sole.delete(id);
      if (inClosure) sole.delete(id);
    }
    const isBorrowed = parent?.kind === "call" && isNative(program, parent) && isScalar(parent.type);
    const closes = node.kind === "spawn" || (node.kind === "lambda" && !isBorrowed);
    const repeats = isLoop(node) || node.kind === "forall" || node.kind === "exists";
    for (const child of childrenOf(node)) visit(child, node, repeats ? [...loops, node] : loops, inClosure || closes);
    if ("place" in node && passedOn.has(node.place.local.id)) sole.delete(node.place.local.id);
  };
  for (const root of roots) visit(root, undefined, [], false);
  return sole;
}

export function analyse(program: Program, roots: Node[]): Analysis {
  const nodes = roots.flatMap(nodesOf);
  const arms = nodes.flatMap((node) => (node.kind === "handle" ? node.arms : []));
  const volatile = new Set(arms.flatMap((arm) => changedLocals(arm.body)).map(({ id }) => id));
  const values = valuesOf(nodes);
  const sole = soleOf(program, roots, values);
  // An arm runs in the middle of other code, so the order of the text says nothing about it.
  for (const node of arms.flatMap((arm) => nodesOf(arm.body))) if (node.kind === "local") sole.delete(node.local.id);
  for (const id of volatile) sole.delete(id);
  const changes = (node: Node) =>
    node.kind === "mutate"
      ? !/^@(list|string)\.(push|extend)$/.test(node.callee)
      : node.kind === "assign" && node.place.steps.length > 0;
  const changedInPlace = new Set(
    nodes.flatMap((node) => ("place" in node && changes(node) ? [node.place.local.id] : [])),
  );
  return { volatile, sole, changedInPlace, isNatural: naturalsOf(values) };
}
