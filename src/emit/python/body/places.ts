// Assignment and mutation. Going down a place, each container is first made the variable's own, which copies it if
// anything else holds it; the last part is then changed where it is. A tuple, a nested optional and a string can't be
// changed, so they are taken out of their place, which leaves their parts with one holder, and put back afterwards.
import { changesOf, factsOf } from "../../../interpret/facts.ts";
import { isRepeatable } from "../../../tree/conditions.ts";
import type { Expr, ExprOf, Place, PlaceStep, Statement } from "../../../tree/expr.ts";
import type { Type } from "../../../tree/types.ts";
import { nodesOf } from "../../../tree/walk.ts";
import { atom, type Code, integer, list, member, method, NONE, string, subscript } from "../text/code.ts";
import { isScalar, mayBeNone } from "../types.ts";
import { type Body, DISCARD, type Target } from "./body.ts";
import { callWith } from "./calls.ts";
import { indexOf, validated } from "./data.ts";

/** Somewhere that a value is kept. */
interface Slot {
  code: Code;
  /** Writes what makes the value its own. One that `grows` only has items added at its end. */
  own(grows: boolean): void;
}

const growing = (grows: boolean): Code[] => (grows ? [atom("grows=True")] : []);

function variableSlot(body: Body, { local }: Place): Slot {
  const code = body.read(local);
  const own = (grows: boolean) => {
    if (!body.facts.sole.has(local.id))
      body.write(`${code.text} = ${body.call("_own", list([code]), ...growing(grows)).text}`);
  };
  return { code, own };
}

const itemSlot = (body: Body, container: Code, key: Code): Slot => ({
  code: subscript(container, key.text),
  own: (grows) => body.write(body.call("_own_item", container, key, ...growing(grows)).text),
});

const takeOut = (body: Body, { code }: Slot): void => body.write(`${code.text} = ${body.globals.runtime("_NOTHING")}`);

function descend(
  body: Body,
  slot: Slot,
  container: Type,
  steps: PlaceStep[],
  keys: Code[],
  change: (slot: Slot) => void,
): void {
  const [step, ...rest] = steps;
  if (!step) {
    change(slot);
    return;
  }
  const next = (inner: Slot) =>
    descend(body, inner, step.type, rest, step.kind === "index" ? keys.slice(1) : keys, change);
  const { code } = slot;
  if (step.kind === "index") {
    slot.own(false);
    next(itemSlot(body, code, indexOf(body, container, step.index, keys[0] as Code)));
  } else if (step.kind === "field") {
    slot.own(false);
    const name = body.globals.attribute(container, step.name);
    next({
      code: member(code, name),
      own: (grows) => body.write(body.call("_own_field", code, string(name), ...growing(grows)).text),
    });
    const checked = validated(body, code, container);
    if (checked !== code) body.write(checked.text);
  } else if (step.kind === "unwrap" && !mayBeNone(step.type)) {
    if (!body.isProved) body.write(body.call("_unwrap", code).text);
    next(slot);
  } else {
    const isTuple = step.kind === "item";
    const parts = body.save(body.call("_opened", isTuple ? code : list([body.call("_unwrap", code)])), "parts");
    takeOut(body, slot);
    next(itemSlot(body, parts, integer(isTuple ? step.position : 0)));
    body.write(
      `${code.text} = ${(isTuple ? body.call("_closed", parts) : body.call("_some", method(parts, "pop"))).text}`,
    );
  }
}

/** Going down a place can only fault at an index, so it may come before an operand that can do no more than that. */
function mayComeLast(expr: Expr): boolean {
  return nodesOf(expr).every((node) => {
    if (node.kind === "binary") return node.operator !== "/" && node.operator !== "%";
    if (node.kind === "call") return /^@\w+\.(len|get|min|max)$/.test(node.callee);
    return !/^(apply|unwrap|struct|await|spawn|lambda)$/.test(node.kind);
  });
}

/**
 * The place's indexes and then `args`, in forms that can be used once the way down is written. `isDirect` where nothing
 * that can fail comes between, and `isTakenOut` where the last part leaves its place meanwhile.
 */
function operandsOf(body: Body, { local, steps }: Place, args: Expr[], isDirect: boolean, isTakenOut = false) {
  const indexes = steps.flatMap((step) => (step.kind === "index" ? [step.index] : []));
  const all = [...indexes, ...args];
  const opens = isTakenOut || steps.some((step) => step.kind === "item" || step.kind === "unwrap");
  const canWait = (expr: Expr, position: number): boolean => {
    const readsPlace = factsOf(expr).reads.has(local.id);
    // A value that may hold the variable's own must be counted as a holder before the change.
    if (readsPlace && (opens || !isScalar(expr.type))) return false;
    // So must one that a handler's arm may give or keep.
    if (!body.facts.sole.has(local.id) && !isRepeatable(expr)) return false;
    const isInert = body.isInert(expr, changesOf(all.slice(position + 1)));
    if (position < indexes.length) return isInert && !(readsPlace && steps.length > 1);
    const isLast = position === all.length - 1;
    return isInert || (isLast && !opens && !body.facts.volatile.has(local.id) && (isDirect || mayComeLast(expr)));
  };
  const codes = body.operands(all).map((code, position) => {
    return canWait(all[position] as Expr, position)
      ? code
      : body.save(code, position < indexes.length ? "index" : "value");
  });
  return { keys: codes.slice(0, indexes.length), values: codes.slice(indexes.length) };
}

/** `x = x + 1` as `x += 1`. */
function assignment(target: Code, value: Code, expr: Expr): string {
  const isUpdate = expr.kind === "binary" && isScalar(expr.type) && /^(local|field|index)$/.test(expr.left.kind);
  const [, operator, right] = / ([-+*]) (.*)/s.exec(value.text.slice(target.text.length)) ?? [];
  const isWhole = isUpdate && operator === expr.operator && value.text === `${target.text} ${operator} ${right}`;
  return isWhole ? `${target.text} ${operator}= ${right}` : `${target.text} = ${value.text}`;
}

export function writeAssign(body: Body, { place, value }: Statement & { kind: "assign" }): void {
  const slot = variableSlot(body, place);
  if (place.steps.length === 0) {
    if (value.kind === "binary") body.write(assignment(slot.code, body.value(value), value));
    else body.into(value, { kind: "assign", name: slot.code.text });
    return;
  }
  // Python evaluates the right side of an assignment first.
  const { keys, values } = operandsOf(body, place, [value], place.steps.length === 1);
  descend(body, slot, place.local.type, place.steps, keys, ({ code }) =>
    body.write(assignment(code, values[0] as Code, value)),
  );
}

/** Python appends in place to a string that only a plain local variable holds. */
function appendText(body: Body, slot: Slot, more: Code, isTakenOut: boolean): void {
  const text = isTakenOut ? body.save(slot.code, "text") : slot.code;
  if (isTakenOut) takeOut(body, slot);
  body.write(`${text.text} += ${more.text}`);
  if (isTakenOut) body.write(`${slot.code.text}, ${text.text} = ${text.text}, ""`);
}

export function writeMutate(body: Body, node: ExprOf<"mutate">, target: Target): void {
  const { place, callee } = node;
  const isText = callee === "@string.extend";
  const isVariable = place.steps.length === 0;
  const isTakenOut = isText && (!isVariable || body.facts.volatile.has(place.local.id));
  const { keys, values } = operandsOf(body, place, node.args, isVariable, isTakenOut);
  const hasValue = node.type.kind !== "unit" && target.kind !== "discard";
  // Invariants are checked after the change, and before its value goes anywhere.
  const result: Target = !hasValue
    ? DISCARD
    : isVariable
      ? target
      : { kind: "assign", name: body.variables.temporary("taken") };
  descend(body, variableSlot(body, place), place.local.type, place.steps, keys, (slot) => {
    if (isText) return appendText(body, slot, values[0] as Code, isTakenOut);
    slot.own(callee === "@list.push" || callee === "@list.extend");
    body.deliver(callWith(body, node, [slot.code, ...values]), result);
  });
  if (result !== target) body.deliver(result.kind === "assign" ? atom(result.name) : NONE, target);
}
