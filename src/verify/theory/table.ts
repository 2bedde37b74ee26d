// Maps, and sets as maps to Unit: which keys there are, their values, their number, and their ascending list.
import { add, and, eq, implies, ite, le, lt, not, ONE, or, sub, ZERO } from "../smt/logic.ts";
import { BoolSort, IntSort, type Sort, type Term } from "../smt/term.ts";
import type { Builder, Vocabulary } from "../smt/vocabulary.ts";
import type { Sequence } from "./sequence.ts";

export interface TableParts {
  keyList: Sequence;
  value: Sort;
  valuesEqual(a: Term, b: Term): Term;
  keyBefore(a: Term, b: Term): Term;
}

export class Table {
  readonly size: Builder;
  readonly has: Builder;
  readonly get: Builder;
  readonly empty: Builder;
  readonly put: Builder;
  readonly remove: Builder;
  readonly keys: Builder;
  /** The same as `=`, but where it is false the solver looks for a key at which the two differ. */
  readonly equal: Builder;
  readonly keyList: Sequence;

  constructor(
    private readonly vocabulary: Vocabulary,
    readonly sort: Sort,
    private readonly parts: TableParts,
  ) {
    const key = parts.keyList.item;
    this.keyList = parts.keyList;
    this.size = vocabulary.fun("size", [sort], IntSort);
    this.has = vocabulary.fun("has", [sort, key], BoolSort);
    this.get = vocabulary.fun("get", [sort, key], parts.value);
    this.empty = vocabulary.fun("empty", [], sort);
    this.put = vocabulary.fun("put", [sort, key, parts.value], sort);
    this.remove = vocabulary.fun("remove", [sort, key], sort);
    this.keys = vocabulary.fun("keys", [sort], parts.keyList.sort);
    this.equal = vocabulary.fun("equal", [sort, sort], BoolSort);
    this.defineBasics(key);
    this.defineChanges(key);
    this.defineKeys(key);
  }

  private defineBasics(key: Sort): void {
    const { vocabulary, sort, size, has, get, empty, equal } = this;
    const someKey = vocabulary.fun("someKey", [sort], key);
    vocabulary.axiom([sort], (m) => ({
      at: [[size(m)]],
      holds: and(le(ZERO, size(m)), ite(eq(size(m), ZERO), eq(m, empty()), has(m, someKey(m)))),
    }));
    vocabulary.axiom([], () => ({ at: [[empty()]], holds: eq(size(empty()), ZERO) }));
    vocabulary.axiom([sort, key], (m, k) => ({ at: [[has(m, k)]], holds: implies(has(m, k), lt(ZERO, size(m))) }));
    const difference = vocabulary.fun("difference", [sort, sort], key);
    vocabulary.axiom([sort, sort], (m, n) => {
      const k = difference(m, n);
      const agree = and(eq(has(m, k), has(n, k)), implies(has(m, k), this.parts.valuesEqual(get(m, k), get(n, k))));
      return { at: [[equal(m, n)]], holds: and(eq(equal(m, n), eq(m, n)), or(equal(m, n), not(agree))) };
    });
  }

  private defineChanges(key: Sort): void {
    const { vocabulary, sort, size, has, get, put, remove } = this;
    const { value } = this.parts;
    vocabulary.axiom([sort, key, value], (m, k, v) => ({
      at: [[put(m, k, v)]],
      holds: and(
        has(put(m, k, v), k),
        eq(get(put(m, k, v), k), v),
        eq(size(put(m, k, v)), ite(has(m, k), size(m), add(size(m), ONE))),
      ),
    }));
    const keepsOthers = (m: Term, changed: Term, k: Term, other: Term) => ({
      at: [[has(changed, other)], [get(changed, other)], [changed, has(m, other)]],
      holds: or(
        eq(k, other),
        and(eq(has(changed, other), has(m, other)), implies(has(m, other), eq(get(changed, other), get(m, other)))),
      ),
    });
    vocabulary.axiom([sort, key, value, key], (m, k, v, other) => keepsOthers(m, put(m, k, v), k, other));
    vocabulary.axiom([sort, key], (m, k) => ({
      at: [[remove(m, k)]],
      holds: and(not(has(remove(m, k), k)), eq(size(remove(m, k)), ite(has(m, k), sub(size(m), ONE), size(m)))),
    }));
    vocabulary.axiom([sort, key, key], (m, k, other) => keepsOthers(m, remove(m, k), k, other));
  }

  private defineKeys(key: Sort): void {
    const { vocabulary, sort, size, has, keys, keyList } = this;
    const position = vocabulary.fun("position", [sort, key], IntSort);
    const keyAt = (m: Term, i: Term) => keyList.itemOf(keys(m), i);
    vocabulary.axiom([sort], (m) => ({ at: [[keys(m)]], holds: eq(keyList.lengthOf(keys(m)), size(m)) }));
    vocabulary.axiom([sort, IntSort], (m, i) => ({
      at: [[keyAt(m, i)]],
      holds: implies(keyList.hasIndex(keys(m), i), and(has(m, keyAt(m, i)), eq(position(m, keyAt(m, i)), i))),
    }));
    vocabulary.axiom([sort, key], (m, k) => ({
      at: [[keys(m), has(m, k)]],
      holds: implies(has(m, k), and(keyList.hasIndex(keys(m), position(m, k)), eq(keyAt(m, position(m, k)), k))),
    }));
    vocabulary.axiom([sort, IntSort, IntSort], (m, i, j) => ({
      at: [[keyAt(m, i), keyAt(m, j)]],
      holds: implies(and(le(ZERO, i), lt(i, j), lt(j, size(m))), this.parts.keyBefore(keyAt(m, i), keyAt(m, j))),
    }));
  }
}
