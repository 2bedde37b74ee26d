// A hole as the search is given it: what the tree and the module say about its place, as plain data.
import * as build from "../tree/build.ts";
import { reachableFrom } from "../tree/dependencies.ts";
import type { Expr, Local } from "../tree/expr.ts";
import type { Definition, FunctionDefinition, Program } from "../tree/program.ts";
import { type Id, isLibraryId, shortName, type Type, typeKey } from "../tree/types.ts";
import { childrenOf, isLoop, localsOf, nodesOf } from "../tree/walk.ts";
import { bindingsOf, type Hole } from "./find.ts";
import { contractsAfter, isResult } from "./goal.ts";
import { type FillOrder, isInBody } from "./order.ts";
import type { Place } from "./search/job.ts";

const MOST_CALLABLE = 40;
const MOST_CALLERS = 50;

/** Why a hole can't be searched: it says what is right, or it stands in or calls code with errors. */
export type Unsearchable = "specification" | "broken";

export function placeOf(program: Program, order: FillOrder, hole: Hole): Place | Unsearchable {
  const { definition, node, path, module } = hole;
  if (definition.kind !== "function" || definition.role === "test" || !isInBody(hole) || isInCheck(hole))
    return "specification";
  const isSound = (id: Id) => ![...reachableFrom(program, [id]).values()].some(({ broken }) => broken);
  if (node.type.kind === "unknown" || !program.has(definition.id) || !isSound(definition.id)) return "broken";
  const callers = order.callersOf(definition.id);
  const own = [...program.values()].filter(({ id }) => !isLibraryId(id));
  const isNameable = (it: Definition) => it.module === module.name || module.spell(it.id) !== it.id;
  const isCallable = (it: FunctionDefinition) =>
    (it.role === "function" || it.role === "constant") &&
    it.id !== definition.id &&
    !callers.has(it.id) &&
    it.effects.length === 0 &&
    it.errors.every((error) => node.errors.includes(error)) &&
    !it.attributes.includes("unbounded") &&
    !node.scope.some(({ name }) => name === it.name);
  const functions = own.filter((it) => it.kind === "function").filter(isNameable);
  const repeats = path.some((it) => isLoop(it) || ["lambda", "forall", "exists", "handle"].includes(it.kind));
  return {
    owner: definition.id,
    hole: { ...node, scope: bindingsOf(hole) },
    isResult: isResult(hole),
    isRepeated: repeats || callers.has(definition.id),
    smaller: smallerValues(hole, definition),
    traversed: traversedBy(hole),
    contracts: contractsAfter(hole),
    callers: order.withExamplesOf(definition.id).filter(isSound).slice(0, MOST_CALLERS),
    callable: nearest(functions.filter(isCallable), hole)
      .map(({ id }) => id)
      .filter((id) => isSound(id) && !order.reachesHole(id)),
    buildable: [...program.values()]
      .filter((it) => it.kind !== "function" && !("opaque" in it && it.opaque) && isNameable(it))
      .map(({ id }) => id),
    hidden: hiddenBy(
      functions.filter(({ id, name }) => module.spell(id) === name),
      program,
    ),
    isConstantTime: isConstantTime(definition),
  };
}

function traversedBy({ path }: Hole): number[] {
  return path.flatMap((node, at) => {
    const source =
      node.kind === "forEach"
        ? node.source
        : node.kind === "call" && path[at + 1]?.kind === "lambda"
          ? node.args[0]
          : undefined;
    return source?.kind === "local" ? [source.local.id] : [];
  });
}

/** A `requires` may bound a length, and then a pass over that collection has a constant cost too. */
function isConstantTime({ cost, requires }: FunctionDefinition): boolean {
  const boundsLength = requires.flatMap(nodesOf).some((node) => node.kind === "call" && node.callee.endsWith(".len"));
  return (cost?.kind === "steps" || cost?.term.kind === "number") && !boundsLength;
}

/** It is part of an assertion, an invariant or a measure. */
export function isInCheck({ path }: Hole): boolean {
  return path.some(
    (node, at) =>
      node.kind === "assert" ||
      (isLoop(node) && [...node.invariants, ...node.decreases].some((it) => it === path[at + 1])),
  );
}

/** In a large program, those that the function mentions, then those written closest to it. */
function nearest(functions: FunctionDefinition[], { definition, module }: Hole): FunctionDefinition[] {
  if (functions.length <= MOST_CALLABLE) return functions;
  const positions = new Map(module.definitions.map((it, at) => [it.definition.id, at]));
  const distance = ({ id, name }: FunctionDefinition) =>
    definition.text.includes(name) ? 0 : Math.abs((positions.get(id) ?? 1e6) - (positions.get(definition.id) ?? 0));
  return functions.toSorted((a, b) => distance(a) - distance(b)).slice(0, MOST_CALLABLE);
}

/** A module's own function wins where its first parameter fits, and a call without a receiver always means it. */
function hiddenBy(functions: FunctionDefinition[], program: Program): Id[] {
  const byName = new Map(functions.map((it) => [it.name, it]));
  const mayFit = (a: Type | undefined, b: Type | undefined) =>
    a?.kind === b?.kind || a?.kind === "parameter" || b?.kind === "parameter";
  return [...program.values()].flatMap((it) => {
    const own = isLibraryId(it.id) ? byName.get(shortName(it.id)) : undefined;
    return own && it.kind === "function" && mayFit(own.params[0]?.type, it.params[0]?.type) ? [it.id] : [];
  });
}

/** The parts that a `match` took out of a parameter and, behind some test, a lesser number or a shorter list. */
function smallerValues(hole: Hole, { params, role }: FunctionDefinition): Place["smaller"] {
  const { path } = hole;
  const visible = new Set(bindingsOf(hole).map(({ id }) => id));
  /** For each parameter and each part of one, the parameter's position. */
  const origins = new Map(params.map(({ id }, at) => [id, at]));
  const parts: { param: number; value: Expr }[] = [];
  for (const [at, node] of path.entries()) {
    if (node.kind !== "match") continue;
    const { pattern } = node.arms.find(({ body }) => body === path[at + 1]) ?? {};
    const pairs =
      node.subject.kind === "tuple" && pattern?.kind === "tuple"
        ? node.subject.items.map((it, nth) => [it, pattern.items[nth]] as const)
        : [[node.subject, pattern] as const];
    for (const [subject, inner] of pairs) {
      const param = subject.kind === "local" ? origins.get(subject.local.id) : undefined;
      if (param === undefined || !inner || inner.kind === "bind") continue;
      for (const local of localsOf(inner)) {
        origins.set(local.id, param);
        const isAlike = typeKey(local.type) === typeKey((params[param] as Local).type);
        if (isAlike && visible.has(local.id)) parts.push({ param, value: build.local(local) });
      }
    }
  }
  const leavesEarly = (at: number) => {
    const siblings = childrenOf(path[at] as Expr);
    return siblings
      .slice(0, siblings.indexOf(path[at + 1] as Expr))
      .flatMap(nodesOf)
      .some(({ kind }) => kind === "return");
  };
  const isGuarded = path.some(
    (node, at) =>
      ((node.kind === "if" || node.kind === "match") && childrenOf(node)[0] !== path[at + 1]) || leavesEarly(at),
  );
  if (parts.length > 0 || !isGuarded || role !== "function") return parts;
  return params.flatMap((param, at) =>
    visible.has(param.id) ? lessThan(param, params).map((value) => ({ param: at, value })) : [],
  );
}

function lessThan(param: Local, params: Local[]): Expr[] {
  const [own, { type }] = [build.local(param), param];
  if (type.kind === "list") return [build.call("@list.tail", [own], type, [type.item])];
  if (type.kind === "string") return [build.call("@string.drop", [own, build.int(1)], type)];
  if (type.kind !== "int") return [];
  const steps = [
    ["-", 1],
    ["/", 2],
    ["/", 10],
    ["-", 2],
  ] as const;
  const others = params.filter((it) => it !== param && it.type.kind === "int");
  return [
    ...steps.map(([operator, by]) => build.binary(operator, own, build.int(by))),
    ...(others.length === 1 ? others.map((other) => build.binary("%", build.local(other), own)) : []),
  ];
}
