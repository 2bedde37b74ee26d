// Blocks, `if`, `match` and `try`.
import { changesOf } from "../../../interpret/facts.ts";
import type { Expr, ExprOf, MatchArm, Statement } from "../../../tree/expr.ts";
import { localsOf, nodesOf } from "../../../tree/walk.ts";
import { atom, type Code, conditional, isName, NONE } from "../text/code.ts";
import { clause, followedBy, ifElse, type Line } from "../text/lines.ts";
import { type Body, DISCARD, type Target } from "./body.ts";
import { allOf, type Matching, matching, writeBindings, writeDestructuring } from "./patterns.ts";

export function writeLet(body: Body, { pattern, value }: Statement & { kind: "let" }): void {
  if (pattern.kind === "wildcard") body.into(value, DISCARD);
  else if (pattern.kind !== "bind") writeDestructuring(body, pattern, body.value(value), value.type);
  else {
    const { local } = pattern;
    const { name, isNew } = body.variables.declare(local);
    const [lines] = body.apart(() => body.into(value, { kind: "assign", name }));
    // A type checker takes a variable's type from its first value, which for these may say too little.
    const last = lines.at(-1);
    const isOneAssignment = typeof last === "string" && last.startsWith(`${name} = `);
    const isUnclear = local.mutable || !isOneAssignment || /^(list|map|set|none|variant)$/.test(value.kind);
    if (isNew && isUnclear && !/^(int|float|bool|string|unit)$/.test(local.type.kind)) {
      const declared = `${name}: ${body.hint(local.type)}`;
      if (isOneAssignment) lines[lines.length - 1] = declared + last.slice(name.length);
      else lines.unshift(declared);
    }
    body.write(...lines);
  }
  body.hold(localsOf(pattern), value);
}

/** A block's statements, and what gives its value. A last statement of type Unit does, so that it can be a tail call. */
export function partsOf({ statements, result }: ExprOf<"block">): [Statement[], Expr | undefined] {
  const last = statements.at(-1);
  if (result || last?.kind !== "expression" || last.value.type.kind !== "unit") return [statements, result];
  return [statements.slice(0, -1), last.value];
}

export function writeStatements(body: Body, statements: Statement[]): void {
  for (const statement of statements) body.unit.forms.statement(body, statement);
}

export function branch(body: Body, expr: Expr | undefined, target: Target): Line[] {
  return body.block(() => (expr ? body.into(expr, target) : body.deliver(NONE, target)));
}

export function writeIf(body: Body, node: ExprOf<"if">, target: Target): void {
  const condition = body.value(node.condition);
  body.write(...ifElse(condition, branch(body, node.body, target), branch(body, node.otherwise, target)));
}

export function ifValue(body: Body, node: ExprOf<"if">): Code {
  const condition = body.value(node.condition);
  const [first, a] = body.apart(() => body.value(node.body));
  const [second, b] = body.apart(() => (node.otherwise ? body.value(node.otherwise) : NONE));
  if (first.length + second.length === 0) return conditional(condition, a, b);
  const name = body.variables.temporary("value");
  const ending = (lines: Line[], code: Code) => followedBy(lines, `${name} = ${code.text}`);
  body.write(...ifElse(condition, ending(first, a), ending(second, b)));
  return atom(name);
}

/** The guard as one more test, in terms of the subject; undefined if it needs statements or makes a closure. */
function guardAsTest(body: Body, guard: Expr, { bindings }: Matching): Code | undefined {
  if (nodesOf(guard).some(({ kind }) => /^(lambda|spawn|handle|match|assert|let|assign|mutate)$/.test(kind)))
    return undefined;
  for (const [id, { part }] of bindings) body.aliases.set(id, part);
  const [lines, test] = body.apart(() => body.value(guard));
  for (const id of bindings.keys()) body.aliases.delete(id);
  return lines.length === 0 ? test : undefined;
}

interface Subject {
  expr: Expr;
  code: Code;
  /** What lets go of it, once an arm is chosen. */
  release: Line[];
}

/** Gives what puts the later arms behind this one. */
function armOf(
  body: Body,
  arm: MatchArm,
  subject: Subject,
  target: Target,
  isLast: boolean,
): (later: Line[]) => Line[] {
  const found = matching(body, arm.pattern, subject.code, subject.expr.type);
  const guard = arm.guard && guardAsTest(body, arm.guard, found);
  const writeChosen = () => {
    body.write(...subject.release);
    body.hold(localsOf(arm.pattern), subject.expr);
    body.into(arm.body, target);
  };
  if (!arm.guard || guard) {
    const tests = guard ? [...found.tests, guard] : found.tests;
    const lines = body.block(() => {
      writeBindings(body, found);
      writeChosen();
    });
    // A match is exhaustive, so its last arm needs no test.
    return (later) => (tests.length === 0 || (isLast && !guard) ? lines : ifElse(allOf(tests), lines, later));
  }
  const chosen = body.variables.temporary("chosen");
  return body.variables.scoped(() => {
    const [trial] = body.apart(() => {
      writeBindings(body, found);
      body.into(arm.guard as Expr, { kind: "assign", name: chosen });
    });
    const tried = found.tests.length > 0 ? [`${chosen} = False`, ...ifElse(allOf(found.tests), trial, [])] : trial;
    const lines = body.block(writeChosen);
    return (later) => [...tried, ...ifElse(atom(chosen), lines, later)];
  });
}

export function writeMatch(body: Body, { subject: expr, arms }: ExprOf<"match">, target: Target): void {
  const value = body.value(expr);
  const guards = arms.flatMap(({ guard }) => guard ?? []);
  const stays = isName(value) && (guards.length === 0 || body.isInert(expr, changesOf(guards)));
  const code = stays ? value : body.save(value, "subject");
  const subject = { expr, code, release: body.letGo(!stays && body.mayCauseCopies(expr) ? [code.text] : []) };
  const written = arms.map((arm, position) => armOf(body, arm, subject, target, position === arms.length - 1));
  body.write(...written.reduceRight<Line[]>((later, arm) => arm(later), []));
}

/** In here a call to the function itself is no tail call. */
export function enclosed(body: Body, expr: Expr, target: Target): Line[] {
  body.enclosures++;
  const lines = branch(body, expr, target.kind === "return" ? { kind: "return", tail: false } : target);
  body.enclosures--;
  return lines;
}

export function writeTry(body: Body, node: ExprOf<"try">, target: Target): void {
  const { globals, variables } = body;
  const lines = [clause("try", enclosed(body, node.body, target))];
  for (const { error, local, body: handler } of node.catches) {
    variables.scoped(() => {
      const caught = error ? globals.className(error) : globals.runtime("MortiseError");
      const binding = local ? ` as ${variables.declare(local).name}` : "";
      lines.push(clause(`except ${caught}${binding}`, enclosed(body, handler, target)));
    });
    if (!error) break;
  }
  body.write(...lines);
}
