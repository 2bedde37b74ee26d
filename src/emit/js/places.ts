// Assignment and mutation. Each container on the way down is made owned and put back where it was, which costs one test
// if it is owned already. Then the last is changed, and the invariants on the way are checked, innermost first.
import type { Span } from "../../diagnostics/diagnostic.ts";
import { isQueue } from "../../runtime/queues.ts";
import type { Expr, ExprOf, Place, PlaceStep, Statement } from "../../tree/expr.ts";
import { fieldsOf } from "../../tree/program.ts";
import { shortName, type Type } from "../../tree/types.ts";
import type { Body } from "./body.ts";
import { checkInvariants, hasInvariants, objectOf, wrapped } from "./data.ts";
import { nativeCall } from "./natives.ts";
import { braces, constant, fieldPath, type Js, member, NULL, primary } from "./text.ts";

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
      if (name !== undefined) return body.fixed(primary(`(${path} = ${owner}(${path}))`), name);
      body.line(`${path} = ${owner}(${path});`);
      return constant(path);
    },
  };
}

function indexed(body: Body, container: Js, type: Type, step: PlaceStep & { kind: "index" }, index: Js): Slot {
  const site = body.site(step.span);
  if (type.kind === "list") {
    const position = () => (body.checks ? body.helper("offset", container, index, site) : index).code;
    return {
      read: () => member(container, `.items[${position()}]`),
      write: (value) => body.line(`${container.code}.items[${position()}] = ${value.code};`),
      own: (owner) => body.fixed(body.helper("ownItem", container, index, owner, site), "item"),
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
  const evaluated = body.operands([...indexes, ...operands], (expr) => body.kept(expr));
  const values = evaluated.map((js, position) => body.atom(js, position < indexes.length ? "index" : "value"));
  const structs: [Js, Type][] = [];
  let slot = direct(body, body.nameOf(place.local));
  let { type } = place.local;
  for (const step of place.steps) {
    if (step.kind === "unwrap") slot = inside(body, slot, step);
    else {
      const container = slot.own(ownerOf(body, type, true));
      if (body.checks && hasInvariants(body.module.program, type)) structs.unshift([container, type]);
      if (step.kind === "index") slot = indexed(body, container, type, step, values.shift() as Js);
      else if (step.kind === "item") slot = direct(body, `${container.code}[${step.position}]`, "part");
      else slot = direct(body, container.code + fieldPath(step.name), step.name);
    }
    type = step.type;
  }
  const result = change(slot, values);
  if (structs.length === 0) return result;
  const outcome = body.atom(result);
  for (const [container, struct] of structs) checkInvariants(body, container, struct, span);
  return outcome;
}

export function writeAssign(body: Body, { place, value, span }: Statement & { kind: "assign" }): void {
  if (place.steps.length === 0) {
    const { code } = body.take(body.value(value), value);
    body.line(`${body.nameOf(place.local)} = ${code};`);
    return;
  }
  descend(body, place, [value], span, (slot, [js]) => {
    slot.write(js as Js);
    return NULL;
  });
}

export function writeMutate(body: Body, node: ExprOf<"mutate">): Js {
  const { type } = node.place.steps.at(-1) ?? node.place.local;
  return descend(body, node.place, node.args, node.span, (slot, args) => {
    if (type.kind !== "string") return nativeCall(body, node, [slot.own(ownerOf(body, type, false)), ...args]);
    // A string can't change in place, so its function gives the new one.
    slot.write(nativeCall(body, node, [slot.read(), ...args]));
    return NULL;
  });
}
