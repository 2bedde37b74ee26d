// Learns a chain of `if`s from leaves that are each right at some points and tests that each hold at some. Sets of
// points are bit masks. It is a beam search: take off the points that one test and one leaf settle, and go on with the rest.
//
// Any examples at all are fitted by enough special cases, so a branch has to be earned. Unless its test is written in
// the contract, it needs two points that say just what is right. One branch may rest on a single point, behind a test as
// plain as `n == 0`.
import type { Term } from "../term.ts";
import { countOf, type Solution } from "./goal.ts";

const MOST_BRANCHES = 5;
const BEAM = 4;
export const DEAREST_PLAIN_TEST = 6;

export interface Leaf extends Solution {
  covers: number;
  /** It is an example's result, written out. */
  isCopied?: boolean;
}

export interface Test {
  term: Term;
  holds: number;
  /** Where it doesn't fault. */
  defined: number;
  /** As `n == 0` and `xs.is_empty()` do, it picks out one kind of input and not a range of them. */
  isSpecialCase: boolean;
}

export interface Branch {
  test: Test;
  leaf: Leaf;
  /** The points that it settles. */
  taken: number;
}

export interface DecisionList {
  branches: Branch[];
  otherwise: Leaf;
  cost: number;
}

export interface Evidence {
  /** The points that say anything. */
  binding: number;
  /** Those that allow one value only. Absent where there are no examples: a contract is checked in full. */
  tight?: number;
  /** A contract speaks too, so nothing fits by chance. */
  isBound: boolean;
  /** The most that these points can vouch for. */
  dearestLeaf(points: number): number;
  spend(work: number): void;
}

export class Learner {
  private readonly covering = new Map<number, Leaf[]>();
  private readonly lists = new Map<string, DecisionList | undefined>();

  constructor(
    /** Cheapest first. */
    private readonly leaves: Leaf[],
    private readonly tests: Test[],
    private readonly evidence: Evidence,
  ) {}

  /** The best with at least one test. */
  learn(points: number, room = MOST_BRANCHES - 1, singles = 1): DecisionList | undefined {
    const key = `${points} ${room} ${singles}`;
    if (this.lists.has(key)) return this.lists.get(key);
    let best: DecisionList | undefined;
    const keep = (branch: Branch, rest: DecisionList | undefined) => {
      const cost = rest ? 2 + branch.test.term.cost + branch.leaf.cost + rest.cost : 0;
      if (rest && (!best || cost < best.cost)) best = { ...rest, branches: [branch, ...rest.branches], cost };
    };
    const options = this.branchesOf(points, singles);
    for (const branch of options) {
      const rest = points & ~branch.taken;
      const otherwise = this.leafFor(rest, branch.test);
      const isEarned = this.singlesIn(branch.taken, branch.test) + this.singlesIn(rest, branch.test) <= singles;
      if (otherwise && isEarned) keep(branch, { branches: [], otherwise, cost: otherwise.cost });
    }
    const worth = ({ test, leaf, taken }: Branch) =>
      countOf(taken & this.evidence.binding) / (test.term.cost + leaf.cost) ** 2;
    for (const branch of room > 1 ? options.sort((a, b) => worth(b) - worth(a)).slice(0, BEAM) : []) {
      keep(branch, this.learn(points & ~branch.taken, room - 1, singles - this.singlesIn(branch.taken, branch.test)));
    }
    this.lists.set(key, best);
    return best;
  }

  /** For each set of points that an earned branch can settle, the cheapest one. */
  branchesOf(points: number, singles = 1): Branch[] {
    const found = new Map<number, Branch>();
    this.evidence.spend(this.tests.length >> 2);
    for (const test of this.tests) {
      const taken = test.holds & points;
      if ((test.defined & points) !== points || taken === 0 || taken === points || found.has(taken)) continue;
      const leaf = this.leafFor(taken, test);
      if (leaf && this.singlesIn(taken, test) <= singles) found.set(taken, { test, leaf, taken });
    }
    return [...found.values()];
  }

  /** 0 for a branch that is earned, 1 for one that may be the single exception, and more for one that can't stand. */
  private singlesIn(points: number, { term }: Test): number {
    const { tight, isBound } = this.evidence;
    if (tight === undefined || term.operation.isQuoted) return 0;
    const count = countOf(points & tight);
    // Each point is one bit of evidence for a test, on whichever side it falls.
    const isBelievable = term.cost <= 6 + countOf(tight) / 2 || isBound;
    if (count >= 2 || (count === 1 && term.cost <= 2)) return isBelievable ? 0 : 2;
    return count === 1 && term.cost <= DEAREST_PLAIN_TEST ? 1 : 2;
  }

  private leafFor(points: number, test: Test): Leaf | undefined {
    const { binding, dearestLeaf, spend } = this.evidence;
    if (!this.covering.has(points)) {
      spend(1 + (this.leaves.length >> 3));
      const dearest = points & binding ? dearestLeaf(points) : 0;
      this.covering.set(
        points,
        this.leaves.filter(({ covers, cost }) => (covers & points) === points && cost <= dearest),
      );
    }
    // One example can't show that a result is the same over a whole range.
    const mayCopy = test.isSpecialCase || countOf(points & binding) > 1;
    return this.covering.get(points)?.find(({ isCopied }) => mayCopy || !isCopied);
  }
}
