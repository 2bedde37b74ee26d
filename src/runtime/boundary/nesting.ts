// Converts values of recursive types, which can be cyclic, share parts, or be deeper than the stack.
//
// Near the top nothing is recorded, so ordinary data pays nothing. Below that each result is remembered: a shared part
// is converted once, and a part that is met while it is still open is a cycle. Where the stack gets too deep, the walk
// is abandoned, the open part half way down is converted by itself, and the walk starts again and finds that done.
import { type Codec, Mismatch } from "./codec.ts";

const SHALLOW = 12;
const DEEPEST = 400;
const OPEN = Symbol();

type Convert = (from: never) => unknown;

class TooDeep {
  constructor(
    readonly convert: Convert,
    readonly from: unknown,
  ) {}
}

let depth = 0;
let results: Map<Convert, Map<unknown, unknown>> | undefined;
let halfWay: TooDeep | undefined;

function resultsOf(convert: Convert): Map<unknown, unknown> {
  results ??= new Map();
  const known = results.get(convert) ?? new Map();
  results.set(convert, known);
  return known;
}

function remembered(convert: Convert, from: unknown): unknown {
  const known = resultsOf(convert);
  const result = known.get(from);
  if (result === OPEN) throw new Mismatch("the value contains itself");
  if (result !== undefined) return result;
  if (depth === DEEPEST) throw halfWay;
  if (depth === DEEPEST / 2) halfWay = new TooDeep(convert, from);
  known.set(from, OPEN);
  try {
    known.set(from, convert(from as never));
  } catch (error) {
    known.delete(from);
    throw error;
  }
  return known.get(from);
}

function fromTheTop(convert: Convert, from: unknown): unknown {
  const pending: TooDeep[] = [];
  for (;;) {
    const part = pending.at(-1);
    try {
      if (!part) return convert(from as never);
      resultsOf(part.convert)
        .set(part.from, OPEN)
        .set(part.from, part.convert(part.from as never));
      pending.pop();
    } catch (error) {
      if (error instanceof Mismatch && part) error.path = error.path.replace(/^…?/, "…");
      if (!(error instanceof TooDeep)) throw error;
      pending.push(error);
    }
  }
}

/** `convert` for one level, as a conversion that may call itself. */
export function nested<From, To>(convert: (from: From) => To): (from: From) => To {
  return (from) => {
    if (typeof from !== "object") return convert(from);
    depth++;
    try {
      if (depth === 1) return fromTheTop(convert, from) as To;
      return depth < SHALLOW ? convert(from) : (remembered(convert, from) as To);
    } finally {
      if (--depth === 0) results = halfWay = undefined;
    }
  };
}

/** Of a type that can contain itself. */
export const recursive = (codec: Codec): Codec => ({ ...codec, take: nested(codec.take), give: nested(codec.give) });
