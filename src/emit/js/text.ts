// Pieces of JavaScript. A program's names and strings get into emitted code only through this file.
import type { Site } from "../../diagnostics/diagnostic.ts";
import { keyOf } from "../../runtime/values.ts";

/** How tightly an expression binds. */
export const Level = {
  yield: 1,
  choice: 2,
  or: 3,
  and: 4,
  equality: 5,
  order: 6,
  sum: 7,
  product: 8,
  prefix: 9,
  call: 10,
};

export interface Js {
  code: string;
  level: number;
  /** It may be repeated or left out. A `variable` is the same only until the variable changes. */
  atom?: "constant" | "variable";
}

export const constant = (code: string): Js => ({
  code,
  level: code.startsWith("-") ? Level.prefix : Level.call,
  atom: "constant",
});
export const primary = (code: string): Js => ({ code, level: Level.call });

export const NULL = constant("null");
export const UNDEFINED = constant("undefined");

/** As an operand of something that binds at `level`. */
export const tight = (js: Js, level = Level.call): string => (js.level < level ? `(${js.code})` : js.code);

type Piece = Js | string | undefined;

export const commas = (pieces: Piece[]): string =>
  pieces.flatMap((piece) => (typeof piece === "object" ? piece.code : (piece ?? []))).join(", ");

export const call = (callee: string, ...args: Piece[]): Js => primary(`${callee}(${commas(args)})`);
export const member = (target: Js, path: string): Js => primary(tight(target) + path);

export const infix = (left: Js, operator: string, right: Js, level: number): Js => ({
  code: `${tight(left, level)} ${operator} ${tight(right, level + 1)}`,
  level,
});

export const choice = (test: Js, yes: Js, no: Js): Js => ({
  code: `${tight(test, Level.or)} ? ${tight(yes, Level.or)} : ${tight(no, Level.choice)}`,
  level: Level.choice,
});

export const not = (js: Js): Js => ({ code: `!${tight(js, Level.prefix)}`, level: Level.prefix });

const unitEscape = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** With no control character or line end in it, so it stays on its line and can't pass for a mark. */
export const quoted = (text: string): string =>
  JSON.stringify(text).replace(/[\u007f-\u009f\u2028-\u202e\u2066-\u2069<]/g, (char, at: number, all: string) =>
    char === "<" && !/^<(\/|!--)/.test(all.slice(at, at + 4)) ? char : unitEscape(char),
  );

/** For between backticks. */
export const templateText = (text: string): string => quoted(text).slice(1, -1).replace(/`|\$/g, "\\$&");

const isIdentifier = (name: string): boolean => /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(name);

/** A field, as the key in an object literal. */
export const fieldKey = (field: string): string => (isIdentifier(field) ? keyOf(field) : quoted(keyOf(field)));
/** A field, as it is read. */
export const fieldPath = (field: string): string =>
  isIdentifier(field) ? `.${keyOf(field)}` : `[${quoted(keyOf(field))}]`;

/** JavaScript's own words, and the globals that emitted code reads. */
const TAKEN = new Set(
  `arguments async await break case catch class const continue debugger default delete do else enum eval export extends
  false finally for function if implements import in instanceof interface let new null of package private protected
  public return static super switch this throw true try typeof var void while with yield
  __proto__ Infinity Math NaN Number undefined`.split(/\s+/),
);

/** A name like `wanted` that is an identifier, and free. */
export function freeName(wanted: string, isUsed: (name: string) => boolean): string {
  const letters = wanted.replace(/[^\p{ID_Continue}]/gu, "");
  const base = isIdentifier(letters) ? letters : `value${letters}`;
  let name = base;
  for (let count = 2; TAKEN.has(name) || isUsed(name); count++) name = `${base}_${count}`;
  return name;
}

export const indent = (lines: string[]): string[] => lines.map((line) => `  ${line.replaceAll("\n", "\n  ")}`);

export const braces = (lines: string[]): string => (lines.length > 0 ? ["{", ...indent(lines), "}"].join("\n") : "{}");

/** Stands in the text where the code for a site starts, until the whole text is there and has lines. */
export const mark = (index: number): string => `\u0001${index}\u0001`;

export function withoutMarks(text: string, sites: Site[]) {
  const mappings: { line: number; column: number; site: Site }[] = [];
  const lines = text.split("\n").map((marked, line) =>
    marked.split("\u0001").reduce((plain, piece, position) => {
      if (position % 2 === 0) return plain + piece;
      mappings.push({ line, column: plain.length, site: sites[Number(piece)] as Site });
      return plain;
    }),
  );
  return { code: lines.join("\n"), mappings };
}
