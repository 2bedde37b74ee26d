// Which definitions need which.
import { DECODE, type Definition, type Program } from "./program.ts";
import { type Id, innerTypes, type Type } from "./types.ts";
import { type Node, nodesOf, rootsOf } from "./walk.ts";

const known = new WeakMap<Definition, Id[]>();

/** Every function, constant, operation and type that a definition mentions, examples and defaults included. */
export function mentionsOf(definition: Definition): Id[] {
  const cached = known.get(definition);
  if (cached) return cached;
  const defaults = definition.kind === "enum" ? [] : definition.defaults.map(({ value }) => value);
  const ids = mentionsIn(definition, [...rootsOf(definition, true), ...defaults]);
  known.set(definition, ids);
  return ids;
}

/** What a run of the definition can need: its examples and defaults are left out. */
export const needsOf = (definition: Definition): Id[] => mentionsIn(definition, rootsOf(definition));

/** What the defaults of the types that a definition reaches need, if it decodes: only then does it run them unseen. */
export function decodingNeedsOf(program: Program, definition: Definition): Id[] {
  const reached = new Set(needsOf(definition));
  if (!reached.has(DECODE)) return [];
  for (const id of reached) {
    const type = program.get(id);
    if (type && type.kind !== "function") for (const mention of mentionsOf(type)) reached.add(mention);
  }
  return [...reached];
}

function mentionsIn(definition: Definition, roots: Node[]): Id[] {
  const ids = new Set<Id>();
  const addType = (type: Type): void => {
    if (type.kind === "named") ids.add(type.id);
    if ("errors" in type) for (const error of type.errors) ids.add(error);
    innerTypes(type).forEach(addType);
  };
  declaredTypes(definition).forEach(addType);
  for (const node of roots.flatMap(nodesOf)) {
    if ("type" in node) addType(node.type);
    if ("typeArgs" in node) node.typeArgs.forEach(addType);
    for (const id of idsIn(node)) ids.add(id);
  }
  return [...ids];
}

function declaredTypes(definition: Definition): Type[] {
  if (definition.kind === "enum") return definition.variants.flatMap(({ fields }) => fields.map(({ type }) => type));
  if (definition.kind === "struct") return definition.fields.map(({ type }) => type);
  const { params, result, errors } = definition;
  return [...params.map(({ type }) => type), result.type, { kind: "caught", errors }];
}

function idsIn(node: Node): Id[] {
  if (node.kind === "call" || node.kind === "mutate") return [node.callee];
  if (node.kind === "handle") return node.arms.map((arm) => arm.operation);
  if (node.kind === "try") return node.catches.flatMap((clause) => clause.error ?? []);
  return [];
}

/** The part of a program that `roots` can reach. */
export function reachableFrom(program: Program, roots: Iterable<Id>): Program {
  const reached = new Map<Id, Definition>();
  const pending = [...roots];
  for (let id = pending.pop(); id !== undefined; id = pending.pop()) {
    const definition = program.get(id);
    if (!definition || reached.has(id)) continue;
    reached.set(id, definition);
    for (const mention of mentionsOf(definition)) pending.push(mention);
  }
  return reached;
}

/**
 * The strongly connected components of a graph, each after all those that it points to (Tarjan's algorithm).
 * It keeps its own stack, because a call chain can be longer than JavaScript's.
 */
export function componentsOf<T>(nodes: Iterable<T>, successors: (node: T) => Iterable<T>): T[][] {
  const components: T[][] = [];
  const position = new Map<T, number>();
  const open: T[] = [];
  const path: { start: number; lowest: number; next: Iterator<T> }[] = [];
  const enter = (node: T) => {
    position.set(node, open.length);
    path.push({ start: open.length, lowest: open.length, next: successors(node)[Symbol.iterator]() });
    open.push(node);
  };
  for (const root of nodes) {
    if (!position.has(root)) enter(root);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const step = top.next.next();
      if (!step.done) {
        const seen = position.get(step.value);
        if (seen === undefined) enter(step.value);
        else top.lowest = Math.min(top.lowest, seen);
        continue;
      }
      path.pop();
      const parent = path.at(-1);
      if (parent && top.lowest < top.start) {
        parent.lowest = Math.min(parent.lowest, top.lowest);
        continue;
      }
      const component = open.splice(top.start);
      for (const member of component) position.set(member, Number.POSITIVE_INFINITY);
      components.push(component);
    }
  }
  return components;
}
