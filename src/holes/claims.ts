// Conditions as a report words them: in the program's own text wherever that can stand alone.
import * as build from "../tree/build.ts";
import { conjunctsOf, isRepeatable, oppositeOf } from "../tree/conditions.ts";
import type { Expr, Local, Pattern } from "../tree/expr.ts";
import { freeLocals } from "../tree/names.ts";
import { LEVEL, LEVEL_OF } from "../tree/precedence.ts";
import { printExpr, printPattern, type Spell } from "../tree/print.ts";
import { type Definition, sourceOf } from "../tree/program.ts";
import { innerPatterns, localsOf } from "../tree/walk.ts";

export interface Claim {
  text: string;
  /** It holds only while these can be named and keep their values. */
  locals: Local[];
  /** What may be left of it when one of those is lost. */
  parts?: Claim[];
}

const LOOSE = new Set(["if", "match", "try", "handle", "block", "lambda", "forall", "exists", "scope", "spawn"]);

/** How tightly an expression's source binds. */
function levelOf(expr: Expr): number {
  if (expr.kind === "some" || (expr.kind === "unwrap" && expr.narrowed)) return levelOf(expr.value);
  if (expr.kind === "binary") return LEVEL_OF[expr.operator];
  if (expr.kind === "range") return LEVEL.range;
  return LOOSE.has(expr.kind) ? LEVEL.open : expr.kind === "unary" ? LEVEL.prefix : LEVEL.postfix;
}

export class Claims {
  constructor(
    private readonly definition: Definition,
    private readonly spell: Spell,
  ) {}

  /** On one line, in parentheses unless it binds as tightly as `needed`. */
  text(expr: Expr, needed: number = LEVEL.open): string {
    const source = sourceOf(this.definition, expr.span);
    const isTangled = source.includes("\n") && /\/[/*]|"""|\{/.test(source);
    const text = isTangled ? printExpr(expr, this.spell) : source.replace(/\s*\n\s*(\.)?/g, (_, dot) => dot ?? " ");
    return Math.min(levelOf(expr), text.includes("|>") ? LEVEL.pipe : LEVEL.postfix) < needed ? `(${text})` : text;
  }

  operand(expr: Expr): string {
    return this.text(expr, LEVEL.comparison + 1);
  }

  /** Nothing, unless each of `about` would give the same value again. */
  about(text: string, about: Expr[], locals: Local[] = []): Claim[] {
    return about.every(isRepeatable) ? [{ text, locals: [...about.flatMap(freeLocals), ...locals] }] : [];
  }

  holds(condition: Expr): Claim[] {
    if (condition.kind === "bool") return [];
    const conjuncts = conjunctsOf(condition);
    const parts = conjuncts.length > 1 ? conjuncts.flatMap((part) => this.printed(part)) : [];
    const [whole] = this.about(this.text(condition), [condition]);
    return whole ? [{ ...whole, parts }] : parts;
  }

  fails(condition: Expr): Claim[] {
    if (condition.kind === "bool") return [];
    if (condition.kind === "unary") return this.holds(condition.operand);
    if (condition.kind !== "binary") return this.about(`!${this.text(condition, LEVEL.prefix)}`, [condition]);
    const { operator, left, right } = condition;
    if (operator === "||") return [...this.fails(left), ...this.fails(right)];
    const opposite = oppositeOf(condition);
    if (!opposite) return this.about(`!(${this.text(condition)})`, [condition]);
    return this.about(`${this.operand(left)} ${opposite} ${this.operand(right)}`, [condition]);
  }

  /** `condition` with other text in the place of some variables. */
  printed(condition: Expr, replaced: ReadonlyMap<number, string> = new Map()): Claim[] {
    if (!isRepeatable(condition)) return [];
    const text = printExpr(condition, this.spell, (local) => replaced.get(local.id) ?? local.name);
    return [{ text, locals: freeLocals(condition).filter(({ id }) => !replaced.has(id)) }];
  }

  matches(subject: Expr, pattern: Pattern): Claim[] {
    if (pattern.kind === "wildcard") return [];
    const verb = isExpression(pattern) ? "==" : "matches";
    return this.about(
      `${this.operand(subject)} ${verb} ${this.pattern(subject, pattern)}`,
      [subject],
      localsOf(pattern),
    );
  }

  /** What is known once an arm has been passed over. */
  misses(subject: Expr, pattern: Pattern, guard: Expr | undefined): Claim[] {
    if (guard && pattern.kind === "wildcard") return this.fails(guard);
    if (guard) {
      if (pattern.kind !== "bind") return [];
      const [negation] = this.printed(
        build.not(guard),
        new Map([[pattern.local.id, this.text(subject, LEVEL.postfix)]]),
      );
      return negation ? this.about(negation.text, [subject], negation.locals) : [];
    }
    if (pattern.kind === "some" && ["bind", "wildcard"].includes(pattern.inner.kind))
      return this.matches(subject, { kind: "none" });
    const verb = isExpression(pattern) && localsOf(pattern).length === 0 ? "!=" : "does not match";
    return this.about(`${this.operand(subject)} ${verb} ${this.pattern(subject, pattern)}`, [subject]);
  }

  pattern(subject: Expr, pattern: Pattern): string {
    return printPattern(pattern, subject.type, this.spell);
  }
}

/** Written out, it is also an expression for the one value that it matches. */
export function isExpression(pattern: Pattern): boolean {
  if (["wildcard", "or", "fields"].includes(pattern.kind) || (pattern.kind === "list" && pattern.rest)) return false;
  return innerPatterns(pattern).every(isExpression);
}
