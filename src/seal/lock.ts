// The text of mortise.lock. It holds source, not hashes or trees, so it reads well in a diff and opens in every later
// release. The list of files and the digests are there so that a cut or a stray edit is noticed.
import { createHash } from "node:crypto";
import { parse, stringify, TomlError } from "smol-toml";
import { z } from "zod";
import type { LockProblem } from "../diagnostics/wording/seal.ts";

export const LOCK_FORMAT = 1;

export interface SealedModule {
  name: string;
  /** Relative to the lock file, with forward slashes. */
  file: string;
  source: string;
}

const HEADER = `# The specifications that a person has approved. Written by \`mortise seal\`; commit it, and don't edit it.
# A body is kept only where a contract calls it. The others read \`?body\`.
`;

const lockSchema = z.object({
  files: z.array(z.string()),
  module: z.array(z.object({ name: z.string(), file: z.string(), digest: z.string(), source: z.string() })),
});

const digestOf = ({ name, file, source }: SealedModule) =>
  createHash("sha256").update([name, file, source].join("\n")).digest("hex").slice(0, 16);

/** Source stands as it is, line by line, unless it has something that TOML's literal strings can't hold. */
function multiline(source: string): string {
  if (!/'''|[^\P{Cc}\n\t]/u.test(source)) return `'''\n${source}'''`;
  const escaped = source.replace(/[\\"]|[^\P{Cc}\n\t]/gu, (character) =>
    '\\"'.includes(character) ? `\\${character}` : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  return `"""\n${escaped}"""`;
}

export function formatLock(modules: SealedModule[]): string {
  const files = modules.map(({ file }) => `  ${JSON.stringify(file)},\n`).join("");
  const tables = modules.map((module) => {
    const keys = stringify({ name: module.name, file: module.file, digest: digestOf(module) }).trim();
    return `\n[[module]]\n${keys}\nsource = ${multiline(module.source)}\n`;
  });
  return `${HEADER}format = ${LOCK_FORMAT}\nfiles = [\n${files}]\n${tables.join("")}`;
}

export function parseLock(text: string): SealedModule[] | LockProblem {
  let tables: Record<string, unknown>;
  try {
    tables = parse(text);
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    return { kind: /^<{7} /m.test(text) ? "conflict" : "not-toml", line: error.line };
  }
  const { format } = tables;
  if (typeof format === "number" && format > LOCK_FORMAT) return { kind: "newer", format };
  const lock = lockSchema.safeParse(tables).data;
  if (format !== LOCK_FORMAT || lock?.module.length === 0 || !lock) return { kind: "incomplete" };
  if (lock.files.join("\n") !== lock.module.map(({ file }) => file).join("\n")) return { kind: "incomplete" };
  const edited = lock.module.find((module) => module.digest !== digestOf(module));
  return edited ? { kind: "edited", module: edited.name } : lock.module;
}
