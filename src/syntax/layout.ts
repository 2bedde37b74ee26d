// Settles, in one pass over paired tokens, all that depends on context, so that the grammar never has to guess:
// which line ends end something, which contextual words are keywords, and what each brace and arrow is for.
//
// The main idea is the head: the stretch between `if`, `while`, `for`, `match`, `catch` or a declaration's keyword and
// the brace that opens its body. Line ends mean nothing in a head, and the first brace after a whole operand ends it,
// unless that brace is a struct literal's.
import { keywordIndex } from "./pieces.ts";
import {
  ASSIGNMENTS,
  ATOMS,
  BINARY_OPERATORS,
  CLAUSE_WORDS,
  CLOSERS,
  isName,
  OPENERS,
  type Token,
  tokenAt,
  words,
} from "./tokens.ts";

type Head = "signature" | "clauses" | "if" | "loop" | "match" | "members" | "other";

/** What lies between two brackets. In an `inline` one, line ends mean nothing. */
interface Frame {
  kind: "inline" | "lines" | "arms" | "members";
  heads: Head[];
  /** Among arms: before this arm's arrow. */
  inPattern: boolean;
}

const DECLARING = words("type const error effect test");
const INFIX_WORDS = new Set([...CLAUSE_WORDS, "where", "as", "uses"]);
const PREFIX_WORDS = words("perform spawn await");
const CONTINUES_AFTER = new Set([
  ...BINARY_OPERATORS,
  ...ASSIGNMENTS,
  ...CLAUSE_WORDS,
  ...words(", { {fields : . ?. -> => =>arm | else try in with"),
]);
const CONTINUES_BEFORE = words(". ?. |> && || ==> ?? else catch } ,");
const CONTINUES_HEAD = new Set([...BINARY_OPERATORS, ...words("{ . = in |")]);
const NOT_IN_KEY = words("let var for while assert forall exists if match try return throw => = ; } ? <end>");

const frameOf = (kind: Frame["kind"]): Frame => ({ kind, heads: [], inPattern: kind === "arms" });

class Layout {
  private frame = frameOf("inline");
  private readonly outer: Frame[] = [];
  private afterOperand = false;
  private index = 0;
  /** The index of the brace that opens the declaration's body, once it is found. */
  body = -1;

  constructor(private readonly tokens: Token[]) {}

  private peek(distance: number): Token {
    return tokenAt(this.tokens, this.index + distance);
  }

  run(): void {
    const keyword = tokenAt(this.tokens, keywordIndex(this.tokens));
    if (DECLARING.has(keyword.text)) keyword.kind = keyword.text;
    for (const token of this.tokens) {
      if (token.gap === "line" && this.endsItem(token)) {
        token.gap = "break";
        this.startItem();
      }
      this.classify(token);
      const { kind } = token;
      const keepsOperand = kind === "!" || kind === "?" || (kind === "??" && this.endsType(token, this.peek(1)));
      if (!keepsOperand) this.afterOperand = ATOMS.has(kind) || CLOSERS.has(kind);
      this.index++;
    }
  }

  /** `T??` before a line end or a body, as against the operator. */
  private endsType(marks: Token, next: Token): boolean {
    const inSignature = this.frame.heads.at(-1) === "signature";
    return inSignature || (marks.gap === "none" && (next.gap === "line" || next.text === "uses") && this.afterType());
  }

  private afterType(): boolean {
    return this.frame.kind === "members" || this.peek(-1).kind === "<Name>" || this.peek(1).text === "uses";
  }

  private startItem(): void {
    this.afterOperand = false;
    this.frame.inPattern = this.frame.kind === "arms";
  }

  private endsItem(token: Token): boolean {
    const { kind, heads, inPattern } = this.frame;
    if (kind === "inline" || heads.length > 0 || inPattern) return false;
    // Other languages' arms, `else -> a` and `.Low => a`, continue nothing.
    const arrow = token.kind === "." ? this.peek(2) : this.peek(1);
    if (CONTINUES_BEFORE.has(token.kind))
      return kind === "arms" && /^(?:else|\.)$/.test(token.kind) && /^[-=]>$/.test(arrow.kind);
    const previous = this.peek(-1);
    const startsField = kind === "members" && this.peek(1).kind === ":";
    if (startsField && (previous.kind === ":" || previous.kind === "=")) return true;
    if (previous.kind === ";" || (CONTINUES_AFTER.has(previous.kind) && !this.afterOperand)) return false;
    return !(token.text === "with" && previous.kind === "}" && this.peek(1).kind === "{");
  }

  private classify(token: Token): void {
    const { frame } = this;
    switch (token.kind) {
      case "<name>":
        this.classifyWord(token);
        break;
      case "(":
      case "[":
      case "${": {
        const beforeArrow = token.kind === "(" && tokenAt(this.tokens, token.partner + 1).kind === "=>";
        if (beforeArrow && !frame.inPattern && !this.afterOperand) token.kind = "(params";
        this.enter("inline");
        break;
      }
      case "{":
        this.enter(this.classifyBrace(token));
        break;
      case ")":
      case "]":
      case "}":
        this.frame = this.outer.pop() ?? frame;
        break;
      case "=>":
        if (frame.inPattern) token.kind = "=>arm";
        frame.inPattern = false;
        break;
      case ",":
      case ";":
        if (frame.heads.length === 0) this.startItem();
        break;
      case "if":
        // A guard has no body.
        if (!(frame.inPattern && this.afterOperand)) frame.heads.push("if");
        break;
      case "while":
      case "for":
        frame.heads.push("loop");
        break;
      case "match":
        frame.heads.push("match");
        break;
      case "struct":
      case "error":
        frame.heads.push("members");
        break;
      case "catch":
      case "enum":
      case "effect":
      case "test":
        frame.heads.push("other");
        break;
      case "exists":
        if (this.peek(-1).kind === "." && this.peek(-2).text === "File") token.kind = "<name>";
        break;
      case "fn":
        if (isName(this.peek(1))) frame.heads = ["signature"];
        break;
    }
  }

  private enter(kind: Frame["kind"]): void {
    this.outer.push(this.frame);
    this.frame = frameOf(kind);
  }

  private classifyWord(token: Token): void {
    if (this.isKeyword(token.text)) token.kind = token.text;
    const { heads } = this.frame;
    if (token.kind !== "<name>" && heads.at(-1) === "signature" && CLAUSE_WORDS.has(token.kind)) heads[0] = "clauses";
  }

  private isKeyword(word: string): boolean {
    const next = this.peek(1);
    // No name can stand right after an operand.
    if (this.afterOperand) return INFIX_WORDS.has(word) || (word === "with" && next.kind === "{");
    const previous = this.peek(-1).kind;
    if (previous === "." || previous === "?.") return false;
    const inHead = this.frame.heads.length > 0;
    // The line above lacks its end, which is where the error belongs.
    if (inHead && CLAUSE_WORDS.has(word) && this.peek(0).gap === "line") {
      return (ATOMS.has(next.kind) || next.kind === "forall") && next.gap === "space" && !INFIX_WORDS.has(next.text);
    }
    if (word === "invariant") {
      const startsMember = this.peek(0).gap === "break" || previous === "{" || previous === "," || previous === ";";
      return this.frame.kind === "members" && startsMember && next.kind !== ":";
    }
    if (word === "handle" || word === "parallel_scope") {
      if (next.kind !== "{") return false;
      const isHandled = tokenAt(this.tokens, next.partner + 1).text === "with";
      return isHandled || (inHead ? this.headGoesOnAfter(next) : next.gap !== "line");
    }
    if (!PREFIX_WORDS.has(word) || next.gap !== "space") return false;
    if (inHead && (INFIX_WORDS.has(next.text) || next.kind === "{")) return false;
    return (
      ATOMS.has(next.kind) || /^(?:[([{]|match|try)$/.test(next.kind) || (next.kind === "if" && !this.frame.inPattern)
    );
  }

  private classifyBrace(brace: Token): Frame["kind"] {
    const { heads } = this.frame;
    const previous = this.peek(-1).kind;
    const head = heads.at(-1);
    if (previous === "with") return "arms";
    if (/^(?:else|try|handle|parallel_scope)$/.test(previous)) return "lines";
    if (!this.afterOperand) {
      if (this.index > 0 && this.holdsEntries()) brace.kind = "{fields";
      return "lines";
    }
    if (previous === "<Name>" && this.isStructLiteral(brace, head)) {
      brace.kind = "{fields";
      return "lines";
    }
    heads.pop();
    if (this.outer.length === 0 && heads.length === 0 && this.body < 0) this.body = this.index;
    return head === "match" ? "arms" : head === "members" ? "members" : "lines";
  }

  private isStructLiteral(brace: Token, head: Head | undefined): boolean {
    if (head === undefined) return true;
    if (brace.gap === "line" || head === "signature" || head === "members" || head === "other") return false;
    const [first, second] = [this.peek(1), this.peek(2)];
    if (first.kind === ".." || (isName(first) && (second.kind === ":" || second.kind === ","))) return true;
    // `Point { x }` and `Low { x }` differ only in what follows.
    const mayBeFields = first.kind === "}" || (isName(first) && (second.kind === "}" || second.gap === "line"));
    return mayBeFields && this.headGoesOnAfter(brace);
  }

  private headGoesOnAfter(brace: Token): boolean {
    const next = tokenAt(this.tokens, brace.partner + 1);
    const following = tokenAt(this.tokens, brace.partner + 2);
    const head = this.frame.heads.at(-1);
    if (head === "clauses") return CONTINUES_HEAD.has(next.kind) || CLAUSE_WORDS.has(next.text);
    if (next.gap !== "line") return CONTINUES_HEAD.has(next.kind) || INFIX_WORDS.has(next.text);
    if (next.kind === "&&" || next.kind === "||") return true;
    if (head !== "loop") return false;
    const startsClause = /^(?:invariant|decreases)$/.test(next.text) && ATOMS.has(following.kind);
    return (startsClause && following.gap === "space") || (next.kind === "{" && this.clauseOnLine());
  }

  private clauseOnLine(): boolean {
    let distance = -1;
    while (this.peek(distance).gap === "none" || this.peek(distance).gap === "space") distance--;
    return CLAUSE_WORDS.has(this.peek(distance).kind);
  }

  /** Whether the first thing in the braces is followed by `:` or `,`, as no statement is. */
  private holdsEntries(): boolean {
    if (this.peek(1).kind === "}") return false;
    if (this.peek(1).kind === ".." || this.peek(2).kind === ":") return true;
    for (let index = this.index + 1; ; index++) {
      const token = tokenAt(this.tokens, index);
      if (token.kind === ":" || token.kind === ",") return true;
      const isMark = token.kind === "?" && token.gap === "none";
      if ((NOT_IN_KEY.has(token.kind) && !isMark) || token.text === "lambda") return false;
      if ((token.gap === "line" && index > this.index + 1) || (OPENERS.has(token.kind) && token.partner < 0))
        return false;
      index = Math.max(index, token.partner);
    }
  }
}

/** Changes the tokens' kinds and gaps. Returns the index of the brace that opens the declaration's body, or -1. */
export function layOut(tokens: Token[]): number {
  const layout = new Layout(tokens);
  layout.run();
  return layout.body;
}
