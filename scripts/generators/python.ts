import { readdirSync, readFileSync } from "node:fs";

const folder = new URL("../../src/emit/python/runtime/", import.meta.url);

/** A class or a constant is evaluated where it stands, so a file comes after those that it imports at its top. */
export function generate(): string {
  const texts = new Map<string, string>();
  const add = (file: string): void => {
    if (texts.has(file)) return;
    const text = readFileSync(new URL(file, folder), "utf8").replaceAll("\r\n", "\n");
    for (const [, imported] of text.matchAll(/^from \.(\w+) import/gm)) add(`${imported}.py`);
    texts.set(file, text);
  };
  for (const file of readdirSync(folder).sort()) if (file.endsWith(".py")) add(file);
  return `export const PYTHON_RUNTIME: string[] = ${JSON.stringify([...texts.values()])};\n`;
}
