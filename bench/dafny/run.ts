// The peer of the verify benchmark: Debian's `dafny`, on the programs of this folder.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const FOLDER = fileURLToPath(new URL(".", import.meta.url));
const MISSING = "The verify benchmark needs `dafny` on the PATH. On Debian or Ubuntu: sudo apt-get install dafny";

/** Verifies NAME.dfy for each name in one new process, without compiling. Throws unless all are proved. */
export function runDafny(names: string[]): { version: string; wallMs: number } {
  const args = ["/compile:0", "/verifySeparately", ...names.map((name) => `${name}.dfy`)];
  const start = performance.now();
  const run = spawnSync("dafny", args, { cwd: FOLDER, encoding: "utf8" });
  const wallMs = performance.now() - start;
  if (run.error) throw "code" in run.error && run.error.code === "ENOENT" ? new Error(MISSING) : run.error;
  const proofs = run.stdout.match(/finished with [1-9]\d* verified, 0 errors$/gm) ?? [];
  if (run.status !== 0 || proofs.length !== names.length) {
    throw new Error(`dafny ${args.join(" ")} didn't prove everything:\n${run.stdout}${run.stderr}`);
  }
  return { version: run.stdout.match(/^Dafny \d+\.\d+/)?.[0] ?? "Dafny", wallMs };
}
