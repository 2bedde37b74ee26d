// Makes a failing call as small and as readable as it can.
//
// It is greedy: it takes the first simpler call that still fails, and starts again. Beside changing one part, it changes
// several at once, since a failure often rests on two equal values, two equal lengths or an index into a list.

import type { Limits } from "../interpret/outcome.ts";
import * as build from "../tree/build.ts";
import type { Expr } from "../tree/expr.ts";
import { type Program, variantsOf } from "../tree/program.ts";
import { typeKey } from "../tree/types.ts";
import { generateValue } from "./generate.ts";
import { allParts, keyOf, lengthOf, mapParts, partsOf, replacePart, rewriteParts, withoutItems } from "./parts.ts";
import { Random } from "./random.ts";
import { type Evaluator, type Trial, tryCall } from "./trial.ts";

/** `stillFails` judges the run of each simpler call. At most `tries` of them are run. */
export function shrink(
  interpreter: Evaluator,
  program: Program,
  call: Expr,
  stillFails: (trial: Trial, call: Expr) => boolean,
  { limits, tries = 1500 }: { limits?: Limits; tries?: number } = {},
): Expr {
  const tried = new Set([keyOf(call)]);
  const simpler = (from: Expr): Expr | undefined => {
    const weight = weightOf(from);
    for (const candidate of simplerCalls(program, from)) {
      if (tried.size > tries) break;
      const key = weightOf(candidate) < weight ? keyOf(candidate) : undefined;
      if (key === undefined || tried.has(key)) continue;
      tried.add(key);
      if (stillFails(tryCall(interpreter, candidate, limits), candidate)) return candidate;
    }
    return undefined;
  };
  let best = call;
  for (let next = simpler(best); next; next = simpler(best)) best = next;
  return best;
}

/** How hard a value is to read. Every step of shrinking lowers it. */
function weightOf(value: Expr): number {
  const magnitude = (n: number) => Math.log2(1 + Math.min(Math.abs(n), Number.MAX_VALUE)) + (n < 0 ? 0.5 : 0);
  switch (value.kind) {
    case "int":
      return magnitude(Number(value.value));
    case "float":
      return Number.isFinite(value.value) ? keyOf(value).length + magnitude(value.value) : 40 + +(value.value < 0);
    case "bool":
      return +value.value;
    case "string":
      return [...value.value].reduce((sum, character) => sum + 8 + oddnessOf(character), 0);
    case "lambda":
      return keyOf(value).length + weightOf(value.body);
    default:
      return partsOf(value).reduce((sum, part) => sum + 8 + weightOf(part), 0);
  }
}

const PLAIN_CHARACTERS = [..."abA0 "];
const oddnessOf = (character: string) => [...PLAIN_CHARACTERS, character].indexOf(character);

function* simplerCalls(program: Program, call: Expr): Generator<Expr> {
  const parts = allParts(call);
  for (const [position, part] of parts.entries()) {
    if (position === 0) continue;
    const key = partsOf(part).length === 0 && keyOf(part);
    const isTwin = (other: Expr) =>
      other.kind === part.kind && typeKey(other.type) === typeKey(part.type) && keyOf(other) === key;
    const hasTwins = key && parts.filter(isTwin).length > 1;
    for (const simpler of simplerValues(program, part)) {
      if (hasTwins) yield rewriteParts(call, (other) => (isTwin(other) ? simpler : other));
      yield replacePart(call, position, simpler);
    }
  }
  const longest = Math.max(0, ...partsOf(call).map((arg) => lengthOf(arg) ?? 0));
  for (let at = 0; at < longest; at++) {
    const shorter = mapParts(call, (arg) => withoutItems(arg, at, at + 1));
    yield shorter;
    yield mapParts(shorter, (arg) => (arg.kind === "int" && arg.value > at ? build.int(arg.value - 1n) : arg));
  }
  const ints = parts.flatMap((part) => (part.kind === "int" ? [part.value] : []));
  const withInts = (change: (n: bigint) => bigint) =>
    rewriteParts(call, (part) => (part.kind === "int" ? build.int(change(part.value)) : part));
  yield withInts((n) => n / 2n);
  yield withInts((n) => (n < 0n ? -n : n));
  for (const offset of new Set([...ints, 1n, -1n])) yield withInts((n) => n - offset);
}

function* simplerValues(program: Program, value: Expr): Generator<Expr> {
  const length = lengthOf(value) ?? 0;
  for (let width = length; width > 0; width = Math.floor(width / 2)) {
    for (let from = 0; from + width <= length; from += width) yield withoutItems(value, from, from + width);
  }
  switch (value.kind) {
    case "int":
      yield* [0n, 1n, -1n, 2n, -value.value].map(build.int);
      for (let step = value.value / 2n; step !== 0n; step /= 2n) yield build.int(value.value - step);
      return;
    case "float":
      yield* [0, 1, -1, 2, 0.5, -value.value, Math.trunc(value.value), Math.trunc(value.value / 2)].map(build.float);
      yield* [Number(value.value.toPrecision(1)), Number(value.value.toPrecision(3))].map(build.float);
      return;
    case "bool":
      return yield build.bool(false);
    case "string":
      for (const character of new Set(value.value)) {
        for (const plain of PLAIN_CHARACTERS) yield build.string(value.value.replaceAll(character, plain));
      }
      return;
    case "some":
      return yield build.none(value.value.type);
    case "lambda": {
      const constant = generateValue(program, value.body.type, new Random(1), 0);
      const bodies = [
        ...value.params.map(build.local),
        ...(constant ? [constant] : []),
        ...simplerValues(program, value.body),
      ];
      for (const body of bodies) if (typeKey(body.type) === typeKey(value.body.type)) yield { ...value, body };
      return;
    }
    case "variant":
    case "struct":
      for (const { name, fields } of variantsOf(program, value.type)) {
        if (fields.length === 0) yield build.variant(value.type, name, []);
      }
      yield* allParts(value).filter((part) => part !== value && typeKey(part.type) === typeKey(value.type));
  }
}
