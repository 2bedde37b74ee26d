// Building blocks for guesses, which are typed expressions so that they can be run, proved and printed like any clause.
import * as build from "../../tree/build.ts";
import type { BinaryOperator, Expr, ExprOf, Local, Pattern } from "../../tree/expr.ts";
import { printExpr } from "../../tree/print.ts";
import { boundLocals, freeLocals, rewriteExpr } from "../../tree/rewrite.ts";
import { INT, listOf, STRING, type Type } from "../../tree/types.ts";
import { nodesOf } from "../../tree/walk.ts";
import { isCollection } from "../theory/theory.ts";

const keys = new WeakMap<Expr, string>();

/** The same for expressions that differ at most in the names of the variables that they bind. */
export function keyOf(expr: Expr): string {
  const known = keys.get(expr);
  if (known !== undefined) return known;
  const bound = boundLocals(expr).map(({ id }) => id);
  const nameOf = ({ id }: Local) => (bound.includes(id) ? `b${bound.indexOf(id)}` : `v${id}`.replace("-", "_"));
  const key = printExpr(expr, (id, variant) => variant ?? id, nameOf);
  keys.set(expr, key);
  return key;
}

/** As `keyOf`, and the same for a comparison written the other way round. */
export function relationKey(expr: Expr): string {
  if (expr.kind !== "binary" || !/^([<>]=?|==)$/.test(expr.operator)) return keyOf(expr);
  const sides = [keyOf(expr.left), keyOf(expr.right)];
  const ordered = expr.operator === "==" ? sides.sort() : expr.operator.startsWith(">") ? sides.reverse() : sides;
  return ordered.join(` ${expr.operator.replace(">", "<")} `);
}

export function firstOfEach<T>(items: T[], keyFor: (item: T) => string): T[] {
  const firsts = new Map<string, T>();
  for (const item of items) {
    const key = keyFor(item);
    if (!firsts.has(key)) firsts.set(key, item);
  }
  return [...firsts.values()];
}

export const unique = (exprs: Expr[]): Expr[] => firstOfEach(exprs, keyOf);

export const expressionsIn = (root: Expr): Expr[] => nodesOf(root).filter((node) => "type" in node);

/** Pure, and with no loop, assignment or way out: it can stand in a clause. */
export function isClauseLike(expr: Expr): boolean {
  return nodesOf(expr).every((node) => {
    if (node.kind === "call") return node.effects.length + node.errors.length === 0;
    if (node.kind === "apply")
      return (
        node.callee.type.kind === "function" && node.callee.type.effects.length + node.callee.type.errors.length === 0
      );
    return !/^(while|for[RE].*|assign|assert|mutate|try|throw|return|break|continue|unreachable|handle|scope|spawn|await|hole|invalid)$/.test(
      node.kind,
    );
  });
}

const OPPOSITES: Partial<Record<BinaryOperator, BinaryOperator>> = {
  "==": "!=",
  "!=": "==",
  "<": ">=",
  "<=": ">",
  ">": "<=",
  ">=": "<",
};

export function negated(expr: Expr): Expr {
  if (expr.kind === "bool") return build.bool(!expr.value);
  if (expr.kind === "unary" && expr.operator === "!") return expr.operand;
  if (expr.kind === "exists") return { ...expr, kind: "forall", body: negated(expr.body) };
  if (expr.kind !== "binary") return build.not(expr);
  if (expr.operator === "||") return build.binary("&&", negated(expr.left), negated(expr.right));
  const opposite = OPPOSITES[expr.operator];
  // With NaN, `!(a < b)` isn't `a >= b`.
  const isExact = expr.operator === "==" || expr.operator === "!=" || !/float|parameter/.test(expr.left.type.kind);
  return opposite && isExact ? { ...expr, operator: opposite } : build.not(expr);
}

export const isNonlinear = (expr: Expr): boolean =>
  expr.kind === "binary" &&
  /^[*/%]$/.test(expr.operator) &&
  [expr.left, expr.right].every((side) => freeLocals(side).length > 0);

/** Anything beyond linear facts about Ints and lengths slows every query down, true or not. */
export const isCostly = (guess: Expr): boolean =>
  expressionsIn(guess).some(
    (expr) => "source" in expr || isNonlinear(expr) || (expr.kind === "call" && !/\.len$/.test(expr.callee)),
  );

/** A comparison of something with itself. */
export const isTrivial = (expr: Expr): boolean =>
  expr.kind === "binary" &&
  ((expr.operator === "==>" && isTrivial(expr.right)) ||
    (expr.type.kind === "bool" && keyOf(expr.left) === keyOf(expr.right)));

export function provided(conditions: Expr[], body: Expr): Expr {
  if (conditions.length === 0) return body;
  return build.binary(
    "==>",
    conditions.reduce((all, condition) => build.binary("&&", all, condition)),
    body,
  );
}

export function plus(expr: Expr, amount: number | bigint): Expr {
  const offset = BigInt(amount);
  if (expr.kind === "int") return build.int(expr.value + offset);
  if (expr.kind === "binary" && expr.right.kind === "int" && (expr.operator === "+" || expr.operator === "-")) {
    return plus(expr.left, offset + (expr.operator === "+" ? expr.right.value : -expr.right.value));
  }
  if (offset === 0n) return expr;
  return offset > 0n ? build.binary("+", expr, build.int(offset)) : build.binary("-", expr, build.int(-offset));
}

export function minus(left: Expr, right: Expr): Expr {
  if (right.kind === "int") return plus(left, -right.value);
  return left.kind === "int" && left.value === 0n
    ? { kind: "unary", operator: "-", operand: right, type: right.type, span: right.span }
    : build.binary("-", left, right);
}

/** A call of a list's, string's, set's or map's library function on `target`. */
export function method(name: string, target: Expr, args: Expr[], result: Type): Expr {
  const { type } = target;
  const typeArgs = type.kind === "map" ? [type.key, type.value] : "item" in type ? [type.item] : [];
  return build.call(`@${type.kind}.${name}`, [target, ...args], result, typeArgs);
}

export const lengthOf = (collection: Expr): Expr => method("len", collection, [], INT);

const QUEUES = new Map([
  ["@heap.Heap", "@heap.len"],
  ["@deque.Deque", "@deque.len"],
]);

/** The length of whatever has one. */
export function sizeIn(value: Expr): Expr[] {
  const { type } = value;
  const queueLength = type.kind === "named" && QUEUES.get(type.id);
  if (queueLength) return [build.call(queueLength, [value], INT, type.args)];
  return isCollection(type) ? [lengthOf(value)] : [];
}

/** A set or map as the list that a loop goes through; a list or string as it is. */
export function inOrder(collection: Expr): Expr {
  const { type } = collection;
  if (type.kind === "set") return method("to_list", collection, [], listOf(type.item));
  if (type.kind !== "map") return collection;
  return method("entries", collection, [], listOf({ kind: "tuple", items: [type.key, type.value] }));
}

/** The item that a loop over `source` has at `index`. */
export function itemAt(source: Expr, index: Expr): Expr {
  const [first, second] = source.kind === "call" ? source.args : [];
  const callee = source.kind === "call" ? source.callee : undefined;
  if (first && callee === "@list.enumerate") return build.tuple([index, itemAt(first, index)]);
  if (first && second && callee === "@list.zip") return build.tuple([itemAt(first, index), itemAt(second, index)]);
  if (first && callee === "@string.chars") return itemAt(first, index);
  if (source.type.kind === "map") {
    const key = build.index(method("keys", source, [], listOf(source.type.key)), index, source.type.key);
    return build.tuple([key, build.index(source, key, source.type.value)]);
  }
  const list = inOrder(source);
  return build.index(list, index, list.type.kind === "list" ? list.type.item : STRING);
}

/** What each variable of a pattern stands for, where the pattern is made of names and tuples. */
export function bindingsOf(pattern: Pattern, value: Expr): [Local, Expr][] {
  if (pattern.kind === "bind") return [[pattern.local, value]];
  if (pattern.kind !== "tuple" || value.type.kind !== "tuple") return [];
  return value.type.items.flatMap((type, position) =>
    bindingsOf(
      pattern.items[position] ?? { kind: "wildcard" },
      projected({ kind: "item", target: value, position, type, span: value.span }),
    ),
  );
}

/** Puts values in for variables, and takes the part out of a value that is built right there. */
export function substituted(root: Expr, values: ReadonlyMap<number, Expr>): Expr {
  return rewriteExpr(root, {
    expr: (expr, inside) => (expr.kind === "local" ? values.get(expr.local.id) : projected(inside())),
  });
}

function projected(expr: Expr): Expr {
  if (expr.kind === "binary" && expr.type.kind === "int") return plus(expr, 0);
  if (expr.kind === "item" && expr.target.kind === "tuple") return expr.target.items[expr.position] ?? expr;
  if (expr.kind === "unwrap" && expr.value.kind === "some") return expr.value.value;
  if (expr.kind === "block") return inlined(expr);
  if (expr.kind === "binary" && /^[=!]=$/.test(expr.operator) && expr.right.kind === "none") {
    const isKnown = expr.left.kind === "none" || expr.left.kind === "some";
    return isKnown ? build.bool((expr.left.kind === "none") === (expr.operator === "==")) : expr;
  }
  if (expr.kind !== "field" || !("fields" in expr.target)) return expr;
  return expr.target.fields.find(({ name }) => name === expr.name)?.value ?? expr;
}

/** A block of `let`s, as a comparison chain is, as one expression. */
function inlined(block: ExprOf<"block">): Expr {
  const values = new Map<number, Expr>();
  for (const statement of block.statements) {
    if (statement.kind !== "let" || statement.pattern.kind !== "bind" || statement.pattern.local.mutable) return block;
    values.set(statement.pattern.local.id, substituted(statement.value, values));
  }
  return block.result ? substituted(block.result, values) : block;
}

/** Makes the variables that guesses bind. Their ids are negative, so no program has them. */
export class Binders {
  private count = 0;

  fresh(name: string, type: Type): Local {
    return { id: -++this.count, name, type, mutable: false };
  }

  /** With new variables for those that it binds, named so that they hide none of `taken` and none of each other. */
  renamed(expr: Expr, taken: string[] = []): Expr {
    const names = new Set(taken);
    const renamed = new Map<number, Local>();
    for (const { id, name, type } of boundLocals(expr)) {
      const options = [name, ...(type.kind === "int" ? ["k", "j", "m", "p"] : ["x", "y", "item"])];
      const free = options.find((option) => !names.has(option)) ?? `${name}_${names.size}`;
      names.add(free);
      renamed.set(id, this.fresh(free, type));
    }
    return renamed.size === 0 ? expr : rewriteExpr(expr, { local: (local) => renamed.get(local.id) ?? local });
  }
}
