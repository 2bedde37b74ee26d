// Matches tokens against the grammar. Where the match stops at another language's habit, that is reported with its
// edits, the edits are applied to a copy of the text, and the match starts again: one round thus reports them all.
// Any other mistake ends the reading, since what follows it can't be trusted.
import type { Finding, Span } from "../diagnostics/diagnostic.ts";
import * as wording from "../diagnostics/wording/syntax.ts";
import { pairBrackets } from "./brackets.ts";
import { checkDepth } from "./depth.ts";
import { unmask } from "./disguises.ts";
import { recogniseHabit } from "./habits/index.ts";
import { foreignTypeNames, nullNames } from "./habits/names.ts";
import { Scene } from "./habits/scene.ts";
import { layOut } from "./layout.ts";
import { Ledger } from "./ledger.ts";
import { Mismatch, match, type Node } from "./match.ts";
import { scan } from "./scan.ts";
import { CLOSERS, MAX_NESTING, makeToken, startsLine, type Token, tokenAt } from "./tokens.ts";
import { explainMismatch } from "./unexpected.ts";

const MAX_REPAIRS = 100;
/** All rounds together read no more characters than this. */
const REPAIR_BUDGET = 500_000;
export const MAX_FINDINGS = 100;

export interface Goal<T> {
  /** A `block` is written without its braces. */
  rule: "declaration" | "block";
  build(node: Node, findings: Finding[]): T;
}

interface Attempt<T> {
  tree?: T;
  findings: Finding[];
  /** The finding is a habit whose edits can be trusted. */
  isRepairable?: boolean;
  /** Where the brace of the declaration's body is. */
  body?: number;
}

export function attempt<T extends object>(text: string, written: Token[], goal: Goal<T>): Attempt<T> {
  const brace = (kind: string, at: number) => makeToken(kind, "", at, at, "none");
  const fault = pairBrackets(text, written, goal.rule === "block" ? 1 : 0);
  if (fault && goal.rule === "block") return { findings: [fault] };
  const tokens = goal.rule === "block" ? [brace("{", 0), ...written, brace("}", text.length)] : written;
  if (tokens !== written) pairBrackets(text, tokens, 0);
  unmask(tokens);
  const body = layOut(tokens);
  if (fault && fault.code !== "syntax/unexpected") return { findings: [fault], body };
  try {
    const findings: Finding[] = [];
    const tree = goal.build(match(tokens, goal.rule), findings);
    // One token adds at most two levels, as `??` does to a type.
    const deep = 2 * tokens.length > MAX_NESTING ? checkDepth(tree) : undefined;
    if (deep) return { findings: [deep], body };
    return { tree, findings: findings.slice(0, MAX_FINDINGS), body };
  } catch (error) {
    // Depth without brackets, as in `x => x => ...`, may exhaust the stack before it can be counted.
    if (error instanceof RangeError)
      return { findings: [wording.tooDeep("nesting", tokenAt(tokens, Math.max(body, 0)))], body };
    if (!(error instanceof Mismatch)) throw error;
    const scene = new Scene(text, tokens, error);
    const habit = recogniseHabit(scene);
    if (fault) {
      // A closing brace is often stray because the opening one was forgotten, and the match stops where it was.
      const lacksOpener = scene.expectsBody
        ? !habit || startsLine(scene.found) || scene.previous.kind === "else"
        : !habit && scene.opener >= 0;
      return { findings: [lacksOpener && !CLOSERS.has(scene.found.kind) ? explainMismatch(scene) : fault], body };
    }
    return { findings: [habit ?? explainMismatch(scene)], isRepairable: habit?.edits !== undefined, body };
  }
}

/** All that can be reported about a stretch of the text, given the first attempt at it. */
export function allFindings<T extends object>(
  text: string,
  { start, end }: Span,
  first: Attempt<T>,
  goal: Goal<T>,
): Finding[] {
  const ledger = new Ledger(text.slice(0, end));
  const rounds = Math.min(MAX_REPAIRS, REPAIR_BUDGET / (end - start));
  let latest = first;
  for (let round = 1; latest.isRepairable && round < rounds; round++) {
    ledger.add(latest.findings);
    const tokens = scan(ledger.text, start);
    latest = tokens.length > 0 ? attempt(ledger.text, tokens, goal) : { findings: [] };
  }
  // `null` and `number` are the checker's to report, but it won't see this text, and one round should mend it.
  const { tree } = latest;
  const typeNames = tree ? foreignTypeNames(tree).filter(({ span }) => ledger.hasFindingOnLineOf(span)) : [];
  ledger.add([...latest.findings, ...typeNames, ...(tree ? nullNames(tree).slice(0, MAX_FINDINGS) : [])]);
  return ledger.findings();
}
