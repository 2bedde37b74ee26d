// Assignment and mutation. Each step of a place becomes a function that owns its container, has the next step change
// one part of it, and gives the container back. A container that is owned already is changed where it is.
import type { Span } from "../diagnostics/diagnostic.ts";
import { hasIndex, ownList, writableItems } from "../runtime/lists.ts";
import { lookUp, ownTable, store } from "../runtime/tables.ts";
import {
  type Data,
  type Int,
  keyOf,
  List,
  ownData,
  some,
  Table,
  type Tuple,
  unwrap,
  type Value,
} from "../runtime/values.ts";
import type { Expr, ExprOf, Place, PlaceStep, Statement } from "../tree/expr.ts";
import type { Type } from "../tree/types.ts";
import { compileInvariants, missingKey, outOfRange, unwrapAt } from "./data.ts";
import { type Flow, type Frame, sequence, writeSlot } from "./flow.ts";
import { compileNative } from "./natives.ts";
import type { Scope } from "./scope.ts";

/** Gives the value that takes the place of `old`. */
type Change = (old: Value, frame: Frame) => Value;

/** Evaluates operands into the frame. They are kept, because the place may be one of their parts. */
class Operands {
  readonly evaluations: Flow[] = [];
  constructor(private readonly scope: Scope) {}

  add(expr: Expr): number {
    const slot = this.scope.temporary();
    this.evaluations.push(writeSlot(slot, this.scope.kept(expr)));
    return slot;
  }
}

interface Descent {
  step: PlaceStep;
  container: Type;
  /** Where the index is, for a step that has one. */
  slot: number;
}

/** `replaces` where `inner` ignores the old part and gives a kept value. */
function compileStep(
  scope: Scope,
  { step, container, slot }: Descent,
  inner: Change,
  replaces: boolean,
  whole: Span,
): Change {
  const site = scope.site(step.span);
  switch (step.kind) {
    case "field": {
      const key = keyOf(step.name);
      const invariants = compileInvariants(scope, container, scope.site(whole));
      return (old, frame) => {
        const data = ownData(old as Data);
        data[key] = inner(data[key] as Value, frame);
        invariants?.(data, frame);
        return data;
      };
    }
    case "item":
      return (old, frame) => (old as Tuple).with(step.position, inner((old as Tuple)[step.position], frame));
    case "unwrap":
      return (old, frame) => some(inner(unwrapAt(scope, site, old), frame));
    case "index": {
      if (container.kind === "list") {
        return (old, frame) => {
          const list = ownList(old as List);
          const index = frame[slot] as Int;
          if (!hasIndex(list.length, index)) throw outOfRange(scope, site, index, "list", list.length);
          const items = writableItems(list);
          items[index] = inner(items[index], frame);
          list.ownsParts ||= !replaces;
          return list;
        };
      }
      const keyType = scope.descriptorOf(step.index.type);
      return (old, frame) => {
        const map = ownTable(old as Table);
        const key = frame[slot];
        const found = replaces ? null : lookUp(map, key);
        if (found === undefined) throw missingKey(scope, site, key, keyType(frame), map);
        store(map, key, inner(unwrap(found), frame));
        map.ownsParts ||= !replaces;
        return map;
      };
    }
  }
}

/** `compileLast` adds its operands after the place's indexes, and says what happens at the end of the place. */
function compilePlace(
  scope: Scope,
  place: Place,
  span: Span,
  replaces: boolean,
  compileLast: (operands: Operands) => Change,
): Flow {
  const operands = new Operands(scope);
  const descents = place.steps.map((step, position) => ({
    step,
    container: (place.steps[position - 1] ?? place.local).type,
    slot: step.kind === "index" ? operands.add(step.index) : 0,
  }));
  const change = descents.reduceRight(
    (inner, descent, position) =>
      compileStep(scope, descent, inner, replaces && position === descents.length - 1, span),
    compileLast(operands),
  );
  const variable = scope.slotOf(place.local);
  return sequence(operands.evaluations, (frame) => {
    frame[variable] = change(frame[variable], frame);
    return null;
  });
}

export function compileAssign(scope: Scope, { place, value, span }: Statement & { kind: "assign" }): Flow {
  if (place.steps.length === 0) return writeSlot(scope.slotOf(place.local), scope.taken(value));
  return compilePlace(scope, place, span, true, (operands) => {
    const slot = operands.add(value);
    return (_, frame) => frame[slot];
  });
}

function ownWhole(value: Value): Value {
  if (value instanceof List) return ownList(value);
  if (value instanceof Table) return ownTable(value);
  return typeof value === "string" ? value : ownData(value as Data);
}

export function compileMutate(scope: Scope, node: ExprOf<"mutate">): Flow {
  const result = scope.temporary();
  const native = compileNative(scope, node);
  const mutation = compilePlace(scope, node.place, node.span, false, (operands) => {
    const slots = node.args.map((arg) => operands.add(arg));
    return (old, frame) => {
      const target = ownWhole(old);
      const args = [target];
      for (const slot of slots) args.push(frame[slot]);
      const value = native(args, frame) as Value;
      // A string can't change in place, so its function gives the new one.
      frame[result] = typeof old === "string" ? null : value;
      return typeof old === "string" ? value : target;
    };
  });
  return sequence([mutation], (frame) => frame[result]);
}
