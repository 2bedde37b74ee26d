// Working back from expected lists. Where a list in the bank is as long as the expected one at every point, `map` may
// lead from one to the other, and its lambda is a goal with a point for each item. Likewise `filter`, where the expected
// list is a part of it, and `join`, where expected strings fall into pieces.
import { adopt, itemsOf } from "../../../runtime/lists.ts";
import { equal } from "../../../runtime/order.ts";
import type { List, Value } from "../../../runtime/values.ts";
import * as build from "../../../tree/build.ts";
import { BOOL, listOf, STRING, type Type } from "../../../tree/types.ts";
import { Bank, MOST_POINTS } from "../bank.ts";
import { nameFor } from "../grammar/naming.ts";
import { isSame } from "../grammar/universe.ts";
import { bitOf, exprOf, type Term } from "../term.ts";
import { hashOf, mix } from "../values.ts";
import { composed, exactPoints, type Goal, isExact, isTotal, type Solving, type Strategy } from "./goal.ts";
import { Want } from "./want.ts";

const DEAREST_SOURCE = 10;
const MOST_OF_EACH = 3;
const SEPARATORS = ["\n", ", ", "; ", " | ", ",", " ", ""];

/** What the lambda must give for each item, if it can lead from `items` to `expected`. */
type Answers = (items: readonly Value[], expected: readonly Value[]) => readonly Value[] | undefined;

const mapped: Answers = (items, expected) => (items.length === expected.length ? expected : undefined);

const kept: Answers = (items, expected) => {
  let next = 0;
  const answers = items.map((item) => next < expected.length && equal(item, expected[next]) && ++next > 0);
  return next === expected.length ? answers : undefined;
};

export function byElements(solving: Solving): Strategy | undefined {
  const { goal } = solving;
  const { type, bank } = goal;
  if (type.kind !== "list" || !isExact(goal) || goal.depth > 2) return undefined;
  const { universe, stage } = bank.grammar;
  const lists = universe.all().flatMap((it) => (it.kind === "list" ? [it] : []));
  const solvers = { map: [] as { solver: Strategy; lag: number }[], filter: [] as { solver: Strategy; lag: number }[] };
  const consider = (name: "map" | "filter", source: Term, item: Type) => {
    if (solvers[name].length >= MOST_OF_EACH || stage.place.hidden.includes(`@list.${name}`)) return;
    const solver = through(solving, name, source, item, name === "map" ? type.item : BOOL);
    // Each one started later is less likely, and gets less of the time.
    if (solver) solvers[name].push({ solver, lag: 2 * solvers[name].length });
  };
  return {
    advance(level) {
      for (const list of level <= DEAREST_SOURCE && !stage.place.isConstantTime ? lists : []) {
        for (const source of bank.terms(list, level).filter((it) => it.uses !== 0 && isTotal(goal, it))) {
          consider("map", source, list.item);
          if (isSame(list, type)) consider("filter", source, list.item);
        }
      }
      for (const { solver, lag } of [...solvers.map, ...solvers.filter]) solver.advance(level - lag);
    },
  };
}

function through({ goal, start, propose }: Solving, name: "map" | "filter", source: Term, item: Type, result: Type) {
  const { grammar, variables, points } = goal.bank;
  const cases: { want: Want; env: Value[] }[] = [];
  for (const [point, want] of goal.wants.entries()) {
    if (!want) continue;
    const items = itemsOf(source.values[point] as List);
    const answers = want.expected && (name === "map" ? mapped : kept)(items, itemsOf(want.expected.value as List));
    if (want.expected && !answers) return undefined;
    for (const [at, value] of items.slice(0, answers ? undefined : 2).entries()) {
      const wish = answers ? { role: want.role, expected: { value: answers[at] } } : { role: "probe" as const };
      cases.push({ want: new Want(wish), env: [...(points[point] ?? []), value] });
    }
  }
  const chosen = cases.sort((a, b) => +b.want.binds - +a.want.binds).slice(0, MOST_POINTS);
  const known = chosen.flatMap(({ want }) => (want.expected ? [want.expected.value] : []));
  const isShuffle =
    name === "map" &&
    isSame(item, result) &&
    sumOfHashes(known) === sumOfHashes(chosen.slice(0, known.length).map(({ env }) => env.at(-1)));
  if (isShuffle || known.length < 2 || (name === "filter" && !(known.includes(true) && known.includes(false))))
    return undefined;
  const param = grammar.stage.newLocal(nameFor(grammar.stage.program, item, variables), item);
  const own = bitOf(variables.length);
  const bank = new Bank(
    grammar,
    [...variables, param],
    chosen.map(({ env }) => env),
  );
  return start({ type: result, bank, wants: chosen.map(({ want }) => want), needed: own }, (body) => {
    const args = [exprOf(source), build.lambda([param], body.expr)];
    const call = build.call(`@list.${name}`, args, goal.type, name === "map" ? [item, result] : [item]);
    propose(
      composed(
        call,
        2,
        [
          { ...source, doubt: 0 },
          { ...body, uses: body.uses & ~own },
        ],
        source.cost > 6 ? 2 : 0,
      ),
    );
  });
}

const sumOfHashes = (values: Value[]) => values.reduce<number>((sum, value) => sum + mix(1, hashOf(value)), 0);

export function byJoining({ goal, start, propose }: Solving): Strategy | undefined {
  const { bank } = goal;
  const { place } = bank.grammar.stage;
  if (goal.type.kind !== "string" || goal.depth > 1 || !isExact(goal)) return undefined;
  if (place.isConstantTime || place.hidden.includes("@list.join")) return undefined;
  const texts = exactPoints(goal).map(({ value }) => value as string);
  // A separator that comes equally often everywhere is a template's.
  const separator = SEPARATORS.find((it) => new Set(texts.map((text) => text.split(it).length)).size > 1);
  if (separator === undefined) return undefined;
  const piecesOf = (text: string) => adopt(text === "" ? [] : separator === "" ? [...text] : text.split(separator));
  const wants: Goal["wants"] = goal.wants.map(
    (want) =>
      want &&
      new Want(
        want.expected
          ? { role: want.role, expected: { value: piecesOf(want.expected.value as string) } }
          : { role: "probe" },
      ),
  );
  const solver = start({ type: listOf(STRING), bank, wants, needed: 0 }, (pieces) =>
    propose(composed(build.call("@list.join", [pieces.expr, build.string(separator)], STRING, [STRING]), 4, [pieces])),
  );
  return { advance: (level) => solver.advance(level - (separator === "" ? 3 : 2)) };
}
