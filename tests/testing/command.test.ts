import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, mortise } from "../support/binary.ts";

const SOURCE = String.raw`fn open(n: Int) -> Int { ?body }
test "fine" { assert true }
test "<a> & \"b\" ]]> \u{1} \u{FFFF} 😀" { print("\u{0}\u{1B}[0m]]></failure>\r\n"); assert "<" == "&" }
`;

/** Read by Python's parser, which refuses whatever isn't well formed. */
function casesIn(xml) {
  const script = `import sys, json, xml.etree.ElementTree as tree
print(json.dumps([[case.get("name"), *[part.tag for part in case]] for case in tree.parse(sys.stdin.buffer).iter("testcase")]))`;
  const { stdout, stderr } = spawnSync("python3", ["-c", script], { input: xml, encoding: "utf8" });
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}

test("the report ends with a summary, and --junit writes well-formed XML beside it", () => {
  const cwd = folderWith({ "a.mort": SOURCE });
  const { status, stdout } = mortise(["test", "a.mort", "--text", "--junit", "out/report.xml"], { cwd });
  expect(status).toBe(1);
  expect(stdout).toMatch(/left: {2}"<"\n.*1 passed, 1 failed, 1 not tested\. Seed: 1\.\n$/s);
  expect(casesIn(readFileSync(join(cwd, "out/report.xml")))).toEqual([
    ["open", "skipped"],
    ['test "fine"'],
    [expect.stringMatching(/^test "<a> & .*\]\]> .*😀"$/u), "failure"],
  ]);
});

test("--junit alone prints the XML, in which a compile error is a case", () => {
  const { status, stdout } = mortise(["test", "--source", "struct S { a: Nope }", "--junit"]);
  expect(status).toBe(1);
  expect(casesIn(stdout)).toEqual([["type/unknown-name at line 1", "error"]]);
});

test("--filter chooses, and --junit never overwrites a program", () => {
  const cwd = folderWith({ "a.mort": SOURCE });
  expect(mortise(["test", "a.mort", "--filter", "fine"], { cwd }).status).toBe(0);
  expect(mortise(["test", "--junit", "a.mort"], { cwd }).status).toBe(2);
  expect(readFileSync(join(cwd, "a.mort"), "utf8")).toBe(SOURCE);
});
