import { spawnSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { ENTRY_POINT } from "../../../src/workspace/installation.ts";
import { WorkerPool } from "../../../src/workspace/workers/pool.ts";
import { folderWith } from "../../support/binary.ts";

function bundle(file) {
  const outfile = join(folderWith(), "bundle.mjs");
  const entryPoints = [fileURLToPath(new URL(file, import.meta.url))];
  buildSync({ entryPoints, outfile, bundle: true, format: "esm", platform: "node" });
  return outfile;
}

function poolWith(options, script = bundle("sample.worker.ts")) {
  const pool = new WorkerPool(script, options);
  onTestFinished(() => pool.close());
  return pool;
}

/** Resolves once a worker is stuck in the job. */
const spin = (pool, signal) =>
  new Promise((started) => {
    const outcome = pool.run("spin", { signal, onProgress: () => started({ outcome }) });
  });

test("the build is found from source", () => {
  expect(existsSync(ENTRY_POINT)).toBe(true);
});

test("one worker serves job after job, with progress in order", async () => {
  const pool = poolWith();
  const notes = [];
  const first = await pool.run("count", { onProgress: (note) => notes.push(note) });
  expect(first.kind).toBe("done");
  expect(notes).toEqual([1, 2, 3]);
  expect(await pool.run("id")).toEqual(first);
});

test("a stuck job blocks no other, and can be cancelled", async () => {
  const pool = poolWith();
  const controller = new AbortController();
  const { outcome } = await spin(pool, controller.signal);
  expect((await pool.run("id")).kind).toBe("done");
  controller.abort();
  expect(await outcome).toEqual({ kind: "cancelled" });
  expect(await pool.run("id", { signal: controller.signal })).toEqual({ kind: "cancelled" });
});

test.each([
  ["spin", { timeoutMs: 20 }, { kind: "timeout" }],
  ["hoard", {}, { kind: "memory" }],
  ["throw", {}, { kind: "crashed", message: "it broke" }],
  ["exit", {}, { kind: "crashed", message: "the worker exited with code 3" }],
])("the job %s fails, and a new worker takes the next", async (job, options, failure) => {
  const pool = poolWith({ maxWorkers: 1, resourceLimits: { maxOldGenerationSizeMb: 32 } });
  const [before, failed, after] = await Promise.all([pool.run("id"), pool.run(job, options), pool.run("id")]);
  expect(failed).toEqual(failure);
  expect(after.kind).toBe("done");
  expect(after.result).not.toBe(before.result);
});

test("at the cap jobs wait, and past the queue's bound they are turned away", async () => {
  const pool = poolWith({ maxWorkers: 1, maxQueued: 2 });
  const [stuck, impatient] = [new AbortController(), new AbortController()];
  await spin(pool, stuck.signal);
  const [leaving, waiting] = [pool.run("id", { signal: impatient.signal }), pool.run("id")];
  expect(await pool.run("id")).toEqual({ kind: "busy" });
  impatient.abort();
  expect(await leaving).toEqual({ kind: "cancelled" });
  stuck.abort();
  expect((await waiting).kind).toBe("done");
});

test("closing cancels the running and the waiting", async () => {
  const pool = poolWith({ maxWorkers: 1 });
  const { outcome } = await spin(pool);
  const waiting = pool.run("id");
  await pool.close();
  expect(await Promise.all([outcome, waiting, pool.run("id")])).toEqual(Array(3).fill({ kind: "cancelled" }));
});

test("a script that can't start fails each job", async () => {
  const pool = poolWith({}, join(folderWith(), "missing.js"));
  const outcomes = await Promise.all(Array.from({ length: 6 }, () => pool.run("id")));
  expect(outcomes.map(({ kind }) => kind)).toEqual(Array(6).fill("crashed"));
});

test("a job that can't be sent fails alone", async () => {
  const pool = poolWith();
  expect((await pool.run(() => 1)).kind).toBe("crashed");
  expect((await pool.run("id")).kind).toBe("done");
});

test("idle and warming workers let the process end, and print nothing on its stdout", () => {
  const main = join(folderWith(), "main.mjs");
  writeFileSync(
    main,
    `const { WorkerPool } = await import(process.argv[2]);
     console.log((await new WorkerPool(process.argv[3]).run("print")).kind);
     new WorkerPool(process.argv[3]).warm();`,
  );
  const scripts = [bundle("../../../src/workspace/workers/pool.ts"), bundle("sample.worker.ts")];
  const run = spawnSync(process.execPath, [main, ...scripts], { encoding: "utf8", timeout: 120_000 });
  expect(run).toMatchObject({ status: 0, stdout: "done\n" });
});
