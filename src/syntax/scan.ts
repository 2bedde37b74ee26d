// Cuts text into tokens. It never fails: what isn't Mortise becomes a token that the grammar won't accept. Other
// languages' strings and comments are read whole, so that the brackets and quotes in them confuse nothing.
import { isCapitalised, lineEnd, MAX_NESTING, makeToken, matchAt, RESERVED, type Token } from "./tokens.ts";

const NAME = /[\p{L}_][\p{L}\p{M}\p{Nd}_]*/uy;
const NUMBER = /0[xX][\da-fA-F][\da-fA-F_]*|0b[01][01_]*|0o[0-7][0-7_]*|\d[\d_]*(?:\.\d[\d_]*)?(?:[eE][+-]?\d+)?/y;
const DIGITS = /\d+/y;
const OPERATOR =
  /==>|===|!==|\.\.[.=<]?|\?\?=?|\?\.(?!\.)|\|>|&&=?|\|\|=?|\*\*=?|\+\+|--(?=[ \t]*(?:[\n;)}]|\/\/|$))|->|=>|::|:=|<<|<>|[-+*/%=!<>|&^]=?|[.:?@~]/y;
const FOREIGN = /#.*|'(?:[^'\\\n]|\\.){0,2000}'|`[^`]{0,2000}`|[“”„][^“”"\n]{0,2000}[“”"]|[‘’][^‘’\n]{0,2000}[‘’]/y;
const SYNONYMS = new Map([
  ["≤", "<="],
  ["≥", ">="],
  ["≠", "!="],
]);
const KEYWORDS = new Map([...RESERVED].map((word) => [word, word]));
const MAX_COMMENT_NESTING = 8;
/** Each unclosed interpolation is followed far ahead, so their number is bounded to keep scanning linear. */
const MAX_UNCLOSED = 20;

const isDigit = (code: number) => code >= 48 && code <= 57;
const isAsciiLetter = (code: number) => (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === 95;

/** Where the block comment that opens at `start` ends, or -1. Comments nest, if they balance. */
export function commentEnd(text: string, start: number): number {
  const marks = /\/\*|\*\//g;
  marks.lastIndex = start + 2;
  let firstEnd = -1;
  for (let depth = 1, mark = marks.exec(text); mark && depth < MAX_COMMENT_NESTING; mark = marks.exec(text)) {
    depth += mark[0] === "/*" ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
    if (mark[0] === "*/" && firstEnd < 0) firstEnd = marks.lastIndex;
  }
  // Unbalanced, as in `/* src/*.mort */`. But a later declaration's own comment doesn't close this one.
  return firstEnd < 0 || /\n(?:\}|(?:fn|pub|struct|enum) )/.test(text.slice(start, firstEnd)) ? -1 : firstEnd;
}

export class Scanner {
  readonly tokens: Token[] = [];
  private gap: Token["gap"] = "line";
  private doc: string | undefined;
  private interpolations = 0;
  private unclosed = 0;

  constructor(
    private readonly text: string,
    public position = 0,
  ) {}

  /** Reads white space, a comment, a token, or a whole string. */
  step(): void {
    const { text, position } = this;
    const code = text.charCodeAt(position);
    if (code === 32 || code === 9 || code === 13) this.skip(position + 1);
    else if (code === 10) {
      this.gap = "line";
      this.position++;
    } else if (isAsciiLetter(code)) this.word();
    else if (isDigit(code)) this.number();
    else this.symbol(text.charAt(position));
  }

  private skip(end: number): void {
    if (this.gap === "none") this.gap = "space";
    this.position = end;
  }

  private emit(kind: string, length: number): void {
    const start = this.position;
    this.position += length;
    const token = makeToken(kind, this.text.slice(start, this.position), start, this.position, this.gap);
    token.doc = this.doc;
    this.tokens.push(token);
    this.gap = "none";
    this.doc = undefined;
  }

  private word(): void {
    const { text, position } = this;
    let end = position;
    while (isAsciiLetter(text.charCodeAt(end)) || isDigit(text.charCodeAt(end))) end++;
    const name = text.charCodeAt(end) > 127 ? (matchAt(NAME, text, position) ?? "") : text.slice(position, end);
    if (name === "r" && text[end] === '"') {
      this.string(true);
      return;
    }
    const code = name.charCodeAt(0);
    const capital = code > 127 ? isCapitalised(name) : code <= 90;
    const keyword = this.followsDot() ? undefined : KEYWORDS.get(name);
    this.emit(keyword ?? (capital ? "<Name>" : "<name>"), name.length);
  }

  private followsDot(): boolean {
    if (this.gap !== "none") return false;
    const kind = this.tokens.at(-1)?.kind;
    return kind === "." || kind === "?.";
  }

  private number(): void {
    // `pair.0.1` holds no Float.
    const digits = matchAt(this.followsDot() ? DIGITS : NUMBER, this.text, this.position) ?? "";
    this.emit(/^[\d_]+[.eE]/.test(digits) ? "<float>" : "<int>", digits.length);
  }

  private symbol(character: string): void {
    const { text, position } = this;
    const next = text[position + 1];
    if ("()[]{},;".includes(character)) this.emit(character, 1);
    else if (character === '"') this.string(false);
    else if (character === "/" && next === "/") this.lineComment();
    else if (character === "/" && next === "*") this.blockComment();
    else if (character !== "?" || !this.hole()) {
      const operator = matchAt(OPERATOR, text, position);
      if (operator) this.emit(operator, operator.length);
      else this.rarity(character);
    }
  }

  private rarity(character: string): void {
    const { text, position } = this;
    const synonym = SYNONYMS.get(character);
    const foreign = matchAt(FOREIGN, text, position);
    if (synonym) this.emit(synonym, 1);
    else if (foreign) this.emit("<foreign>", foreign.length);
    else if (matchAt(NAME, text, position)) this.word();
    else if (/\s/.test(character)) this.skip(position + 1);
    else this.emit("<stray>", (text.codePointAt(position) ?? 0) > 0xffff ? 2 : 1);
  }

  private hole(): boolean {
    const name = matchAt(NAME, this.text, this.position + 1);
    const marksCall = this.gap === "none" && /^(?:[)\]]|<name>|<Name>)$/.test(this.tokens.at(-1)?.kind ?? "");
    if (!name || marksCall) return false;
    this.emit("<hole>", name.length + 1);
    return true;
  }

  private lineComment(): void {
    const end = lineEnd(this.text, this.position);
    const comment = this.text.slice(this.position, end);
    if (this.gap === "line" && /^\/\/\/(?!\/)/.test(comment)) {
      const line = comment.replace(/^\/\/\/ ?/, "").trimEnd();
      this.doc = this.doc === undefined ? line : `${this.doc}\n${line}`;
    }
    this.skip(end);
  }

  private blockComment(): void {
    const end = commentEnd(this.text, this.position);
    if (end < 0) this.emit("<unclosed>", this.text.length - this.position);
    else {
      if (this.text.slice(this.position, end).includes("\n")) this.gap = "line";
      this.skip(end);
    }
  }

  private string(raw: boolean): void {
    const { text, position, gap } = this;
    const count = this.tokens.length;
    const opening = position + (raw ? 1 : 0);
    const quote = text.startsWith('"""', opening) ? '"""' : '"';
    if (this.stretches(opening + quote.length, quote, raw)) return;
    this.unclosed++;
    // The outermost string takes the blame, and only once.
    if (this.interpolations > 0) return;
    if (this.tokens.at(-1)?.kind === "<too deep>") this.position = text.length;
    else {
      this.tokens.length = count;
      this.position = position;
      this.gap = gap;
      const toLineEnd = quote === '"' && this.unclosed < MAX_UNCLOSED;
      this.emit("<unclosed>", (toLineEnd ? lineEnd(text, position) : text.length) - position);
    }
  }

  /** Reads a string's stretches of text and the interpolations between them; false if it has no end. */
  private stretches(from: number, quote: string, raw: boolean): boolean {
    const { text } = this;
    for (let at = from; at < text.length; at++) {
      const character = text[at];
      if (character === '"' && text.startsWith(quote, at)) {
        // Quotes just before the closing three belong to the text.
        while (quote !== '"' && text[at + 3] === '"') at++;
        this.emit("<text>", at + quote.length - this.position);
        return true;
      }
      if (character === "\n" && quote === '"') return false;
      if (raw) continue;
      if (character === "\\" && text[at + 1] !== "\n") at++;
      else if (character === "$" && text[at + 1] === "{") {
        this.emit("<text>", at - this.position);
        if (!this.interpolation()) return false;
        at = this.position - 1;
      }
    }
    return false;
  }

  private interpolation(): boolean {
    const tooDeep = this.interpolations >= MAX_NESTING;
    this.emit(tooDeep ? "<too deep>" : "${", 2);
    if (tooDeep) return false;
    const { text, unclosed } = this;
    let depth = 1;
    this.interpolations++;
    while (depth > 0 && this.position < text.length && this.unclosed === unclosed) {
      if (text[this.position] === "{") depth++;
      else if (text[this.position] === "}") depth--;
      this.step();
    }
    this.interpolations--;
    return depth === 0;
  }
}

export function scan(text: string, from = 0): Token[] {
  const scanner = new Scanner(text, from);
  while (scanner.position < text.length) scanner.step();
  return scanner.tokens;
}
