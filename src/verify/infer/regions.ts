// Learns from runs for which indexes a claim already holds, part of the way through a loop.
//
// The claim's condition is evaluated at each sampled head for each choice of its indexes: that gives a table of good and
// bad cells. A limit such as `k < i` is the set of cells that meet it, and a region is what a few limits have in
// common. A region with no bad cell is a guess. They are found by taking a bad cell that is still inside and trying each
// limit that shuts it out; the ones that cover the most good cells are kept. So one method gives the scanned prefix, both
// ends of a two-pointer scan, the sorted and unsorted parts of a selection sort, and an insertion sort's one gap.
import type { Head } from "../../interpret/outcome.ts";
import * as build from "../../tree/build.ts";
import type { ComparisonOperator, Expr } from "../../tree/expr.ts";
import { type Claim, claimText } from "./claims.ts";
import { firstOfEach, keyOf, plus, provided, substituted } from "./expressions.ts";
import type { Samples } from "./samples.ts";

const MOST_CELLS = 2400;
const LONGEST_AXIS = 9;
const MOST_LIMITS = 3;
const MOST_VISITS = 4000;
/** A region that adds less than this share of the good cells is more likely luck than law. */
const LEAST_SHARE = 0.04;
const FEWEST_CELLS = 4;

interface Cell {
  head: Head;
  indexes: number[];
}

/** One bit for each cell. */
type Cells = Uint32Array;

/** An index compared with a landmark, or a condition on the head alone. */
type Limit = { cells: Cells } & ({ axis: number; operator: ComparisonOperator; landmark: Expr } | { condition: Expr });

interface Region {
  limits: Limit[];
  cells: Cells;
}

const COMPARISONS: [ComparisonOperator, (a: number, b: number) => boolean][] = [
  ["<", (a, b) => a < b],
  [">=", (a, b) => a >= b],
  [">", (a, b) => a > b],
  ["<=", (a, b) => a <= b],
  ["==", (a, b) => a === b],
  ["!=", (a, b) => a !== b],
];

export interface Geography {
  /** The Ints at which a region may begin or end, likeliest first. */
  landmarks: Expr[];
  /** Conditions under which alone a claim may hold. */
  cases: Expr[];
}

/** Each guess is the claim on one region. There are at most `count` for each number of limits. */
export function regionsOf(claim: Claim, samples: Samples, geography: Geography, count: number): Expr[] {
  const { cells, verdicts } = tableOf(claim, samples);
  const bad = cellsWhere(verdicts, (isGood) => !isGood);
  if (size(bad) === 0) return [claim.whole ?? claimText(claim)];
  const least = Math.max(FEWEST_CELLS, Math.ceil(LEAST_SHARE * (cells.length - size(bad))));
  const found = search(
    limitsOn(claim, cells, samples, geography),
    bad,
    cellsWhere(cells, () => true),
    least,
  );
  // An item compared with itself says nothing.
  const isDiagonal = (at: number) => cells[at]?.indexes[0] === cells[at]?.indexes[1];
  const isTelling = verdicts.every((isGood, at) => isGood || !isDiagonal(at))
    ? (at: number) => !isDiagonal(at)
    : () => true;
  let open = cellsWhere(verdicts, (isGood, at) => isGood && isTelling(at));
  const chosen: Expr[] = [];
  // With few bad cells, many limits can dodge them all by luck, so regions with fewer limits go first.
  for (let limits = 1; limits <= MOST_LIMITS; limits++) {
    const regions = found.filter((region) => region.limits.length === limits);
    for (let taken = 0; taken < count; taken++) {
      const gains = regions.map((region) => size(both(region.cells, open)));
      const best = regions[gains.indexOf(Math.max(least, ...gains))];
      if (!best) break;
      open = open.map((word, at) => word & ~(best.cells[at] ?? 0));
      const guess = wordings(claim, best.limits).find((wording) => samples.allows(wording));
      if (guess) chosen.push(guess);
    }
  }
  return chosen;
}

function tableOf({ axes, body }: Claim, samples: Samples): { cells: Cell[]; verdicts: boolean[] } {
  const params = axes.map(({ index }) => index);
  const [cells, verdicts]: [Cell[], boolean[]] = [[], []];
  const fill = (head: Head, indexes: number[]) => {
    const axis = axes[indexes.length];
    if (!axis) {
      const reading = samples.read(head, body, params, indexes);
      if (reading === "limit") return;
      cells.push({ head, indexes });
      verdicts.push(reading === true);
      return;
    }
    const outer = params.slice(0, indexes.length);
    const [from, to] = [axis.from, axis.to].map((end) => samples.read(head, end, outer, indexes));
    if (indexes.length > 0 && (from === "fault" || to === "fault")) {
      cells.push({ head, indexes: [...indexes, 0] });
      verdicts.push(false);
    }
    if (typeof from !== "number" || typeof to !== "number" || to - from > LONGEST_AXIS ** (3 - axes.length)) return;
    for (let index = from; index < to; index++) fill(head, [...indexes, index]);
  };
  for (const head of samples.heads) if (cells.length < MOST_CELLS) fill(head, []);
  return { cells, verdicts };
}

/** Of limits that hold the same cells, only the first. */
function limitsOn({ axes }: Claim, cells: Cell[], samples: Samples, { landmarks, cases }: Geography): Limit[] {
  const readings = (expr: Expr) => {
    const known = samples.readings(expr);
    return cells.map(({ head }) => known.get(head));
  };
  const limits: Limit[] = [];
  for (const landmark of landmarks) {
    const values = readings(landmark);
    if (values.some((value) => typeof value === "string")) continue;
    for (const axis of axes.keys()) {
      for (const [operator, holds] of COMPARISONS.filter(([operator]) => axes.length > 1 || operator !== "==")) {
        const within = cellsWhere(cells, ({ indexes }, at) => holds(indexes[axis] ?? 0, Number(values[at])));
        limits.push({ axis, operator, landmark, cells: within });
      }
    }
  }
  for (const condition of cases)
    limits.push({ condition, cells: cellsWhere(readings(condition), (is) => is === true) });
  return firstOfEach(limits, (limit) => limit.cells.join());
}

/** Two such limits say no more than one could. */
const isAlike = (a: Limit, b: Limit): boolean =>
  "axis" in a && "axis" in b && a.axis === b.axis && a.landmark === b.landmark;

/** The regions with no bad cell, those with fewer limits first. */
function search(limits: Limit[], bad: Cells, all: Cells, least: number): Region[] {
  const found: Region[] = [];
  let frontier: Region[] = [{ limits: [], cells: all }];
  let visits = 0;
  for (let depth = 0; depth < MOST_LIMITS; depth++) {
    const next: Region[] = [];
    for (const region of frontier) {
      const word = bad.findIndex((bits, at) => (bits & (region.cells[at] ?? 0)) !== 0);
      const inside = (bad[word] ?? 0) & (region.cells[word] ?? 0);
      for (const limit of limits.filter(({ cells }) => ((cells[word] ?? 0) & inside & -inside) === 0)) {
        if (++visits > MOST_VISITS) return found;
        if (region.limits.some((other) => isAlike(limit, other))) continue;
        const cells = both(region.cells, limit.cells);
        const isNews = (other: Region) => cells.some((bits, at) => (bits & ~(other.cells[at] ?? 0)) !== 0);
        if (size(cells) < least || !found.every(isNews)) continue;
        const isGood = cells.every((bits, at) => (bits & (bad[at] ?? 0)) === 0);
        (isGood ? found : next).push({ limits: [...region.limits, limit], cells });
      }
    }
    frontier = next;
  }
  return found;
}

/** The claim on a region, plainest first: a limit reads best as the end of a range, but may then reach too far. */
function wordings(claim: Claim, limits: Limit[]): Expr[] {
  const subsets = Array.from({ length: 2 ** limits.length }, (_, bits) => limits.filter((_, at) => bits & (1 << at)));
  return subsets
    .sort((a, b) => a.length - b.length)
    .map((guarded) => {
      const axes = claim.axes.map((axis) => ({ ...axis }));
      const [guards, cases]: [Expr[], Expr[]] = [[], []];
      const fixed = new Map<number, Expr>();
      for (const limit of limits) {
        const axis = "axis" in limit ? axes[limit.axis] : undefined;
        if ("condition" in limit) cases.push(limit.condition);
        if (!axis || "condition" in limit) continue;
        const { operator, landmark } = limit;
        if (guarded.includes(limit) || operator === "!=") {
          guards.push(build.binary(operator, build.local(axis.index), landmark));
        } else if (operator === "==") {
          fixed.set(axis.index.id, landmark);
          const [first] = axes;
          // With `m in k..n` fixed at `j`, `k` goes up to `j`.
          if (first && first !== axis && keyOf(axis.from) === keyOf(build.local(first.index)))
            first.to = plus(landmark, 1);
          if (first && first !== axis && keyOf(plus(axis.from, -1)) === keyOf(build.local(first.index)))
            first.to = landmark;
        } else if (operator.startsWith("<")) axis.to = plus(landmark, +(operator === "<="));
        else axis.from = plus(landmark, +(operator === ">"));
      }
      const free = axes.filter(({ index }) => !fixed.has(index.id));
      return provided(cases, substituted(claimText({ axes: free, body: provided(guards, claim.body) }), fixed));
    });
}

function cellsWhere<T>(items: T[], test: (item: T, at: number) => boolean): Cells {
  const cells = new Uint32Array((items.length + 31) >> 5);
  for (let at = 0; at < items.length; at++) {
    if (test(items[at] as T, at)) cells[at >> 5] = (cells[at >> 5] ?? 0) | (1 << at);
  }
  return cells;
}

const both = (a: Cells, b: Cells): Cells => a.map((bits, at) => bits & (b[at] ?? 0));

function size(cells: Cells): number {
  let count = 0;
  for (const word of cells) {
    const pairs = word - ((word >>> 1) & 0x55555555);
    const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
    count += Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
  }
  return count;
}
