// A pattern as a graph of states. It is built from the end, so that each state is made knowing what follows it.
import { type Anchor, type Node, PatternError, parsePattern, type Ranges } from "./parse.ts";

/** All kinds have all fields, so that the matcher sees one hidden class. */
export interface State {
  kind: "set" | "fork" | "save" | "match" | Anchor;
  next: State | undefined;
  /** A fork's second choice. */
  other: State | undefined;
  ranges: Ranges;
  /** Where a `save` writes its position: 2n for the start of group n, and 2n + 1 for its end. */
  slot: number;
  /** Its number among the states that can be entered in more than one way; otherwise -1. */
  join: number;
}

export interface Automaton {
  start: State;
  groups: number;
  joins: number;
}

const MOST_STATES = 20_000;

function build(pattern: string): Automaton {
  const { root, groups } = parsePattern(pattern);
  let [size, joins] = [0, 0];
  const state = (kind: State["kind"], next?: State, more?: Partial<State>): State => {
    return { kind, next, other: undefined, ranges: [], slot: 0, join: -1, ...more };
  };
  const joined = (target: State): State => {
    if (target.join < 0) target.join = joins++;
    return target;
  };
  const repeat = ({ inner, least, most, lazy }: Node & { kind: "repeat" }, after: State): State => {
    const offer = (fork: State, again: State): State =>
      Object.assign(fork, lazy ? { next: after, other: again } : { next: again, other: after });
    let first = after;
    if (most === Infinity) {
      first = joined(state("fork"));
      offer(first, before(inner, first));
    } else for (let count = least; count < most; count++) first = offer(state("fork"), before(inner, joined(first)));
    for (let count = 0; count < least; count++) first = before(inner, first);
    return first;
  };
  const before = (node: Node, after: State): State => {
    if (++size > MOST_STATES)
      throw new PatternError(
        "it is too large once its counts are written out",
        "Use `+` or `*` in place of large counts.",
      );
    switch (node.kind) {
      case "set":
        return state("set", after, { ranges: node.ranges });
      case "anchor":
        return state(node.anchor, after);
      case "sequence":
        return node.parts.reduceRight((rest, part) => before(part, rest), after);
      case "choice":
        return node.parts
          .map((part) => before(part, node.parts.length > 1 ? joined(after) : after))
          .reduceRight((other, first) => state("fork", first, { other }));
      case "group": {
        const slot = 2 * node.index;
        return state("save", before(node.inner, state("save", after, { slot: slot + 1 })), { slot });
      }
      case "repeat":
        return repeat(node, after);
    }
  };
  const start = before(root, state("match"));
  return { start, groups, joins };
}

const REMEMBERED = 64;
const recent = /* @__PURE__ */ new Map<string, Automaton | PatternError>();

export function compilePattern(pattern: string): Automaton | PatternError {
  let compiled = recent.get(pattern);
  if (compiled) return compiled;
  try {
    compiled = build(pattern);
  } catch (error) {
    if (!(error instanceof PatternError)) throw error;
    compiled = error;
  }
  if (recent.size >= REMEMBERED) recent.clear();
  recent.set(pattern, compiled);
  return compiled;
}
