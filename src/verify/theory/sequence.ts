// Lists, and strings as lists of code points: a length, an item at each index, and axioms that say what each operation
// does to those two. The solver's own sequences would stop at U+2FFFF and cope badly with quantifiers.
//
// An item outside the length means nothing, so every axiom about items is guarded by their range.
import {
  add,
  and,
  ascending,
  eq,
  implies,
  int,
  integerOf,
  ite,
  le,
  lt,
  not,
  ONE,
  or,
  sub,
  within,
  ZERO,
} from "../smt/logic.ts";
import { BoolSort, IntSort, type Sort, type Term } from "../smt/term.ts";
import type { Builder, Vocabulary } from "../smt/vocabulary.ts";

/** Of a longer literal only the length is known. */
const LONGEST_LITERAL = 128;

export class Sequence {
  readonly lengthOf: Builder;
  readonly itemOf: Builder;
  readonly concat: Builder;
  readonly slice: Builder;
  /** A count held to the length, as `take` and `drop` hold it. Unlike a choice of values, it can stand in a pattern. */
  readonly cut: Builder;
  readonly update: Builder;
  readonly reverse: Builder;
  readonly repeat: Builder;
  readonly contains: Builder;
  /** The two have the same items, each as often. */
  readonly reorders: Builder;
  /** The same as `=`, but where it is false the solver looks for an index at which the two differ. */
  readonly equal: Builder;
  private readonly literals = new Map<number, Builder>();

  constructor(
    private readonly vocabulary: Vocabulary,
    readonly sort: Sort,
    readonly item: Sort,
    itemsEqual: (a: Term, b: Term) => Term,
    /** A string's items are code points only, so no axiom may build one from just any Int. */
    readonly isItem: (item: Term) => Term,
  ) {
    this.lengthOf = vocabulary.fun("length", [sort], IntSort);
    this.itemOf = vocabulary.fun("at", [sort, IntSort], item);
    this.concat = vocabulary.fun("concat", [sort, sort], sort);
    this.slice = vocabulary.fun("slice", [sort, IntSort, IntSort], sort);
    this.cut = vocabulary.fun("cut", [sort, IntSort], IntSort);
    this.update = vocabulary.fun("update", [sort, IntSort, item], sort);
    this.reverse = vocabulary.fun("reverse", [sort], sort);
    this.repeat = vocabulary.fun("repeat", [item, IntSort], sort);
    this.contains = vocabulary.fun("contains", [sort, item], BoolSort);
    this.reorders = vocabulary.fun("reorders", [sort, sort], BoolSort);
    this.equal = vocabulary.fun("equal", [sort, sort], BoolSort);
    this.defineBasics(itemsEqual);
    this.defineConcat();
    this.defineSlice();
    this.defineOthers();
    this.defineMembership();
  }

  length(xs: Term): Term {
    const [first, second] = xs.args;
    if (xs.fun === this.concat.fun && first && second) return add(this.length(first), this.length(second));
    return this.isLiteral(xs) ? int(xs.args.length) : this.lengthOf(xs);
  }

  at(xs: Term, index: Term): Term {
    const known = this.isLiteral(xs) ? xs.args[Number(integerOf(index) ?? -1)] : undefined;
    return known ?? this.itemOf(xs, index);
  }

  hasIndex(xs: Term, index: Term): Term {
    return within(ZERO, index, this.length(xs));
  }

  of(...items: Term[]): Term {
    const make = this.literals.get(items.length) ?? this.defineLiteral(items.length);
    return make(...items);
  }

  private isLiteral(xs: Term): boolean {
    return xs.fun !== undefined && xs.fun === this.literals.get(xs.args.length)?.fun;
  }

  private defineLiteral(length: number): Builder {
    const sorts = Array.from({ length }, () => this.item);
    const make = this.vocabulary.fun("items", sorts, this.sort);
    this.literals.set(length, make);
    this.vocabulary.axiom(sorts, (...items) => {
      const xs = make(...items);
      const known = length > LONGEST_LITERAL ? [] : items;
      const placed = known.map((x, index) => implies(this.isItem(x), eq(this.itemOf(xs, int(index)), x)));
      return { at: [[xs]], holds: and(eq(this.lengthOf(xs), int(length)), ...placed) };
    });
    return make;
  }

  private defineBasics(itemsEqual: (a: Term, b: Term) => Term): void {
    const { vocabulary, sort, lengthOf, itemOf, equal } = this;
    vocabulary.axiom([sort], (xs) => ({
      at: [[lengthOf(xs)]],
      holds: and(le(ZERO, lengthOf(xs)), implies(eq(lengthOf(xs), ZERO), eq(xs, this.of()))),
    }));
    const difference = vocabulary.fun("difference", [sort, sort], IntSort);
    vocabulary.axiom([sort, sort], (xs, ys) => {
      const i = difference(xs, ys);
      const differ = and(this.hasIndex(xs, i), not(itemsEqual(itemOf(xs, i), itemOf(ys, i))));
      return {
        at: [[equal(xs, ys)]],
        holds: and(eq(equal(xs, ys), eq(xs, ys)), or(equal(xs, ys), not(eq(lengthOf(xs), lengthOf(ys))), differ)),
      };
    });
  }

  private defineConcat(): void {
    const { vocabulary, sort, lengthOf, itemOf, concat } = this;
    vocabulary.axiom([sort, sort], (xs, ys) => ({
      at: [[concat(xs, ys)]],
      holds: and(
        eq(lengthOf(concat(xs, ys)), add(lengthOf(xs), lengthOf(ys))),
        implies(eq(lengthOf(xs), ZERO), eq(concat(xs, ys), ys)),
        implies(eq(lengthOf(ys), ZERO), eq(concat(xs, ys), xs)),
      ),
    }));
    vocabulary.axiom([sort, sort, IntSort], (xs, ys, i) => ({
      at: [[itemOf(concat(xs, ys), i)], [concat(xs, ys), itemOf(xs, i)]],
      holds: implies(this.hasIndex(xs, i), eq(itemOf(concat(xs, ys), i), itemOf(xs, i))),
    }));
    vocabulary.axiom([sort, sort, IntSort], (xs, ys, i) => ({
      at: [[itemOf(concat(xs, ys), i)]],
      holds: implies(
        this.hasIndex(ys, sub(i, lengthOf(xs))),
        eq(itemOf(concat(xs, ys), i), itemOf(ys, sub(i, lengthOf(xs)))),
      ),
    }));
    vocabulary.axiom([sort, sort, IntSort], (xs, ys, i) => ({
      at: [[concat(xs, ys), itemOf(ys, i)]],
      holds: implies(this.hasIndex(ys, i), eq(itemOf(concat(xs, ys), add(i, lengthOf(xs))), itemOf(ys, i))),
    }));
    vocabulary.axiom([sort, sort, sort], (xs, ys, zs) => ({
      at: [[concat(xs, concat(ys, zs))]],
      holds: eq(concat(xs, concat(ys, zs)), concat(concat(xs, ys), zs)),
    }));
  }

  private defineSlice(): void {
    const { vocabulary, sort, lengthOf, itemOf, slice } = this;
    vocabulary.axiom([sort, IntSort], (xs, n) => ({
      at: [[this.cut(xs, n)]],
      holds: eq(this.cut(xs, n), ite(lt(n, ZERO), ZERO, ite(lt(lengthOf(xs), n), lengthOf(xs), n))),
    }));
    const fits = (xs: Term, from: Term, to: Term) => ascending(ZERO, from, to, lengthOf(xs));
    vocabulary.axiom([sort, IntSort, IntSort], (xs, from, to) => ({
      at: [[slice(xs, from, to)]],
      holds: and(
        implies(fits(xs, from, to), eq(lengthOf(slice(xs, from, to)), sub(to, from))),
        implies(and(eq(from, ZERO), eq(to, lengthOf(xs))), eq(slice(xs, from, to), xs)),
      ),
    }));
    vocabulary.axiom([sort, IntSort, IntSort, IntSort], (xs, from, to, i) => ({
      at: [[itemOf(slice(xs, from, to), i)]],
      holds: implies(
        and(fits(xs, from, to), within(ZERO, i, sub(to, from))),
        eq(itemOf(slice(xs, from, to), i), itemOf(xs, add(from, i))),
      ),
    }));
    vocabulary.axiom([sort, IntSort, IntSort, IntSort], (xs, from, to, i) => ({
      at: [[slice(xs, from, to), itemOf(xs, i)]],
      holds: implies(
        and(fits(xs, from, to), within(from, i, to)),
        eq(itemOf(slice(xs, from, to), sub(i, from)), itemOf(xs, i)),
      ),
    }));
    vocabulary.axiom([sort, IntSort, IntSort, IntSort, IntSort], (xs, from, to, start, end) => ({
      at: [[slice(slice(xs, from, to), start, end)]],
      holds: implies(
        and(fits(xs, from, to), ascending(ZERO, start, end, sub(to, from))),
        eq(slice(slice(xs, from, to), start, end), slice(xs, add(from, start), add(from, end))),
      ),
    }));
  }

  private defineOthers(): void {
    const { vocabulary, sort, item, lengthOf, itemOf, update, reverse, repeat } = this;
    vocabulary.axiom([sort, IntSort, item], (xs, i, x) => ({
      at: [[update(xs, i, x)]],
      holds: and(
        eq(lengthOf(update(xs, i, x)), lengthOf(xs)),
        implies(and(this.hasIndex(xs, i), this.isItem(x)), eq(itemOf(update(xs, i, x), i), x)),
      ),
    }));
    vocabulary.axiom([sort, IntSort, item, IntSort], (xs, i, x, j) => ({
      at: [[itemOf(update(xs, i, x), j)], [update(xs, i, x), itemOf(xs, j)]],
      holds: implies(and(this.hasIndex(xs, j), not(eq(i, j))), eq(itemOf(update(xs, i, x), j), itemOf(xs, j))),
    }));
    vocabulary.axiom([sort], (xs) => ({ at: [[reverse(xs)]], holds: eq(lengthOf(reverse(xs)), lengthOf(xs)) }));
    const mirrored = (xs: Term, i: Term) => sub(sub(lengthOf(xs), ONE), i);
    vocabulary.axiom([sort, IntSort], (xs, i) => ({
      at: [[itemOf(reverse(xs), i)]],
      holds: implies(this.hasIndex(xs, i), eq(itemOf(reverse(xs), i), itemOf(xs, mirrored(xs, i)))),
    }));
    vocabulary.axiom([sort, IntSort], (xs, i) => ({
      at: [[reverse(xs), itemOf(xs, i)]],
      holds: implies(this.hasIndex(xs, i), eq(itemOf(reverse(xs), mirrored(xs, i)), itemOf(xs, i))),
    }));
    vocabulary.axiom([sort, item], (xs, x) => ({
      at: [[this.contains(reverse(xs), x)], [reverse(xs), this.contains(xs, x)]],
      holds: eq(this.contains(reverse(xs), x), this.contains(xs, x)),
    }));
    vocabulary.axiom([item, IntSort], (x, n) => ({
      at: [[repeat(x, n)]],
      holds: eq(lengthOf(repeat(x, n)), ite(lt(n, ZERO), ZERO, n)),
    }));
    vocabulary.axiom([item, IntSort, IntSort], (x, n, i) => ({
      at: [[itemOf(repeat(x, n), i)]],
      holds: implies(and(within(ZERO, i, n), this.isItem(x)), eq(itemOf(repeat(x, n), i), x)),
    }));
  }

  private defineMembership(): void {
    const { vocabulary, sort, item, lengthOf, itemOf, contains, concat, reorders } = this;
    const position = vocabulary.fun("position", [sort, item], IntSort);
    vocabulary.axiom([sort, item], (xs, x) => ({
      at: [[contains(xs, x)]],
      holds: implies(contains(xs, x), and(this.hasIndex(xs, position(xs, x)), eq(itemOf(xs, position(xs, x)), x))),
    }));
    vocabulary.axiom([sort, item, IntSort], (xs, x, i) => ({
      at: [[contains(xs, x), itemOf(xs, i)]],
      holds: implies(and(this.hasIndex(xs, i), eq(itemOf(xs, i), x)), contains(xs, x)),
    }));
    vocabulary.axiom([sort, sort, item], (xs, ys, x) => ({
      at: [[contains(concat(xs, ys), x)]],
      holds: eq(contains(concat(xs, ys), x), or(contains(xs, x), contains(ys, x))),
    }));
    vocabulary.axiom([sort, sort], (xs, ys) => ({
      at: [[reorders(xs, ys)]],
      holds: implies(reorders(xs, ys), and(eq(lengthOf(xs), lengthOf(ys)), reorders(ys, xs))),
    }));
    // Going there and back gives the same index, so the two directions don't feed each other for ever.
    const moved = vocabulary.fun("moved", [sort, sort, IntSort], IntSort);
    vocabulary.axiom([sort, sort, IntSort], (xs, ys, i) => {
      const j = moved(xs, ys, i);
      return {
        at: [[reorders(xs, ys), itemOf(xs, i)]],
        holds: implies(
          and(reorders(xs, ys), this.hasIndex(xs, i)),
          and(this.hasIndex(ys, j), eq(itemOf(ys, j), itemOf(xs, i)), eq(moved(ys, xs, j), i)),
        ),
      };
    });
  }
}
