import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { findingsOf } from "./support.ts";

const folder = new URL("../../src/diagnostics/pages/syntax/", import.meta.url);

test.each(readdirSync(folder))("%s shows its error, and a program without one", (file) => {
  const page = readFileSync(new URL(file, folder), "utf8");
  const block = (tag) => page.split(`\`\`\`mortise ${tag}\n`)[1].split("```")[0];
  const codes = new Set(findingsOf(block("wrong")).map((finding) => finding.code));
  expect([...codes]).toEqual([`syntax/${file.replace(".md", "")}`]);
  expect(findingsOf(block("right"))).toEqual([]);
});
