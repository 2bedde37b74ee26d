// Taking values apart, by a pattern or a field, and putting a changed part back.
import type { Span } from "../../diagnostics/diagnostic.ts";
import type { Pattern } from "../../tree/expr.ts";
import type { Type } from "../../tree/types.ts";
import { positive } from "../algebra/bound.ts";
import { constant, minus, shift, soleAtom } from "../algebra/linear.ts";
import { equality } from "./arithmetic.ts";
import { allOf, type Branches, type Context, fewerPaths, split, splitOnEqual, splitOnFlag } from "./context.ts";
import { isAdditive, isLength, isQueueType, isRecursive, partsOf } from "./measures.ts";
import { assigned, knowing, type Outcome, type Path } from "./paths.ts";
import { lengthOf, lessElement, madeOf, measure, only, partOf, type Value, weightOf, withLength } from "./values.ts";

const partsIn = (cx: Context, type: Type, variant: string) =>
  partsOf(cx.program, type).filter(({ step }) => variant === "" || step.startsWith(`.${variant}.`));

/** A value whose parts can be read. For a recursive type they are made up, and together smaller than the whole. */
export function unfold(cx: Context, path: Path, value: Value, type: Type, span: Span, variant = ""): Outcome {
  if (isQueueType(type)) return [path, madeOf([[".items", value]])];
  if (!isRecursive(cx.program, type)) return [path, value];
  const size = measure(value, "size");
  const known = cx.unfolded.get(value) ?? new Map<string, Value>();
  cx.unfolded.set(value, known);
  let parts = known.get(variant);
  if (!parts) {
    parts = madeOf(partsIn(cx, type, variant).map((part) => [part.step, cx.any(part.type, span)]));
    known.set(variant, parts);
    for (const [key, form] of parts.sizes) {
      const atom = isLength(key) && !isAdditive(key) ? soleAtom(form) : undefined;
      if (atom) atom.limit = () => positive(size);
    }
  }
  return [knowing(path, shift(minus(size, weightOf(parts)), -1)), parts];
}

/** The inverse of `unfold`. */
export function fold(cx: Context, parts: Value, type: Type): Value {
  if (isQueueType(type)) return partOf(parts, ".items");
  return isRecursive(cx.program, type) ? only("size", shift(weightOf(parts), 1)) : parts;
}

type Test = (path: Path) => Branches;

function inTurn(path: Path, tests: Test[]): Branches {
  let yes = [path];
  const no: Path[] = [];
  for (const test of tests) {
    const next = allOf(yes.map(test));
    yes = fewerPaths(next.yes);
    no.push(...next.no);
  }
  return { yes, no };
}

/** The paths on which the pattern matches, with its variables bound, and those on which it may not. */
export function match(cx: Context, path: Path, pattern: Pattern, value: Value, given: Type, span: Span): Branches {
  const type = cx.typeOf(given);
  const inParts = (variant: string, patterns: [step: string, Pattern][]): Branches => {
    const [opened, parts] = unfold(cx, path, value, type, span, variant);
    const types = new Map(partsIn(cx, type, variant).map((part) => [part.step, part.type]));
    const tests = patterns.map(
      ([step, inner]): Test =>
        (before) =>
          match(cx, before, inner, partOf(parts, step), types.get(step) ?? { kind: "unknown" }, span),
    );
    return inTurn(opened, tests);
  };
  switch (pattern.kind) {
    case "wildcard":
      return { yes: [path], no: [] };
    case "bind":
      return { yes: [assigned(path, pattern.local.id, value)], no: [] };
    case "equals":
      return allOf(cx.evaluate(pattern.value, path).map(([after, wanted]) => equality(after, type, value, wanted)));
    case "variant": {
      const args = pattern.args.map((inner, index): [string, Pattern] => [`.${pattern.variant}.${index}`, inner]);
      return { yes: inParts(pattern.variant, args).yes, no: [path] };
    }
    case "fields":
      return inParts(
        "",
        pattern.fields.map((field) => [`.${field.name}`, field.pattern]),
      );
    case "tuple":
      return inParts(
        "",
        pattern.items.map((inner, index) => [`.${index}`, inner]),
      );
    case "none": {
      const { yes, no } = splitOnFlag(path, value, "some");
      return { yes: no, no: yes };
    }
    case "some": {
      const inner = type.kind === "optional" ? type.inner : type;
      return inTurn(path, [
        (before) => splitOnFlag(before, value, "some"),
        (before) => match(cx, before, pattern.inner, partOf(value, "?"), inner, span),
      ]);
    }
    case "or": {
      const options = pattern.options.map(
        (option): Test =>
          (before) => {
            const { yes, no } = match(cx, before, option, value, type, span);
            return { yes: no, no: yes };
          },
      );
      const { yes, no } = inTurn(path, options);
      return { yes: no, no: yes };
    }
    case "list":
      return matchList(cx, path, pattern, value, type, span);
  }
}

function matchList(
  cx: Context,
  path: Path,
  { before, rest, after }: Pattern & { kind: "list" },
  list: Value,
  type: Type,
  span: Span,
): Branches {
  const fixed = [...before, ...after];
  const item = type.kind === "list" ? type.item : type;
  const length = lengthOf(list);
  const sized = rest ? split(path, shift(length, -fixed.length)) : splitOnEqual(path, length, constant(fixed.length));
  const matches = sized.yes.map((start) => {
    let [known, left] = [start, list];
    const tests = fixed.map((inner): Test => {
      const [holding, element] = cx.element(known, list, type, span);
      const [smaller, facts] = lessElement(left, element);
      [known, left] = [knowing(holding, ...facts), smaller];
      return (each) => match(cx, each, inner, element, item, span);
    });
    const others = withLength(left, shift(length, -fixed.length));
    if (rest) tests.push((each) => match(cx, each, rest, others, type, span));
    return inTurn(known, tests);
  });
  return allOf([...matches, { yes: [], no: sized.no }]);
}
