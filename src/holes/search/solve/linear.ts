// Constants that no list of likely ones would hold, worked out from expected numbers: `t * 60`, `t * 1.8 + 32.0`,
// `t * 60 + u`, `t * 15 / 100`. Each needs more points than it has constants, since those alone would always fit.
import * as build from "../../../tree/build.ts";
import type { ArithmeticOperator, Expr } from "../../../tree/expr.ts";
import { exprOf, type Term } from "../term.ts";
import { composed, exactPoints, isExact, isTotal, type Solving, type Strategy } from "./goal.ts";

const MOST_TERMS = 3000;
const DEAREST_ADDEND = 4;
const CONSTANT_COST = 6;

/** Operations to apply to a term in turn, each with a constant or another term. */
type Recipe = [ArithmeticOperator, number | Term][];

export function byLinearFit({ goal, propose }: Solving): Strategy | undefined {
  const { type, bank } = goal;
  const exact = exactPoints(goal);
  const isInt = type.kind === "int";
  const targets = exact.map(({ value }) => Number(value));
  if ((!isInt && type.kind !== "float") || !isExact(goal) || new Set(targets).size < 2) return undefined;
  const numbersOf = (term: Term) => exact.map(({ point }) => Number(term.values[point]));
  const usable = (cost: number) => bank.terms(type, cost).filter((term) => term.uses !== 0 && isTotal(goal, term));
  const literal = (n: number) => (isInt ? build.int(n) : build.float(n));
  const isWritable = (n: number | Term) =>
    typeof n !== "number" || (isInt ? Number.isSafeInteger(n) : Number.isFinite(n));

  const fits = (term: Term, recipe: Recipe) =>
    recipe.every(([, operand]) => isWritable(operand)) &&
    goal.wants.every((want, point) => {
      const number = (it: number | Term) => (typeof it === "number" ? it : Number(it.values[point]));
      const value = recipe.reduce(
        (left, [operator, right]) => compute(operator, left, number(right), isInt),
        number(term),
      );
      return !want?.binds || (Number.isFinite(value) && want.accepts(value + 0));
    });

  const offer = (term: Term, recipe: Recipe) => {
    const constants = recipe.filter(([, it]) => typeof it === "number" && it !== 100).length;
    const spare = exact.length - constants;
    if (spare < 1 || (spare === 1 && (term.cost > 4 || goal.isBranch)) || !fits(term, recipe)) return;
    const expr = recipe.reduce<Expr>((left, [operator, right]) => {
      if (typeof right !== "number") return build.binary(operator, left, exprOf(right));
      return operator === "+" && right < 0
        ? build.binary("-", left, literal(-right))
        : build.binary(operator, left, literal(right));
    }, exprOf(term));
    const terms = [term, ...recipe.flatMap(([, it]) => (typeof it === "number" ? [] : [it]))];
    const own = 2 * recipe.length + CONSTANT_COST * constants;
    propose(
      composed(
        expr,
        own,
        terms.map((it) => ({ ...it, doubt: 0 })),
        spare > 2 ? 0 : 1,
      ),
    );
  };

  let examined = 0;
  return {
    advance(level) {
      if (level <= 4 || examined > MOST_TERMS) return;
      const addends =
        level - 4 > 2 * DEAREST_ADDEND ? [] : Array.from({ length: DEAREST_ADDEND }, (_, at) => usable(at + 1)).flat();
      for (const term of usable(level - 4)) {
        examined++;
        bank.grammar.stage.meter.spend(10 * (4 + addends.length));
        for (const recipe of recipesFor(numbersOf(term), targets, isInt)) offer(term, recipe);
        for (const addend of addends.filter(({ uses }) => uses !== term.uses || addends.length < 8)) {
          const rest = numbersOf(addend).map((n, at) => (targets[at] ?? 0) - n);
          offer(term, [
            ["*", ratioOf(rest, numbersOf(term))],
            ["+", addend],
          ]);
        }
      }
    },
  };
}

function compute(operator: ArithmeticOperator, a: number, b: number, isInt: boolean): number {
  if (operator === "/") return isInt ? Math.trunc(a / b) : a / b;
  return operator === "+" ? a + b : operator === "*" ? a * b : operator === "-" ? a - b : a % b;
}

/** Without the last digits, which are the noise of dividing. */
const tidy = (n: number) => Number(n.toPrecision(10));

/** Where the divisor is largest, and so rounding matters least. */
function ratioOf(dividends: number[], divisors: number[]): number {
  const at = divisors.reduce((best, n, index) => (Math.abs(n) > Math.abs(divisors[best] ?? 0) ? index : best), 0);
  return tidy((dividends[at] ?? 0) / (divisors[at] ?? 0));
}

/** Those that some of the points suggest. */
function recipesFor(values: number[], targets: number[], isInt: boolean): Recipe[] {
  const [x = 0, y = 0] = [values[0], targets[0]];
  const ratio = ratioOf(targets, values);
  const slope = ratioOf(
    targets.map((n) => n - y),
    values.map((n) => n - x),
  );
  const divisor = ratioOf(values, targets);
  const recipes: Recipe[] = [
    [["+", tidy(y - x)]],
    [["*", ratio]],
    [
      ["*", slope],
      ["+", tidy(y - slope * x)],
    ],
    ...(isInt ? [Math.floor(divisor), 10 * Math.floor(divisor / 10)] : [divisor]).map((it): Recipe => [["/", it]]),
  ];
  return isInt
    ? [
        ...recipes,
        [
          ["*", Math.ceil(tidy(100 * ratio))],
          ["/", 100],
        ],
      ]
    : recipes;
}
