// Bottom-up enumeration. A bank holds, for each type and cost, the terms that behave differently on its points: a new
// term is an operation on cheaper ones, and is dropped if an older one has the same value at every point. A shelf is
// filled only when something asks for it, so types that lead nowhere cost nothing.
//
// A lambda's body comes from an inner bank, whose points are the outer ones with likely values for the parameters.
import type { Value } from "../../runtime/values.ts";
import * as build from "../../tree/build.ts";
import type { Local } from "../../tree/expr.ts";
import { type FunctionType, type Type, typeKey } from "../../tree/types.ts";
import type { Grammar } from "./grammar/grammar.ts";
import { nameFor } from "./grammar/naming.ts";
import { innerPoints } from "./inner-points.ts";
import type { Env } from "./stage.ts";
import { bitOf, closureOf, type Operation, type Term, valueAt } from "./term.ts";
import { FAULT, Failure, fingerprintOf, type Outcome } from "./values.ts";

/** A set of points is a bit mask. */
export const MOST_POINTS = 30;
/** Of the lists whose items a lambda's body is tried on. */
const DEAREST_SOURCE = 9;

interface Shelf {
  /** By cost. */
  levels: Term[][];
  make(cost: number): Term[];
}

type Visit = (operation: Operation, args: readonly Term[]) => void;

export class Bank {
  private readonly shelves = new Map<string, Shelf>();
  private readonly shelvesByType = new WeakMap<Type, Shelf>();
  private readonly operations = new Map<string, Operation[]>();
  private readonly inners = new Map<string, Bank>();
  private readonly atoms: ReturnType<Grammar["atomsOver"]>;
  private plain: Bank | undefined;

  constructor(
    readonly grammar: Grammar,
    readonly variables: Local[],
    readonly points: Env[],
    /** It makes the bodies of lambdas, and those have none of their own. */
    private readonly isInner = false,
  ) {
    this.atoms = grammar.atomsOver(variables);
  }

  /** The terms of just this cost that behave unlike any cheaper one. */
  terms(type: Type, cost: number): Term[] {
    const { levels, make } = this.shelvesByType.get(type) ?? this.shelfOf(type);
    while (levels.length <= cost) levels.push(make(levels.length));
    return levels[cost] ?? [];
  }

  /** Every way to make a term of this cost from stored ones, without evaluating or storing any. */
  each(type: Type, cost: number, visit: Visit): void {
    for (const operation of this.operationsFor(type)) {
      if (operation.params.length === 0) {
        if (operation.cost === cost) visit(operation, []);
      } else
        for (const costs of sharesOf(cost - operation.cost, operation.params.length))
          this.combine(operation, costs, visit);
    }
  }

  /** The cheapest lists of a type that need no lambda. */
  plainLists(type: Type): Term[] {
    this.plain ??= this.isInner ? this : new Bank(this.grammar, this.variables, this.points, true);
    const lists: Term[] = [];
    for (let cost = 1; cost <= DEAREST_SOURCE && lists.length < 4; cost++) {
      lists.push(...this.plain.terms(type, cost).filter(({ uses }) => uses !== 0));
    }
    return lists;
  }

  termOf(operation: Operation, args: readonly Term[], values: Outcome[] = this.valuesOf(operation, args)): Term {
    let { cost, uses = 0 } = operation;
    for (const arg of args) [cost, uses] = [cost + arg.cost, uses | arg.uses];
    return { operation, args: [...args], cost, uses, values };
  }

  private valuesOf(operation: Operation, args: readonly Term[]): Outcome[] {
    const { points, grammar } = this;
    const values = new Array<Outcome>(points.length);
    for (let at = 0; at < points.length; at++) {
      values[at] = valueAt(operation, args, at, points[at] as Env);
      grammar.stage.rest(2);
    }
    return values;
  }

  private operationsFor(type: Type): Operation[] {
    const key = typeKey(type);
    const known = this.operations.get(key);
    if (known) return known;
    const all = [...(this.atoms.get(key) ?? []), ...this.grammar.operationsFor(type)];
    const usable = all.filter(({ params }) => !this.isInner || params.every(({ kind }) => kind !== "function"));
    this.operations.set(key, usable);
    return usable;
  }

  private shelfOf(type: Type): Shelf {
    const key = typeKey(type);
    const shelf = this.shelves.get(key) ?? { levels: [[]], make: this.makerOf(type) };
    this.shelves.set(key, shelf);
    this.shelvesByType.set(type, shelf);
    return shelf;
  }

  private makerOf(type: Type): Shelf["make"] {
    if (type.kind === "function") return (cost) => this.lambdas(type, cost);
    const { meter } = this.grammar.stage;
    const seen = new Set([fingerprintOf(this.points.map(() => FAULT))]);
    return (cost) => {
      const terms: Term[] = [];
      if (meter.room <= 0) return terms;
      this.each(type, cost, (operation, args) => {
        if (meter.room <= 0) return meter.spend(1);
        meter.tried++;
        const values = this.valuesOf(operation, args);
        const before = seen.size;
        if (seen.add(fingerprintOf(values)).size === before) return;
        meter.room -= typeof values[0] === "object" ? 3 : 1;
        terms.push(this.termOf(operation, args, values));
      });
      return terms;
    };
  }

  private combine(operation: Operation, costs: number[], visit: Visit): void {
    const { params, isCommutative } = operation;
    const [first = 0, second = 0] = costs;
    if (isCommutative && first < second) return;
    // The dearest shelf last: if another is empty, it needn't be filled.
    const dearest = costs.indexOf(Math.max(...costs));
    const poolAt = (at: number) => this.terms(params[at] as Type, costs[at] ?? 0);
    for (let at = 0; at < costs.length; at++) if (at !== dearest && poolAt(at).length === 0) return;
    if (poolAt(dearest).length === 0) return;
    const pools = costs.map((_, at) => poolAt(at));
    const args: Term[] = [];
    const pick = (at: number, from: number, uses: number): void => {
      const pool = pools[at] as Term[];
      for (let index = from; index < pool.length; index++) {
        const term = pool[index] as Term;
        args[at] = term;
        if (at + 1 < pools.length) pick(at + 1, isCommutative && first === second ? index : 0, uses | term.uses);
        // An operation on constants alone only spells another constant, unless it wraps one.
        else if (uses | term.uses || operation.cost === 1) visit(operation, args);
      }
    };
    pick(0, 0, operation.uses ?? 0);
  }

  private lambdas(type: FunctionType, cost: number): Term[] {
    const inner = this.innerBank(type.params);
    const params = inner.variables.slice(this.variables.length);
    const own = params.reduce((bits, _, at) => bits | bitOf(this.variables.length + at), 0);
    const operation: Operation = {
      cost: 0,
      params: [type.result],
      isLambda: true,
      apply: () => FAULT,
      build: ([body = build.unit()]) => build.lambda(params, body),
    };
    return inner
      .terms(type.result, cost)
      .filter(({ uses, values }) => (uses & own) === own && !values.some((value) => value instanceof Failure))
      .map((body) => {
        const values: Value[] = this.points.map((env) => closureOf(body, env));
        return { operation, args: [body], cost, uses: body.uses & ~own, values };
      });
  }

  private innerBank(types: Type[]): Bank {
    const key = types.map(typeKey).join();
    const known = this.inners.get(key);
    if (known) return known;
    const { grammar, variables } = this;
    const params = types.map((type, at) =>
      grammar.stage.newLocal(at < types.length - 1 ? "acc" : nameFor(grammar.stage.program, type, variables), type),
    );
    const inner = new Bank(grammar, [...variables, ...params], innerPoints(this, types), true);
    this.inners.set(key, inner);
    return inner;
  }
}

const SHARES = new Map<number, number[][]>();

/** The ways to write `total` as `count` positive numbers. */
function sharesOf(total: number, count: number): number[][] {
  if (total < count) return [];
  if (count === 1) return [[total]];
  const key = total * 8 + count;
  const known = SHARES.get(key);
  if (known) return known;
  const shares = Array.from({ length: total - 1 }, (_, at) => total - 1 - at).flatMap((first) =>
    sharesOf(total - first, count - 1).map((rest) => [first, ...rest]),
  );
  SHARES.set(key, shares);
  return shares;
}
