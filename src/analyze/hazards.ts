// What must hold for one operation not to fault.

import type { Span } from "../diagnostics/diagnostic.ts";
import * as build from "../tree/build.ts";
import type { Expr, Local, Place } from "../tree/expr.ts";
import { instantiate } from "../tree/instantiate.ts";
import type { Program } from "../tree/program.ts";
import { rewriteExpr } from "../tree/rewrite.ts";
import { bindTypes, type Type } from "../tree/types.ts";
import { childrenOf, type Node } from "../tree/walk.ts";
import type { Failure, ObligationKind } from "../verify/verdict.ts";
import { allOf, contains, isFilled, isPresent, lengthOf } from "./formulas.ts";

export interface Hazard {
  kind: ObligationKind;
  span: Span;
  /** The clause that states it, where one does. */
  clause?: Span;
  safe: Expr;
}

const isSameSpan = (a: Span | undefined, b: Span | undefined) => a?.start === b?.start && a?.end === b?.end;

export const hazardAt = (program: Program, node: Node, { kind, at, clause }: Failure): Hazard | undefined =>
  hazardsOf(program, node).find(
    (it) => it.kind === kind && isSameSpan(it.span, at.span) && (!it.clause || isSameSpan(it.clause, clause?.span)),
  );

/** Those of the node itself, not of its parts. */
function hazardsOf(program: Program, node: Node): Hazard[] {
  const { span } = node;
  switch (node.kind) {
    case "binary":
      return "/%".includes(node.operator) && node.type.kind === "int"
        ? [{ kind: "division", span, safe: isNonZero(node.right) }]
        : [];
    case "index":
      return [{ kind: "index", span, safe: hasIndex(node.target, node.index) }];
    case "unwrap":
      return node.narrowed ? [] : [{ kind: "unwrap", span, safe: hasValue(node.value) }];
    case "assert":
      return [{ kind: "assert", span: node.condition.span, safe: node.condition }];
    case "unreachable":
      return [{ kind: "assert", span, safe: build.bool(false) }];
    case "call":
      return clausesOf(program, node.callee, node.typeArgs, span, (_, at) => node.args[at]);
    case "struct": {
      const given = (field: Local) => node.fields.find(({ name }) => name === field.name)?.value;
      return node.type.kind === "named" ? clausesOf(program, node.type.id, node.type.args, span, given) : [];
    }
    case "assign":
      return readsOf(node.place).flatMap((read) => hazardsOf(program, read));
    case "mutate": {
      const reads = readsOf(node.place);
      const args = [reads.at(-1), ...node.args];
      return [
        ...reads.flatMap((read) => hazardsOf(program, read)),
        ...clausesOf(program, node.callee, node.typeArgs, span, (_, at) => args[at]),
      ];
    }
    default:
      return [];
  }
}

/** The variable, and then each step of the way into it, as an expression. */
function readsOf({ local, steps }: Place): Expr[] {
  let target = build.local(local);
  return [
    target,
    ...steps.map((step) => {
      target = step.kind === "unwrap" ? { ...step, value: target, narrowed: false } : { ...step, target };
      return target;
    }),
  ];
}

/** Keeps the variables that a callee's clause binds apart from the caller's. */
const FOREIGN_IDS = 1_000_000;

/** A callee's `requires` or a struct's invariants, about the values that it is given. */
function clausesOf(
  program: Program,
  id: string,
  typeArgs: Type[],
  span: Span,
  given: (variable: Local, at: number) => Expr | undefined,
): Hazard[] {
  const owner = program.get(id);
  if (!owner || owner.kind === "enum") return [];
  const [variables, clauses] =
    owner.kind === "struct" ? [owner.fields, owner.invariants] : [owner.params, owner.requires];
  const values = new Map(variables.map((variable, at) => [variable.id, given(variable, at)]));
  return clauses.map((clause) => ({
    kind: owner.kind === "struct" ? "invariant" : "requires",
    span,
    clause: clause.span,
    safe: rewriteExpr(instantiate(clause, bindTypes(owner.typeParams, typeArgs)), {
      expr: (expr) => (expr.kind === "local" ? values.get(expr.local.id) : undefined),
      local: (local) => ({ ...local, id: local.id + FOREIGN_IDS }),
    }),
  }));
}

function isNonZero(divisor: Expr): Expr {
  const isLength = divisor.kind === "call" && /^@\w+\.len$/.test(divisor.callee);
  return build.binary(isLength ? ">" : "!=", divisor, build.int(0));
}

function hasIndex(target: Expr, index: Expr): Expr {
  if (target.type.kind === "map") return contains(target, index);
  const isBelow = build.binary("<", index, lengthOf(target));
  return index.kind === "int" ? isBelow : allOf([build.binary("<=", build.int(0), index), isBelow]);
}

function hasValue(optional: Expr): Expr {
  const [target, arg] = optional.kind === "call" ? optional.args : [];
  const callee = optional.kind === "call" ? optional.callee : "";
  if (target && /^@list\.(first|last|min|max|min_by|max_by)$/.test(callee)) return isFilled(target);
  if (target && arg && /^@(list|map)\.get$/.test(callee)) return hasIndex(target, arg);
  if (target && arg && /^@(list|string)\.index_of$/.test(callee)) return contains(target, arg);
  const [item] = callee === "@list.find" && arg?.kind === "lambda" ? arg.params : [];
  if (target && item && arg?.kind === "lambda") return build.quantifier("exists", item, target, arg.body);
  return isPresent(optional);
}

/** What must hold for the parts of an expression that are always evaluated, innermost first. */
export function definedness(program: Program, node: Node): Expr[] {
  const children = childrenOf(node);
  const isLazy =
    ["if", "match", "forall", "exists"].includes(node.kind) ||
    (node.kind === "binary" && ["&&", "||", "==>", "??"].includes(node.operator));
  const always = node.kind === "lambda" || node.kind === "block" ? [] : isLazy ? children.slice(0, 1) : children;
  return [
    ...always.flatMap((child) => definedness(program, child)),
    ...hazardsOf(program, node).map(({ safe }) => safe),
  ];
}
