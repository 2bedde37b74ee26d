// Reading and changing a part of a value.
import type { Span } from "../../diagnostics/diagnostic.ts";
import type { Local, Place } from "../../tree/expr.ts";
import type { Type } from "../../tree/types.ts";
import { formOf, isSame, minus, newAtom, plus, shift } from "../algebra/linear.ts";
import type { Context, Outcomes } from "./context.ts";
import { assigned, knowing, type Outcome, type Path } from "./paths.ts";
import { fold, unfold } from "./patterns.ts";
import {
  appended,
  EMPTY,
  intOf,
  lengthOf,
  lessElement,
  partOf,
  someOf,
  tupleOf,
  type Value,
  withLength,
  withPart,
} from "./values.ts";

export function read(cx: Context, path: Path, local: Local, span: Span): Value {
  const value = cx.frame.volatile.has(local.id) ? undefined : path.vars.get(local.id);
  return value ?? cx.any(local.type, span);
}

/** The run goes on only if the index is in range. */
const inRange = (path: Path, whole: Value, index: Value): Path =>
  knowing(path, intOf(index), shift(minus(lengthOf(whole), intOf(index)), -1));

export function elementAt(cx: Context, path: Path, whole: Value, type: Type, index: Value, span: Span): Outcome {
  if (type.kind === "map") {
    const [after, entry] = cx.element(path, whole, type, span);
    return [after, partOf(entry, ".1")];
  }
  const known = inRange(path, whole, index);
  const visited = cx.visited.get(whole)?.find((each) => isSame(each.index, intOf(index)));
  return visited ? [known, visited.element] : cx.element(known, whole, type, span);
}

/** With one more entry, or the same number. */
export function inserted(cx: Context, table: Value, entry: Value, span: Span): Value {
  return withLength(appended(table, entry), plus(lengthOf(table), formOf(newAtom(cx.obstacle("size", span), 0, 1))));
}

/** Gives the new value of a part, and the value of the whole expression. */
export type Change = (path: Path, old: Value) => [Path, Value, Value][];

/** `indexes` are the values of the place's own. With `replaces`, the change doesn't look at the old part. */
export function changePlace(
  cx: Context,
  path: Path,
  place: Place,
  indexes: Value[],
  replaces: boolean,
  last: Change,
): Outcomes {
  const left = [...indexes];
  const change = place.steps.reduceRight((inner: Change, step, position): Change => {
    const type = cx.typeOf((place.steps[position - 1] ?? place.local).type);
    const { span } = step;
    const index = (step.kind === "index" && left.pop()) || EMPTY;
    const isReplaced = replaces && position === place.steps.length - 1;
    const rebuilt = (from: Path, part: Value, build: (part: Value) => Value) =>
      inner(from, part).map(([after, changed, result]): [Path, Value, Value] => [after, build(changed), result]);
    return (before, whole) => {
      if (step.kind === "unwrap") return rebuilt(before, partOf(whole, "?"), someOf);
      if (step.kind !== "index") {
        const key = `.${step.kind === "field" ? step.name : step.position}`;
        const [opened, parts] = unfold(cx, before, whole, type, span);
        return rebuilt(opened, partOf(parts, key), (part) => fold(cx, withPart(parts, key, part), type));
      }
      const isMap = type.kind === "map";
      if (isMap && isReplaced)
        return rebuilt(before, EMPTY, (part) => inserted(cx, whole, tupleOf([index, part]), span));
      const [holding, old] = cx.element(isMap ? before : inRange(before, whole, index), whole, type, span);
      const [others, facts] = lessElement(whole, old);
      return rebuilt(knowing(holding, ...facts), isMap ? partOf(old, ".1") : old, (part) =>
        withLength(appended(others, isMap ? withPart(old, ".1", part) : part), lengthOf(whole)),
      );
    };
  }, last);
  const span = place.steps[0]?.span ?? cx.frame.definition.nameSpan;
  return change(path, read(cx, path, place.local, span)).map(([after, value, result]) => [
    assigned(after, place.local.id, value),
    result,
  ]);
}
