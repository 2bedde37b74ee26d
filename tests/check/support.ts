import { expect } from "vitest";
import { checkModule } from "../../src/check/check.ts";
import type { CheckedModule } from "../../src/check/module.ts";
import type { SpanEdit } from "../../src/diagnostics/diagnostic.ts";
import { parseFile } from "../../src/syntax/parse.ts";
import { compile } from "../support/compile.ts";
import { expectWellTyped } from "./well-typed.ts";

export function applyEdits(source: string, edits: SpanEdit[]): string {
  const lastFirst = edits.toReversed().toSorted((a, b) => b.span.start - a.span.start);
  return lastFirst.reduce(
    (text, { span, text: added }) => text.slice(0, span.start) + added + text.slice(span.end),
    source,
  );
}

export const summary = (findings: { code: string; message: string }[]) =>
  findings.map(({ code, message }) => `${code}: ${message}`);

/** Compiles a program that must have no error, and whose typed tree must be exact. */
export function compileClean(source: string) {
  const compiled = compile(source);
  expect(summary(compiled.findings.filter(({ severity }) => severity === "error")), source).toEqual([]);
  for (const { definition } of compiled.module.definitions) expectWellTyped(compiled.program, definition);
  return compiled;
}

/** Checks modules in the order given; each may import those before it. */
export function checkAll(sources: Record<string, string>): Map<string, CheckedModule> {
  const modules = new Map<string, CheckedModule>();
  for (const [name, source] of Object.entries(sources))
    modules.set(name, checkModule(name, parseFile(source), new Map(modules)));
  return modules;
}
