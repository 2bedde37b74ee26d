import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { connect, folderWith } from "../support/binary.ts";

const folder = new URL("../../src/diagnostics/pages/run/", import.meta.url);

test.each(readdirSync(folder))("%s shows a program that faults and one that runs", async (file) => {
  const page = readFileSync(new URL(file, folder), "utf8");
  const [wrong, right] = ["wrong", "right"].map((tag) => page.split(`\`\`\`mortise ${tag}\n`)[1].split("```")[0]);
  // So that a busy machine can't turn another fault into a timeout.
  const { call } = await connect(folderWith({ "mortise.toml": "[limits]\ntimeout_ms = 150000\n" }));
  const faulted = await call("run", { source: wrong, timeout_ms: file === "timeout.md" ? 100 : undefined });
  expect(faulted.diagnostics.map(({ code }) => code)).toEqual([`run/${file.replace(".md", "")}`]);
  expect(await call("run", { source: right })).toMatchObject({ ok: true });
});
