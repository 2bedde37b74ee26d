// Agents copy examples, mistakes included, so every `mortise` block of every doc and skill is compiled.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { encode } from "gpt-tokenizer";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { Interpreter } from "../../src/interpret/interpreter.ts";
import { call } from "../../src/tree/build.ts";
import { UNIT } from "../../src/tree/types.ts";
import { verifyFunctions } from "../../src/workspace/proving/prover.ts";
import { Workspace } from "../../src/workspace/workspace.ts";
import { folderWith } from "../support/binary.ts";

const under = (folder) => readdirSync(folder, { recursive: true }).map((file) => join(folder, file));
const pages = ["README.md", ...under("docs"), ...under("skills")].filter((file) => file.endsWith(".md"));

const blocks = pages.flatMap((page) => {
  const text = readFileSync(page, "utf8");
  return [...text.matchAll(/^```mortise\n([\s\S]*?)^```/gm)].map((match) => ({
    place: `${page}:${text.slice(0, match.index).split("\n").length}`,
    source: match[1],
  }));
});

function load(source) {
  const [first, ...named] = source.split(/^\/\/ file: (.+)\n/m);
  const files = { "mortise.toml": "", ...(first.trim() && { "src/main.mort": first }) };
  for (let at = 0; at < named.length; at += 2) files[named[at]] = named[at + 1];
  const workspace = new Workspace(folderWith(files));
  onTestFinished(() => workspace.close());
  return workspace.load({});
}

test("the reference and the skill have examples", () => {
  for (const page of ["language.md", "SKILL.md"]) {
    expect(blocks.filter(({ place }) => place.includes(page)).length).toBeGreaterThan(3);
  }
});

test.each(blocks)("$place compiles without a warning, and its tests pass", ({ source }) => {
  const { diagnostics, program } = load(source);
  expect(diagnostics).toEqual([]);
  for (const { id } of [...program.values()].filter(({ role }) => role === "test")) {
    const outcome = new Interpreter(program).evaluate(call(id, [], UNIT), { steps: 100_000, depth: 1000 });
    expect(outcome).toMatchObject({ kind: "value" });
  }
});

const solverHome = new Workspace(".");
afterAll(() => solverHome.close());

test.each(blocks.filter(({ place }) => /SKILL|README|language/.test(place)))(
  "$place is proved, but for its holes",
  async ({ source }) => {
    const { program } = load(source);
    const ids = [...program.values()].filter(({ role, id }) => role === "function" && !id.startsWith("@"));
    const verdicts = await verifyFunctions(
      solverHome,
      program,
      ids.map(({ id }) => id),
    );
    expect(verdicts.filter(({ status }) => status !== "proved" && status !== "open")).toEqual([]);
  },
);

test.each(pages)("the links of %s lead to files", (page) => {
  const links = [...readFileSync(page, "utf8").matchAll(/\]\(([\w./-]+\.md)(#[\w-]+)?\)/g)];
  expect(links.map(([, link]) => join(page, "..", link)).filter((file) => !existsSync(file))).toEqual([]);
});

test("the skill is under 4,000 tokens, with room for a tokenizer that counts a quarter more", () => {
  expect(encode(readFileSync("skills/mortise/SKILL.md", "utf8")).length * 1.25).toBeLessThan(4000);
});
