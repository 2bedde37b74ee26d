// What is left of a function's bound for one evaluation of a hole: the bound, less what the rest of the body takes,
// over the number of times that the hole may be evaluated.
import type { CostBound, FunctionDefinition } from "../tree/program.ts";
import { holeSymbol, type Summary } from "./flow/context.ts";
import {
  grows,
  isInTotal,
  type Order,
  orderIsWithin,
  orderOfTerm,
  orderTimes,
  type Product,
  reduced,
  TOTAL,
  UNIT,
} from "./order.ts";
import { orderText, writable } from "./show.ts";
import { growthIn, ownPart } from "./verdict.ts";

function quotient(allowed: Product, times: Product): Product {
  const left = new Map(allowed);
  for (const [variable, growth] of times) {
    const from = !left.has(variable) && isInTotal(variable) ? TOTAL : variable;
    left.set(from, reduced(left.get(from) ?? [1, 0, 0], growth));
  }
  return new Map([...left].filter(([, growth]) => grows(growth)));
}

/** Undefined where all of the declared bound is left, or nothing better can be said. */
export function budgetLeft(
  definition: FunctionDefinition,
  cost: CostBound,
  summary: Summary,
  hole: string,
): string | undefined {
  const name = holeSymbol(hole);
  const growth = growthIn(definition, summary, name);
  const own = ownPart(summary.inferred, name);
  if (cost.kind === "steps") {
    const withHole = (each: number) => growth.stepsOf(own, (symbol) => (symbol === name ? each : undefined));
    const [rest, once] = [withHole(0), withHole(1)];
    if (rest === undefined || once === undefined) return undefined;
    return String(Math.max(0, Math.floor((cost.limit - rest) / Math.max(1, once - rest))));
  }
  const times: Order = growth
    .best(own)
    .filter((product) => product.has(name))
    .map((product) => new Map([...product].filter(([variable]) => variable !== name)));
  if (orderIsWithin(times, [UNIT])) return undefined;
  const limit = orderOfTerm(cost.term);
  const fitting = limit
    .flatMap((allowed) => times.map((each) => quotient(allowed, each)))
    .flatMap((product) => writable([product], definition, false) ?? [])
    .filter((product) => orderIsWithin(orderTimes([product], times), limit));
  return `O(${orderText(fitting, definition)})`;
}
