import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { checkAll } from "./support.ts";

const root = new URL("../../src/diagnostics/", import.meta.url);

test("every code that the checker can report has a page", () => {
  const wording = readdirSync(new URL("wording/", root)).map((name) =>
    readFileSync(new URL(`wording/${name}`, root), "utf8"),
  );
  const codes = new Set(wording.join().match(/(?<=")(type|effect|module|lint)\/[a-z-]+(?=")/g));
  const pages = readdirSync(new URL("pages/", root), { recursive: true }).map((path) =>
    String(path).replace(".md", ""),
  );
  expect(codes.size).toBeGreaterThan(20);
  expect([...codes].filter((code) => !pages.includes(code))).toEqual([]);
});

/** A block's files each import only those after them. */
function codesOf(block: string): string[] {
  const files = block.includes("// file:") ? block.split("// file: src/").slice(1) : [`main.mort\n${block}`];
  const modules = checkAll(Object.fromEntries(files.toReversed().map((file) => file.split(/\.mort\n(.*)/s))));
  return [...modules.values()].flatMap(({ findings }) => findings.map(({ finding }) => finding.code));
}

const own = ["type", "effect", "lint"].flatMap((phase) =>
  readdirSync(new URL(`pages/${phase}/`, root)).map((name) => `${phase}/${name.replace(".md", "")}`),
);

test.each([...own, "module/private"])("the page of %s shows exactly that, and how to mend it", (code) => {
  const page = readFileSync(new URL(`pages/${code}.md`, root), "utf8");
  const block = (tag: string) => page.split(`\`\`\`mortise ${tag}\n`)[1].split("```")[0];
  expect([codesOf(block("wrong")), codesOf(block("right"))]).toEqual([[code], []]);
});
