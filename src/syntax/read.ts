// Reads one declaration, or one run of statements, and keeps what it can when that fails.
import type { Finding, Span } from "../diagnostics/diagnostic.ts";
import * as wording from "../diagnostics/wording/syntax.ts";
import type { Block, Clause, Declaration, Expr, Name, Parameter } from "./ast.ts";
import { declarationOf } from "./build/declarations.ts";
import { blockOf } from "./build/expressions.ts";
import { keywordIndex, NAMING_WORDS } from "./pieces.ts";
import { type Goal, matchWithRepairs } from "./repair.ts";
import { scan } from "./scan.ts";
import { between, isName, makeToken, startsLine, type Token, tokenAt } from "./tokens.ts";

const DECLARATION: Goal<Declaration> = { rule: "declaration", build: declarationOf };
const STATEMENTS: Goal<Block> = { rule: "block", build: blockOf };

export function readStatements(text: string): { block?: Block; findings: Finding[] } {
  const tokens = scan(text);
  if (tokens.length === 0) return { findings: [wording.misplaced("noExpression", { start: 0, end: text.length })] };
  const { tree, findings } = matchWithRepairs(text, tokens, STATEMENTS);
  return { block: tree, findings };
}

export function readDeclaration(
  text: string,
  tokens: Token[],
  needsBody: boolean,
): { declaration?: Declaration; findings: Finding[] } {
  const span = between(tokenAt(tokens, 0), tokenAt(tokens, tokens.length - 1));
  const keyword = tokenAt(tokens, keywordIndex(tokens));
  if (keyword.text === "agent" && isName(tokenAt(tokens, keywordIndex(tokens) + 1))) {
    const findings = [wording.misplaced("agent", between(keyword, keyword))];
    return { declaration: { kind: "broken", names: declaredNames(tokens), span }, findings };
  }
  const { tree, findings, tokens: repaired, body } = matchWithRepairs(text, tokens, DECLARATION);
  if (tree?.kind === "function" && !tree.body && needsBody) {
    findings.push(wording.missingBody(tree.name, { start: tree.span.end, end: span.end }));
    tree.body = { kind: "invalid", span: { start: tree.span.end, end: tree.span.end } };
  }
  if (tree) return { declaration: findings.length > 0 ? withoutGuesses(tree, findings) : tree, findings };
  const declaration = withoutBody(text, repaired, body, span);
  return { declaration: declaration ?? { kind: "broken", names: declaredNames(repaired), span }, findings };
}

/** A function or test whose text up to the body's brace is sound. */
function withoutBody(text: string, tokens: Token[], body: number, span: Span): Declaration | undefined {
  const brace = tokens[body];
  if (!brace) return undefined;
  const header = [...tokens.slice(0, body + 1), makeToken("}", "}", span.end, span.end, "none")];
  const { tree, findings } = matchWithRepairs(text, header, DECLARATION);
  if (findings.length > 0 || (tree?.kind !== "function" && tree?.kind !== "test")) return undefined;
  return { ...tree, body: { kind: "invalid", span: between(brace, span) } };
}

/** A repair is a guess. It is good enough for a type, but no expression that needed one is checked, run or trusted. */
function withoutGuesses(declaration: Declaration, findings: Finding[]): Declaration {
  const spans = findings.flatMap(({ span, edits = [] }) => [span, ...edits.map((edit) => edit.span)]);
  const sound = (expr: Expr): Expr =>
    spans.some(({ start, end }) => start <= expr.span.end && expr.span.start < Math.max(end, start + 1))
      ? { kind: "invalid", span: expr.span }
      : expr;
  const clean = (parameters: Parameter[], clauses: Clause[]) => {
    for (const parameter of parameters) if (parameter.default) parameter.default = sound(parameter.default);
    for (const clause of clauses) {
      if (clause.kind === "decreases") clause.measures = clause.measures.map(sound);
      else if (clause.kind !== "cost") clause.condition = sound(clause.condition);
    }
  };
  if (declaration.kind === "function") clean(declaration.params, declaration.clauses);
  if (declaration.kind === "struct" || declaration.kind === "error") clean(declaration.fields, declaration.clauses);
  if (declaration.kind === "effect") for (const { params, clauses } of declaration.operations) clean(params, clauses);
  if (declaration.kind === "constant") declaration.value = sound(declaration.value);
  if ("body" in declaration && declaration.body) declaration.body = sound(declaration.body);
  return declaration;
}

/** The names that damaged text seems to declare. */
function declaredNames(tokens: Token[]): Name[] {
  const at = keywordIndex(tokens);
  const keyword = tokenAt(tokens, at).text;
  const declares = (token: Token, index: number): boolean => {
    const previous = tokenAt(tokens, index - 1);
    const next = tokenAt(tokens, index + 1);
    if (/^(?:import|use|from)$/.test(keyword)) return index > at && !/^(?:\.|::|as)$/.test(next.text);
    if (keyword === "impl") return previous.kind === "fn";
    if (index === at)
      return !NAMING_WORDS.has(keyword) && (next.kind === "=" || tokens.some(({ kind }) => kind === "{"));
    if (index === at + 1) return keyword !== "test";
    const startsItem = startsLine(token) || /^[{,|=]$/.test(previous.text);
    return keyword === "enum" && token.kind === "<Name>" && startsItem && !insideParentheses(tokens, index);
  };
  return tokens
    .slice(0, 2000)
    .filter((token, index) => isName(token) && declares(token, index))
    .map((token) => ({ text: token.text, span: between(token, token) }));
}

const insideParentheses = (tokens: Token[], index: number): boolean =>
  tokens.some(({ kind, partner }, opener) => kind === "(" && opener < index && index < partner);
