// The place where a match stopped, and the means to look around it. Numbers are indexes of tokens, and a range of
// tokens includes both its ends. Past the mistake the text isn't Mortise, so extents are judged from tokens alone.
import type { Finding, SpanEdit } from "../../diagnostics/diagnostic.ts";
import { foreign, type Habit } from "../../diagnostics/wording/syntax-foreign.ts";
import { precedenceOf } from "../build/operators.ts";
import type { Mismatch } from "../match.ts";
import {
  ASSIGNMENTS,
  ATOMS,
  between,
  CLAUSE_WORDS,
  CLOSERS,
  OPENERS,
  startsLine,
  type Token,
  tokenAt,
  words,
} from "../tokens.ts";

export type Recogniser = (scene: Scene) => Finding | undefined;

const PREFIXES = words("- ! ~");
const STATEMENT_WORDS = words("let var return throw assert while for in where => =>arm ; , <end>");
const BEFORE_EXPRESSION = new Set([...STATEMENT_WORDS, ...ASSIGNMENTS, ...CLAUSE_WORDS, ...words(": if match")]);

export class Scene {
  readonly index: number;
  readonly found: Token;
  readonly previous: Token;
  readonly next: Token;

  constructor(
    readonly text: string,
    readonly tokens: Token[],
    readonly mismatch: Mismatch,
  ) {
    this.index = mismatch.index;
    this.found = this.at(this.index);
    this.previous = this.at(this.index - 1);
    this.next = this.at(this.index + 1);
  }

  at(index: number): Token {
    return tokenAt(this.tokens, index);
  }

  expects(terminal: string): boolean {
    return this.mismatch.expected.has(terminal);
  }

  get expectsExpression(): boolean {
    return this.expects("<hole>");
  }

  get expectsOperator(): boolean {
    return this.expects("==");
  }

  get expectsPattern(): boolean {
    return this.expects("none") && !this.expectsExpression;
  }

  get expectsType(): boolean {
    return this.expects("fn") && this.expects("(") && this.expects("<Name>");
  }

  get followsType(): boolean {
    return this.expects("??") && !this.expectsOperator;
  }

  get expectsDeclaration(): boolean {
    return this.expects("struct");
  }

  /** A head or a signature is complete. */
  get expectsBody(): boolean {
    return this.expects("{") && !this.expects("true") && !this.expects("<Name>") && !this.expects("|");
  }

  source(from: number, to: number): string {
    return to < from ? "" : this.text.slice(this.at(from).start, this.at(to).end);
  }

  replace(from: number, to: number, text: string): SpanEdit {
    return { span: between(this.at(from), this.at(to)), text };
  }

  insertAfter(index: number, text: string): SpanEdit {
    const { end } = this.at(index);
    return { span: { start: end, end }, text };
  }

  /** Replaces a token and the white space before it. */
  replaceWithGap(index: number, text: string): SpanEdit {
    return { span: { start: this.at(index - 1).end, end: this.at(index).end }, text };
  }

  /** The habit, shown at the tokens that it rewrites. */
  rewrite(habit: Habit, from: number, to: number, text: string): Finding {
    const edit = this.replace(from, to, text);
    const isShort = !this.source(from, to).includes("\n");
    return foreign(habit, isShort ? edit.span : this.at(Math.min(this.index, to)), [edit]);
  }

  /** The tokens from `from` to `to` that lie in no bracket opened among them. */
  level(from: number, to: number): number[] {
    const indexes: number[] = [];
    for (let index = from; index <= to; index = Math.max(index, this.at(index).partner) + 1) indexes.push(index);
    return indexes;
  }

  /** The ranges between the separators on one level. */
  split(from: number, to: number, separator: string): [number, number][] {
    const cuts = this.level(from, to).filter((index) => this.at(index).kind === separator);
    return [from - 1, ...cuts].map((cut, at) => [cut + 1, (cuts[at] ?? to + 1) - 1]);
  }

  /** Goes back on one level until `isStart` holds or the enclosing bracket is met. */
  back(from: number, isStart: (token: Token, before: Token) => boolean): number {
    for (let index = from; ; index--) {
      if (CLOSERS.has(this.at(index).kind)) index = this.at(index).partner;
      const before = this.at(index - 1);
      if (index <= 0 || OPENERS.has(before.kind) || isStart(this.at(index), before)) return Math.max(index, 0);
    }
  }

  /** Goes on on one level until `isPast` holds of the next token or the enclosing bracket closes. */
  forth(from: number, isPast: (token: Token, index: number) => boolean): number {
    for (let index = from; ; index++) {
      index = Math.max(index, this.at(index).partner);
      const next = this.at(index + 1);
      if (next.kind === "<end>" || CLOSERS.has(next.kind) || isPast(next, index + 1)) return index;
    }
  }

  /** The bracket that the found token lies in, or -1. */
  get opener(): number {
    if (OPENERS.has(this.previous.kind)) return this.index - 1;
    return this.back(this.index - 1, () => false) - 1;
  }

  statementStart(index: number): number {
    return this.back(index, (token, before) => token.gap === "break" || before.kind === ";");
  }

  statementEnd(from: number): number {
    return this.forth(from, (token, index) => token.kind === ";" || this.startsStatement(index));
  }

  /** An unfinished head hides line ends from the layout, so they are judged anew. */
  startsStatement(index: number): boolean {
    const token = this.at(index);
    return (
      startsLine(token) &&
      this.endsOperand(index - 1) &&
      !/^(?:\??\.|\?\??|:|\|>|&&|\|\||==>|else|catch)$/.test(token.kind)
    );
  }

  endsOperand(index: number): boolean {
    const { kind, gap } = this.at(index);
    if (ATOMS.has(kind) || CLOSERS.has(kind) || /^(?:break|continue|return|\+\+|--)$/.test(kind)) return true;
    return (kind === "?" || kind === "!") && gap === "none" && /^[\p{L}\d_)\]?!]/u.test(this.at(index - 1).text);
  }

  expressionStart(last: number): number {
    return this.back(
      last,
      (token, before) =>
        token.gap === "break" || BEFORE_EXPRESSION.has(before.kind) || (before.kind === "?" && before.gap !== "none"),
    );
  }

  expressionEnd(from: number): number {
    let inHeads = /^(?:if|match)$/.test(this.at(from).kind);
    return this.forth(from, (token, index) => {
      inHeads ||= token.kind === "if" || token.kind === "match";
      if (token.kind === "{") return !inHeads && this.endsOperand(index - 1);
      return /^[,;]$/.test(token.kind) || CLAUSE_WORDS.has(token.kind) || this.startsStatement(index);
    });
  }

  /** Whether the token is tied to the one before it as part of an operand. */
  private continuesOperand(index: number): boolean {
    const { kind, gap } = this.at(index);
    const before = this.at(index - 1).kind;
    if (/^(?:\??\.|::)$/.test(kind) || /^(?:\??\.|::)$/.test(before)) return true;
    if (kind === "{fields") return before === "<Name>";
    return gap === "none" && this.endsOperand(index - 1) && /^(?:[([?!]|\$\{|<text>)$/.test(kind);
  }

  /** Prefix operators are left out. */
  operandStart(last: number): number {
    let index = last;
    for (; ; index--) {
      if (CLOSERS.has(this.at(index).kind)) index = this.at(index).partner;
      if (index <= 0 || !this.continuesOperand(index)) return Math.max(index, 0);
    }
  }

  operandEnd(from: number): number {
    let index = from;
    while (PREFIXES.has(this.at(index).kind)) index++;
    return this.forth(index, (_, next) => !this.continuesOperand(next));
  }

  /** The start of the operands before `last` that are joined by operators no looser than `loosest`. */
  chainStart(last: number, loosest: string): number {
    for (let index = this.operandStart(last); ; index = this.operandStart(index - 2)) {
      while (
        PREFIXES.has(this.at(index - 1).kind) &&
        (!this.endsOperand(index - 2) || this.at(index - 1).gap === "break")
      )
        index--;
      if (precedenceOf(this.at(index - 1).kind) < precedenceOf(loosest) || index < 2) return index;
    }
  }

  chainEnd(from: number, loosest: string): number {
    for (let index = this.operandEnd(from); ; index = this.operandEnd(index + 2)) {
      const { kind, text } = this.at(index + 1);
      const operator = kind === "**" ? "*" : /^(?:[=!]==|in|is)$/.test(text) ? "==" : kind;
      if (precedenceOf(operator) < precedenceOf(loosest) || this.startsStatement(index + 1)) return index;
    }
  }

  /** Whether an operand could start at the token. */
  startsOperand(index: number): boolean {
    const { kind } = this.at(index);
    return ATOMS.has(kind) || OPENERS.has(kind) || PREFIXES.has(kind);
  }

  /** The source, fit to stand before a `.`. */
  receiver(from: number, to: number): string {
    const source = this.source(from, to);
    return this.operandStart(to) === from ? source : `(${source})`;
  }

  /** The source, without parentheses around all of it. */
  bare(from: number, to: number): string {
    const wrapped =
      this.at(from).kind === "(" && this.at(from).partner === to && this.split(from + 1, to - 1, ",").length === 1;
    return wrapped ? this.source(from + 1, to - 1) : this.source(from, to);
  }
}
