// What emitted code imports, for code that is loaded in this process.
import { IMPLEMENTATIONS } from "../../interpret/library.ts";
import { type Import, RUNTIME_FILE } from "./module.ts";
import * as runtime from "./runtime.ts";

const HELPERS = new Map<string, unknown>(Object.entries(runtime));

export function valueOfImport({ file, name }: Import): unknown {
  const library = file.slice(file.lastIndexOf("/") + 1, -".ts".length);
  const found = file === RUNTIME_FILE ? HELPERS.get(name) : IMPLEMENTATIONS.get(`@${library}.${name}`);
  if (found === undefined) throw new Error(`${file} has no ${name}`);
  return found;
}
