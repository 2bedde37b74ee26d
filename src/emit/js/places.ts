// Assignment and mutation. Each container on the way down is made owned and put back where it was, which costs one test
// if it is owned already. Then the last is changed, and the invariants on the way are checked, innermost first.
import type { Span } from "../../diagnostics/diagnostic.ts";
import { changesOf } from "../../interpret/facts.ts";
import { isQueue } from "../../runtime/queues.ts";
import type { Expr, ExprOf, Place, PlaceStep, Statement } from "../../tree/expr.ts";
import { fieldsOf } from "../../tree/program.ts";
import { shortName, type Type } from "../../tree/types.ts";
import type { Body } from "./body.ts";
import { checkedOffset, checkInvariants, hasInvariants, nounFor, objectOf, wrapped } from "./data.ts";
import type { Helper } from "./module.ts";
import { nativeCall } from "./natives.ts";
import { rootKey, stepKey } from "./paths.ts";
import { braces, choice, constant, fieldPath, type Js, Level, member, NULL, primary } from "./text.ts";

/** Where a value is held. */
interface Slot {
  /** With the checks that reading it needs. */
  read(): Js;
  write(value: Js): void;
  /** Replaces the value by what the function `owner` makes of it, and gives that as an atom. */
  own(owner: string): Js;
}

/** The function that makes a value of this type changeable. A list that only grows needs no array of its own. */
function ownerOf(body: Body, type: Type, overwrites: boolean): string {
  const { module } = body;
  if (type.kind === "list") return module.use(overwrites ? "writable" : "ownList");
  if (type.kind === "map" || type.kind === "set") return module.use("ownTable");
  if (type.kind === "tuple") return module.use("ownTuple");
  if (type.kind !== "record" && (type.kind !== "named" || isQueue(type))) return module.use("ownData");
  // A copy that names its fields has the hidden class of the original, as a spread would not.
  const shape = body.writers.shape(module, type);
  const fields = fieldsOf(module.program, type).map(({ name }): [string, Js] => [
    name,
    primary(`value${fieldPath(name)}`),
  ]);
  const copy = objectOf("value.$.twin", fields).code;
  return module.declare(
    `own ${shape}`,
    "functions",
    () => module.fresh(`own${type.kind === "named" ? shortName(type.id) : "Record"}`),
    (name) => `function ${name}(value) ${braces([`return value.$.owned ? value : ${copy};`])}`,
  );
}

/** A variable, or a property of an owned value. */
function direct(body: Body, path: string, name?: string): Slot {
  return {
    read: () => primary(path),
    write: (value) => body.line(`${path} = ${value.code};`),
    own(owner) {
      if (body.metered && name === undefined && owner === "writable") {
        body.line(`if (!${path}.exclusive) ${path} = writable(${path});`);
        return constant(path);
      }
      if (name !== undefined) return body.fixed(primary(`(${path} = ${owner}(${path}))`), name);
      body.line(`${path} = ${owner}(${path});`);
      return constant(path);
    },
  };
}

function indexed(body: Body, container: Js, type: Type, step: PlaceStep & { kind: "index" }, index: Js): Slot {
  const site = body.site(step.span);
  if (type.kind === "list") {
    const position = () => (body.checks ? checkedOffset(body, container, index, step.span) : index).code;
    return {
      read: () => member(container, `.items[${position()}]`),
      write: (value) => body.line(`${container.code}.items[${position()}] = ${value.code};`),
      own(owner) {
        const owned = body.helper("ownItem", container, index, owner, site);
        if (!body.metered || step.type.kind !== "list") return body.fixed(owned, nounFor(step.type));
        const row = body.fixed(member(container, `.items[${position()}]`));
        return body.fixed(choice(member(row, ".exclusive"), row, owned));
      },
    };
  }
  const keyType = () => body.descriptor(step.index.type);
  return {
    read: () => body.helper("valueFor", container, index, keyType(), site),
    write: (value) => body.run(body.helper("store", container, index, value)),
    own: (owner) => body.fixed(body.helper("ownValue", container, index, owner, keyType(), site), "entry"),
  };
}

/** What an optional holds. A container is its own `some`. */
function inside(body: Body, slot: Slot, step: PlaceStep): Slot {
  const read = () => body.helper("present", slot.read(), body.site(step.span));
  return {
    read,
    write(value) {
      body.run(read());
      slot.write(wrapped(body, value, step.type));
    },
    own(owner) {
      body.run(read());
      return slot.own(owner);
    },
  };
}

/** Evaluates the indexes and `operands`, all kept since the place may be one of their parts, and has `change` finish. */
function descend(body: Body, place: Place, operands: Expr[], span: Span, change: (slot: Slot, values: Js[]) => Js): Js {
  const indexes = place.steps.flatMap((step) => (step.kind === "index" ? [step.index] : []));
  // A string is read and then written, which would evaluate its place's indexes twice.
  const isText = place.steps.at(-1)?.type.kind === "string";
  const evaluated = body.operands([...indexes, ...operands], (expr) => body.kept(expr));
  const paths = body.frame.volatile.size === 0 ? body.frame.paths : undefined;
  // Where the struct is at hand already, the store is all that is left to write.
  const holder = place.steps.slice(0, -1).reduce<string | undefined>(stepKey, rootKey(place.local));
  const isAtHand = place.steps.at(-1)?.kind === "field" && paths?.owned(holder) !== undefined;
  const values = evaluated.map((js, position) => {
    const isQuiet = body.isQuiet([...indexes, ...operands][position] as Expr) && !isText;
    return isQuiet || isAtHand ? js : body.atom(js, position < indexes.length ? "index" : "value");
  });
  paths?.changing(place.local);
  let key: string | undefined = rootKey(place.local);
  const structs: [Js, Type][] = [];
  let slot = direct(body, body.nameOf(place.local));
  let { type } = place.local;
  for (const step of place.steps) {
    if (step.kind === "unwrap") slot = inside(body, slot, step);
    else {
      const container = paths?.owned(key) ?? slot.own(ownerOf(body, type, true));
      paths?.note(key, container, true);
      if (body.checks && hasInvariants(body.module.program, type)) structs.unshift([container, type]);
      if (step.kind === "index") slot = indexed(body, container, type, step, values.shift() as Js);
      else if (step.kind === "item") slot = direct(body, `${container.code}[${step.position}]`, "part");
      else slot = direct(body, container.code + fieldPath(step.name), step.name);
    }
    type = step.type;
    key = stepKey(key, step);
  }
  const result = change(slot, values);
  if (structs.length === 0) return result;
  const outcome = body.atom(result);
  for (const [container, struct] of structs) checkInvariants(body, container, struct, span);
  return outcome;
}

/** `x += y` where that says the same as `x = x + y`. */
function assignment(name: string, js: Js, value: Expr): string {
  const operator = value.kind === "binary" && value.left.kind === "local" ? value.operator : "";
  const start = `${name} ${operator} `;
  if ((operator !== "+" && operator !== "-") || js.level !== Level.sum || !js.code.startsWith(start))
    return `${name} = ${js.code}`;
  const change = js.code.slice(start.length);
  return change === "1" ? name + operator + operator : `${name} ${operator}= ${change}`;
}

export function writeAssign(body: Body, { place, value, span }: Statement & { kind: "assign" }): void {
  if (place.steps.length === 0) {
    body.line(`${assignment(body.nameOf(place.local), body.take(body.value(value), value), value)};`);
    return;
  }
  descend(body, place, [value], span, (slot, [js]) => {
    slot.write(js as Js);
    return NULL;
  });
}

const GROWERS = new Map<string, Helper>([
  ["@list.push", "pushed"],
  ["@string.extend", "concat"],
]);

export function writeMutate(body: Body, node: ExprOf<"mutate">): Js {
  const { local, steps } = node.place;
  const { type } = steps.at(-1) ?? local;
  const grower = GROWERS.get(node.callee);
  const [added] = node.args;
  // Where the variable can't change meanwhile, one statement does it.
  const isSteady = steps.length === 0 && !body.frame.volatile.has(local.id) && changesOf(node.args).size === 0;
  if (grower && added && isSteady && !body.metered) {
    body.line(`${body.nameOf(local)} = ${body.helper(grower, body.nameOf(local), body.kept(added)).code};`);
    return NULL;
  }
  return descend(body, node.place, node.args, node.span, (slot, args) => {
    if (node.callee === "@list.push" && steps.length === 0) {
      body.step(1, body.site(node.span));
      slot.write(body.helper("pushed", slot.read(), ...args));
      return NULL;
    }
    if (type.kind !== "string") return nativeCall(body, node, [slot.own(ownerOf(body, type, false)), ...args]);
    // A string can't change in place, so its function gives the new one.
    slot.write(nativeCall(body, node, [slot.read(), ...args]));
    return NULL;
  });
}
