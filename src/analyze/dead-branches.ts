// Finds branches that no call can reach.
//
// The function is executed symbolically, as for a proof, noting what is known each time that a branch is entered. A
// branch is dead if the solver proves each of those states impossible: just when an `unreachable()` there would verify.
import type { Span } from "../diagnostics/diagnostic.ts";
import type { Expr } from "../tree/expr.ts";
import { freeLocals } from "../tree/names.ts";
import type { FunctionDefinition } from "../tree/program.ts";
import { type Node, nodesOf } from "../tree/walk.ts";
import { EFFORT } from "../verify/prove.ts";
import { plainSetting, unlessUnmodelled } from "../verify/settings.ts";
import { type Query, withSession } from "../verify/smt/session.ts";
import { hasHoles } from "../verify/symbolic/calls.ts";
import type { Probe } from "../verify/symbolic/execution.ts";
import { executeFunction } from "../verify/symbolic/function.ts";
import type { Subject } from "./subject.ts";

export interface DeadBranch {
  kind: "if" | "else" | "arm" | "loop";
  span: Span;
  /** What is tested: the condition, or a `match`'s subject. */
  test: Span;
}

interface Branch {
  kind: DeadBranch["kind"];
  test: Expr;
  body: Expr;
}

function branchesAt(node: Node): Branch[] {
  switch (node.kind) {
    case "if": {
      const { condition: test, body, otherwise } = node;
      return [{ kind: "if", test, body }, ...(otherwise ? [{ kind: "else", test, body: otherwise } as const] : [])];
    }
    case "while":
      return [{ kind: "loop", test: node.condition, body: node.body }];
    case "match": {
      // An arm that the `match` needs to be exhaustive is there because the checker asked for it.
      const lastForAll = node.arms.findLastIndex(
        ({ pattern, guard }) => !guard && ["wildcard", "bind"].includes(pattern.kind),
      );
      const optional = node.arms.filter(({ guard }, at) => guard || at < lastForAll);
      return optional.map(({ body }) => ({ kind: "arm", test: node.subject, body }));
    }
    default:
      return [];
  }
}

/** A branch that only faults is meant to be dead, and one on a named constant is a setting. */
function isDeliberate({ test, body }: Branch): boolean {
  const saysSo = (node: Node) =>
    node.kind === "unreachable" || (node.kind === "assert" && node.condition.kind === "bool" && !node.condition.value);
  const isSetting =
    freeLocals(test).length === 0 && nodesOf(test).some((node) => node.kind === "call" && node.isConstant);
  return isSetting || nodesOf(body).some(saysSo);
}

/** The checker's own branches, as for `?.`, have the span of what they stand for. */
function isWritten({ text }: FunctionDefinition, { kind, test, body }: Branch): boolean {
  const before = text.slice(0, body.span.start).trimEnd();
  const isAfterTest = body.span.start >= test.span.end;
  return isAfterTest && (text[body.span.start] === "{" || before.endsWith(kind === "arm" ? "=>" : "else"));
}

export function deadBranches({ solver, program, definition, ending }: Subject): DeadBranch[] {
  // A run ends at a hole, so all that follows one would look dead.
  if (!definition.body || hasHoles(definition)) return [];
  const branches = nodesOf(definition.body)
    .flatMap(branchesAt)
    .filter((it) => isWritten(definition, it) && !isDeliberate(it));
  if (branches.length === 0) return [];
  const visits = new Map<Expr, Query[]>(
    branches.flatMap(({ test, body }) => [
      [test, []],
      [body, []],
    ]),
  );
  const probe: Probe = {
    visit: ({ facts, state }, expr) =>
      void visits.get(expr)?.push({ facts, claims: [...state.path], effort: EFFORT.quick }),
  };
  const find = () => {
    const { run } = executeFunction({ ...plainSetting(program, definition, ending), probe }, definition);
    return withSession(solver, run.theory.vocabulary, {}, (session) => {
      const isDead = (expr: Expr) => visits.get(expr)?.every((query) => session.check(query) === "impossible");
      // Of dead code within dead code, only the outermost is worth a word.
      return branches.filter(({ test, body }) => isDead(body) && !isDead(test));
    });
  };
  return (unlessUnmodelled(find) ?? []).map(({ kind, test, body }) => ({ kind, span: body.span, test: test.span }));
}
