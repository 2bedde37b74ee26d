// Gives a flat chain of operands and operators its tree. It keeps its own stack, so that no chain is too long for it.
import type { BinaryOperator, ComparisonOperator, Expr } from "../ast.ts";
import { between, type Token } from "../tokens.ts";

const COMPARISONS = "== != < <= > >=";
const LOOSEST_FIRST = ["==>", "||", "&&", COMPARISONS, "|>", "??", ".. ..=", "+ -", "* / %"];
const LEVELS = new Map(LOOSEST_FIRST.flatMap((level, rank) => level.split(" ").map((operator) => [operator, rank])));
const COMPARISON = LOOSEST_FIRST.indexOf(COMPARISONS);

/** Higher binds tighter; -1 for what is no binary operator. */
export const precedenceOf = (operator: string): number => LEVELS.get(operator) ?? -1;

function combine(left: Expr, token: Token, right: Expr): Expr {
  const operatorSpan = between(token, token);
  const span = between(left.span, right.span);
  if (precedenceOf(token.kind) !== COMPARISON) {
    return { kind: "binary", operator: token.kind as BinaryOperator, operatorSpan, left, right, span };
  }
  const link = { operator: token.kind as ComparisonOperator, operatorSpan, operand: right };
  // One in parentheses is a `group`, so this one belongs to the same chain.
  if (left.kind !== "comparison") return { kind: "comparison", first: left, links: [link], span };
  left.links.push(link);
  left.span = span;
  return left;
}

export function applyPrecedence(first: Expr, links: { operator: Token; operand: Expr }[]): Expr {
  const waiting: { left: Expr; operator: Token }[] = [];
  let current = first;
  const reduceFrom = (level: number) => {
    for (let top = waiting.at(-1); top && precedenceOf(top.operator.kind) >= level; top = waiting.at(-1)) {
      current = combine(top.left, top.operator, current);
      waiting.pop();
    }
  };
  for (const { operator, operand } of links) {
    const groupsRight = operator.kind === "==>" || operator.kind === "??";
    reduceFrom(precedenceOf(operator.kind) + (groupsRight ? 1 : 0));
    waiting.push({ left: current, operator });
    current = operand;
  }
  reduceFrom(0);
  return current;
}
