// A pattern as a tree. What other engines read in different ways is refused, so that a pattern has one meaning.

/** Pairs of the first and last code point of a run. */
export type Ranges = [number, number][];
export type Anchor = "start" | "end" | "lineStart" | "lineEnd" | "boundary" | "inside";

export type Node =
  | { kind: "set"; ranges: Ranges }
  | { kind: "anchor"; anchor: Anchor }
  | { kind: "sequence" | "choice"; parts: Node[] }
  | { kind: "group"; index: number; inner: Node }
  | { kind: "repeat"; inner: Node; least: number; most: number; lazy: boolean };

export class PatternError {
  constructor(
    readonly problem: string,
    readonly advice: string,
  ) {}
}

const LAST_CODE_POINT = 0x10ffff;
const MOST_REPEATS = 1000;
const DEEPEST = 100;

const code = (char: string): number => char.codePointAt(0) as number;
const runs = (...pairs: string[]): Ranges => pairs.map((pair) => [pair.charCodeAt(0), pair.charCodeAt(1)]);
const single = (char: string): Ranges => [[code(char), code(char)]];

function complement(ranges: Ranges): Ranges {
  const gaps: Ranges = [];
  let next = 0;
  for (const [low, high] of [...ranges].sort((a, b) => a[0] - b[0])) {
    if (low > next) gaps.push([next, low - 1]);
    next = Math.max(next, high + 1);
  }
  return next > LAST_CODE_POINT ? gaps : [...gaps, [next, LAST_CODE_POINT]];
}

function inBothCases(ranges: Ranges): Ranges {
  const shifted = (first: number, by: number): Ranges =>
    ranges.map(([low, high]) => [Math.max(low, first) + by, Math.min(high, first + 25) + by]);
  return [...ranges, ...shifted(65, 32), ...shifted(97, -32)].filter(([low, high]) => low <= high);
}

function namedClass(letter: string): Ranges | undefined {
  if (/[DWS]/.test(letter)) return complement(namedClass(letter.toLowerCase()) ?? []);
  if (letter === "d") return runs("09");
  if (letter === "w") return runs("09", "AZ", "__", "az");
  return letter === "s" ? runs("\t\r", "  ") : undefined;
}

class Parser {
  groups = 0;
  private at = 0;
  private depth = 0;
  private readonly chars: string[];
  private readonly flags: string;

  constructor(pattern: string) {
    this.chars = [...pattern];
    this.flags = /^\(\?[ims]+\)/.exec(pattern)?.[0] ?? "";
    this.at = this.flags.length;
  }

  whole(): Node {
    const node = this.choice();
    return this.at < this.chars.length ? this.fail(this.at, "the `)`", "closes nothing", "Write `\\)`.") : node;
  }

  private fail(at: number, what: string, problem: string, advice: string): never {
    throw new PatternError(`${what} at character ${at + 1} ${problem}`, advice);
  }

  private take(char: string): boolean {
    if (this.chars[this.at] !== char) return false;
    this.at++;
    return true;
  }

  private choice(): Node {
    const options: Node[] = [];
    do {
      const parts: Node[] = [];
      while (!"|)".includes(this.chars[this.at] ?? ")")) parts.push(this.repeated());
      options.push({ kind: "sequence", parts });
    } while (this.take("|"));
    return { kind: "choice", parts: options };
  }

  private repeated(): Node {
    const inner = this.atom();
    const counts = inner.kind === "anchor" ? undefined : this.counts();
    return counts ? { kind: "repeat", inner, least: counts[0], most: counts[1], lazy: this.take("?") } : inner;
  }

  private counts(): [number, number] | undefined {
    const start = this.at;
    if (this.take("*")) return [0, Infinity];
    if (this.take("+")) return [1, Infinity];
    if (this.take("?")) return [0, 1];
    if (!this.take("{")) return undefined;
    const [all, low, comma, high] = /^(\d+)(,?)(\d*)\}/.exec(this.chars.slice(this.at, this.at + 24).join("")) ?? [];
    if (!all)
      return this.fail(start, "the `{`", "starts no count", "Write `{2}`, `{2,}` or `{0,5}`, or `\\{` for a brace.");
    this.at += all.length;
    const [least, most] = [Number(low), comma ? Number(high || Infinity) : Number(low)];
    if (least <= most && least <= MOST_REPEATS && (most <= MOST_REPEATS || most === Infinity)) return [least, most];
    return this.fail(
      start,
      "the count",
      "is out of range",
      `Put the smaller first, and keep both within ${MOST_REPEATS}.`,
    );
  }

  private atom(): Node {
    const start = this.at;
    const char = this.chars[this.at++] as string;
    const byLine = this.flags.includes("m");
    if (char === "(") return this.group(start);
    if (char === "[") return this.bracket(start);
    if (char === "^") return { kind: "anchor", anchor: byLine ? "lineStart" : "start" };
    if (char === "$") return { kind: "anchor", anchor: byLine ? "lineEnd" : "end" };
    if (char === ".") return { kind: "set", ranges: complement(this.flags.includes("s") ? [] : single("\n")) };
    if ("*+?{".includes(char))
      this.fail(start, `the \`${char}\``, "has nothing to repeat", `Write \`\\${char}\` for the character itself.`);
    if (char === "\\" && this.take("b")) return { kind: "anchor", anchor: "boundary" };
    if (char === "\\" && this.take("B")) return { kind: "anchor", anchor: "inside" };
    return { kind: "set", ranges: this.cased(char === "\\" ? this.escaped() : single(char)) };
  }

  private cased(ranges: Ranges): Ranges {
    return this.flags.includes("i") ? inBothCases(ranges) : ranges;
  }

  private group(start: number): Node {
    const captures = !this.take("?");
    if (!captures && !this.take(":")) {
      const advice =
        "There is no lookaround and a group has no name: use `(...)` and `Regex.groups`. Flags, `(?i)`, go at the start.";
      this.fail(start, "the `(?`", "isn't followed by `:`", advice);
    }
    if (++this.depth > DEEPEST) this.fail(start, "the group", `is more than ${DEEPEST} deep`, "Use fewer groups.");
    const index = captures ? ++this.groups : 0;
    const inner = this.choice();
    if (!this.take(")")) this.fail(start, "the `(`", "is never closed", "Add `)`, or write `\\(`.");
    this.depth--;
    return captures ? { kind: "group", index, inner } : inner;
  }

  private escaped(): Ranges {
    const char = this.chars[this.at++] ?? "";
    const control = char && "\n\r\t"["nrt".indexOf(char)];
    const ranges = control ? single(control) : /[ -/:-@[-`{-~]/.test(char) ? single(char) : namedClass(char);
    const advice = /\d/.test(char)
      ? "There are no backreferences: take the parts with `Regex.groups` and compare them."
      : "The escapes are `\\d \\w \\s \\D \\W \\S \\b \\B \\n \\r \\t`, and `\\` before punctuation. Write any other character as itself.";
    return ranges ?? this.fail(this.at - 2, `the \`\\${char}\``, "is no escape", advice);
  }

  private member(start: number): Ranges {
    const char = this.chars[this.at++] ?? this.fail(start, "the `[`", "is never closed", "Add `]`, or write `\\[`.");
    if (char === "[" && this.chars[this.at] === ":")
      this.fail(
        this.at - 1,
        "the `[:`",
        "names a class",
        "Write its characters, as in `[a-zA-Z]`, or `\\[` for a bracket.",
      );
    return char === "\\" ? this.escaped() : single(char);
  }

  private bracket(start: number): Node {
    const isNegated = this.take("^");
    if (this.take("]")) this.fail(start, "the `[`", "has nothing in it", "Write `\\]` for a bracket inside brackets.");
    const ranges: Ranges = [];
    const only = ([run, more]: Ranges) => (run && !more && run[0] === run[1] ? run[0] : undefined);
    while (!this.take("]")) {
      const from = this.at;
      const first = this.member(start);
      const low = only(first);
      if (low === undefined || this.chars[this.at + 1] === "]" || !this.take("-")) ranges.push(...first);
      else {
        const high = only(this.member(start)) ?? -1;
        if (high < low)
          this.fail(from, "the range", "doesn't rise", "Put its ends in order, or write `\\-` for a hyphen.");
        ranges.push([low, high]);
      }
    }
    return { kind: "set", ranges: isNegated ? complement(this.cased(ranges)) : this.cased(ranges) };
  }
}

/** Throws a `PatternError`. */
export function parsePattern(pattern: string): { root: Node; groups: number } {
  const parser = new Parser(pattern);
  return { root: parser.whole(), groups: parser.groups };
}
