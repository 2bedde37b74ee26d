// Bounds on Ints, so that arithmetic that can't leave the safe integers is JavaScript's own.
//
// A variable has one range for its whole life, which covers all that is assigned to it. Ranges are grown until none
// changes, and a bound that keeps moving is given up. Counting is the exception: what only ever moves by one can't get
// further than `TICKS` from its start, and is still an eighth of the way to 2^53, which would take a processor a month.
import type { Expr, ExprOf, Local } from "../../../tree/expr.ts";
import { functionOf, type Program } from "../../../tree/program.ts";
import { type Node, nodesOf } from "../../../tree/walk.ts";

export interface Range {
  low: number;
  high: number;
}

const MAX = Number.MAX_SAFE_INTEGER;
const TICKS = 2 ** 50;
const GROWTHS = 4;
const ANY: Range = { low: -Infinity, high: Infinity };
const LENGTH: Range = { low: 0, high: 2 ** 31 - 1 };

/** A bound beyond the safe integers may be rounded, so it is moved outwards. */
const between = (low: number, high: number): Range => ({
  low: low < -MAX ? -Infinity : Math.min(low, MAX),
  high: high > MAX ? Infinity : Math.max(high, -MAX),
});
const hull = (a: Range, b: Range): Range => ({ low: Math.min(a.low, b.low), high: Math.max(a.high, b.high) });
const magnitude = ({ low, high }: Range): number => Math.max(-low, high);
const negated = ({ low, high }: Range): Range => ({ low: -high, high: -low });

export const isSafeRange = ({ low, high }: Range): boolean => low >= -MAX && high <= MAX;
export const isInt32 = (range: Range): boolean => magnitude(range) < 2 ** 31;
export const excludesZero = ({ low, high }: Range): boolean => low > 0 || high < 0;

function arithmetic(operator: string, a: Range, b: Range): Range {
  switch (operator) {
    case "+":
      return between(a.low + b.low, a.high + b.high);
    case "-":
      return arithmetic("+", a, negated(b));
    case "*": {
      const corners = [a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high].map((corner) => corner || 0);
      return between(Math.min(...corners), Math.max(...corners));
    }
    case "/": {
      if (b.low < 0) return between(-magnitude(a), magnitude(a));
      const least = Math.max(1, b.low);
      return between(Math.min(0, Math.trunc(a.low / least)), Math.max(0, Math.trunc(a.high / least)));
    }
    case "%": {
      const most = Math.max(0, magnitude(b) - 1);
      return between(a.low < 0 ? -most : 0, a.high > 0 ? most : 0);
    }
    default:
      return ANY;
  }
}

function ofNative(id: string, [a = ANY, b = ANY]: Range[]): Range {
  if (/\.(len|string_length|count|code_point)$/.test(id)) return LENGTH;
  if (id === "@int.abs") return between(0, magnitude(a));
  if (id === "@int.mod" && b.low > 0) return between(0, b.high - 1);
  if (id === "@int.bit_and" && (a.low >= 0 || b.low >= 0)) return between(0, b.low >= 0 ? b.high : a.high);
  if (id === "@any.min") return between(Math.min(a.low, b.low), Math.min(a.high, b.high));
  return id === "@any.max" ? between(Math.max(a.low, b.low), Math.max(a.high, b.high)) : ANY;
}

/** All that gives a variable its values. */
interface Sources {
  values: (() => Range)[];
  /** What `+=` and `-=` add to it, where that is a literal. */
  tick: Range;
  growths: number;
}

export class Ranges {
  private readonly locals = new Map<number, Range>();
  private readonly known = new Map<Expr, Range>();

  constructor(
    private readonly program: Program,
    roots: Node[],
  ) {
    const sources = this.sourcesIn(roots.flatMap(nodesOf));
    for (let changed = true; changed; ) {
      changed = false;
      for (const [id, source] of sources) changed = this.grow(id, source) || changed;
    }
    this.known.clear();
  }

  /** In the order of their declarations, so that a variable's first value reads only those that have a range. */
  private sourcesIn(nodes: Node[]): Map<number, Sources> {
    const sources = new Map<number, Sources>();
    const declare = (local: Local, value: () => Range) => {
      if (local.type.kind !== "int") return;
      if (!sources.has(local.id)) sources.set(local.id, { values: [], tick: { low: 0, high: 0 }, growths: 0 });
      sources.get(local.id)?.values.push(value);
    };
    for (const node of nodes) {
      if (node.kind === "let" && node.pattern.kind === "bind") declare(node.pattern.local, () => this.of(node.value));
      else if (node.kind === "forRange") declare(node.counter, () => this.ofCounter(node));
      else if (node.kind === "forEach") declare(node.counter, () => LENGTH);
      else if ((node.kind === "forall" || node.kind === "exists") && node.pattern.kind === "bind") {
        const { source } = node;
        if (source.kind === "range") declare(node.pattern.local, () => this.ofCounter(source));
      } else if (node.kind === "assign") {
        const source = sources.get(node.place.local.id);
        const tick = tickOf(node.place.local, node.value);
        if (source && tick !== undefined) source.tick = hull(source.tick, { low: tick, high: tick });
        else source?.values.push(() => this.of(node.value));
      }
    }
    return sources;
  }

  private grow(id: number, source: Sources): boolean {
    this.known.clear();
    const old = this.locals.get(id);
    const start = (old ? source.values : source.values.slice(0, 1)).map((value) => value()).reduce(hull);
    const next = hull(old ?? start, arithmetic("+", start, between(source.tick.low * TICKS, source.tick.high * TICKS)));
    if (old && next.low === old.low && next.high === old.high) return false;
    if (old && ++source.growths > GROWTHS) {
      if (next.low < old.low) next.low = -Infinity;
      if (next.high > old.high) next.high = Infinity;
    }
    this.locals.set(id, next);
    return true;
  }

  /** Also after the last round. */
  ofCounter({ from, to }: { from: Expr; to: Expr }): Range {
    const start = this.of(from);
    return between(start.low, Math.min(start.high + TICKS, Math.max(start.high, this.of(to).high + 1)));
  }

  of(expr: Expr): Range {
    if (expr.type.kind !== "int") return ANY;
    const range = this.known.get(expr) ?? this.compute(expr);
    this.known.set(expr, range);
    return range;
  }

  private compute(expr: Expr): Range {
    switch (expr.kind) {
      case "int":
        return between(Number(expr.value), Number(expr.value));
      case "local":
        return this.locals.get(expr.local.id) ?? ANY;
      case "unary":
        return negated(this.of(expr.operand));
      case "binary":
        return arithmetic(expr.operator, this.of(expr.left), this.of(expr.right));
      case "block":
        return expr.result ? this.of(expr.result) : ANY;
      case "if":
        return expr.otherwise ? hull(this.of(expr.body), this.of(expr.otherwise)) : ANY;
      case "call":
        return this.ofCall(expr);
      default:
        return ANY;
    }
  }

  private ofCall({ callee, args }: ExprOf<"call">): Range {
    const { role, body } = functionOf(this.program, callee);
    const literal = role === "constant" && body ? literalIn(body) : undefined;
    if (literal) return this.of(literal);
    const ranges = args.map((arg) => this.of(arg));
    return role === "native" ? ofNative(callee, ranges) : ANY;
  }
}

function tickOf(local: Local, value: Expr): number | undefined {
  if (value.kind !== "binary" || value.left.kind !== "local" || value.left.local.id !== local.id) return undefined;
  if (value.right.kind !== "int" || (value.operator !== "+" && value.operator !== "-")) return undefined;
  const tick = Number(value.operator === "+" ? value.right.value : -value.right.value);
  return Math.abs(tick) <= 4 ? tick : undefined;
}

/** The number, string or Bool that a constant's body is, if it is no more than that. */
export function literalIn(body: Expr): Expr | undefined {
  if (body.kind === "block" && body.statements.length === 0 && body.result) return literalIn(body.result);
  return ["int", "float", "bool", "string"].includes(body.kind) ? body : undefined;
}
