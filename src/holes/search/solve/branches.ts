// Conditionals. A term that is right at only some points is kept as a leaf, and a decision list joins leaves with Bool
// terms. Where one cheap branch settles some points, the rest also become a goal of their own, for the other strategies.
import * as build from "../../../tree/build.ts";
import type { Expr } from "../../../tree/expr.ts";
import { BOOL, type Type } from "../../../tree/types.ts";
import { mayBuild, partsOf } from "../grammar/data.ts";
import { negated } from "../grammar/negation.ts";
import { exprOf, type Term } from "../term.ts";
import { Failure, literalOf } from "../values.ts";
import { type Branch, DEAREST_PLAIN_TEST, type Evidence, type Leaf, Learner, type Test } from "./decision-list.ts";
import {
  believableCost,
  composed,
  countOf,
  exactPoints,
  type Goal,
  isExact,
  isPinned,
  type Solution,
  type Solving,
  type Strategy,
} from "./goal.ts";
import type { Want } from "./want.ts";

const MOST_TERMS = 12_000;
const MOST_LEAVES = 300;
const MOST_TESTS = 4000;
const EXAMPLES_FOR_A_BOOL = 4;
/** The levels at which one more remainder is started. */
const REMAINDER_LEVELS = [9, 10, 12];

const maskOf = ({ wants }: Goal, test: (want: Want, point: number) => boolean): number =>
  wants.reduce((mask, want, point) => (want && test(want, point) ? mask | (1 << point) : mask), 0);

export class Branches implements Strategy {
  private readonly goal: Goal;
  private readonly all: number;
  private readonly binding: number;
  private readonly hasExamples: boolean;
  private readonly leaves: Leaf[] = [];
  private readonly tests: Test[] = [];
  private readonly remainders = new Map<number, Strategy>();
  private examined = 0;
  private isSolved = false;

  constructor(private readonly solving: Solving) {
    this.goal = solving.goal;
    this.all = maskOf(this.goal, () => true);
    this.binding = maskOf(this.goal, (want) => want.binds);
    this.hasExamples = maskOf(this.goal, (want) => want.role === "example") !== 0;
  }

  advance(level: number): void {
    const before = this.leaves.length + this.tests.length;
    if (level > 2) this.gather(level - 2);
    if (level > 4 && this.leaves.length + this.tests.length > before) {
      const learner = new Learner(this.leaves, this.tests, this.evidence());
      const isCovered = this.leaves.reduce((mask, { covers }) => mask | covers, 0) === this.all;
      const list = isCovered ? learner.learn(this.all) : undefined;
      if (list) this.isSolved = this.offer(list.branches, list.otherwise) || this.isSolved;
      if (!this.isSolved && REMAINDER_LEVELS.includes(level)) this.startRemainder(learner);
    }
    for (const remainder of this.remainders.values()) remainder.advance(level - 2);
  }

  private gather(cost: number): void {
    const { goal, leaves, tests } = this;
    const { bank, type } = goal;
    if (cost === 3) this.addThrows();
    for (const term of this.examined < MOST_TERMS ? bank.terms(type, cost) : []) {
      if (this.examined++ > 2 * MOST_TERMS) break;
      const covers = maskOf(goal, (want, point) => want.accepts(term.values[point]));
      bank.grammar.stage.rest(goal.wants.length);
      if (this.isNews(covers)) leaves.push({ expr: exprOf(term), cost, uses: term.uses, doubt: 0, covers });
    }
    for (const { value } of cost === 4 ? exactPoints(goal) : []) {
      const expr = literalOf({ type, value });
      const covers = maskOf(goal, (want) => want.accepts(value));
      if (expr && this.isNews(covers)) leaves.push({ expr, cost, uses: 0, doubt: 0, covers, isCopied: true });
    }
    for (const term of tests.length < MOST_TESTS ? bank.terms(BOOL, cost).slice(0, MOST_TESTS) : []) {
      const holds = maskOf(goal, (_, point) => term.values[point] === true);
      const defined = maskOf(goal, (_, point) => !(term.values[point] instanceof Failure));
      if (holds !== 0 && holds !== this.all) tests.push({ term, holds, defined, isSpecialCase: isSpecialCase(term) });
    }
  }

  private isNews(covers: number): boolean {
    const { leaves, binding } = this;
    const isOutdone = leaves.some((it) => (it.covers & covers) === covers);
    return (covers & binding) !== 0 && leaves.length < MOST_LEAVES && !isOutdone;
  }

  /** Throwing meets any contract, so it covers only where an example asks for it or no value would do. */
  private addThrows(): void {
    const { goal } = this;
    const { stage } = goal.bank.grammar;
    for (const id of goal.depth === 0 ? stage.place.hole.errors : []) {
      const type: Type = { kind: "named", id, args: [] };
      if (!mayBuild(stage, type) || partsOf(stage.program, type).length > 0) continue;
      const expr: Expr = { kind: "throw", value: build.struct(type, []), type: goal.type, span: build.NOWHERE };
      const thrown = stage.prepare([], expr)([]);
      const covers = maskOf(goal, (want) =>
        want.role === "contract" ? want.wish.mustThrow === true : want.accepts(thrown),
      );
      if (this.isNews(covers)) this.leaves.push({ expr, cost: 3, uses: 0, doubt: 0, covers });
    }
  }

  private evidence(): Evidence {
    const { goal } = this;
    const isBound = isPinned(goal);
    return {
      binding: this.binding,
      tight: this.hasExamples ? maskOf(goal, (want) => want.isTight) : undefined,
      isBound,
      dearestLeaf: (points) => {
        const bits = goal.wants.reduce((sum, want, at) => sum + (points & (1 << at) ? (want?.bits ?? 0) : 0), 0);
        return isBound ? Number.POSITIVE_INFINITY : goal.type.kind === "bool" ? 3 + bits : believableCost(bits, true);
      },
      spend: (work) => goal.bank.grammar.stage.meter.spend(work),
    };
  }

  private startRemainder(learner: Learner): void {
    const { goal, all, binding } = this;
    if (!isExact(goal) || goal.type.kind === "bool") return;
    const price = ({ test, leaf, taken }: Branch) => test.term.cost + leaf.cost - 2 * countOf(taken & binding);
    const [branch] = learner
      .branchesOf(all)
      .filter(({ taken }) => !this.remainders.has(taken & binding) && countOf(binding & ~taken) > 1)
      .sort((a, b) => price(a) - price(b));
    if (!branch) return;
    const wants = goal.wants.map((want, point) => (branch.taken & (1 << point) ? undefined : want));
    const rest = { ...goal, wants, needed: 0, isBranch: true };
    this.remainders.set(
      branch.taken & binding,
      this.solving.start(rest, (solution) => this.offer([branch], solution)),
    );
  }

  /** An example of a Bool is one bit, and the items of one `filter` aren't independent examples at all. */
  private isBelievable(leaves: number): boolean {
    const { goal } = this;
    if (goal.type.kind !== "bool" || isPinned(goal)) return true;
    return goal.depth === 0 && countOf(this.binding) >= EXAMPLES_FOR_A_BOOL * leaves;
  }

  private offer(branches: Branch[], otherwise: Solution): boolean {
    if (!this.isBelievable(branches.length + 1)) return false;
    const expr = branches.reduceRight((rest, { test, leaf }) => joined(test.term, leaf.expr, rest), otherwise.expr);
    const parts = [...branches.flatMap(({ test, leaf }) => [{ ...test.term, doubt: 0 }, leaf]), otherwise];
    const guessed = this.hasExamples ? branches.filter(({ test }) => !test.term.operation.isQuoted).length : 0;
    return this.solving.propose(composed(expr, 2 * branches.length, parts, 2 * guessed));
  }
}

function isSpecialCase(term: Term): boolean {
  const expr = term.cost <= DEAREST_PLAIN_TEST ? exprOf(term) : undefined;
  if (expr?.kind !== "binary") return expr !== undefined;
  return (expr.operator === "==" || expr.operator === "!=") && expr.left.kind !== "binary";
}

/** An `if`, or what people write in its place when a branch is `true` or `false`. */
function joined(test: Term, body: Expr, otherwise: Expr): Expr {
  const condition = exprOf(test);
  if (body.kind === "bool")
    return body.value ? build.binary("||", condition, otherwise) : build.binary("&&", negated(condition), otherwise);
  if (otherwise.kind !== "bool") return build.conditional(condition, body, otherwise);
  return otherwise.value ? build.binary("||", negated(condition), body) : build.binary("&&", condition, body);
}
