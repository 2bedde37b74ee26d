// How numbers and strings are written in source.

export function floatLiteral(value: number): string {
  if (Number.isNaN(value)) return "nan";
  if (!Number.isFinite(value)) return value > 0 ? "inf" : "-inf";
  if (value === Math.PI) return "pi";
  const shortest = String(value).replace("e+", "e");
  return /[.e]/.test(shortest) ? shortest : `${shortest}.0`;
}

const ESCAPES = new Map([
  ["\\", "\\\\"],
  ['"', '\\"'],
  ["\n", "\\n"],
  ["\r", "\\r"],
  ["\t", "\\t"],
  ["$", "\\$"],
]);

/** What stands between a string's quotes. Characters that can't be seen, or told from a space, are escaped. */
export function escapeText(text: string): string {
  return text.replace(
    /[\\"]|\$(?=\{)|(?! )[\p{C}\p{Z}\p{M}]/gu,
    (character) => ESCAPES.get(character) ?? `\\u{${character.codePointAt(0)?.toString(16).toUpperCase()}}`,
  );
}
