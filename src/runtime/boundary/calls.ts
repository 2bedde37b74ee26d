// Calls across the boundary: into a program, and back out to a callback or to a handler of an effect.
import { type awaitIn, type callIn, Fault } from "../../emit/js/runtime.ts";
import { Thrown } from "../effects/host.ts";
import type { Callback, Data, Descriptor, Value } from "../values.ts";
import type { Operation, Operations } from "../world/operation.ts";
import {
  ArgumentError,
  type Codec,
  currentOrigin,
  describeGiven,
  isRecord,
  memberOf,
  type Origin,
  refuse,
  takeFrom,
} from "./codec.ts";
import { once } from "./data.ts";
import type { ErrorCodec } from "./errors.ts";

type Foreign = (...given: unknown[]) => unknown;
type Compiled = (...args: (Value | Descriptor)[]) => Value;

export interface Signature {
  params: [name: string, codec: Codec, preset?: () => Value][];
  result: Codec;
  errors?: ErrorCodec[];
}

/** An operation that the caller may answer, as `handlers[group][member]`. */
export interface Answerable extends Signature {
  id: string;
  effect: string;
  group: string;
  member: string;
  /** The program can wait for its answer. */
  waits?: true;
  /** Has the answer where the caller has none. */
  real?: () => Operations;
}

/** How a function of the program is called. */
export interface Entrance {
  /** `perform` runs a call in the world that the caller's handlers make. */
  effects?: { operations: Answerable[]; perform: typeof callIn | typeof awaitIn; waits?: true };
  requires?: Compiled;
  /** The descriptors that follow the arguments. */
  types?: Descriptor[];
}

const NOWHERE = { definition: "", span: { start: 0, end: 0 } };

/** A declared error can be caught by the program. Any other exception passes through it. */
function inward(error: unknown, { errors }: Signature, origin: Origin): unknown {
  const codec = errors?.find(({ made }) => error instanceof made);
  return codec ? new Thrown(takeFrom(origin, codec, error) as Data, NOWHERE) : error;
}

function outward(error: unknown, { errors }: Signature): unknown {
  if (!(error instanceof Thrown)) return error;
  return errors?.find(({ id }) => id === error.value.$.id)?.give(error.value) ?? error;
}

const isPromise = (given: unknown): given is PromiseLike<unknown> =>
  isRecord(given) && typeof (given as Partial<PromiseLike<unknown>>).then === "function";

function callOut(act: Foreign, args: Value[], signature: Signature, origin: Origin, waits?: true) {
  const fail = (error: unknown) => {
    throw inward(error, signature, origin);
  };
  const take = (answer: unknown) => takeFrom(origin, signature.result, answer);
  const given = signature.params.map(([, codec], at) => codec.give(args[at]));
  let answer: unknown;
  try {
    answer = act(...given);
  } catch (error) {
    return fail(error);
  }
  return waits && isPromise(answer) ? Promise.resolve(answer).then(take, fail) : take(answer);
}

const realWorlds = /* @__PURE__ */ new Map<() => Operations, Map<string, Operation>>();

/** Made once, because standard input's unread part and the random generator belong to the process. */
function realOperation(id: string, real: () => Operations): Operation | undefined {
  if (!realWorlds.has(real)) realWorlds.set(real, new Map(real()));
  return realWorlds.get(real)?.get(id);
}

function operationFor(answerable: Answerable, handlers: unknown, owner: string): Operation {
  const { id, effect, group, member, waits, real } = answerable;
  const path = `handlers.${group}.${member}`;
  const holder = isRecord(handlers) ? memberOf(handlers, group) : undefined;
  const handler = holder === undefined || holder === null ? undefined : memberOf(Object(holder), member);
  const fallback = handler === undefined && real && realOperation(id, real);
  if (fallback) return fallback;
  if (typeof handler !== "function") {
    throw new ArgumentError(owner, path, `expected a function, found ${describeGiven(handler)}`);
  }
  const origin = { owner, path: `${path}(…)` };
  const act = (...given: unknown[]) => {
    const answer = handler.apply(holder, given);
    if (waits || !isPromise(answer)) return answer;
    throw new ArgumentError(owner, origin.path, `gave a promise; to wait for it, build with \`--async ${effect}\``);
  };
  return (args) => callOut(act, args, answerable, origin, waits);
}

/** The caller's stack doesn't say which function it called. */
function checkRequires(owner: string, check: () => void): void {
  try {
    check();
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    error.stack = error.stack?.replace(error.message, (message) => `${owner}: ${message}`);
    error.message = `${owner}: ${error.message}`;
    throw error;
  }
}

/** A function of the program as one that JavaScript can call. Where it has effects, handlers follow its arguments. */
export function expose(name: string, run: Compiled, how: Signature & Entrance): Foreign {
  const { params, result, requires, types = [], effects } = how;
  const origins = params.map(([path]) => ({ owner: name, path }));
  const start = (given: unknown[]) => {
    const args: (Value | Descriptor)[] = params.map(([, codec, preset], at) =>
      preset && given[at] === undefined ? preset() : takeFrom(origins[at] as Origin, codec, given[at]),
    );
    args.push(...types);
    if (requires) checkRequires(name, () => requires(...args));
    if (!effects) return run(...args);
    const world = effects.operations.map((each) => [each.id, operationFor(each, given[params.length], name)] as const);
    return effects.perform(new Map(world), () => run(...args));
  };
  const now = (...given: unknown[]) => {
    try {
      return result.give(start(given) as Value);
    } catch (error) {
      throw outward(error, how);
    }
  };
  const later = async (...given: unknown[]) => {
    try {
      return result.give(await start(given));
    } catch (error) {
      throw outward(error, how);
    }
  };
  const exposed = effects?.waits ? later : now;
  return Object.defineProperties(exposed, { name: { value: name }, length: { value: params.length } });
}

/** A function as a value. */
export function callable(parts: () => Signature & Entrance, written: string): Codec {
  const signature = once(parts);
  return {
    // The text tells one function type from another, in the type of an opaque value.
    type: { kind: "opaque", written } as Descriptor,
    take(given) {
      if (typeof given !== "function") return refuse("a function", given);
      const { owner, path } = currentOrigin();
      const origin = { owner, path: `${path}(…)` };
      return (...args) => callOut(given as Foreign, args, signature(), origin) as Value;
    },
    give: (value) => expose("the returned function", value as Callback as Compiled, signature()),
  };
}
