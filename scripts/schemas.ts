// Writes schemas/, docs/tools.md and docs/library.md. A test fails while they are out of date.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { referenceFiles } from "./reference/files.ts";

const root = new URL("..", import.meta.url);
const files = referenceFiles();

rmSync(new URL("schemas", root), { recursive: true, force: true });
mkdirSync(new URL("schemas", root));
for (const [path, text] of files) writeFileSync(new URL(path, root), text);
