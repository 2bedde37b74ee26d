// Runs the Ohm grammar on tokens, and wraps the result for the builders.
//
// Ohm recurses on the JavaScript stack and remembers every rule that it tried at every position. To keep both small,
// the inside of a very deep or very long bracket is replaced by one `<later>` token. When a builder asks for that
// bracket's items, they are matched by the same rule, a batch at a time.
import { createRequire } from "node:module";
import type { Grammar } from "ohm-js";
import type { Span } from "../diagnostics/diagnostic.ts";
import { CODES, RECIPE } from "../generated/grammar.ts";
import { type Token, tokenAt } from "./tokens.ts";

const DEPTH_PER_MATCH = 16;
const TOKENS_PER_MATCH = 2000;
/** Small enough for what Ohm allocates to die young. */
const TOKENS_PER_BATCH = 200;
/** Only a chain without separators gets so long, and its tree would be too deep. */
const MAX_TOKENS = 20_000;
const LINE = CODES.get("<line>");
const LATER = CODES.get("<later>");
const NO_TERMINAL = " ";

/** Ohm's own tree. Walking it directly is several times faster than through a `Semantics`. */
interface OhmNode {
  ruleName?: string;
  matchLength: number;
  children?: OhmNode[];
  childOffsets?: number[];
}

/** One code per token or line end, and the index of the token that each stands for. */
interface Input {
  tokens: Token[];
  codes: string;
  indexes: number[];
}

/** The grammar can't go on at the token of this index. */
export class Mismatch {
  constructor(
    readonly index: number,
    /** It is the line end before the token that doesn't fit. */
    readonly atLineEnd: boolean,
    readonly expected: ReadonlySet<string>,
  ) {}
}

/** A rule that matched, a token, or a repetition. */
export class Node {
  constructor(
    private readonly input: Input,
    private readonly node: OhmNode,
    private readonly position: number,
    /** Where the enclosing rule starts: Ohm counts a repetition's children from there. */
    private readonly origin: number,
  ) {}

  /** The rule's name, or a token's kind. */
  get kind(): string {
    return this.node.ruleName ?? this.token.kind;
  }

  get token(): Token {
    return this.tokenAt(this.position);
  }

  get span(): Span {
    return { start: this.token.start, end: this.tokenAt(this.position + this.node.matchLength - 1).end };
  }

  private tokenAt(position: number): Token {
    return tokenAt(this.input.tokens, this.input.indexes[position] ?? -1);
  }

  child(index: number): Node {
    const { ruleName, children, childOffsets } = this.node;
    const origin = ruleName === undefined ? this.origin : this.position;
    return new Node(this.input, children?.[index] as OhmNode, origin + (childOffsets?.[index] ?? 0), origin);
  }

  /** What the `*` or `+` that is child `index` matched. */
  all(index: number): Node[] {
    const matches = this.node.children?.[index]?.children;
    if (!matches?.length) return [];
    const repetition = this.child(index);
    return matches.map((_, at) => repetition.child(at));
  }

  /** What the `?` that is child `index` matched. */
  optional(index: number): Node | undefined {
    return this.node.children?.[index]?.children?.length ? this.child(index).child(0) : undefined;
  }

  /** Builds the items between this rule's brackets. */
  items<T>(build: (item: Node) => T): T[] {
    if (this.input.codes[this.position + 1] !== LATER) return this.ownItems().map(build);
    const { tokens, indexes } = this.input;
    const opener = indexes[this.position] ?? 0;
    const closer = this.token.partner;
    const built: T[] = [];
    let last: { codes: string; tree: OhmNode } | undefined;
    for (let from = opener + 1; from < closer; ) {
      const to = this.batchEnd(from, closer);
      const input: Input = { tokens, codes: "", indexes: [] };
      add(input, codeOf(this.token), opener);
      encode(input, from, to);
      add(input, codeOf(tokenAt(tokens, closer)), closer);
      // In a table of data, most batches have the shape of the one before.
      if (last?.codes !== input.codes) last = { codes: input.codes, tree: run(input, this.kind) };
      for (const item of new Node(input, last.tree, 0, 0).ownItems()) built.push(build(item));
      from = to;
    }
    return built;
  }

  private ownItems(): Node[] {
    if (this.kind === "interpolation") return [this.child(1)];
    return this.all(this.kind === "block" ? 2 : 1);
  }

  private batchEnd(from: number, closer: number): number {
    const { tokens } = this.input;
    // A statement can hold a bare comma, in `decreases`.
    const separator = this.kind === "block" || this.kind === "operations" ? ";" : ",";
    for (let index = from; index < closer; index++) {
      const token = tokenAt(tokens, index);
      const startsItem = token.gap === "break" || tokenAt(tokens, index - 1).kind === separator;
      if (startsItem && index - from > TOKENS_PER_BATCH && this.kind !== "interpolation") return index;
      index = Math.max(index, token.partner);
    }
    return closer;
  }
}

const codeOf = (token: Token) => CODES.get(token.kind) ?? NO_TERMINAL;

function add(input: Input, code: string | undefined, index: number): void {
  input.codes += code;
  input.indexes.push(index);
}

function encode(input: Input, from: number, to: number): void {
  let depth = 0;
  for (let index = from; index < to; index++) {
    const token = tokenAt(input.tokens, index);
    if (token.gap === "break" && index > from) add(input, LINE, index);
    add(input, codeOf(token), index);
    if (input.indexes.length > MAX_TOKENS) throw new RangeError("too many tokens for one match");
    if (token.partner < 0) continue;
    depth += token.partner > index ? 1 : -1;
    const size = token.partner - index - 1;
    if (size > 0 && (depth > DEPTH_PER_MATCH || input.indexes.length + size > TOKENS_PER_MATCH)) {
      add(input, LATER, index + 1);
      index = token.partner - 1;
    }
  }
}

let grammar: Grammar | undefined;

function loadGrammar(): Grammar {
  // Loaded here, not imported, because a check that finds all in its cache never needs it.
  const ohm: { makeRecipe(recipe: unknown): Grammar } = createRequire(import.meta.url)("ohm-js");
  return ohm.makeRecipe(JSON.parse(RECIPE));
}

function run(input: Input, rule: string): OhmNode {
  grammar ??= loadGrammar();
  const result = grammar.match(input.codes, rule) as unknown as {
    _cst?: OhmNode;
    getRightmostFailurePosition(): number;
    getRightmostFailures(): { text: string }[];
  };
  if (result._cst) return result._cst;
  const position = result.getRightmostFailurePosition();
  const wanted = new Set(result.getRightmostFailures().map((failure) => failure.text));
  const expected = new Set([...CODES].filter(([, code]) => wanted.has(code)).map(([terminal]) => terminal));
  throw new Mismatch(input.indexes[position] ?? input.tokens.length, input.codes[position] === LINE, expected);
}

/** Throws a `Mismatch`, or a `RangeError` for what is too deep, as may the nodes' `items`. */
export function match(tokens: Token[], rule: "declaration" | "block"): Node {
  const input: Input = { tokens, codes: "", indexes: [] };
  encode(input, 0, tokens.length);
  return new Node(input, run(input, rule), 0, 0);
}
