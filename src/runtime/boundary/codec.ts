// Between ordinary JavaScript values and a program's. All that crosses is copied, so neither side can change what the
// other holds, and each property is read once, so a getter can't give the program something else than was checked.
import { prefixOf } from "../text.ts";
import type { Descriptor, Value } from "../values.ts";

/** One type's way across the boundary. */
export interface Codec {
  type: Descriptor;
  /** Throws a `Mismatch`. */
  take(given: unknown): Value;
  give(value: Value): unknown;
}

export const unchanged = <T>(value: T): T => value;

/** On its way out, each container puts its own step in front of the path. A value that fits pays for no path. */
export class Mismatch {
  path = "";
  constructor(readonly problem: string) {}
}

/** What was passed in, or what a callback or handler returned, doesn't have its type or breaks an invariant. */
export class ArgumentError extends TypeError {
  override name = "ArgumentError";
  constructor(
    owner: string,
    readonly path: string,
    problem: string,
  ) {
    super(`${owner}: ${path}: ${problem}`);
  }
}

/** `Map`, `Date`, `Object` and so on, also for a value from another realm. */
export const classOf = (given: unknown): string => Object.prototype.toString.call(given).slice(8, -1);

/** Runs none of the caller's code, such as a `toString`. */
export function describeGiven(given: unknown): string {
  if (typeof given === "string") return JSON.stringify(given.length > 40 ? `${prefixOf(given, 40)}…` : given);
  if (typeof given === "bigint") return `${given}n`;
  if (typeof given === "function") return "a function";
  if (typeof given !== "object" || given === null) return String(given);
  if (Array.isArray(given)) return `an array of ${given.length}`;
  return classOf(given) === "Object" ? "an object" : `a ${classOf(given)}`;
}

export function refuse(expected: string, given: unknown): never {
  throw new Mismatch(`expected ${expected}, found ${describeGiven(given)}`);
}

const LONGEST_PATH = 200;

export function beneath(step: string, error: unknown): unknown {
  if (error instanceof Mismatch) {
    error.path = error.path.length < LONGEST_PATH ? step + error.path : error.path.replace(/^…?/, "…");
  }
  return error;
}

/** Where a value came in: the exported function, and the argument. */
export interface Origin {
  owner: string;
  path: string;
}

let origin: Origin = { owner: "", path: "" };

/** For a callback, whose results are checked long after it came in. */
export const currentOrigin = (): Origin => origin;

/** Throws an `ArgumentError`. */
export function takeFrom(from: Origin, codec: Codec, given: unknown): Value {
  const outer = origin;
  origin = from;
  try {
    return codec.take(given);
  } catch (error) {
    throw error instanceof Mismatch ? new ArgumentError(from.owner, from.path + error.path, error.problem) : error;
  } finally {
    origin = outer;
  }
}

/** What every object inherits, such as `constructor`, is no field. */
export function memberOf(given: object, name: string): unknown {
  const member = (given as Record<string, unknown>)[name];
  const isSuspect = typeof member === "function" || name === "__proto__";
  return isSuspect && name in Object.prototype && !Object.hasOwn(given, name) ? undefined : member;
}

export function setMember(target: object, name: string, value: unknown): void {
  if (name !== "__proto__") (target as Record<string, unknown>)[name] = value;
  else Object.defineProperty(target, name, { value, enumerable: true, writable: true, configurable: true });
}

export const isRecord = (given: unknown): given is object =>
  typeof given === "object" && given !== null && !Array.isArray(given);

/** Made by `{}` or `Object.create(null)`, in any realm. */
export const isPlain = (given: unknown): given is object =>
  isRecord(given) && Object.getPrototypeOf(Object.getPrototypeOf(given) ?? Object.prototype) === null;
