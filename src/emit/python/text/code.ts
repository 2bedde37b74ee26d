// Python expressions as text that knows how tightly it binds, so that only the needed parentheses are written.

export const LEVEL = {
  lambda: 0,
  conditional: 1,
  or: 2,
  and: 3,
  not: 4,
  comparison: 5,
  "|": 6,
  "^": 7,
  "&": 8,
  shift: 9,
  sum: 10,
  product: 11,
  prefix: 12,
  power: 13,
  atom: 14,
} as const;

export interface Code {
  text: string;
  level: number;
  /** A simpler way to say the opposite, where there is one. */
  opposite?: Code;
}

export const atom = (text: string): Code => ({ text, level: LEVEL.atom });
export const NONE = atom("None");

/** The text of `code` in a place that needs at least this level. */
export const at = (code: Code, level: number): string => (code.level >= level ? code.text : `(${code.text})`);
export const listed = (items: Code[]): string => items.map(({ text }) => text).join(", ");
export const call = (callee: string, ...args: Code[]): Code => atom(`${callee}(${listed(args)})`);
export const member = (target: Code, name: string): Code => atom(`${at(target, LEVEL.atom)}.${name}`);
export const method = (target: Code, name: string, ...args: Code[]): Code => call(member(target, name).text, ...args);
export const subscript = (target: Code, index: string): Code => atom(`${at(target, LEVEL.atom)}[${index}]`);
export const tuple = (items: Code[]): Code => atom(`(${listed(items)}${items.length === 1 ? "," : ""})`);
export const list = (items: Code[]): Code => atom(`[${listed(items)}]`);
export const dict = (entries: [Code, Code][]): Code =>
  atom(`{${entries.map(([key, value]) => `${at(key, LEVEL.or)}: ${value.text}`).join(", ")}}`);
export const lambda = (params: string[], body: Code): Code => ({
  text: `lambda${params.length > 0 ? " " : ""}${params.join(", ")}: ${body.text}`,
  level: LEVEL.lambda,
});

/** Of an operator that groups to the left. */
export const infix = (left: Code, operator: string, right: Code, level: number): Code => ({
  text: `${at(left, level)} ${operator} ${at(right, level + 1)}`,
  level,
});

const OPPOSITES = new Map([
  ["==", "!="],
  ["!=", "=="],
  ["is", "is not"],
  ["is not", "is"],
  ["in", "not in"],
]);

export function compare(left: Code, operator: string, right: Code): Code {
  const written = (sign: string): Code => ({
    text: `${at(left, LEVEL["|"])} ${sign} ${at(right, LEVEL["|"])}`,
    level: LEVEL.comparison,
  });
  const opposite = OPPOSITES.get(operator);
  return {
    ...written(operator),
    opposite: opposite === undefined ? undefined : { ...written(opposite), opposite: written(operator) },
  };
}

export const not = (code: Code): Code =>
  code.opposite ?? { text: `not ${at(code, LEVEL["|"])}`, level: LEVEL.not, opposite: code };

/** `and` or `or` between the operands, of which there is at least one. */
export const joined = (operator: "and" | "or", operands: Code[]): Code =>
  operands.reduce((left, right) => ({
    text: `${at(left, LEVEL[operator])} ${operator} ${at(right, LEVEL[operator])}`,
    level: LEVEL[operator],
  }));

export const conditional = (condition: Code, body: Code, otherwise: Code): Code => ({
  text: `${at(body, LEVEL.or)} if ${at(condition, LEVEL.or)} else ${at(otherwise, LEVEL.conditional)}`,
  level: LEVEL.conditional,
});

export const isName = ({ text }: Code): boolean =>
  /^(?!(None|True|False)$)[\p{XID_Start}_]\p{XID_Continue}*$/u.test(text);

/** Python refuses a decimal literal of more than 4,300 digits, and can be told to refuse one of more than 640. */
const LONGEST_DECIMAL = 10n ** 600n;

export function integer(value: bigint | number): Code {
  if (value < 0) return { text: `-${integer(-value).text}`, level: LEVEL.prefix };
  return atom(value < LONGEST_DECIMAL ? String(value) : `0x${value.toString(16)}`);
}

const NAMED_ESCAPES = new Map([
  ["\n", "\\n"],
  ["\r", "\\r"],
  ["\t", "\\t"],
  ['"', '\\"'],
  ["\\", "\\\\"],
]);

function escapeChar(char: string): string {
  const digits = (char.codePointAt(0) as number).toString(16);
  return (
    NAMED_ESCAPES.get(char) ?? (digits.length <= 4 ? `\\u${digits.padStart(4, "0")}` : `\\U${digits.padStart(8, "0")}`)
  );
}

/** What can stand between double quotes. Whatever is invisible is escaped too. */
export const escaped = (text: string): string => text.replace(/["\\\p{C}]|(?! )\p{Z}/gu, escapeChar);
export const string = (text: string): Code => atom(`"${escaped(text)}"`);

/** The lines of a docstring. A quote is left bare only where it can't be part of a closing `"""`. */
export function docstring(text: string): string[] {
  const safe = text.trim().replace(/"(?="|$)|\\|(?![ \n])[\p{C}\p{Z}]/gu, escapeChar);
  if (safe === "") return [];
  return (safe.includes("\n") ? `"""${safe}\n"""` : `"""${safe}"""`).split("\n");
}
