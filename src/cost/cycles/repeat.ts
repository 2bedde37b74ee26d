// Anything that repeats: a loop, a quantifier, or a library function that calls a lambda for each element.
//
// The body is read from a head at which every variable that it changes is a new atom. A first reading shows which
// measures really change and what stays true of them; a second one, knowing that, gives the paths that are used. Those
// that come back to the head give the number of rounds and their cost. Those that leave go on from the last head.
import type { Span } from "../../diagnostics/diagnostic.ts";
import { blamed, isKnown, NOTHING, positive, steps, sum } from "../algebra/bound.ts";
import { isPossible, withFacts } from "../algebra/facts.ts";
import { formOf, isSame, minus, newAtom, now, replaceAtoms, scale, shift, ZERO } from "../algebra/linear.ts";
import { olderThan, Projection } from "../algebra/project.ts";
import type { Atom, Bound, Linear, Obstacle } from "../algebra/terms.ts";
import type { Context, Outcomes } from "../flow/context.ts";
import { isCounter, isExactMeasure } from "../flow/measures.ts";
import { fewer, knowing, type Path } from "../flow/paths.ts";
import { atomFor, EMPTY, measure } from "../flow/values.ts";
import { batchesOf, totalOfRounds } from "./amortise.ts";
import { limitGrowth } from "./growth.ts";
import { invariantsOf, progressOf } from "./invariants.ts";
import { atomsOf, guardsIn, type Reading, type Slot } from "./reading.ts";
import { countRounds } from "./rounds.ts";

export interface Repetition {
  span: Span;
  /** What to blame if the rounds can't be counted. */
  obstacle: Obstacle;
  /** The variables that a round may change, with their measures. */
  changed: ReadonlyMap<number, readonly string[]>;
  /** One round, from the head. `again` come back to it, and `done` leave. */
  round(head: Path): { again: Path[]; done: Outcomes };
  /** Of a `while`: the ranks that its `decreases` names. */
  hints?(head: Path): Linear[];
}

function readBody(
  cx: Context,
  entry: Path,
  loop: Repetition,
  earlier?: { slots: Slot[]; invariants: Linear[] },
): Reading {
  const horizon = now();
  const origin: Obstacle = { kind: loop.obstacle.kind === "hole" ? "hole" : "size", span: cx.site(loop.span) };
  const wanted = earlier?.slots ?? [...loop.changed].flatMap(([id, keys]) => keys.map((key) => ({ id, key })));
  const slots = wanted
    .filter(({ id }) => entry.vars.has(id))
    .map(({ id, key }) => ({ id, key, atom: atomFor(key, origin) }));
  const vars = new Map(entry.vars);
  const copies = new Map<number, Map<string, Linear>>();
  // A variable that changes is a new value even where its measures stay: it may be another lambda.
  for (const id of loop.changed.keys()) {
    const sizes = new Map(entry.vars.get(id)?.sizes);
    if (entry.vars.has(id)) vars.set(id, { sizes });
    copies.set(id, sizes);
  }
  for (const { id, key, atom } of slots) copies.get(id)?.set(key, formOf(atom));
  const renamed = new Map(earlier?.slots.map(({ atom }, index) => [atom, formOf((slots[index] as Slot).atom)]));
  const invariants = earlier?.invariants.map((form) => replaceAtoms(form, renamed)) ?? [];
  const head = { vars, facts: withFacts(entry.facts, ...invariants), cost: NOTHING, calls: [] };
  const valuesAt = (path: Path) =>
    new Map(slots.map(({ id, key, atom }) => [atom, measure(path.vars.get(id) ?? EMPTY, key)]));
  const [{ again, done }, exits] = cx.collect(() => loop.round(head));
  const rounds = again.map((path) => ({ ...path, next: valuesAt(path) }));
  return { horizon, slots, head, starts: valuesAt(entry), rounds, done, exits };
}

function learn(entry: Path, first: Reading): { slots: Slot[]; invariants: Linear[] } {
  const moves = (atom: Atom) => first.rounds.some(({ next }) => !isSame(next.get(atom) ?? ZERO, formOf(atom)));
  const slots = first.slots.filter(({ atom }) => moves(atom));
  const fixed = new Map([...first.starts].filter(([atom]) => !moves(atom)));
  const pinned = [...fixed].flatMap(([atom, start]) => [minus(formOf(atom), start), minus(start, formOf(atom))]);
  const exact = atomsOf(first.slots, isExactMeasure);
  const guards = guardsIn(first, exact).map((guard) => replaceAtoms(guard, fixed));
  const changes = first.rounds.map(({ facts, next }) => ({ facts: withFacts(facts, ...pinned), next }));
  return {
    slots,
    invariants: invariantsOf(exact.filter(moves), guards, { facts: entry.facts, next: first.starts }, changes),
  };
}

export function repeat(cx: Context, entry: Path, loop: Repetition): Outcomes {
  const span = cx.site(loop.span);
  const learnt = learn(entry, readBody(cx, entry, loop));
  const count = newAtom(loop.obstacle, 0);
  const completed = formOf(count);
  const reading = readBody(cx, entry, loop, learnt);
  const { rounds, starts, horizon } = reading;
  const { most, facts, onceStarted, fraction } = countRounds(
    reading,
    loop.hints?.(reading.head) ?? [],
    loop.obstacle,
    completed,
  );
  count.limit = () => most;
  count.fraction = fraction;
  const gainOf = (atom: Atom): Bound => {
    const total = totalOfRounds(reading, completed, span, ({ next }) =>
      positive(minus(next.get(atom) ?? ZERO, formOf(atom))),
    );
    return new Projection(reading.head.facts, olderThan(horizon)).bound(total);
  };
  limitGrowth({ starts, changes: rounds, length: positive(completed), horizon, gainOf });
  if (rounds.length > 0) facts.push(...progressOf(atomsOf(reading.slots, isCounter), starts, rounds, completed));

  // What is known on leaving would bound the rounds of a loop that ends, and say nothing of one that doesn't.
  const spent = isKnown(most) ? totalOfRounds(reading, completed, span, ({ cost }) => cost) : blamed(most, span);
  const before = { cost: sum(entry.cost, spent), calls: [...entry.calls, ...batchesOf(reading, completed, span)] };
  // A `while` that may start past its limit stays there, or else ends close to it.
  const cases =
    loop.hints && onceStarted.length > 0 ? [[scale(completed, -1)], [shift(completed, -1), ...onceStarted]] : [[]];
  const continued = (path: Path): Path[] => {
    const whole = { ...path, cost: sum(before.cost, path.cost), calls: [...before.calls, ...path.calls] };
    return cases.flatMap((own) => (isPossible(path.facts, ...facts, ...own) ? [knowing(whole, ...facts, ...own)] : []));
  };
  const exitsBefore = cx.exits.length;
  for (const { kind, path, value } of reading.exits) for (const each of continued(path)) cx.leave(kind, each, value);
  const outcomes = reading.done.flatMap(([path, value]) => continued(path).map((each) => [each, value] as const));
  if (outcomes.length === 0 && cx.exits.length === exitsBefore) {
    cx.leave("stop", knowing({ ...reading.head, ...before, cost: sum(before.cost, steps(1)) }, ...facts));
  }
  return fewer(outcomes, 4);
}
