// What is tracked of a value: a linear form for each of its measures.
//
// A measure's key is the way to it, then what it counts: `.items/len`, `?/int`. The way may go through the elements of a
// collection: `max/len` is at least the longest of them, `sum/len` at least all of them together, and `min/int` at least
// the negative of the smallest. A value of a recursive type has only a `size`, which is at least its nodes and all the
// elements that they hold. A function has the `cost` of one call. A measure that a value lacks is zero.
import { isQueue } from "../../runtime/queues.ts";
import { fieldsOf, type Program, type StructDefinition, variantsOf } from "../../tree/program.ts";
import { type Id, innerTypes, listOf, type Type } from "../../tree/types.ts";
import { giveUp, spend } from "../algebra/effort.ts";

const MOST_MEASURES = 600;

const isInElements = (key: string): boolean => /(^|\/)(max|min|sum)\//.test(key);
const isExtreme = (key: string): boolean => /(^|\/)(max|min)\//.test(key);

export const isFlag = (key: string): boolean => /(^|\/)(bool|some)$/.test(key);
export const isSigned = (key: string): boolean => /(^|\/)int$/.test(key) && !isInElements(key);
export const isCost = (key: string): boolean => /(^|\/)cost$/.test(key);
export const isLength = (key: string): boolean => /(^|\/)(len|size)$/.test(key);
/** It is a part of the `n` of a bound. */
export const isAdditive = (key: string): boolean => isLength(key) && !isExtreme(key);
/** It is the very number, where the others may be above it. */
export const isExactMeasure = (key: string): boolean => !isInElements(key) && !/(^|\/)(size|cost)$/.test(key);
/** A loop or a recursion may be counting with it. */
export const isCounter = (key: string): boolean => !isExtreme(key) && !isCost(key);

/** The measures of a collection that cover one measure of its elements. */
export function coversOf(key: string): string[] {
  if (isFlag(key)) return [];
  return isSigned(key) ? [`max/${key}`, `min/${key}`] : isAdditive(key) ? [`max/${key}`, `sum/${key}`] : [`max/${key}`];
}

/** A heap or a deque is tracked as the list of its items. */
export const isQueueType = (type: Type): boolean => type.kind === "named" && isQueue(type);

export function elementOf(type: Type): Type {
  if (type.kind === "map") return { kind: "tuple", items: [type.key, type.value] };
  if (type.kind === "named" && isQueue(type)) return type.args[0] ?? type;
  return type.kind === "list" || type.kind === "set" ? type.item : type;
}

/** The parts of a tuple, record, struct or enum, each with its step of a key. */
export function partsOf(program: Program, type: Type): { step: string; type: Type }[] {
  if (type.kind === "tuple") return type.items.map((item, index) => ({ step: `.${index}`, type: item }));
  return [
    ...fieldsOf(program, type).map(({ name, type }) => ({ step: `.${name}`, type })),
    ...variantsOf(program, type).flatMap(({ name, fields }) =>
      fields.map((field, index) => ({ step: `.${name}.${index}`, type: field })),
    ),
  ];
}

const recursive = new WeakMap<object, boolean>();

export function isRecursive(program: Program, type: Type): boolean {
  const definition = type.kind === "named" ? program.get(type.id) : undefined;
  if (!definition) return false;
  const known = recursive.get(definition);
  if (known !== undefined) return known;
  const reached = new Set<Id>();
  const inside = (id: Id) => {
    const params = program.get(id)?.typeParams ?? [];
    const args = params.map((name): Type => ({ kind: "parameter", name }));
    for (const part of partsOf(program, { kind: "named", id, args })) visit(part.type);
  };
  const visit = (inner: Type): void => {
    if (inner.kind === "function") return;
    if (inner.kind === "named" && !reached.has(inner.id)) {
      reached.add(inner.id);
      inside(inner.id);
    }
    innerTypes(inner).forEach(visit);
  };
  inside(definition.id);
  recursive.set(definition, reached.has(definition.id));
  return reached.has(definition.id);
}

export function structOf(program: Program, type: Type): StructDefinition | undefined {
  const definition = type.kind === "named" ? program.get(type.id) : undefined;
  return definition?.kind === "struct" && !definition.opaque ? definition : undefined;
}

export function measuresOf(program: Program, type: Type): string[] {
  const keys = ownMeasures(program, type);
  spend(keys.length);
  return keys.length > MOST_MEASURES ? giveUp() : keys;
}

function ownMeasures(program: Program, type: Type): string[] {
  const under = (step: string, inner: Type) => measuresOf(program, inner).map((key) => `${step}/${key}`);
  if (isQueueType(type)) return measuresOf(program, listOf(elementOf(type)));
  switch (type.kind) {
    case "int":
    case "bool":
      return [type.kind];
    case "string":
    case "parameter":
      return ["len"];
    case "function":
      return ["cost"];
    case "list":
    case "set":
    case "map":
      return ["len", ...measuresOf(program, elementOf(type)).flatMap(coversOf)];
    case "optional":
      return ["some", ...under("?", type.inner)];
    case "task":
      return measuresOf(program, type.result);
    case "tuple":
    case "record":
    case "named":
      return isRecursive(program, type)
        ? ["size"]
        : partsOf(program, type).flatMap((part) => under(part.step, part.type));
    default:
      return [];
  }
}
