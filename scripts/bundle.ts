// Bundles the command and each `*.worker.ts` into dist/. Dynamic imports become separate chunks,
// which is what keeps the hooks and `check` from loading the MCP SDK.
import { chmodSync, readdirSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { build, type Plugin } from "esbuild";

const workers = readdirSync("src", { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".worker.ts"));

/** Half of zod is translations, which `import { z }` would have every start compile. */
const englishOnly: Plugin = {
  name: "english-only",
  setup: (bundler) =>
    bundler.onLoad({ filter: /zod.v4.locales.index\.js$/ }, () => ({
      contents: 'export { default as en } from "./en.js";',
    })),
};

rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints: [
    { in: "bin/mortise.ts", out: "mortise" },
    ...workers.map((file) => ({ in: join("src", file), out: basename(file, ".ts") })),
  ],
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  // It loads its WebAssembly and its threads' script from beside itself.
  external: ["z3-solver"],
  // The CommonJS packages in the bundle still require Node's own modules.
  banner: {
    js: 'import { createRequire as __createRequire } from "node:module"; const require = __createRequire(import.meta.url);',
  },
  plugins: [englishOnly],
  logLevel: "warning",
});
chmodSync("dist/mortise.js", 0o755);
