// Matches tokens against the grammar. Where the match stops at another language's habit, that is reported with its
// edits, the edits are applied to a copy of the text, and the match starts again: one round thus reports them all.
// Any other mistake ends the reading, since what follows it can't be trusted.
import type { Finding } from "../diagnostics/diagnostic.ts";
import * as wording from "../diagnostics/wording/syntax.ts";
import { pairBrackets } from "./brackets.ts";
import { checkDepth } from "./depth.ts";
import { layOut } from "./layout.ts";
import { Mismatch, match, type Node } from "./match.ts";
import { between, MAX_NESTING, makeToken, type Token, tokenAt } from "./tokens.ts";

export interface Goal<T> {
  rule: "declaration" | "block";
  build(node: Node, findings: Finding[]): T;
}

export function matchWithRepairs<T extends object>(
  text: string,
  written: Token[],
  goal: Goal<T>,
): { tree?: T; findings: Finding[]; tokens: Token[]; body: number } {
  const tokens =
    goal.rule === "block"
      ? [makeToken("{", "{", 0, 0, "none"), ...written, makeToken("}", "}", text.length, text.length, "none")]
      : written;
  const fault = pairBrackets(text, tokens);
  const body = layOut(tokens);
  if (fault) return { findings: [fault], tokens, body };
  const findings: Finding[] = [];
  try {
    const tree = goal.build(match(tokens, goal.rule), findings);
    const deep = tokens.length > MAX_NESTING ? checkDepth(tree) : undefined;
    return deep ? { findings: [deep], tokens, body } : { tree, findings, tokens, body };
  } catch (error) {
    if (!(error instanceof Mismatch)) throw error;
    const token = tokenAt(tokens, Math.min(error.index, tokens.length - 1));
    return {
      findings: [wording.unexpected(`\`${token.text}\``, [...error.expected].join(" "), between(token, token))],
      tokens,
      body,
    };
  }
}
