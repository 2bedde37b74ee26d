// JSON text as a tree that keeps each number's digits, which `JSON.parse` would round to a double. An error gives the
// line, the column and the likely cause, in the same words on every version of Node.
import { charAtOffset, lineAt } from "./text.ts";

export class JsonNumber {
  constructor(readonly text: string) {}
}

export type JsonTree = null | boolean | string | JsonNumber | JsonTree[] | Map<string, JsonTree>;

/** The library's enum that stands for such a tree. */
export const JSON_VALUE = "@Json.JsonValue";

/** JSON that isn't valid, or doesn't fit its type. */
export class JsonError extends Error {}

const SCALAR = /(?:true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?)(?![\w.])/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const WORD = /[\w.+-]{1,20}/y;

function matchAt(pattern: RegExp, text: string, offset: number): string | undefined {
  pattern.lastIndex = offset;
  return pattern.test(text) ? text.slice(offset, pattern.lastIndex) : undefined;
}

class Scanner {
  at = 0;

  constructor(private readonly text: string) {}

  /** The next character that isn't space; "" at the end. */
  peek(): string {
    let char = this.text.charAt(this.at);
    while (char === " " || char === "\n" || char === "\r" || char === "\t") char = this.text.charAt(++this.at);
    return char;
  }

  take(char: string): boolean {
    if (this.peek() !== char) return false;
    this.at++;
    return true;
  }

  fail(problem: string): never {
    const { line, column } = lineAt(this.text, this.at);
    throw new JsonError(`not valid JSON at line ${line}, column ${column}: ${problem}`);
  }

  expected(what: string): never {
    if (this.peek() && this.text.startsWith("```", this.at)) this.fail("remove the Markdown code fence around it");
    const char = this.peek() && charAtOffset(this.text, this.at);
    const point = (char.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
    const shown = /[!-~]/.test(char) ? `\`${matchAt(WORD, this.text, this.at) ?? char}\`` : `U+${point}`;
    const cause = /['‘’“”]/.test(char)
      ? ' (strings take plain double quotes, ")'
      : /[/#]/.test(char)
        ? " (JSON has no comments)"
        : "";
    return this.fail(`expected ${what}, found ${char ? shown : "the end of the text"}${cause}`);
  }

  scalar(): JsonTree {
    if (this.peek() === '"') return this.string();
    const token = matchAt(SCALAR, this.text, this.at) ?? this.expected("a value");
    this.at += token.length;
    return token === "null" ? null : token === "true" || (token !== "false" && new JsonNumber(token));
  }

  key(): string {
    const key = this.peek() === '"' ? this.string() : this.expected("a key in double quotes");
    return this.take(":") ? key : this.expected("`:`");
  }

  private string(): string {
    const { text, at: start } = this;
    let hasEscapes = false;
    for (this.at++; text[this.at] !== '"'; this.at++) {
      if (this.at >= text.length) {
        this.at = start;
        this.fail("a string is never closed");
      }
      if (text.charCodeAt(this.at) < 32)
        this.fail("a line end, tab or other control character in a string must be escaped");
      if (text[this.at] !== "\\") continue;
      if (!matchAt(ESCAPE, text, this.at)) this.fail("a backslash starts no escape; write `\\\\` for one");
      hasEscapes = true;
      this.at++;
    }
    this.at++;
    return hasEscapes ? JSON.parse(text.slice(start, this.at)) : text.slice(start + 1, this.at - 1);
  }
}

export function parseJson(text: string, deepest = Number.POSITIVE_INFINITY): JsonTree {
  const scanner = new Scanner(text.replace(/^\uFEFF/, ""));
  const open: (JsonTree[] | Map<string, JsonTree>)[] = [];
  let whole: JsonTree = null;
  do {
    const parent = open.at(-1);
    const key = parent instanceof Map ? scanner.key() : "";
    const opener = scanner.peek();
    const container = opener === "[" ? [] : opener === "{" ? new Map<string, JsonTree>() : undefined;
    const value = container ?? scanner.scalar();
    if (parent instanceof Map) parent.set(key, value);
    else if (parent) parent.push(value);
    else whole = value;
    if (container) {
      if (open.length >= deepest) scanner.fail(`it is nested more than ${deepest} deep`);
      scanner.at++;
      if (!scanner.take(opener === "[" ? "]" : "}")) {
        open.push(container);
        continue;
      }
    }
    while (open.length > 0) {
      const closer = open.at(-1) instanceof Map ? "}" : "]";
      if (scanner.take(closer)) open.pop();
      else if (!scanner.take(",")) scanner.expected(`\`,\` or \`${closer}\``);
      else if (scanner.peek() === closer) scanner.fail(`a comma can't stand before \`${closer}\``);
      else break;
    }
  } while (open.length > 0);
  return scanner.peek() ? scanner.expected("the end of the text") : whole;
}
