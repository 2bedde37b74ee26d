// A program's errors as JavaScript's.
import type { Descriptor, Shape } from "../values.ts";
import { type Codec, describeGiven, setMember } from "./codec.ts";

type Fields = Record<string, unknown>;

/** An Error has these for itself, so fields of these names are only in `data`. */
export const isErrorsOwn = (field: string): boolean =>
  ["name", "message", "stack", "cause", "data"].includes(field) || field in Object.prototype;

const messageOf = (data: Fields): string =>
  typeof data.message === "string"
    ? data.message
    : Object.entries(data)
        .map(([field, value]) => `${field}: ${describeGiven(value)}`)
        .join(", ");

/** What a function throws as its signature says. Each declared error is a subclass. */
export class MortiseError extends Error {
  declare readonly data: Fields;

  constructor(data: Fields = {}) {
    super(messageOf(data));
    // Not enumerable, or each field would be printed twice.
    Object.defineProperty(this, "data", { value: data });
    for (const [field, value] of Object.entries(data)) if (!isErrorsOwn(field)) setMember(this, field, value);
  }
}

export function errorClass(name: string): typeof MortiseError {
  const made = class extends MortiseError {};
  for (const target of [made, made.prototype]) Object.defineProperty(target, "name", { value: name, writable: true });
  return made;
}

export interface ErrorCodec extends Codec {
  id: string;
  made: typeof MortiseError;
}

export const error = (made: typeof MortiseError, fields: Codec): ErrorCodec => ({
  id: ((fields.type as Descriptor & { kind: "data" }).shapes[0] as Shape).id,
  made,
  type: fields.type,
  take: (given) => fields.take(given instanceof made ? given.data : given),
  give: (value) => new made(fields.give(value) as Fields),
});
