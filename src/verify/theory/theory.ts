// What each type's values mean to the solver. A type's functions and axioms are made when they are first asked for.
import { isQueue } from "../../runtime/queues.ts";
import type { ComparisonOperator } from "../../tree/expr.ts";
import type { Program } from "../../tree/program.ts";
import { type FunctionType, INT, listOf, STRING, type Type, UNIT } from "../../tree/types.ts";
import {
  add,
  and,
  ascending,
  eq,
  FALSE,
  implies,
  int,
  ite,
  le,
  lt,
  max,
  not,
  ONE,
  or,
  sub,
  TRUE,
  ZERO,
} from "../smt/logic.ts";
import { BoolSort, IntSort, type Sort, type Term } from "../smt/term.ts";
import { type Builder, Vocabulary } from "../smt/vocabulary.ts";
import { Division, floatAtMost, floatBefore, floatLess, Products } from "./numbers.ts";
import { defineDictionaryOrder, defineOrder } from "./order.ts";
import { Sequence } from "./sequence.ts";
import { Sorts } from "./sorts.ts";
import { Table } from "./table.ts";
import { defineTotals, type Totals } from "./totals.ts";

const isCodePoint = (code: Term): Term =>
  or(ascending(ZERO, code, int(0xd7ff)), ascending(int(0xe000), code, int(0x10ffff)));

export const isCollection = ({ kind }: Type): boolean =>
  kind === "list" || kind === "string" || kind === "set" || kind === "map";

export class Theory {
  readonly vocabulary = new Vocabulary();
  readonly sorts: Sorts;
  readonly division = new Division(this.vocabulary);
  readonly products = new Products(this.vocabulary);
  readonly unit: Term;
  /** The string literals that have been asked for. */
  readonly texts = new Map<string, Term>();
  private readonly made = new Map<string, unknown>();

  constructor(program: Program) {
    this.sorts = new Sorts(program, this.vocabulary);
    this.unit = this.sorts.shape(UNIT).make();
  }

  /** The one thing of this name for these sorts. */
  once<T>(name: string, sorts: Sort[], make: () => T): T {
    const key = `${name} ${sorts.map((sort) => sort.name).join(" ")}`;
    if (!this.made.has(key)) this.made.set(key, make());
    return this.made.get(key) as T;
  }

  /** The one function of this name and these sorts. `define` gives it axioms, and may ask for it again. */
  fun(name: string, params: Sort[], sort: Sort, define?: (fun: Builder) => void): Builder {
    let isNew = false;
    const fun = this.once(name, [...params, sort], () => {
      isNew = true;
      // Only our own names reach the solver, never a program's.
      return this.vocabulary.fun(/^[a-z]+$/i.test(name) ? name : "f", params, sort);
    });
    if (isNew) define?.(fun);
    return fun;
  }

  /** Of a list or a string. */
  sequence(type: Type): Sequence {
    const sort = this.sorts.of(type);
    return this.once("sequence", [sort], () => {
      if (type.kind !== "list") return this.defineStrings(sort);
      return new Sequence(
        this.vocabulary,
        sort,
        this.sorts.of(type.item),
        (a, b) => this.equal(type.item, a, b),
        () => TRUE,
      );
    });
  }

  /** Of a map or a set. */
  table(type: Type): Table {
    const [key, value] = type.kind === "map" ? [type.key, type.value] : [type.kind === "set" ? type.item : UNIT, UNIT];
    const sort = this.sorts.of(type);
    return this.once(
      "table",
      [sort],
      () =>
        new Table(this.vocabulary, sort, {
          keyList: this.sequence(listOf(key)),
          value: this.sorts.of(value),
          valuesEqual: (a, b) => this.equal(value, a, b),
          keyBefore: (a, b) => (this.sorts.isRecursive(key) ? TRUE : this.before(key, a, b)),
        }),
    );
  }

  size(type: Type, value: Term): Term {
    return type.kind === "map" || type.kind === "set"
      ? this.table(type).size(value)
      : this.sequence(type).length(value);
  }

  text(value: string): Term {
    const term = this.sequence(STRING).of(...Array.from(value, (character) => int(character.codePointAt(0) ?? 0)));
    this.texts.set(value, term);
    return term;
  }

  /** The list `from..to`. */
  range(from: Term, to: Term): Term {
    const list = this.sequence(listOf(INT));
    return this.fun("range", [IntSort, IntSort], list.sort, (range) => {
      this.vocabulary.axiom([IntSort, IntSort], (a, b) => ({
        at: [[range(a, b)]],
        holds: eq(list.lengthOf(range(a, b)), max(ZERO, sub(b, a))),
      }));
      this.vocabulary.axiom([IntSort, IntSort, IntSort], (a, b, i) => ({
        at: [[list.itemOf(range(a, b), i)]],
        holds: implies(list.hasIndex(range(a, b), i), eq(list.itemOf(range(a, b), i), add(a, i))),
      }));
      this.vocabulary.axiom([IntSort, IntSort, IntSort], (a, b, n) => ({
        at: [[list.contains(range(a, b), n)]],
        holds: eq(list.contains(range(a, b), n), and(le(a, n), lt(n, b))),
      }));
    })(from, to);
  }

  /** A predicate that is always true: see marks.ts. */
  mark(name: "near" | "met" | "limit", term: Term): Term {
    return this.fun(name, [term.sort], BoolSort, (holds) =>
      this.vocabulary.axiom([term.sort], (x) => ({ at: [[holds(x)]], holds: holds(x) })),
    )(term);
  }

  /** What a pure function value gives for some arguments. */
  application(type: FunctionType): Builder {
    return this.fun(
      "call",
      [type, ...type.params].map((inner) => this.sorts.of(inner)),
      this.sorts.of(type.result),
    );
  }

  /** The totals of a list's Int items, or of what a function gives for its items: an Int, or a Bool to count. */
  totals(listType: Type, weighing?: FunctionType): Totals {
    const list = this.sequence(listType);
    const sorts = weighing ? [this.sorts.of(weighing)] : [];
    const isZeroOrOne = weighing?.result.kind === "bool";
    const of = (item: Term, fun?: Term) => {
      const weight = weighing && fun ? this.application(weighing)(fun, item) : item;
      return isZeroOrOne ? ite(weight, ONE, ZERO) : weight;
    };
    return this.once("totals", [list.sort, ...sorts], () =>
      defineTotals(this.vocabulary, list, { sorts, of, isZeroOrOne }, (n) => this.mark("limit", n)),
    );
  }

  /** `==`. For collections it is a function of its own, which makes the solver compare their items. */
  equal(type: Type, a: Term, b: Term): Term {
    const plain = eq(a, b);
    if (plain.constant !== undefined || this.sorts.isRecursive(type)) return plain;
    if (type.kind === "list" || type.kind === "string") return this.sequence(type).equal(a, b);
    if (type.kind === "map" || type.kind === "set") return this.table(type).equal(a, b);
    const shapes = this.sorts.shapes(type);
    if (shapes.length === 0 || !this.sorts.holds(type, isCollection)) return plain;
    return or(
      ...shapes.map(({ fits, fields }) =>
        and(fits(a), fits(b), ...fields.map((field) => this.equal(field.type, field.of(a), field.of(b)))),
      ),
    );
  }

  /** The total order. */
  before(type: Type, a: Term, b: Term): Term {
    const sort = this.sorts.of(type);
    if (sort === IntSort) return lt(a, b);
    if (sort === BoolSort) return and(not(a), b);
    if (type.kind === "float") return floatBefore(a, b);
    const shapes = this.sorts.isRecursive(type) ? [] : this.sorts.shapes(type);
    if (shapes.length === 0) return this.abstractOrder(type, sort)(a, b);
    return shapes.reduceRight((later, { fits, fields }) => {
      const byFields = fields.reduceRight(
        (rest, { type, of }) => ite(this.equal(type, of(a), of(b)), rest, this.before(type, of(a), of(b))),
        FALSE,
      );
      return ite(fits(a), implies(fits(b), byFields), and(not(fits(b)), later));
    }, FALSE);
  }

  compare(operator: ComparisonOperator, type: Type, a: Term, b: Term): Term {
    if (operator === "==") return this.equal(type, a, b);
    if (operator === "!=") return not(this.equal(type, a, b));
    if (operator === ">" || operator === ">=") return this.compare(operator === ">" ? "<" : "<=", type, b, a);
    if (type.kind === "float") return operator === "<" ? floatLess(a, b) : floatAtMost(a, b);
    const ordered = operator === "<" ? this.before(type, a, b) : not(this.before(type, b, a));
    if (type.kind !== "parameter") return ordered;
    // The parameter may be Float, whose NaN is neither above nor below anything.
    const unordered = this.fun("unordered", [a.sort], BoolSort);
    return and(not(unordered(a)), not(unordered(b)), ordered);
  }

  /**
   * What a `decreases` means: an Int is itself, a flat collection its length, and anything else its number of parts.
   * The type as it is `written` decides which, so that a generic function has one measure whatever it is called with.
   */
  magnitude(written: Type, type: Type, value: Term): Term {
    if (this.sorts.of(written) === IntSort) return value;
    if (written.kind === "bool") return ite(value, ONE, ZERO);
    const [items] = written.kind === "named" && isQueue(written) ? this.sorts.shape(type).fields : [];
    const isFlat =
      (items || isCollection(written)) && !this.sorts.holds(written, (inner) => this.sorts.isRecursive(inner));
    if (!isFlat) return this.parts(type)(value);
    return items ? this.size(items.type, items.of(value)) : this.size(type, value);
  }

  private parts(type: Type): Builder {
    const sort = this.sorts.of(type);
    return this.fun("parts", [sort], IntSort, (parts) => {
      const { vocabulary } = this;
      const isSmaller = (innerType: Type, inner: Term, outer: Term) => lt(this.parts(innerType)(inner), parts(outer));
      vocabulary.axiom([sort], (value) => ({ at: [[parts(value)]], holds: le(ZERO, parts(value)) }));
      for (const { fits, fields } of this.sorts.shapes(type)) {
        for (const field of fields.filter((candidate) => this.sorts.of(candidate.type).kind !== "builtIn")) {
          vocabulary.axiom([sort], (value) => ({
            at: [[parts(value), field.of(value)]],
            holds: implies(fits(value), isSmaller(field.type, field.of(value), value)),
          }));
        }
      }
      if (type.kind === "map") {
        const { has, get, keyList } = this.table(type);
        vocabulary.axiom([sort, keyList.item], (m, k) => ({
          at: [[parts(m), get(m, k)]],
          holds: implies(has(m, k), isSmaller(type.value, get(m, k), m)),
        }));
      }
      if (type.kind !== "list") return;
      const list = this.sequence(type);
      vocabulary.axiom([sort, IntSort], (xs, i) => ({
        at: [[parts(xs), list.itemOf(xs, i)]],
        holds: implies(list.hasIndex(xs, i), isSmaller(type.item, list.itemOf(xs, i), xs)),
      }));
      vocabulary.axiom([sort, IntSort, IntSort], (xs, from, to) => {
        const [piece, dropped] = [list.slice(xs, from, to), sub(list.lengthOf(xs), sub(to, from))];
        return {
          at: [[parts(piece)]],
          holds: implies(ascending(ZERO, from, to, list.lengthOf(xs)), le(add(parts(piece), dropped), parts(xs))),
        };
      });
    });
  }

  private abstractOrder(type: Type, sort: Sort): Builder {
    return this.once("order", [sort], () => {
      const before = defineOrder(this.vocabulary, sort);
      if (type.kind === "string" || (type.kind === "list" && type.item.kind === "int")) {
        defineDictionaryOrder(this.vocabulary, before, this.sequence(type));
      }
      return before;
    });
  }

  private defineStrings(sort: Sort): Sequence {
    const strings = new Sequence(this.vocabulary, sort, IntSort, eq, isCodePoint);
    this.vocabulary.axiom([sort, IntSort], (text, i) => ({
      at: [[strings.itemOf(text, i)]],
      holds: implies(strings.hasIndex(text, i), isCodePoint(strings.itemOf(text, i))),
    }));
    return strings;
  }
}
