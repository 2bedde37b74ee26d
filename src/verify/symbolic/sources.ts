// What loops and quantifiers go through.
import type { Expr, ExprOf } from "../../tree/expr.ts";
import { INT, STRING, type Type } from "../../tree/types.ts";
import { changedLocals, type Node, nodesOf } from "../../tree/walk.ts";
import { add, and, implies, ONE, TRUE, within } from "../smt/logic.ts";
import { exists, forAll } from "../smt/quantifier.ts";
import { IntSort, type Sort, type Term } from "../smt/term.ts";
import { chainOf } from "../theory/chain.ts";
import { limitsIn, marksFor, slicesIn } from "../theory/marks.ts";
import { Unmodelled } from "../unmodelled.ts";
import type { Execution } from "./execution.ts";
import { bindPattern } from "./patterns.ts";
import { real } from "./values.ts";

/** The items of a collection, each found by a cursor: an index, or a key. */
export interface Source {
  itemType: Type;
  cursor: Sort;
  has(cursor: Term): Term;
  item(cursor: Term): Term;
}

export function sourceOf(run: Execution, type: Type, value: Term): Source {
  const { theory } = run;
  if (type.kind === "set" || type.kind === "map") {
    const { has, get, keyList } = theory.table(type);
    const base = { cursor: keyList.item, has: (key: Term) => has(value, key) };
    if (type.kind !== "map") return { ...base, itemType: type.item, item: (key) => real(run, type.item, key) };
    const itemType: Type = { kind: "tuple", items: [type.key, type.value] };
    const { make } = theory.sorts.shape(itemType);
    return { ...base, itemType, item: (key) => make(real(run, type.key, key), get(value, key)) };
  }
  const list = theory.sequence(type);
  const base = { cursor: IntSort, has: (index: Term) => list.hasIndex(value, index) };
  if (type.kind !== "list") return { ...base, itemType: STRING, item: (index) => list.of(list.at(value, index)) };
  return { ...base, itemType: type.item, item: (index) => real(run, type.item, list.at(value, index)) };
}

/** The cursor of the item that a loop reaches after `count` others. */
export function cursorAfter(run: Execution, type: Type, value: Term, count: Term): Term {
  if (type.kind !== "set" && type.kind !== "map") return count;
  const { keys, keyList } = run.theory.table(type);
  return keyList.at(keys(value), count);
}

/** The first number, and the one after the last. */
export function evaluateBounds(run: Execution, range: { from: Expr; to: Expr; inclusive: boolean }): [Term, Term] {
  const [from, to] = [run.evaluate(range.from), run.evaluate(range.to)];
  return [from, range.inclusive ? add(to, ONE) : to];
}

function evaluateSource(run: Execution, expr: Expr): Source {
  if (expr.kind !== "range") return sourceOf(run, run.typeOf(expr), run.evaluate(expr));
  const [from, end] = evaluateBounds(run, expr);
  return { itemType: INT, cursor: IntSort, has: (n) => within(from, n, end), item: (n) => n };
}

export function hasEffects(node: Node): boolean {
  const doer = node.kind === "apply" ? node.callee.type : node;
  return "effects" in doer && doer.effects.length > 0;
}

/** A run stops at the first item that decides, but the body has to be safe for every item. */
export function evaluateQuantifier(run: Execution, expr: ExprOf<"forall" | "exists">): Term {
  const source = evaluateSource(run, expr.source);
  const { throws, handled } = run.frame;
  const thrown = throws.length;
  const changes = handled.length > 0 && nodesOf(expr.body).some(hasEffects);
  if (changes || changedLocals(expr.body).some(({ id }) => run.state.values.has(id))) {
    throw new Unmodelled("a quantifier that can change a variable");
  }
  const [value = TRUE, lemma = TRUE] = run.forAll([source.cursor], ([cursor = TRUE]) => {
    const [exit] = run.attempt(source.has(cursor), () => {
      bindPattern(run, expr.pattern, source.itemType, source.item(cursor));
      return run.evaluate(expr.body);
    });
    if (throws.length > thrown) throw new Unmodelled("a quantifier that can throw");
    const holds = exit?.value ?? TRUE;
    const isRange = expr.source.kind === "range";
    const guard = and(source.has(cursor), marksFor(run.theory, cursor, holds, isRange));
    if (expr.kind === "exists") return [exists([cursor], guard, holds)];
    const all = forAll([cursor], implies(guard, holds));
    const chain = isRange ? chainOf(cursor, source.has(cursor), holds) : undefined;
    return [all, and(chain ? implies(all, chain) : TRUE, limitsIn(run.theory, cursor, holds))];
  });
  run.assume(and(lemma, slicesIn(run.theory, value)));
  return value;
}
