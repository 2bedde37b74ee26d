// Building values, and reading their parts.
import type { Site } from "../diagnostics/diagnostic.ts";
import { work } from "../runtime/budget.ts";
import { add } from "../runtime/integers.ts";
import { adopt, hasIndex, itemAt, rangeLength, rangeList } from "../runtime/lists.ts";
import { textOf } from "../runtime/show.ts";
import { emptyTable, lookUp, setOf, store } from "../runtime/tables.ts";
import { charAt, concat, lengthOf } from "../runtime/text.ts";
import {
  type Data,
  type Descriptor,
  dataOf,
  type Int,
  keyOf,
  type List,
  type Shape,
  type Table,
  unwrap,
  type Value,
} from "../runtime/values.ts";
import type { ExprOf } from "../tree/expr.ts";
import { innerTypes, type Type } from "../tree/types.ts";
import { type Code, evaluateAll, type Flow, type Frame } from "./flow.ts";
import type { Faulted } from "./machine.ts";
import type { Scope } from "./scope.ts";

export function compileTemplate(scope: Scope, node: ExprOf<"template">): Flow {
  const site = scope.site(node.span);
  const typesOf = scope.descriptorsOf(node.parts.map((part) => part.type));
  return scope.operands(node.parts, (parts) => (frame) => {
    const values = evaluateAll(parts, frame);
    const types = typesOf(frame);
    scope.machine.at = site;
    const text = values.reduce<string>(
      (text, value, index) => concat(text, textOf(value, types[index] as Descriptor)),
      "",
    );
    work(text.length >> 4);
    return text;
  });
}

export function compileCollection(scope: Scope, node: ExprOf<"list" | "set" | "tuple" | "map">): Flow {
  // A tuple only borrows its items: keeping it keeps them.
  if (node.kind === "tuple") return scope.operands(node.items, (items) => (frame) => evaluateAll(items, frame));
  const site = scope.site(node.span);
  const parts = node.kind === "map" ? node.entries.flatMap(({ key, value }) => [key, value]) : node.items;
  const elements = node.kind === "map" ? node.entries.length : parts.length;
  const build = node.kind === "list" ? adopt : node.kind === "set" ? setOf : mapOfKeysAndValues;
  const literal =
    (codes: Code[]): Code =>
    (frame) => {
      const values = evaluateAll(codes, frame);
      scope.machine.step(elements, site);
      return build(values);
    };
  return scope.operands(parts, literal, "kept");
}

function mapOfKeysAndValues(values: Value[]): Table {
  const map = emptyTable();
  for (let index = 0; index < values.length; index += 2) store(map, values[index], values[index + 1]);
  return map;
}

export function compileRange(scope: Scope, node: ExprOf<"range">): Flow {
  const site = scope.site(node.span);
  return scope.operands([node.from, node.to], ([from, to]) => (frame) => {
    const start = from(frame) as Int;
    const end = add(to(frame) as Int, node.inclusive ? 1 : 0);
    scope.machine.at = site;
    const list = rangeList(start, end);
    scope.machine.step(rangeLength(start, end), site);
    return list;
  });
}

/** Checks the invariants of a value of `type`, where it has any. */
export function compileInvariants(
  scope: Scope,
  type: Type,
  at: Site,
): ((value: Value, frame: Frame) => void) | undefined {
  const check = type.kind === "named" ? scope.linker.invariantsOf(type.id) : undefined;
  if (!check) return undefined;
  const typeArgs = scope.descriptorsOf(innerTypes(type));
  return (value, frame) => check(value, typeArgs(frame), at);
}

export function compileStruct(scope: Scope, node: ExprOf<"struct" | "record">): Flow {
  const shape = scope.linker.descriptors.shapesOf(node.type)[0] as Shape;
  const keys = node.fields.map(({ name }) => keyOf(name));
  // Copied, so that the properties have one order whatever order they are written in.
  const blank = dataOf(shape, []);
  const invariants = compileInvariants(scope, node.type, scope.site(node.span));
  const literal =
    (codes: Code[]): Code =>
    (frame) => {
      const data: Data = { ...blank };
      for (let index = 0; index < keys.length; index++) data[keys[index] as string] = (codes[index] as Code)(frame);
      invariants?.(data, frame);
      return data;
    };
  const values = node.fields.map(({ value }) => value);
  return scope.operands(values, literal, "kept");
}

export function compileVariant(scope: Scope, node: ExprOf<"variant">): Flow {
  const $ = scope.linker.descriptors.shapesOf(node.type).find(({ name }) => name === node.variant) as Shape;
  const literal = (codes: Code[]): Code => {
    const [first, second, third] = codes;
    const bare: Data = { $ };
    if (!first) return () => bare;
    if (!second) return (frame) => ({ $, _0: first(frame) });
    if (!third) return (frame) => ({ $, _0: first(frame), _1: second(frame) });
    if (codes.length === 3) return (frame) => ({ $, _0: first(frame), _1: second(frame), _2: third(frame) });
    return (frame) => dataOf($, evaluateAll(codes, frame));
  };
  return scope.operands(node.args, literal, "kept");
}

export function outOfRange(scope: Scope, site: Site, index: Value, noun: string, length: number): Faulted {
  const shown = scope.machine.show(index, { kind: "int" });
  return scope.machine.fault("index", site, `index ${shown} of a ${noun} of length ${length}`);
}

export function missingKey(scope: Scope, site: Site, key: Value, type: Descriptor, map: Table): Faulted {
  const shown = scope.machine.show(key, type);
  return scope.machine.fault("index", site, `the key ${shown} isn't in a map of length ${map.values.size}`);
}

export function compileIndex(scope: Scope, node: ExprOf<"index">): Flow {
  const site = scope.site(node.span);
  const { kind } = node.target.type;
  return scope.operands([node.target, node.index], ([target, index]): Code => {
    if (kind === "list") {
      return (frame) => {
        const list = target(frame) as List;
        const position = index(frame) as Int;
        if (!hasIndex(list.length, position)) throw outOfRange(scope, site, position, "list", list.length);
        return itemAt(list, position);
      };
    }
    if (kind === "string") {
      return (frame) => {
        const text = target(frame) as string;
        const position = index(frame) as Int;
        if (!hasIndex(lengthOf(text), position)) throw outOfRange(scope, site, position, "string", lengthOf(text));
        return charAt(text, position);
      };
    }
    const keyType = scope.descriptorOf(node.index.type);
    return (frame) => {
      const map = target(frame) as Table;
      const key = index(frame);
      const found = lookUp(map, key);
      if (found === undefined) throw missingKey(scope, site, key, keyType(frame), map);
      return unwrap(found);
    };
  });
}

export function unwrapAt(scope: Scope, site: Site, optional: Value): Value {
  if (optional === undefined) throw scope.machine.fault("unwrap", site, "the value is none");
  return unwrap(optional);
}
