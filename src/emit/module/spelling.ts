// A program's names and text as JavaScript and TypeScript spell them.

/** How an Int comes out. `auto` is a number where that is exact, and a bigint beyond. */
export type IntForm = "auto" | "number" | "bigint";

const RESERVED = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function globalThis if implements import in instanceof interface let new null package private protected
  public return static super switch this throw true try typeof undefined var void while with yield`.split(/\s+/),
);

/** Mortise has a few letters and digits that JavaScript hasn't. */
const legal = (name: string): string =>
  name.replace(/^\P{ID_Start}|\P{ID_Continue}/gu, (char) => (char === "_" ? char : `$${char.codePointAt(0)}`));

/** No Mortise name has a `$`, so this can't make one name of two. */
export const variableName = (name: string): string => (RESERVED.has(name) ? `${name}$` : legal(name));

/** A module that exports `then` is taken for a promise by `import()`. */
export const exportName = (name: string): string => (name === "then" ? "then$" : legal(name));

/** As a member of a type. Unquoted, `new(...)` would be a constructor. */
export const memberName = (name: string): string =>
  legal(name) === name && name !== "new" ? name : JSON.stringify(name);

export const quoted = (text: string): string =>
  JSON.stringify(text).replace(/[\u2028\u2029]/g, (char) => `\\u${char.charCodeAt(0).toString(16)}`);

/** Whatever the lines hold stays inside the comment. */
export function docComment(lines: string[], indent = ""): string {
  const safe = lines
    .flatMap((line) => line.split(/\r\n|[\n\r\u2028\u2029]/))
    .map((line) => line.replaceAll("*/", "*\\/").trimEnd());
  if (safe.length <= 1) return safe.map((line) => `${indent}/** ${line} */\n`).join("");
  return `${indent}/**\n${safe.map((line) => `${`${indent} * ${line}`.trimEnd()}\n`).join("")}${indent} */\n`;
}

/** `a, b` between braces, on one line where that is short. */
export function braced(items: string[]): string {
  const line = `{ ${items.join(", ")} }`;
  return line.length <= 80 ? line : `{\n${items.map((item) => `  ${item},\n`).join("")}}`;
}

export const renamed = (name: string, as: string): string => (name === as ? name : `${name} as ${as}`);

/** The file of a module, from the output folder, without `.js`. */
export const stemOf = (module: string): string => `${module.replaceAll(".", "/")}.g`;

/** How a module's file imports another file of the output folder. */
export function specifier(module: string, file: string): string {
  const [from, to] = [module.split(".").slice(0, -1), file.split("/")];
  while (from.length > 0 && to.length > 1 && from[0] === to[0]) {
    from.shift();
    to.shift();
  }
  return quoted(`${"../".repeat(from.length) || "./"}${to.join("/")}`);
}
