// Changes values until they meet some conditions: a function's `requires`, or a struct's invariants.
//
// It is a local search. The conditions are split at their `&&`s and run in order; only the variables of the first
// false one are changed, and a change is kept unless an earlier one breaks. Where two Ints are compared, the distance
// between them says how far to move a number or a length, which meets equations that chance never would.
import * as build from "../tree/build.ts";
import { conjunctsOf } from "../tree/conditions.ts";
import type { Expr, Local, Statement } from "../tree/expr.ts";
import { freeLocals } from "../tree/names.ts";
import { typeKey } from "../tree/types.ts";
import { type Mutation, mutate, resized, withRisingInts, withSortedLists } from "./mutate.ts";
import { allParts, lengthOf, partsOf, replacePart, rewriteParts } from "./parts.ts";
import { type Evaluator, TRIAL_LIMITS } from "./trial.ts";

interface Condition {
  /** The `let`s that it stands behind, as in a comparison chain. */
  before: Statement[];
  test: Expr;
  /** The positions of the variables that it reads. */
  reads: number[];
}

const ATTEMPTS = 24;
const LONGEST = 64;

export class Requirements {
  private readonly conditions: Condition[];

  constructor(
    private readonly interpreter: Evaluator,
    private readonly variables: Local[],
    clauses: Expr[],
  ) {
    this.conditions = clauses.flatMap((clause) => this.split(clause, []));
  }

  private split(clause: Expr, before: Statement[]): Condition[] {
    return conjunctsOf(clause).flatMap((test) => {
      if (test.kind === "block" && test.result) return this.split(test.result, [...before, ...test.statements]);
      const used = new Set(freeLocals(build.block(before, test)).map(({ id }) => id));
      return [{ before, test, reads: this.variables.flatMap(({ id }, at) => (used.has(id) ? [at] : [])) }];
    });
  }

  /** Values like `start` that meet every condition, if it finds some. */
  satisfy(start: Expr[], mutation: Mutation): Expr[] | undefined {
    let values = start;
    let met = this.countMet(values);
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const unmet = this.conditions[met];
      if (!unmet || unmet.reads.length === 0) break;
      const next = this.repair(values, unmet, mutation);
      const nextMet = this.countMet(next);
      if (nextMet >= met || mutation.random.chance(0.2)) [values, met] = [next, nextMet];
    }
    return met === this.conditions.length ? values : undefined;
  }

  private countMet(values: Expr[]): number {
    const unmet = this.conditions.findIndex(({ before, test }) => this.evaluate(values, before, test) !== "true");
    return unmet < 0 ? this.conditions.length : unmet;
  }

  private evaluate(values: Expr[], before: Statement[], expr: Expr): string | undefined {
    const bindings = this.variables.flatMap((variable, at) => (values[at] ? [build.bind(variable, values[at])] : []));
    const outcome = this.interpreter.evaluate(build.block([...bindings, ...before], expr), TRIAL_LIMITS);
    return outcome.kind === "value" ? outcome.value.literal() : undefined;
  }

  private repair(values: Expr[], unmet: Condition, mutation: Mutation): Expr[] {
    const { random, maker, size } = mutation;
    const read = build.tuple(unmet.reads.flatMap((at) => values[at] ?? []));
    const gap = random.chance(0.8) ? this.gap(values, unmet, mutation) : undefined;
    const one = random.below(unmet.reads.length);
    const changeOne = (change: (value: Expr) => Expr | undefined) =>
      build.tuple(partsOf(read).map((value, at) => (at === one && change(value)) || value));
    const ways = [
      () => changeOne((value) => maker.make(value.type, size + 1)),
      () => changeOne((value) => mutate(value, mutation)),
      () => changeOne((value) => withRisingInts(value, random)),
      () => withSortedLists(read),
      () => rewriteParts(read, (part) => (part.kind === "int" && part.value <= 0n ? build.int(1n - part.value) : part)),
      () => withRepeatedPart(read, mutation),
    ] as const;
    const changed = partsOf(gap === undefined ? random.pick(ways)() : moved(read, gap, mutation));
    return values.map((value, at) => changed[unmet.reads.indexOf(at)] ?? value);
  }

  /** How far one side of a comparison of Ints has to move. */
  private gap(values: Expr[], { before, test }: Condition, { random, size }: Mutation): bigint | undefined {
    if (test.kind !== "binary" || test.left.type.kind !== "int" || test.operator === "!=") return undefined;
    const difference = this.evaluate(values, before, build.binary("-", test.left, test.right));
    if (difference === undefined) return undefined;
    const slack = test.operator === "==" ? 0 : random.pick([0, random.below(size + 1)]) + +!test.operator.endsWith("=");
    return BigInt(difference.replace("-", "")) + BigInt(slack);
  }
}

/** Moves one number or one length by `gap`, up or down. */
function moved(value: Expr, gap: bigint, mutation: Mutation): Expr {
  const { random } = mutation;
  const movable = [...allParts(value).entries()].filter(
    ([, part]) => part.kind === "int" || lengthOf(part) !== undefined,
  );
  const outer = movable.filter(([, part]) => partsOf(value).includes(part));
  const [position, part] = random.pick(outer.length > 0 && random.chance(0.7) ? outer : movable) ?? [0, value];
  const step = random.chance(0.5) ? gap : -gap;
  if (part.kind === "int") return replacePart(value, position, build.int(part.value + step));
  const length = (lengthOf(part) ?? 0) + Number(step);
  const wanted = length < 0 ? length + 2 * Number(gap) : length;
  return wanted > LONGEST ? value : replacePart(value, position, resized(part, wanted, mutation));
}

/** Makes one part equal to another, as a key that must be in a map, or a row as long as the others. */
function withRepeatedPart(value: Expr, { random }: Mutation): Expr {
  const parts = allParts(value);
  const position = random.between(1, parts.length - 1);
  const target = random.chance(0.5) ? random.pick(partsOf(value)) : parts[position];
  const twin =
    target && random.pick(parts.filter((part) => part !== target && typeKey(part.type) === typeKey(target.type)));
  return twin ? replacePart(value, parts.indexOf(target), twin) : value;
}
