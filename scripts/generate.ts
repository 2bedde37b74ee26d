// Writes src/generated/: what is too slow to compute at start-up, and the texts that the bundle carries.
// Each file of generators/ writes the module of its own name. They run in name order, and may use earlier ones.
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";

const generators = new URL("generators/", import.meta.url);
const output = new URL("../src/generated/", import.meta.url);

mkdirSync(output, { recursive: true });
for (const file of readdirSync(generators).sort()) {
  const { generate }: { generate(): string } = await import(new URL(file, generators).href);
  writeFileSync(new URL(file, output), `// Written by scripts/generators/${file}.\n${generate()}`);
}
