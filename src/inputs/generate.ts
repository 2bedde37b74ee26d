// Makes values of a type.
//
// Bugs live where values meet: an index at a length, two equal arguments, a number beside a constant of the code. So
// a generator remembers the constants that it was given and each value that it has made, and often picks from those.
import { HEAP } from "../runtime/queues.ts";
import * as build from "../tree/build.ts";
import type { Expr, Local } from "../tree/expr.ts";
import { fieldsOf, type Program, variantsOf } from "../tree/program.ts";
import { type FunctionType, innerTypes, type Type, typeKey } from "../tree/types.ts";
import { compareValues, keyOf, lengthOf } from "./parts.ts";
import type { Random } from "./random.ts";
import { randomFloat, randomInt, randomText } from "./scalars.ts";

export interface Hints {
  /** Literals that are worth trying, with their neighbours. */
  constants?: readonly Expr[];
  /** Makes a struct meet its invariants, where it can. */
  mend?(struct: Expr): Expr;
}

/** Undefined for a type that has no literal, such as a task. */
export function generateValue(program: Program, type: Type, random: Random, size: number, hints: Hints = {}) {
  return new ValueMaker(program, random, hints).make(type, size);
}

/** No literal is nested deeper; that also ends the attempt on a type that has no finite value. */
const MAX_DEPTH = 12;

/** Makes values that are related to each other, as the arguments of one call should be. */
export class ValueMaker {
  private readonly made = new Map<string, Expr[]>();
  private readonly lengths: number[] = [];
  /** Habits that hold for all of its values, since a precondition usually asks the same of all. */
  private readonly isSorted: boolean;
  private readonly lowest: bigint | undefined;
  private depth = 0;
  private nextLocal = -1;

  constructor(
    private readonly program: Program,
    private readonly random: Random,
    private readonly hints: Hints,
  ) {
    this.isSorted = random.chance(0.25);
    this.lowest = random.pick([undefined, undefined, undefined, 0n, 1n]);
  }

  remember(value: Expr): void {
    const key = typeKey(value.type);
    const known = this.made.get(key);
    if (known) known.push(value);
    else this.made.set(key, [value]);
    const length = lengthOf(value);
    if (length !== undefined) this.lengths.push(length);
  }

  make(type: Type, size: number): Expr | undefined {
    if (this.depth >= MAX_DEPTH) return undefined;
    const mayRepeat = this.depth <= 1 || innerTypes(type).length + variantsOf(this.program, type).length === 0;
    const repeated = mayRepeat && this.random.chance(0.15) && this.random.pick(this.made.get(typeKey(type)) ?? []);
    if (repeated) return repeated;
    this.depth++;
    const value = this.fresh(type, size);
    this.depth--;
    if (value) this.remember(value);
    return value;
  }

  private fresh(type: Type, size: number): Expr | undefined {
    switch (type.kind) {
      case "int":
        return build.int(this.int(size));
      case "float": {
        const constant = this.constant("float");
        if (constant) return build.float(constant.value + this.random.pick([0, 0, 0.5, -0.5]));
        const value = randomFloat(this.random, size);
        return build.float(this.lowest === undefined ? value : Math.abs(value));
      }
      case "bool":
        return build.bool(this.random.chance(0.5));
      case "unit":
        return build.unit();
      case "string":
        return build.string(this.text(size));
      case "duration":
      case "datetime": {
        const ms = this.int(size) * this.random.pick([1n, 1n, 1000n, 60_000n, 86_400_000n]);
        return type.kind === "duration" ? build.duration(ms) : build.datetime(ms);
      }
      case "optional": {
        const inner = this.random.chance(0.3) ? undefined : this.make(type.inner, this.smaller(type.inner, size));
        return inner && (size > 0 || type.inner.kind !== "named") ? build.some(inner) : build.none(type.inner);
      }
      case "list":
        return build.list(type.item, this.arranged(this.items(type.item, size)));
      case "set":
        return build.set(type.item, distinct(this.items(type.item, size)));
      case "map": {
        const entries = distinct(this.items(type.key, size)).flatMap((key) => {
          const value = this.make(type.value, this.smaller(type.value, size));
          return value ? [{ key, value }] : [];
        });
        return build.map(type.key, type.value, entries);
      }
      case "tuple": {
        const items = this.each(type.items, size);
        return items && build.tuple(items);
      }
      case "record":
      case "named":
        return variantsOf(this.program, type).length > 0 ? this.variant(type, size) : this.struct(type, size);
      case "function":
        return this.lambda(type, size);
      default:
        return undefined;
    }
  }

  private constant<Kind extends "int" | "float" | "string">(kind: Kind) {
    if (!this.random.chance(0.2)) return undefined;
    return this.random.pick((this.hints.constants ?? []).filter((it): it is Expr & { kind: Kind } => it.kind === kind));
  }

  private int(size: number): bigint {
    const { random, lowest } = this;
    const constant = this.constant("int");
    if (constant) return constant.value + random.pick([0n, 0n, 1n, -1n]);
    const length = this.depth <= 2 && random.chance(0.35) ? random.pick(this.lengths) : undefined;
    if (length !== undefined)
      return BigInt(random.pick([length, length - 1, random.below(length), random.below(length)]));
    const value = randomInt(random, size);
    return lowest !== undefined && value < lowest ? lowest - value : value;
  }

  private text(size: number): string {
    const { random } = this;
    const constant = this.constant("string")?.value;
    if (constant === undefined) return randomText(random, size, this.length(size));
    const padding = () => (random.chance(0.4) ? randomText(random, 2) : "");
    return padding() + constant + padding() + (random.chance(0.2) ? constant : "");
  }

  private length(size: number): number {
    const same = size > 0 && this.random.chance(0.3) ? this.random.pick(this.lengths) : undefined;
    return same !== undefined && same <= 2 * size ? same : this.random.between(0, size);
  }

  /** Whatever can hold more values gets less room at each level, so that a value stays small as a whole. */
  private smaller(type: Type, size: number): number {
    return type.kind === "named" || innerTypes(type).length > 0 ? Math.floor(size * 0.6) : size;
  }

  private items(type: Type, size: number): Expr[] {
    return Array.from({ length: this.length(size) }).flatMap(() => this.make(type, this.smaller(type, size)) ?? []);
  }

  private arranged(items: Expr[]): Expr[] {
    if (!this.isSorted) return items;
    const sorted = this.random.chance(0.5) ? distinct(items) : items.toSorted(compareValues);
    return this.random.chance(0.15) ? sorted.reverse() : sorted;
  }

  private each(types: Type[], size: number): Expr[] | undefined {
    const values: Expr[] = [];
    for (const type of types) {
      const value = this.make(type, size);
      if (!value) return undefined;
      values.push(value);
    }
    return values;
  }

  private struct(type: Type, size: number): Expr | undefined {
    const definition = type.kind === "named" ? this.program.get(type.id) : undefined;
    if (type.kind === "named" && definition?.kind !== "struct") return undefined;
    const fields = [];
    for (const { name, type: fieldType } of fieldsOf(this.program, type)) {
      const value = this.make(fieldType, size);
      if (!value) return undefined;
      const isHeap = definition?.id === HEAP.id && value.kind === "list";
      fields.push({ name, value: isHeap ? { ...value, items: value.items.toSorted(compareValues) } : value });
    }
    const value = build.struct(type, fields);
    return this.hints.mend?.(value) ?? value;
  }

  private variant(type: Type, size: number): Expr | undefined {
    const variants = variantsOf(this.program, type);
    const nesting = (fields: Type[]) => fields.filter((field) => mentionsNamed(field)).length;
    const least = Math.min(...variants.map(({ fields }) => nesting(fields)));
    const flat = variants.filter(({ fields }) => nesting(fields) === least);
    const nested = variants.filter((variant) => !flat.includes(variant));
    const chosen = this.random.pick(
      size === 0 ? flat : nested.length > 0 && this.random.chance(0.5) ? nested : variants,
    );
    if (!chosen) return undefined;
    const branches = nesting(chosen.fields);
    const args = this.each(chosen.fields, branches === 0 ? size : Math.max(0, Math.ceil((size - 1) / branches)));
    return args && build.variant(type, chosen.name, args);
  }

  /** Gives a constant, an argument, or something simple of one. It is pure, and never faults. */
  private lambda(type: FunctionType, size: number): Expr | undefined {
    const { random } = this;
    const params = type.params.map(
      (param, at): Local => ({ id: this.nextLocal--, name: "xyz"[at] ?? `x${at}`, type: param, mutable: false }),
    );
    const result = () => this.make(type.result, Math.min(size, 3));
    const same = params.filter((param) => typeKey(param.type) === typeKey(type.result)).map(build.local);
    const ints = params.filter((param) => param.type.kind === "int").map(build.local);
    const [number, other = build.int(random.between(1, 3))] = ints;
    const [constant, alternative] = [result(), result()];
    const bodies = constant ? [constant, ...same] : same;
    if (number) {
      const test = build.binary(random.pick(["<", ">", "==", "<="]), number, other);
      if (type.result.kind === "int") bodies.push(build.binary(random.pick(["+", "-", "*"]), number, other));
      if (type.result.kind === "bool") bodies.push(test, test);
      else if (constant && alternative) bodies.push(build.conditional(test, constant, alternative));
    }
    const body = random.pick(bodies);
    return body && { ...build.lambda(params, body), type };
  }
}

const mentionsNamed = (type: Type): boolean => type.kind === "named" || innerTypes(type).some(mentionsNamed);

/** In ascending order. */
function distinct(items: Expr[]): Expr[] {
  return [...new Map(items.map((item) => [keyOf(item), item])).values()].sort(compareValues);
}
