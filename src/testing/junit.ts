// A test report as JUnit XML, with one suite for each file.
import { isError } from "../diagnostics/diagnostic.ts";
import { detailsOf, type TestName, type TestReport, titleOf } from "./report.ts";

/** XML 1.0 has no way to write these, not even as a reference. */
const UNWRITABLE = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;
const codeOf = (character: string) => character.codePointAt(0) ?? 0;

function escaped(text: string, special: RegExp): string {
  return text
    .replace(UNWRITABLE, (character) => `\\u{${codeOf(character).toString(16).toUpperCase()}}`)
    .replace(special, (character) => `&#${codeOf(character)};`);
}

type Attributes = Record<string, string | number>;

function element(name: string, attributes: Attributes, content = ""): string {
  const written = Object.entries(attributes).map(([key, value]) => ` ${key}="${escaped(`${value}`, /[&<>"\t\n\r]/g)}"`);
  return `<${name}${written.join("")}${content ? `>${content}</${name}>` : "/>"}`;
}

const nested = (lines: string[], indent: string) =>
  `${lines.map((line) => `\n${indent}  ${line}`).join("")}\n${indent}`;

interface Case {
  name: string;
  file: string;
  line: number;
  outcome?: { tag: "failure" | "error" | "skipped"; attributes: Attributes; text?: string };
}

function casesOf({ passes = [], failures = [], untested = [], diagnostics = [], seed }: TestReport): Case[] {
  const named = (test: TestName, outcome?: Case["outcome"]): Case => ({ ...test, name: titleOf(test), outcome });
  return [
    ...passes.map((test) => named(test)),
    ...failures.map((test) => {
      const text = [...detailsOf(test), `seed: ${seed}`].join("\n");
      return named(test, { tag: "failure", attributes: { type: test.code, message: test.message }, text });
    }),
    ...untested.map((test) => named(test, { tag: "skipped", attributes: { message: test.message } })),
    // A report with no case for them would show a program that doesn't compile as green.
    ...diagnostics.filter(isError).map(({ code, message, file, line }): Case => {
      const outcome = { tag: "error", attributes: { type: code, message } } as const;
      return { name: `${code} at line ${line}`, file, line, outcome };
    }),
  ].sort((a, b) => a.line - b.line);
}

function countsOf(cases: Case[]): Attributes {
  const count = (tag: string) => cases.filter(({ outcome }) => outcome?.tag === tag).length;
  return { tests: cases.length, failures: count("failure"), errors: count("error"), skipped: count("skipped") };
}

function testCase({ name, file, line, outcome }: Case): string {
  const content = outcome && element(outcome.tag, outcome.attributes, escaped(outcome.text ?? "", /[&<>\r]/g));
  return element("testcase", { name, classname: file, file, line }, content);
}

export function junitOf(report: TestReport): string {
  const cases = casesOf(report);
  const properties = element("properties", {}, element("property", { name: "seed", value: report.seed }));
  const suites = [...new Set(cases.map(({ file }) => file))].sort().map((name) => {
    const own = cases.filter(({ file }) => file === name);
    return element("testsuite", { name, ...countsOf(own) }, nested([properties, ...own.map(testCase)], "  "));
  });
  const root = element("testsuites", { name: "mortise", ...countsOf(cases) }, nested(suites, ""));
  return `<?xml version="1.0" encoding="UTF-8"?>\n${root}\n`;
}
