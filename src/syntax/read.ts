// Reads one declaration, or one run of statements. Nothing that needed a repair is kept, since a repair is a guess:
// a mistake in a body makes it `invalid`, and a mistake anywhere else makes the declaration `broken`.
import type { Finding, Span } from "../diagnostics/diagnostic.ts";
import * as wording from "../diagnostics/wording/syntax.ts";
import type { Block, Declaration, Name } from "./ast.ts";
import { declarationOf } from "./build/declarations.ts";
import { blockOf } from "./build/expressions.ts";
import { keywordIndex, NAMING_WORDS } from "./pieces.ts";
import { allFindings, attempt, type Goal } from "./repair.ts";
import { scan } from "./scan.ts";
import { between, isName, makeToken, startsLine, type Token, tokenAt } from "./tokens.ts";

const DECLARATION: Goal<Declaration> = { rule: "declaration", build: declarationOf };
const STATEMENTS: Goal<Block> = { rule: "block", build: blockOf };

export function readStatements(text: string): { block?: Block; findings: Finding[] } {
  const whole = { start: 0, end: text.length };
  const first = attempt(text, scan(text), STATEMENTS);
  if (first.findings.length > 0) return { findings: allFindings(text, whole, first, STATEMENTS) };
  if (!first.tree?.statements.length) return { findings: [wording.misplaced("noExpression", whole)] };
  return { block: first.tree, findings: [] };
}

export function readDeclaration(
  text: string,
  tokens: Token[],
  needsBody: boolean,
): { declaration: Declaration; findings: Finding[] } {
  const span = between(tokenAt(tokens, 0), tokenAt(tokens, tokens.length - 1));
  const broken = (): Declaration => ({ kind: "broken", names: declaredNames(tokens), span });
  const keyword = keywordIndex(tokens);
  if (tokenAt(tokens, keyword).text === "agent" && isName(tokenAt(tokens, keyword + 1))) {
    return { declaration: broken(), findings: [wording.misplaced("agent", tokenAt(tokens, keyword))] };
  }
  const first = attempt(text, tokens, DECLARATION);
  const { tree } = first;
  if (!tree || first.findings.length > 0) {
    const findings = allFindings(text, span, first, DECLARATION);
    return { declaration: withoutBody(text, tokens, first.body ?? -1, span) ?? broken(), findings };
  }
  if (tree.kind !== "function" || tree.body || !needsBody) return { declaration: tree, findings: [] };
  const place = { start: tree.span.end, end: tree.span.end };
  const declaration: Declaration = { ...tree, body: { kind: "invalid", span: place } };
  return { declaration, findings: [wording.missingBody(tree.name, place)] };
}

/** A function or test whose text up to the body's brace is sound. */
function withoutBody(text: string, tokens: Token[], body: number, span: Span): Declaration | undefined {
  const brace = tokens[body];
  if (!brace) return undefined;
  // Scanned anew, because pairing and layout have changed the tokens.
  const header = scan(text.slice(0, brace.end), span.start);
  if (header[0]) header[0].doc = tokenAt(tokens, 0).doc;
  const { tree, findings } = attempt(text, [...header, makeToken("}", "}", span.end, span.end, "none")], DECLARATION);
  if (findings.length > 0 || (tree?.kind !== "function" && tree?.kind !== "test")) return undefined;
  return { ...tree, body: { kind: "invalid", span: between(brace, span) } };
}

/** The names that damaged text seems to declare. */
function declaredNames(all: Token[]): Name[] {
  const tokens = all.slice(0, 2000);
  const at = keywordIndex(tokens);
  const keyword = tokenAt(tokens, at).text;
  const declares = (token: Token, index: number): boolean => {
    const previous = tokenAt(tokens, index - 1);
    const next = tokenAt(tokens, index + 1);
    if (/^(?:import|use|from)$/.test(keyword)) return index > at && !/^(?:\.|::|as)$/.test(next.text);
    if (keyword === "impl") return previous.kind === "fn";
    if (index === at)
      return !NAMING_WORDS.has(keyword) && (next.kind === "=" || tokens.some(({ kind }) => kind === "{"));
    if (index === at + 1)
      return NAMING_WORDS.has(keyword) || keyword === "struct" || keyword === "enum" || next.kind === "(";
    const startsItem = startsLine(token) || /^[{,|=]$/.test(previous.text);
    return (
      (keyword === "enum" || (keyword === "type" && tokens.some(({ kind }) => kind === "|"))) &&
      token.kind === "<Name>" &&
      startsItem &&
      !insideParentheses(tokens, index)
    );
  };
  return tokens
    .filter((token, index) => isName(token) && declares(token, index))
    .map((token) => ({ text: token.text, span: between(token, token) }));
}

const insideParentheses = (tokens: Token[], index: number): boolean =>
  tokens.some(({ kind, partner }, opener) => kind === "(" && opener < index && index < partner);
