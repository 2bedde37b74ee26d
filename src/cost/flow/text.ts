// How long a value's text can be.
import type { Span } from "../../diagnostics/diagnostic.ts";
import { shortName, type Type } from "../../tree/types.ts";
import { greatest, log, positive, product, scaled, steps, sum } from "../algebra/bound.ts";
import { formOf, newAtom } from "../algebra/linear.ts";
import type { Bound, Linear } from "../algebra/terms.ts";
import { magnitude } from "./arithmetic.ts";
import type { Context } from "./context.ts";
import { elementOf, isQueueType, isRecursive, partsOf } from "./measures.ts";
import { atMost, intOf, lengthOf, type Value, weightOf } from "./values.ts";

/** The most characters that an Int with this magnitude is written in. */
export const digitsOf = (size: Bound): Bound => sum(product(steps(0.302), log(size)), steps(2));

const LONGEST_TEXT: Partial<Record<Type["kind"], number>> = { float: 26, bool: 5, unit: 2 };
/** More than the brackets, separators and quotes around a part, and than an escaped character. */
const PUNCTUATION = 16;

/** The characters and the Ints in a literal that has one element in each collection. Undefined where no measure tells. */
function shapeOf(cx: Context, type: Type): { characters: number; ints: number } | undefined {
  if (type.kind === "int") return { characters: 0, ints: 1 };
  const plain = type.kind === "string" ? PUNCTUATION : LONGEST_TEXT[type.kind];
  if (plain) return { characters: plain, ints: 0 };
  const isCollection = ["list", "set", "map"].includes(type.kind) || isQueueType(type);
  const isComposite = ["tuple", "record", "named"].includes(type.kind) && !isRecursive(cx.program, type);
  const inner = type.kind === "optional" ? type.inner : isCollection ? elementOf(type) : undefined;
  if (!inner && !isComposite) return undefined;
  const definition = type.kind === "named" ? cx.program.get(type.id) : undefined;
  const names =
    definition?.kind === "enum" ? definition.variants.map(({ name }) => name) : [shortName(definition?.id ?? "")];
  const shape = { characters: PUNCTUATION + names.join("").length, ints: 0 };
  for (const part of inner ? [{ step: "", type: inner }] : partsOf(cx.program, type)) {
    const own = shapeOf(cx, part.type);
    if (!own) return undefined;
    shape.characters += own.characters + part.step.length + PUNCTUATION;
    shape.ints += own.ints;
  }
  return shape;
}

/** The length of `to_string`. */
export function textLength(cx: Context, value: Value, given: Type, span: Span): Linear {
  const type = cx.typeOf(given);
  const origin = cx.obstacle("size", span);
  if (type.kind === "string") return lengthOf(value);
  if (type.kind === "int") return atMost(origin, () => digitsOf(magnitude(intOf(value))));
  const longest = LONGEST_TEXT[type.kind];
  const shape = longest ? undefined : shapeOf(cx, type);
  if (!shape) return formOf(newAtom(origin, 0, longest));
  return atMost(origin, () => {
    const largest = greatest(
      ...[...value.sizes].flatMap(([key, form]) => (key.endsWith("int") ? [magnitude(form)] : [])),
    );
    return product(
      sum(positive(weightOf(value)), steps(1)),
      sum(steps(shape.characters), scaled(digitsOf(largest), shape.ints)),
    );
  });
}
