// Loops. One is cut at its head: the invariants are shown on entry, all that it changes is forgotten, the invariants
// are assumed, and one round must bring them back. A loop with a few known rounds is run round by round instead, and so
// is every loop when an input is being looked for.
import type { Expr, Loop, PlaceStep } from "../../tree/expr.ts";
import { freeLocals } from "../../tree/rewrite.ts";
import { isLibraryId, type Type } from "../../tree/types.ts";
import { changedLocals, type Node, nodesOf } from "../../tree/walk.ts";
import { add, and, ascending, eq, FALSE, integerOf, lt, max, not, ONE, sub, TRUE, ZERO } from "../smt/logic.ts";
import { IntSort, type Term } from "../smt/term.ts";
import { near } from "../theory/marks.ts";
import { decreases, evaluateMeasure } from "./contracts.ts";
import type { Execution, Exit } from "./execution.ts";
import { bindPattern } from "./patterns.ts";
import { cursorAfter, evaluateBounds, sourceOf } from "./sources.ts";
import { forget } from "./values.ts";

const MOST_COPIES = 16;

/** What a `for` counts through. */
interface Course {
  from: Term;
  end: Term;
  enter(counter: Term): void;
}

function courseOf(run: Execution, loop: Loop): Course | undefined {
  if (loop.kind === "while") return undefined;
  if (loop.kind === "forRange") {
    const [from, end] = evaluateBounds(run, loop);
    return { from, end, enter: () => {} };
  }
  const [type, value] = [run.typeOf(loop.source), run.evaluate(loop.source)];
  const source = sourceOf(run, type, value);
  return {
    from: ZERO,
    end: run.theory.size(type, value),
    enter: (count) =>
      bindPattern(run, loop.pattern, source.itemType, source.item(cursorAfter(run, type, value, count))),
  };
}

/** From the head, one round: where it leaves the loop, and where it comes back to the head. */
function runRound(run: Execution, loop: Loop, course: Course | undefined): { leaving: Exit[]; again: Exit[] } {
  const { unit } = run.theory;
  const [breaks, continues]: [Exit[], Exit[]] = [[], []];
  const again = run.within({ breaks, continues }, () =>
    run.attempt(TRUE, () => {
      const counter = loop.kind === "while" ? ZERO : run.get(loop.counter);
      const last = run.attempt(TRUE, () => {
        const goesOn = loop.kind === "while" ? run.evaluate(loop.condition) : lt(counter, course?.end ?? ZERO);
        breaks.push(...run.attempt(not(goesOn), () => unit));
        run.narrow(goesOn);
        course?.enter(counter);
        run.evaluate(loop.body);
        return unit;
      });
      run.join([...continues, ...last]);
      if (loop.kind !== "while") run.set(loop.counter, add(counter, ONE));
      return unit;
    }),
  );
  return { leaving: breaks, again };
}

function checkInvariants(run: Execution, invariants: Expr[]): void {
  if (run.frame.mode === "trust") return;
  for (const invariant of invariants) {
    const holds = run.frame.isInferred ? evaluateGuess(run, invariant) : run.evaluate(invariant);
    run.need("invariant", holds, run.site(invariant.span), run.site(invariant.span));
  }
}

/**
 * No run evaluates an inferred invariant, so nothing may follow from its having come to an end: a call in it that
 * never returns can promise `false`. One that may not end counts as broken.
 */
export function evaluateGuess(run: Execution, guess: Expr): Term {
  const isPlain = (node: Node) =>
    node.kind !== "while" &&
    (node.kind !== "call" || isLibraryId(node.callee)) &&
    (node.kind !== "local" || !run.theory.sorts.hasFunctions(run.typeOf(node)));
  if (nodesOf(guess).every(isPlain)) return run.evaluate(guess);
  const { riskyCalls } = run;
  run.forAll([], () => run.aside(TRUE, () => run.within({ collect: [] }, () => run.evaluate(guess))), false);
  const ends = run.riskyCalls === riskyCalls;
  run.riskyCalls = riskyCalls;
  return ends ? run.evaluate(guess) : FALSE;
}

export function executeLoop(run: Execution, loop: Loop): void {
  const course = courseOf(run, loop);
  if (loop.kind !== "while") run.set(loop.counter, course?.from ?? ZERO);
  const rounds = course && integerOf(sub(course.end, course.from));
  const { copies } = run.frame;
  const isShort = rounds !== undefined && rounds * BigInt(copies) <= MOST_COPIES && loop.invariants.length === 0;
  const bound = isShort ? Math.max(0, Number(rounds)) : run.setting.unroll;
  if (bound === undefined) cutLoop(run, loop, course);
  else run.within({ copies: copies * Math.max(1, bound) }, () => unrollLoop(run, loop, course, bound));
}

function unrollLoop(run: Execution, loop: Loop, course: Course | undefined, rounds: number): void {
  const exits: Exit[] = [];
  run.aside(TRUE, () => {
    for (let round = 0; round <= rounds; round++) {
      checkInvariants(run, loop.invariants);
      const { leaving, again } = runRound(run, loop, course);
      exits.push(...leaving);
      run.join(again);
    }
  });
  run.join(exits);
}

function cutLoop(run: Execution, loop: Loop, course: Course | undefined): void {
  const { hints, mustTerminate } = run.setting;
  const isChecked = run.frame.mode === "check";
  if (loop.kind === "while" && !mustTerminate) run.riskyCalls++;
  const probe = isChecked && !run.frame.collect ? run.setting.probe : undefined;
  // No run checks an inferred invariant, so in `narrow` mode it says nothing about the path.
  const inferred = run.frame.mode === "narrow" ? [] : (hints.invariants.get(loop) ?? []);
  const invariants = [...loop.invariants, ...inferred];
  const arrive = () => {
    checkInvariants(run, loop.invariants);
    run.within({ isInferred: true }, () => checkInvariants(run, inferred));
    probe?.arrive?.(run, loop);
  };
  arrive();
  forgetChanges(run, loop);
  if (course && loop.kind !== "while") {
    run.set(loop.counter, run.fresh(IntSort));
    run.assume(ascending(course.from, run.get(loop.counter), max(course.from, course.end)));
  }
  markCounters(run, loop);
  if (isChecked) run.loops = [loop, ...run.loops];
  // In `narrow` mode nothing has shown that a round keeps them.
  for (const invariant of run.frame.mode === "narrow" ? [] : invariants) {
    run.assume(run.within({ mode: "trust" }, () => run.evaluate(invariant)));
  }
  const afterRound = probe?.begin?.(run, loop);
  const measure =
    isChecked && mustTerminate && loop.kind === "while" ? (hints.measures.get(loop) ?? loop.decreases) : undefined;
  const before = measure?.map((expr) => evaluateMeasure(run, expr));
  const { leaving, again } = runRound(run, loop, course);
  // What the next round needs is no news to the code after the loop.
  run.forAll(
    [],
    () =>
      run.aside(TRUE, () => {
        run.join(again);
        const falls =
          before && measure
            ? decreases(
                before,
                measure.map((expr) => evaluateMeasure(run, expr)),
              )
            : FALSE;
        const [written] = loop.decreases;
        if (before) run.need("termination", falls, run.site(loop.span), written && run.site(written.span));
        afterRound?.();
        arrive();
      }),
    false,
  );
  run.join(leaving);
}

/** A quantifier's witness is often where the loop has got to. */
function markCounters(run: Execution, loop: Loop): void {
  const counters = loop.kind === "while" ? freeLocals(loop.condition).filter(({ mutable }) => mutable) : [loop.counter];
  for (const counter of counters.filter(({ id, type }) => type.kind === "int" && run.state.values.has(id))) {
    const value = run.get(counter);
    run.assume(and(near(run.theory, value), near(run.theory, add(value, ONE))));
  }
}

/** Forgets the variables that the loop changes, but not the lengths and fields that no change reaches. */
function forgetChanges(run: Execution, loop: Loop): void {
  const before = run.state.values;
  const { handled } = run.frame;
  const changed = changedLocals(loop);
  forget(run, [...changed, ...handled]);
  const places = nodesOf(loop).flatMap((node) =>
    node.kind === "assign" || node.kind === "mutate" ? [node.place] : [],
  );
  for (const local of changed.filter(({ id }) => !handled.some((other) => other.id === id))) {
    const old = before.get(local.id);
    const ways = places.filter((place) => place.local.id === local.id).map(({ steps }) => steps);
    if (old) keepUnreached(run, run.typeOf(local), old, run.get(local), ways);
  }
}

function keepUnreached(run: Execution, type: Type, old: Term, now: Term, ways: PlaceStep[][]): void {
  const { theory } = run;
  if (ways.length === 0) run.assume(eq(now, old));
  if (ways.length === 0 || ways.some((steps) => steps.length === 0)) return;
  if (type.kind === "list") {
    const list = theory.sequence(type);
    run.assume(eq(list.length(now), list.length(old)));
    const deeper = ways.map((steps) => steps.slice(1));
    run.forAll([IntSort], ([index = ZERO]) =>
      run.aside(list.hasIndex(old, index), () =>
        keepUnreached(run, type.item, list.at(old, index), list.at(now, index), deeper),
      ),
    );
  }
  if (type.kind !== "named" && type.kind !== "record" && type.kind !== "tuple") return;
  const nameOf = (step?: PlaceStep) =>
    step?.kind === "field" ? step.name : step?.kind === "item" && `${step.position}`;
  for (const field of theory.sorts.shape(type).fields) {
    const inner = ways.filter(([step]) => nameOf(step) === field.name).map((steps) => steps.slice(1));
    keepUnreached(run, field.type, field.of(old), field.of(now), inner);
  }
}
