// A script as one executable: a copy of the Node that runs Mortise, with the script put into it by postject.
// See "Single executable applications" in Node's manual.
import { execFile } from "node:child_process";
import { chmod, constants, copyFile, mkdtemp, readFile, rename, rm, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { promisify } from "node:util";

/** Node's own marker, which postject switches on. */
const FUSE = "NODE_SEA_FUSE_fce680ab2cc467b6e072b8b5df1996b2";

/** Some builds of Node, such as those that keep it in a shared library, can't hold a script. */
export const canMakeExecutables = async (): Promise<boolean> => (await readFile(process.execPath)).includes(FUSE);

/** The executable appears at `path` whole or not at all. */
export async function writeExecutable(path: string, script: string, signal: AbortSignal): Promise<void> {
  const folder = await mkdtemp(join(tmpdir(), "mortise-"));
  const nearby = join(dirname(path), `.${basename(folder)}.tmp`);
  const run = (command: string, ...args: string[]) => promisify(execFile)(command, args, { cwd: folder, signal });
  const isMac = process.platform === "darwin";
  try {
    const config = { main: "main.cjs", output: "main.blob", disableExperimentalSEAWarning: true };
    await writeFile(join(folder, config.main), script);
    await writeFile(join(folder, "config.json"), JSON.stringify(config));
    await run(process.execPath, "--experimental-sea-config", "config.json");
    const copy = join(folder, "program");
    await copyFile(process.execPath, copy);
    await chmod(copy, 0o755);
    if (isMac) await run("codesign", "--remove-signature", copy);
    // In a process of its own, because it needs several times the executable's size in memory, and prints warnings.
    const postject = join(dirname(createRequire(import.meta.url).resolve("postject")), "cli.js");
    const segment = isMac ? ["--macho-segment-name", "NODE_SEA"] : [];
    await run(process.execPath, postject, copy, "NODE_SEA_BLOB", config.output, "--sentinel-fuse", FUSE, ...segment);
    if (isMac) await run("codesign", "--sign", "-", copy);
    await copyFile(copy, nearby, constants.COPYFILE_EXCL);
    await rename(nearby, path);
  } finally {
    await Promise.all([folder, nearby].map((each) => rm(each, { recursive: true, force: true })));
  }
}
