// Structs, records, enums and the library's opaque types, at the boundary. A type's parts are given as a function,
// and looked at on first use, because a type may contain itself.
import { type Data, type Descriptor, keep, type Shape, type Value } from "../values.ts";
import { beneath, type Codec, isRecord, Mismatch, memberOf, refuse, setMember } from "./codec.ts";

/** The name that JavaScript sees, and the type. */
export type Field = [name: string, codec: Codec];

export function once<T>(compute: () => T): () => T {
  let known: T | undefined;
  return () => {
    known ??= compute();
    return known;
  };
}

/** A generic type. It gives one codec for the same arguments, so that a recursive one is a loop and no endless tree. */
export function generic(make: (...args: Codec[]) => Codec): (...args: Codec[]) => Codec {
  const made: { args: Codec[]; codec: Codec }[] = [];
  return (...args) => {
    const known = made.find((each) => each.args.every((arg, at) => arg === args[at]));
    const codec = known?.codec ?? make(...args);
    if (!known) made.push({ args, codec });
    return codec;
  };
}

const shapesIn = (type: Descriptor): Shape[] => (type.kind === "data" ? type.shapes : []);

function takeFields(given: object, shape: Shape, fields: Field[], args: Descriptor[]): Data {
  const data: Data = { $: shape };
  for (let position = 0; position < fields.length; position++) {
    const { 0: name, 1: codec } = fields[position] as Field;
    const member = memberOf(given, name);
    const preset = member === undefined ? shape.defaultOf?.(name, args) : undefined;
    try {
      data[shape.keys[position] as string] = preset ? keep(preset.value) : codec.take(member);
    } catch (error) {
      throw beneath(`.${name}`, error);
    }
  }
  const broken = shape.brokenInvariant?.(data, args);
  if (broken !== undefined) throw new Mismatch(`breaks ${shape.name}'s invariant ${broken}`);
  return data;
}

function giveFields(target: object, data: Data, fields: Field[]): object {
  for (let position = 0; position < fields.length; position++) {
    const { 0: name, 1: codec } = fields[position] as Field;
    setMember(target, name, codec.give(data[data.$.keys[position] as string] as Value));
  }
  return target;
}

/** Of a struct or a record. Members that aren't fields are ignored. */
export function struct(declared: Descriptor, typeArgs: Codec[], parts: () => Field[]): Codec {
  const [shapes, args, fields] = [shapesIn(declared), typeArgs.map(({ type }) => type), once(parts)];
  const shape = shapes[0] as Shape;
  return {
    type: { kind: "data", shapes, args },
    take: (given) =>
      isRecord(given)
        ? takeFields(given, shape, fields(), args)
        : refuse(`an object with the keys [${shape.fields.join(", ")}]`, given),
    give: (value) => giveFields({}, value as Data, fields()),
  };
}

export const record = (declared: Descriptor, fields: Field[]): Codec =>
  struct(
    declared,
    fields.map(([, codec]) => codec),
    () => fields,
  );

const oneOf = (shapes: Shape[]): string => `one of ${shapes.map(({ name }) => `"${name}"`).join(", ")}`;

/** An enum whose variants have no fields. */
export function names(declared: Descriptor, typeArgs: Codec[]): Codec {
  const shapes = shapesIn(declared);
  const variants = new Map<unknown, Data>(shapes.map((shape) => [shape.name, { $: shape }]));
  return {
    type: { kind: "data", shapes, args: typeArgs.map(({ type }) => type) },
    take: (given) => variants.get(given) ?? refuse(oneOf(shapes), given),
    give: (value) => (value as Data).$.name,
  };
}

/** Any other enum. The member called `tag` holds the variant's name. */
export function union(declared: Descriptor, typeArgs: Codec[], tag: string, parts: () => Field[][]): Codec {
  const [shapes, args, fields] = [shapesIn(declared), typeArgs.map(({ type }) => type), once(parts)];
  const byName = new Map<unknown, Shape>(shapes.map((shape) => [shape.name, shape]));
  return {
    type: { kind: "data", shapes, args },
    take(given) {
      if (!isRecord(given)) return refuse(`an object whose \`${tag}\` is ${oneOf(shapes)}`, given);
      const name = memberOf(given, tag);
      const shape = byName.get(name);
      if (shape) return takeFields(given, shape, fields()[shape.tag] as Field[], args);
      try {
        return refuse(oneOf(shapes), name);
      } catch (error) {
        throw beneath(`.${tag}`, error);
      }
    },
    give(value) {
      const shape = (value as Data).$;
      return giveFields({ [tag]: shape.name }, value as Data, fields()[shape.tag] as Field[]);
    },
  };
}

const handles = /* @__PURE__ */ new WeakMap<object, { type: string; value: Value }>();

/** Equal for equal types. */
const spell = (type: Descriptor): string =>
  JSON.stringify(type, (key, part) =>
    key === "shapes" ? (part as Shape[]).map(({ id, fields }) => [id, fields]) : part,
  );

/** A type whose parts a program can't see. JavaScript gets a token, which it can only pass back as the same type. */
export function opaque(declared: Descriptor, typeArgs: Codec[], name: string): Codec {
  const type: Descriptor = { kind: "data", shapes: shapesIn(declared), args: typeArgs.map((arg) => arg.type) };
  const spelt = spell(type);
  return {
    type,
    take(given) {
      const held = handles.get(given as object);
      return held?.type === spelt ? held.value : refuse(`a ${name} of this type, as a call returned it`, given);
    },
    give(value) {
      const token = Object.freeze({ opaque: name });
      handles.set(token, { type: spelt, value: keep(value) });
      return token;
    },
  };
}
