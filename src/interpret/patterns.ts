import { itemAt, windowOf } from "../runtime/lists.ts";
import { equal } from "../runtime/order.ts";
import { type Data, keep, keyOf, type List, type Tuple, unwrap, type Value } from "../runtime/values.ts";
import type { Pattern } from "../tree/expr.ts";
import type { Frame } from "./flow.ts";
import type { Scope } from "./scope.ts";

/** Tells whether the value matches, and binds the pattern's variables as it goes. */
export type Matcher = (value: Value, frame: Frame) => boolean;

/** With `keeps`, the variables keep their values; a `var` always does. */
export function compilePattern(scope: Scope, pattern: Pattern, keeps: boolean): Matcher {
  const compile = (inner: Pattern) => compilePattern(scope, inner, keeps);

  /** Matches properties of an object, which for a tuple are its positions. */
  const parts = (entries: [string | number, Pattern][]): Matcher => {
    const needed = entries.filter(([, inner]) => inner.kind !== "wildcard");
    const keys = needed.map(([key]) => key);
    const matchers = needed.map(([, inner]) => compile(inner));
    return (value, frame) => {
      for (let index = 0; index < keys.length; index++) {
        if (!(matchers[index] as Matcher)((value as Tuple)[keys[index] as number], frame)) return false;
      }
      return true;
    };
  };

  switch (pattern.kind) {
    case "wildcard":
      return () => true;
    case "bind": {
      const slot = scope.declare(pattern.local);
      const mustKeep = keeps || pattern.local.mutable;
      return (value, frame) => {
        frame[slot] = mustKeep ? keep(value) : value;
        return true;
      };
    }
    case "equals": {
      const wanted = scope.code(pattern.value);
      return (value, frame) => equal(value, wanted(frame));
    }
    case "variant": {
      const name = pattern.variant;
      const fields = parts(pattern.args.map((inner, position) => [`_${position}`, inner]));
      return (value, frame) => (value as Data).$.name === name && fields(value, frame);
    }
    case "fields":
      return parts(pattern.fields.map((field) => [keyOf(field.name), field.pattern]));
    case "tuple":
      return parts([...pattern.items.entries()]);
    case "list": {
      const [before, after] = [pattern.before.map(compile), pattern.after.map(compile)];
      const rest = pattern.rest && pattern.rest.kind !== "wildcard" ? compile(pattern.rest) : undefined;
      const fixed = before.length + after.length;
      return (value, frame) => {
        const list = value as List;
        const end = list.length - after.length;
        return (
          (pattern.rest ? list.length >= fixed : list.length === fixed) &&
          before.every((matches, index) => matches(itemAt(list, index), frame)) &&
          after.every((matches, index) => matches(itemAt(list, end + index), frame)) &&
          (!rest || rest(windowOf(list, before.length, end), frame))
        );
      };
    }
    case "none":
      return (value) => value === undefined;
    case "some": {
      const inner = compile(pattern.inner);
      return (value, frame) => value !== undefined && inner(unwrap(value), frame);
    }
    case "or": {
      const options = pattern.options.map(compile);
      return (value, frame) => options.some((matches) => matches(value, frame));
    }
  }
}
