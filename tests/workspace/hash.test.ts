import { expect, test } from "vitest";
import { contentHash, moduleHash } from "../../src/tree/hash.ts";
import { workspaceWith } from "./support.ts";

const SOURCE = `struct Box { size: Int, invariant size >= 0 }
const LIMIT: Int = 10
fn even(n: Int) -> Bool { n == 0 || odd(n - 1) }
fn odd(n: Int) -> Bool { n != 0 && even(n - 1) }
fn label(text: String = "a") -> String { text }
pub fn top(box: Box) -> Bool requires box.size < LIMIT { even(box.size) && label() != "" }
pub fn apart() -> Float { 1.5 }
`;
const IDS = ["Box", "LIMIT", "even", "odd", "label", "top", "apart"];

function programOf(source, workspace = workspaceWith({})) {
  const { program, diagnostics } = workspace.load({ source });
  expect(diagnostics).toEqual([]);
  return program;
}

const hashesOf = (program, ids = IDS) => Object.fromEntries(ids.map((id) => [id, contentHash(program, `main.${id}`)]));

test("layout, comments and the order of declarations or of asking change no hash", () => {
  const lines = SOURCE.trim().split("\n").reverse();
  const restyled = programOf(lines.map((line) => `/// Doc.\n${line.replace("{ ", "{ // why\n    ")}\n`).join("\n"));
  const original = programOf(SOURCE);
  expect(hashesOf(restyled, IDS.toReversed())).toEqual(hashesOf(original));
  expect(moduleHash(restyled, "main")).toBe(moduleHash(original, "main"));
  expect(new Set(Object.values(hashesOf(original))).size).toBe(IDS.length);
});

test.each([
  ["size >= 0", "size >= 1", ["Box", "top"]],
  ["= 10", "= 11", ["LIMIT", "top"]],
  ["n != 0", "n > 0", ["even", "odd", "top"]],
  ['"a"', '"b"', ["label", "top"]],
  ["< LIMIT", "<= LIMIT", ["top"]],
  ["1.5", "nan", ["apart"]],
])("changing %s to %s changes just what depends on it", (from, to, changed) => {
  const workspace = workspaceWith({});
  const [before, after] = [SOURCE, SOURCE.replace(from, to)].map((source) => programOf(source, workspace));
  const [old, fresh] = [hashesOf(before), hashesOf(after)];
  expect(IDS.filter((id) => old[id] !== fresh[id])).toEqual(changed);
  expect(fresh).toEqual(hashesOf(programOf(SOURCE.replace(from, to))));
  expect(moduleHash(after, "main")).not.toBe(moduleHash(before, "main"));
});
