import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../..", import.meta.url));
const read = (path: string) => readFileSync(join(root, path), "utf8").replaceAll("\r\n", "\n");

/** The prose that `explain` shows. */
export function generate(): string {
  const pages = readdirSync(join(root, "src/diagnostics"), { recursive: true, encoding: "utf8" })
    .map((file) => file.replaceAll("\\", "/"))
    .filter((file) => /^pages\/.*\.md$/.test(file))
    .sort()
    .map((file) => [file.slice("pages/".length, -".md".length), read(`src/diagnostics/${file}`)]);
  const library = readdirSync(join(root, "src/library"))
    .filter((file) => file.endsWith(".mort"))
    .sort()
    .map((file) => [file.slice(0, -".mort".length), read(`src/library/${file}`)]);
  return `/** By diagnostic code. */
export const PAGES = new Map<string, string>(${JSON.stringify(pages)});
/** By file name. */
export const LIBRARY = new Map<string, string>(${JSON.stringify(library)});
export const LANGUAGE: string = ${JSON.stringify(read("docs/language.md"))};
export const SKILL: string = ${JSON.stringify(read("skills/mortise/SKILL.md").replace(/^---\n.*?\n---\n+/s, ""))};
`;
}
