import { adopt } from "../lists.ts";
import { admit } from "../text.ts";
import type { Operations } from "./operation.ts";

function variable(name: string): string | undefined {
  const all = globalThis.process?.env ?? {};
  // The system would stop reading a name at a NUL.
  const value = Object.hasOwn(all, name) && !name.includes("\0") ? all[name] : undefined;
  return value && admit(value);
}

export const operations = (words: readonly string[] = globalThis.process?.argv.slice(2) ?? []): Operations => [
  ["@Env.get", ([name]) => variable(name as string)],
  ["@Env.args", () => adopt(words.map(admit))],
];
