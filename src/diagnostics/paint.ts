/** Terminal colours, or nothing in plain text. */
export type Paint = Record<"good" | "bad" | "warn" | "bold" | "dim", (text: string) => string>;

const unchanged = (text: string) => text;
const styled = (code: string) => (text: string) => text && `\x1b[${code}m${text}\x1b[0m`;

export const PLAIN: Paint = { good: unchanged, bad: unchanged, warn: unchanged, bold: unchanged, dim: unchanged };

export const ANSI: Paint = {
  good: styled("32"),
  bad: styled("1;31"),
  warn: styled("1;33"),
  bold: styled("1"),
  dim: styled("2"),
};
