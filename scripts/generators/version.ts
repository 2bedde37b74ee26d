import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../..", import.meta.url));

export function generate(): string {
  const manifest = readFileSync(join(root, "package.json"), "utf8");
  const hash = createHash("sha256").update(manifest);
  const sources = readdirSync(join(root, "src"), { recursive: true, encoding: "utf8" });
  for (const file of sources.filter((name) => /\.(ts|ohm|mort)$/.test(name) && !name.startsWith("generated")).sort()) {
    hash.update(readFileSync(join(root, "src", file)));
  }
  return `export const VERSION = ${JSON.stringify(JSON.parse(manifest).version)};
/** Differs between any two builds whose source differs, so that no cache outlives the compiler that wrote it. */
export const BUILD = ${JSON.stringify(hash.digest("hex").slice(0, 16))};
`;
}
