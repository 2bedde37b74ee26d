// Reads an argument back from a solver's model, as a literal.
//
// A model of the axioms says nothing of items that no term mentions. So each argument is first given a bounded shape:
// its collections get a largest size, and each of their items is named, which also makes the solver apply every
// quantified `requires` to it.
import { generateValue, Random } from "../../inputs/index.ts";
import * as build from "../../tree/build.ts";
import type { Expr } from "../../tree/expr.ts";
import { listOf, type Type } from "../../tree/types.ts";
import { FALSE, int, le, lt } from "../smt/logic.ts";
import { integerIn, type SExpr } from "../smt/sexpr.ts";
import { BoolSort, type Term } from "../smt/term.ts";
import type { Execution } from "../symbolic/execution.ts";
import { real } from "../symbolic/values.ts";
import type { Shape } from "../theory/sorts.ts";

type Model = (term: Term) => SExpr | undefined;
export type Reader = (model: Model) => Expr | undefined;

const DEEPEST = 4;
const INNER_SIZE = 2;
const MOST_TERMS = 400;

export class Shapes {
  /** What the readers will ask the model for. */
  readonly terms: Term[] = [];

  constructor(private readonly run: Execution) {}

  of(type: Type, value: Term, size: number, depth = 0): Reader {
    const { run } = this;
    if (depth > DEEPEST + 2 || this.terms.length > MOST_TERMS) {
      run.assume(FALSE);
      return () => undefined;
    }
    real(run, type, value);
    switch (type.kind) {
      case "int":
        return this.scalar(value, (answer) => build.int(integerIn(answer) ?? 0n));
      case "duration":
        return this.scalar(value, (answer) => build.duration(integerIn(answer) ?? 0n));
      case "datetime":
        return this.scalar(value, (answer) => build.datetime(integerIn(answer) ?? 0n));
      case "bool":
        return this.scalar(value, (answer) => build.bool(answer === "true"));
      case "float":
        return this.scalar(value, (answer) => build.float(floatIn(answer)));
      case "string": {
        const codes = this.items(type, value, size, (code) =>
          this.scalar(code, (answer) => build.string(characterOf(answer))),
        );
        return (model) =>
          build.string(
            codes(model)
              .map((part) => (part.kind === "string" ? part.value : ""))
              .join(""),
          );
      }
      case "list": {
        const items = this.items(type, value, size, (item) =>
          this.of(type.item, item, Math.min(size, INNER_SIZE), depth + 1),
        );
        return (model) => build.list(type.item, items(model));
      }
      case "set":
      case "map":
        return this.table(type, value, size, depth);
      default: {
        const shapes = run.theory.sorts.shapes(type);
        if (shapes.length > 0) return this.data(type, shapes, value, size, depth);
        return () => generateValue(run.setting.program, type, new Random(size), 1);
      }
    }
  }

  private name(term: Term): void {
    this.terms.push(term);
    this.run.assume(this.run.theory.fun("named", [term.sort], BoolSort)(term));
  }

  private scalar(term: Term, read: (answer: SExpr | undefined) => Expr): Reader {
    this.name(term);
    return (model) => read(model(term));
  }

  /** `reader` is made under `condition`, and is only used in a model where that holds. */
  private when(condition: Term, make: () => Reader): Reader {
    let reader: Reader = () => undefined;
    this.run.aside(condition, () => {
      reader = make();
    });
    return reader;
  }

  private items(type: Type, value: Term, size: number, shape: (item: Term) => Reader): (model: Model) => Expr[] {
    const list = this.run.theory.sequence(type);
    const length = list.lengthOf(value);
    this.run.assume(le(length, int(size)));
    this.name(length);
    const readers = Array.from({ length: size }, (_, index) =>
      this.when(lt(int(index), length), () => shape(list.itemOf(value, int(index)))),
    );
    return (model) => readers.slice(0, Number(integerIn(model(length)) ?? 0n)).flatMap((read) => read(model) ?? []);
  }

  private table(type: Type, value: Term, size: number, depth: number): Reader {
    const { keys, get } = this.run.theory.table(type);
    const keyType = type.kind === "map" ? type.key : "item" in type ? type.item : type;
    const inner = Math.min(size, INNER_SIZE);
    const entries = this.items(listOf(keyType), keys(value), size, (key) => {
      const parts = [
        this.of(keyType, key, inner, depth + 1),
        ...(type.kind === "map" ? [this.of(type.value, get(value, key), inner, depth + 1)] : []),
      ];
      return (model) => build.tuple(parts.flatMap((read) => read(model) ?? []));
    });
    return (model) => {
      const pairs = entries(model).map((entry) => (entry.kind === "tuple" ? entry.items : []));
      if (type.kind !== "map") return build.set(keyType, pairs.flat());
      return build.map(
        type.key,
        type.value,
        pairs.flatMap(([key, item]) => (key && item ? [{ key, value: item }] : [])),
      );
    };
  }

  private data(type: Type, shapes: Shape[], value: Term, size: number, depth: number): Reader {
    const { sorts } = this.run.theory;
    const deeper = sorts.isRecursive(type) ? depth + Math.ceil(DEEPEST / Math.max(size, 1)) : depth;
    const options = shapes.map((shape) => {
      this.name(shape.fits(value));
      const read = this.when(shape.fits(value), () => {
        const fields = shape.fields.map((field) => this.of(field.type, field.of(value), size, deeper));
        return (model) => {
          const parts = fields.flatMap((field) => field(model) ?? []);
          return parts.length === fields.length ? literalOf(type, shape, parts) : undefined;
        };
      });
      return { fits: shape.fits(value), read };
    });
    return (model) => options.find(({ fits }) => model(fits) === "true")?.read(model);
  }
}

function literalOf(type: Type, { name, fields }: Shape, parts: Expr[]): Expr {
  if (type.kind === "unit") return build.unit();
  if (type.kind === "tuple") return build.tuple(parts);
  if (type.kind === "optional") return parts[0] ? build.some(parts[0]) : build.none(type.inner);
  if (name) return build.variant(type, name, parts);
  return build.struct(
    type,
    parts.map((value, at) => ({ name: fields[at]?.name ?? "", value })),
  );
}

function characterOf(answer: SExpr | undefined): string {
  const code = Number(integerIn(answer) ?? -1n);
  return code < 0 || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff) ? "a" : String.fromCodePoint(code);
}

function floatIn(answer: SExpr | undefined): number {
  const [head, ...parts] = Array.isArray(answer) ? answer.map(String) : [];
  if (head !== "fp")
    return parts[0] === "NaN" ? Number.NaN : parts[0]?.endsWith("oo") ? Number(`${parts[0][0]}Infinity`) : 0;
  const bitsOf = (part: string) =>
    part.startsWith("#x")
      ? BigInt(`0x${part.slice(2)}`)
          .toString(2)
          .padStart(4 * (part.length - 2), "0")
      : part.slice(2);
  const view = new DataView(new ArrayBuffer(8));
  view.setBigUint64(0, BigInt(`0b${parts.map(bitsOf).join("")}`));
  return view.getFloat64(0);
}
