// Measures for a group of functions that call each other.
//
// Each function gets one guess, such that no call within the group makes it rise and some call makes it fall. Those
// calls are then set aside, and the rest is solved in the same way for the next part of the measure, in dictionary order.
// Once the remaining calls form no cycle, a function's place in their order is the last part.
import * as build from "../../tree/build.ts";
import { componentsOf } from "../../tree/dependencies.ts";
import type { Expr } from "../../tree/expr.ts";
import { type FunctionDefinition, fieldsOf, type Program } from "../../tree/program.ts";
import { freeLocals } from "../../tree/rewrite.ts";
import type { Id } from "../../tree/types.ts";
import { nodesOf, rootsOf } from "../../tree/walk.ts";
import { EFFORT } from "../prove.ts";
import { and, eq, implies, not, or } from "../smt/logic.ts";
import { Session } from "../smt/session.ts";
import type { Solver } from "../smt/solver.ts";
import type { Term } from "../smt/term.ts";
import { decreases, evaluateMeasure } from "../symbolic/contracts.ts";
import type { Probe, Setting } from "../symbolic/execution.ts";
import { executeFunction } from "../symbolic/function.ts";
import { isClauseLike, minus, unique } from "./expressions.ts";
import { conditionsIn, gapsIn, magnitudeOf, sizeOf, sumsOf } from "./measures.ts";

const MOST_MEASURES = 16;
const MOST_QUESTIONS = 600;
const MOST_PARTS = 3;

interface Call {
  from: Id;
  to: Id;
  /** How the caller's guess at one position compares with the callee's at another. */
  change(ours: number, theirs: number): "falls" | "stays" | "unknown";
}

function guessesFor(program: Program, definition: FunctionDefinition): Expr[] {
  const params = definition.params.map(build.local);
  const fields = params.flatMap((param) =>
    fieldsOf(program, param.type).map(({ name, type }) => build.field(param, name, type)),
  );
  const isUsable = (expr: Expr) => {
    const free = freeLocals(expr);
    return (
      isClauseLike(expr) &&
      free.length > 0 &&
      free.every(({ id }) => definition.params.some((param) => param.id === id))
    );
  };
  const sizes = [...params, ...fields].flatMap(sizeOf);
  const conditions = [...conditionsIn(rootsOf(definition).flatMap(nodesOf)), ...definition.requires];
  const gaps = conditions.flatMap((condition) => gapsIn(condition, false)).filter(isUsable);
  const ints = sizes.filter(({ type }) => type.kind === "int");
  const windows = ints.flatMap((end) => ints.filter((start) => start !== end).map((start) => minus(end, start)));
  return unique([...sizes, ...gaps, ...sumsOf(sizes), ...params.flatMap(magnitudeOf), ...windows]).slice(
    0,
    MOST_MEASURES,
  );
}

export function inferRecursion(
  solver: Solver,
  setting: Setting,
  members: FunctionDefinition[],
): Map<Id, Expr[]> | undefined {
  const guesses = new Map(
    members.map((member) => [member.id, unique([...member.decreases, ...guessesFor(setting.program, member)])]),
  );
  const sessions: Session[] = [];
  const budget = { questions: MOST_QUESTIONS };
  try {
    const calls = members.flatMap((member) => callsIn(solver, setting, member, guesses, sessions, budget));
    const measures = new Map(members.map(({ id }): [Id, Expr[]] => [id, []]));
    return solve(calls, guesses, measures, MOST_PARTS) ? measures : undefined;
  } finally {
    for (const session of sessions) session.close();
  }
}

function callsIn(
  solver: Solver,
  setting: Setting,
  caller: FunctionDefinition,
  guesses: Map<Id, Expr[]>,
  sessions: Session[],
  budget: { questions: number },
): Call[] {
  const calls: Call[] = [];
  let entry: Term[] = [];
  const probe: Probe = {
    recurse(run, callee, measure) {
      const next = (guesses.get(callee.id) ?? []).map(measure);
      const [{ facts }, path] = [run, and(...run.state.path)];
      const holds = (claim: Term) => {
        const goal = implies(path, claim);
        if (goal.constant === true) return true;
        return (
          budget.questions-- > 0 && session.check({ facts, claims: [not(goal)], effort: EFFORT.quick }) === "impossible"
        );
      };
      const known = new Map<string, ReturnType<Call["change"]>>();
      const change: Call["change"] = (ours, theirs) => {
        const [before, after] = [entry[ours], next[theirs]];
        if (!before || !after) return "unknown";
        const falls = decreases([before], [after]);
        const answer =
          known.get(`${ours} ${theirs}`) ??
          (holds(falls) ? "falls" : holds(or(falls, eq(before, after))) ? "stays" : "unknown");
        known.set(`${ours} ${theirs}`, answer);
        return answer;
      };
      calls.push({ from: caller.id, to: callee.id, change });
    },
  };
  const { run } = executeFunction({ ...setting, probe }, caller, {
    onEntry(started) {
      entry = (guesses.get(caller.id) ?? []).map((guess) => evaluateMeasure(started, guess));
    },
  });
  const session = new Session(solver, run.theory.vocabulary);
  sessions.push(session);
  return calls;
}

/** Adds parts to `measures` until every one of the calls falls. */
function solve(calls: Call[], guesses: Map<Id, Expr[]>, measures: Map<Id, Expr[]>, partsLeft: number): boolean {
  if (calls.length === 0) return true;
  const ids = [...new Set(calls.flatMap(({ from, to }) => [from, to]))];
  const cycles = componentsOf(ids, (id) => calls.flatMap(({ from, to }) => (from === id ? [to] : [])));
  if (cycles.length > 1) {
    for (const [rank, cycle] of cycles.entries()) for (const id of cycle) measures.get(id)?.push(build.int(rank));
    const within = (cycle: Id[]) => calls.filter(({ from, to }) => cycle.includes(from) && cycle.includes(to));
    return cycles.every((cycle) => solve(within(cycle), guesses, measures, partsLeft));
  }
  const changeOf = (call: Call, choice: Map<Id, number>) =>
    call.change(choice.get(call.from) ?? -1, choice.get(call.to) ?? -1);
  const choose = (choice: Map<Id, number>, wanted: "all" | "some"): Map<Id, number> | undefined => {
    const decided = calls.filter(({ from, to }) => choice.has(from) && choice.has(to));
    const isBad = (call: Call) =>
      changeOf(call, choice) === "unknown" || (wanted === "all" && changeOf(call, choice) === "stays");
    if (decided.some(isBad)) return undefined;
    const id = ids[choice.size];
    if (id === undefined) return calls.some((call) => changeOf(call, choice) === "falls") ? choice : undefined;
    for (const at of (guesses.get(id) ?? []).keys()) {
      const found = choose(new Map(choice).set(id, at), wanted);
      if (found) return found;
    }
    return undefined;
  };
  const choice = partsLeft > 0 && (choose(new Map(), "all") ?? choose(new Map(), "some"));
  if (!choice) return false;
  for (const [id, at] of choice) measures.get(id)?.push(...(guesses.get(id) ?? []).slice(at, at + 1));
  return solve(
    calls.filter((call) => changeOf(call, choice) !== "falls"),
    guesses,
    measures,
    partsLeft - 1,
  );
}
