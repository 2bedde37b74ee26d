// Braces with `key: value` in them: a struct literal, a record or a map.
import type { Span } from "../../diagnostics/diagnostic.ts";
import * as wording from "../../diagnostics/wording/syntax.ts";
import { foreign } from "../../diagnostics/wording/syntax-foreign.ts";
import type { Expr, FieldValue, Name } from "../ast.ts";
import type { Findings } from "./literals.ts";

/** `key: value`, a lone `key`, or `..key`. */
export interface Entry {
  key: Expr;
  value?: Expr;
  isBase: boolean;
}

function fieldsOf(entries: Entry[]): FieldValue[] {
  return entries.flatMap(({ key, value, isBase }) =>
    key.kind === "name" && !isBase ? [{ name: { text: key.name, span: key.span }, value: value ?? key }] : [],
  );
}

function namesOf(target: Expr): Name[] | undefined {
  const names: Name[] = [];
  let rest = target;
  for (; rest.kind === "member" && !rest.optional; rest = rest.target) names.unshift(rest.name);
  return rest.kind === "name" ? [{ text: rest.name, span: rest.span }, ...names] : undefined;
}

export function structLiteral(target: Expr, entries: Entry[], span: Span, findings: Findings): Expr {
  const names = namesOf(target);
  const [base, secondBase] = entries.filter((entry) => entry.isBase);
  const unnamed = entries.find(({ key, isBase }) => !isBase && key.kind !== "name");
  if (!names) findings.push(wording.misplaced("structName", target.span));
  else if (secondBase) findings.push(wording.misplaced("secondBase", secondBase.key.span));
  else if (unnamed) findings.push(wording.misplaced("unnamedField", unnamed.key.span));
  const path = { names: names ?? [], span: target.span };
  return { kind: "struct", path, ...(base && { base: base.key }), fields: fieldsOf(entries), span };
}

export function recordOrMap(entries: Entry[], span: Span, findings: Findings): Expr {
  const fields = fieldsOf(entries);
  if (fields.length === entries.length) return { kind: "record", fields, span };
  const base = entries.find((entry) => entry.isBase);
  const lone = entries.filter((entry) => !entry.value);
  if (base) findings.push(wording.misplaced("namelessBase", base.key.span));
  else if (lone.length === entries.length) {
    const edits = [
      { span: { start: span.start, end: span.start + 1 }, text: "[" },
      { span: { start: span.end - 1, end: span.end }, text: "].to_set()" },
    ];
    findings.push(foreign("setLiteral", span, edits));
  } else if (lone[0]) findings.push(wording.misplaced("keyWithoutValue", lone[0].key.span));
  return { kind: "map", entries: entries.map(({ key, value }) => ({ key, value: value ?? key })), span };
}
