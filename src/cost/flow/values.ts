// Building tracked values and taking them apart. See `measures.ts` for their keys.

import type { Span } from "../../diagnostics/diagnostic.ts";
import type { ExprOf } from "../../tree/expr.ts";
import type { FunctionDefinition, Program } from "../../tree/program.ts";
import type { Type, TypeBindings } from "../../tree/types.ts";
import { greatest, NOTHING, positive } from "../algebra/bound.ts";
import {
  ceilingOf,
  constant,
  distinct,
  formOf,
  isConstant,
  minus,
  newAtom,
  ONE,
  plus,
  scale,
  totalOf,
  ZERO,
} from "../algebra/linear.ts";
import { setLimit } from "../algebra/project.ts";
import type { Bound, Linear, Obstacle } from "../algebra/terms.ts";
import { coversOf, isAdditive, isFlag, isSigned, measuresOf } from "./measures.ts";

/** Where an expression is being read: in the function that is analysed, or in one that was put in place of its call. */
export interface Frame {
  definition: FunctionDefinition;
  types: TypeBindings;
  /** The call that led here, which takes the blame. */
  call?: { span: Span; name: string };
  /** The variables that a handler's arm may change at any time. */
  volatile: ReadonlySet<number>;
  depth: number;
}

export interface Closure {
  lambda: ExprOf<"lambda">;
  frame: Frame;
  vars: ReadonlyMap<number, Value>;
}

export interface Value {
  readonly sizes: ReadonlyMap<string, Linear>;
  /** Where it is known which lambda this is. */
  readonly closure?: Closure;
}

export const EMPTY: Value = { sizes: new Map() };

export const measure = (value: Value, key: string): Linear => value.sizes.get(key) ?? ZERO;
export const intOf = (value: Value): Linear => measure(value, "int");
export const lengthOf = (value: Value): Linear => measure(value, "len");

export const only = (key: string, form: Linear): Value => ({ sizes: new Map([[key, form]]) });
export const intValue = (form: Linear): Value => only("int", form);
export const textValue = (length: Linear): Value => only("len", length);
export const TRUE = only("bool", ONE);
export const FALSE = only("bool", ZERO);

export const withMeasure = (value: Value, key: string, form: Linear): Value => ({
  sizes: new Map(value.sizes).set(key, form),
});
export const withLength = (value: Value, length: Linear): Value => withMeasure(value, "len", length);

export const atomFor = (key: string, origin: Obstacle) =>
  newAtom(origin, isSigned(key) ? -Infinity : 0, isFlag(key) ? 1 : Infinity);

/** Any value of the type. */
export const anyValue = (program: Program, type: Type, origin: Obstacle): Value => ({
  sizes: new Map(measuresOf(program, type).map((key) => [key, formOf(atomFor(key, origin))])),
});

/** A number of which only a bound is known. */
export function limited(origin: Obstacle, least: number, limit: (sign: 1 | -1) => Bound): Linear {
  const atom = newAtom(origin, least);
  setLimit(atom, limit);
  return formOf(atom);
}

/** A length that is at most `bound`. */
export const atMost = (origin: Obstacle, bound: () => Bound): Linear =>
  limited(origin, 0, (sign) => (sign > 0 ? bound() : NOTHING));

export function partOf(value: Value, step: string): Value {
  const prefix = `${step}/`;
  const sizes = new Map<string, Linear>();
  for (const [key, form] of value.sizes) if (key.startsWith(prefix)) sizes.set(key.slice(prefix.length), form);
  return { sizes };
}

export function madeOf(parts: readonly (readonly [step: string, part: Value])[]): Value {
  const sizes = new Map<string, Linear>();
  for (const [step, part] of parts) for (const [key, form] of part.sizes) sizes.set(`${step}/${key}`, form);
  return { sizes };
}

export function withPart(value: Value, step: string, part: Value): Value {
  const others = [...value.sizes].filter(([key]) => !key.startsWith(`${step}/`));
  return { sizes: new Map([...others, ...madeOf([[step, part]]).sizes]) };
}

export const tupleOf = (items: readonly Value[]): Value => madeOf(items.map((item, index) => [`.${index}`, item]));
export const someOf = (value: Value): Value => withMeasure(madeOf([["?", value]]), "some", ONE);

/** What the value adds to the size of a recursive value that holds it, and to the `n` of a bound. */
export const weightOf = ({ sizes }: Value): Linear =>
  totalOf([...sizes].flatMap(([key, form]) => (isAdditive(key) ? [form] : [])));

/** At least zero, and at least each of them. */
export function highest(given: readonly Linear[]): Linear {
  const floor = constant(given.reduce((most, form) => (isConstant(form) ? Math.max(most, form.constant) : most), 0));
  const forms = distinct([
    ...given.filter((form) => !isConstant(form) && ceilingOf(form) > 0),
    ...(floor.constant > 0 ? [floor] : []),
  ]);
  const [first = ZERO] = forms;
  const isNatural = first.constant >= 0 && first.parts.every(([atom, times]) => times > 0 && atom.least >= 0);
  if (forms.length <= 1 && isNatural) return first;
  const atom = newAtom({ kind: "complex" }, 0);
  atom.among = forms.map((value) => ({ value, facts: undefined }));
  setLimit(atom, () => greatest(...forms.map(positive)));
  return formOf(atom);
}

/** The elements of all of them. */
export function joined(collections: readonly Value[]): Value {
  const keys = new Set(collections.flatMap(({ sizes }) => [...sizes.keys()]));
  const sizes = [...keys].map((key): [string, Linear] => {
    const forms = collections.map((collection) => measure(collection, key));
    return [key, isAdditive(key) ? totalOf(forms) : highest(forms)];
  });
  return { sizes: new Map(sizes) };
}

export function singleton(element: Value): Value {
  const sizes = new Map([["len", ONE]]);
  for (const [key, form] of element.sizes) {
    for (const cover of coversOf(key)) {
      sizes.set(cover, isSigned(key) ? highest([cover.startsWith("min/") ? scale(form, -1) : form]) : form);
    }
  }
  return { sizes };
}

export const collectionOf = (elements: readonly Value[]): Value => joined(elements.map(singleton));
export const appended = (collection: Value, element: Value): Value => joined([collection, singleton(element)]);

/** What is known of an element because the collection holds it. */
export function membership(collection: Value, element: Value): Linear[] {
  return [...element.sizes].flatMap(([key, form]) => {
    if (isFlag(key)) return [];
    const below = minus(measure(collection, `max/${key}`), form);
    // The size of a recursive value counts the sum of its children.
    if (isAdditive(key) && key.endsWith("size")) return [below, minus(measure(collection, `sum/${key}`), form)];
    return isSigned(key) ? [below, plus(measure(collection, `min/${key}`), form)] : [below];
  });
}

/** The collection's sums without an element that it holds, and the facts that they are still not negative. */
export function lessElement(collection: Value, element: Value): [Value, Linear[]] {
  const left = [...element.sizes].flatMap(([key, form]): [string, Linear][] =>
    isAdditive(key) ? [[`sum/${key}`, minus(measure(collection, `sum/${key}`), form)]] : [],
  );
  return [{ sizes: new Map([...collection.sizes, ...left]) }, left.map(([, form]) => form)];
}

/** A collection whose elements are a part of each of another's, or hold one: `from` and `to` are steps of a key. */
export function regrouped(collection: Value, from: string, to: string): Value {
  const sizes = new Map([["len", lengthOf(collection)]]);
  for (const [key, form] of collection.sizes) {
    if (key !== "len" && key.startsWith(from, 4)) sizes.set(key.slice(0, 4) + to + key.slice(4 + from.length), form);
  }
  return { sizes };
}

/** Later values' measures win. */
export const overlaid = (...values: Value[]): Value => ({ sizes: new Map(values.flatMap(({ sizes }) => [...sizes])) });
