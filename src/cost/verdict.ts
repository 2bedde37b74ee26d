// Compares what a function was inferred to cost with its declared bound.
import type { Span } from "../diagnostics/diagnostic.ts";
import type { FunctionDefinition } from "../tree/program.ts";
import { knownPart, NOTHING, obstacleOf, rewrite } from "./algebra/bound.ts";
import type { Bound, Obstacle } from "./algebra/terms.ts";
import type { Summary } from "./flow/context.ts";
import { Growth } from "./growth-of.ts";
import { kindOf, type Order, orderIsWithin, orderOfTerm, TOTAL, UNIT } from "./order.ts";
import { orderText, variableText } from "./show.ts";

/** The factor of a declared `O(...)`. */
export const SOME_CONSTANT = "constant";

export type Verdict =
  | { kind: "holds" }
  | { kind: "exceeded"; at?: Span }
  | { kind: "unbounded"; obstacle: Obstacle }
  /** A number of steps can't be told from a callee's order. */
  | { kind: "no-constant"; at?: Span }
  /** It would hold if these, which are inside the parameters, were small. */
  | { kind: "by-elements"; sizes: string[]; at?: Span }
  | { kind: "incomparable" };

type Inferred = Pick<Summary, "params" | "inferred">;

export const growthIn = (definition: FunctionDefinition, { params }: Inferred, counted?: string): Growth =>
  new Growth(params, (order) => orderText(order, definition), counted);

/** Holes cost nothing, and a handler's arms are paid for where the `handle` is. */
export const ownPart = (bound: Bound, kept?: string): Bound =>
  rewrite(knownPart(bound), (leaf) =>
    leaf.kind === "symbol" && leaf.name !== SOME_CONSTANT && leaf.name !== kept ? NOTHING : undefined,
  );

/** Undefined where it grows, or has an unknown factor. */
export const stepsIn = (growth: Growth, bound: Bound): number | undefined => growth.stepsOf(bound, () => undefined);

function dearest(growth: Growth, terms: Bound): Span | undefined {
  const placed = terms.filter(({ at }) => at).sort((a, b) => (stepsIn(growth, [b]) ?? 0) - (stepsIn(growth, [a]) ?? 0));
  const orders = placed.map((term) => growth.best([term]));
  const isPassed = (order: Order) =>
    orders.some((other) => orderIsWithin(order, other) && !orderIsWithin(other, order));
  return placed[orders.findIndex((order) => !isPassed(order))]?.at;
}

/** The sizes for which the analysis is coarse, or which no bound can name. */
function isOfElements(
  variable: string,
  [base, power]: readonly number[],
  definition: FunctionDefinition,
  hasTotal: boolean,
): boolean {
  const kind = kindOf(variable);
  if (kind === "inner") return base === 1 && power === 0;
  const isGeneric =
    definition.typeParams.length > 0 && definition.params[Number(variable.split(" ")[1])]?.type.kind !== "string";
  const isOwnLength =
    /^size \d+ len$/.test(variable) && definition.params[Number(variable.split(" ")[1])]?.type.kind !== "parameter";
  return (
    (kind === "longest" && hasTotal) ||
    (isGeneric && (kind === "longest" || kind === "size") && !isOwnLength && !hasTotal)
  );
}

export function judge(definition: FunctionDefinition, summary: Inferred): Verdict {
  const { cost } = definition;
  const obstacle = obstacleOf(summary.inferred);
  if (!cost) return { kind: "holds" };
  if (obstacle && obstacle.kind !== "hole") return { kind: "unbounded", obstacle };
  const growth = growthIn(definition, summary);
  const own = ownPart(summary.inferred);
  const limit = cost.kind === "order" ? orderOfTerm(cost.term) : [UNIT];
  const beyond = growth.beyond(own, limit);
  const at = dearest(growth, beyond.length > 0 ? beyond : own);
  if (beyond.length === 0) {
    if (cost.kind === "order") return { kind: "holds" };
    const steps = stepsIn(growth, own);
    if (steps !== undefined) return steps <= cost.limit ? { kind: "holds" } : { kind: "exceeded", at };
    return { kind: "no-constant", at: own.find((term) => stepsIn(growth, [term]) === undefined)?.at };
  }
  const variables = limit.flatMap((product) => [...product.keys()]);
  if (variables.some((variable) => kindOf(variable) === "opaque")) return { kind: "incomparable" };
  const sizes = new Set<string>();
  const fitsOtherwise = (order: Order): boolean => {
    const isLeftOut = ([variable, own]: [string, readonly number[]]) =>
      isOfElements(variable, own, definition, variables.includes(TOTAL));
    if (
      !orderIsWithin(
        order.map((product) => new Map([...product].filter((factor) => !isLeftOut(factor)))),
        limit,
      )
    )
      return false;
    for (const [variable] of order.flatMap((product) => [...product]).filter(isLeftOut))
      sizes.add(variableText(variable, definition));
    return true;
  };
  const isByElements = cost.kind === "order" && growth.beyond(beyond, limit, fitsOtherwise).length === 0;
  return isByElements ? { kind: "by-elements", sizes: [...sizes], at } : { kind: "exceeded", at };
}
