// An assumed clause is known to have been evaluated without a fault. The verifier would ask for a proof of that, and
// for an arbitrary `result` there is none, so the conditions under which the clause can be evaluated are put in front
// of it. Only conditions that its truth implies are added: nothing that it might not have evaluated is looked into.
import { binary, call, int } from "../tree/build.ts";
import type { Expr } from "../tree/expr.ts";
import { BOOL, INT } from "../tree/types.ts";
import { childrenOf } from "../tree/walk.ts";

const LAZY = new Set(["&&", "||", "==>", "??"]);

/** What must be so for `expr` to be evaluated at all. */
function needsOf(expr: Expr): Expr[] {
  switch (expr.kind) {
    case "index": {
      const { target, index } = expr;
      const { type } = target;
      const inner = [...needsOf(target), ...needsOf(index)];
      if (type.kind === "map") return [...inner, call("@map.contains", [target, index], BOOL, [type.key, type.value])];
      const length =
        type.kind === "list" ? call("@list.len", [target], INT, [type.item]) : call("@string.len", [target], INT);
      return [...inner, binary("<=", int(0), index), binary("<", index, length)];
    }
    case "unwrap":
      return [
        ...needsOf(expr.value),
        binary("!=", expr.value, { kind: "none", type: expr.value.type, span: expr.span }),
      ];
    case "binary": {
      if (LAZY.has(expr.operator)) return needsOf(expr.left);
      const divides = ["/", "%"].includes(expr.operator) && expr.right.type.kind === "int";
      return [...needsOf(expr.left), ...needsOf(expr.right), ...(divides ? [binary("!=", expr.right, int(0))] : [])];
    }
    case "call":
    case "field":
    case "item":
    case "some":
    case "unary":
    case "range":
    case "list":
    case "tuple":
      return childrenOf(expr).flatMap((child) => ("type" in child ? needsOf(child) : []));
    default:
      return [];
  }
}

const after = (needs: Expr[], expr: Expr): Expr => needs.reduceRight((rest, need) => binary("&&", need, rest), expr);

/** True exactly where `clause` is, and false, not a fault, in most places where that can't be evaluated. */
export function assumable(clause: Expr): Expr {
  if (clause.kind === "forall") return after(needsOf(clause.source), { ...clause, body: assumable(clause.body) });
  if (clause.kind === "binary" && LAZY.has(clause.operator)) {
    if (clause.operator === "&&") return { ...clause, left: assumable(clause.left), right: assumable(clause.right) };
    return after(needsOf(clause.left), { ...clause, right: assumable(clause.right) });
  }
  return after(needsOf(clause), clause);
}
