import type { Expr, Local, Loop, Pattern, Place, Statement } from "./expr.ts";
import type { Definition } from "./program.ts";

export type Node = Expr | Statement;

export const isLoop = (node: Node): node is Loop =>
  node.kind === "while" || node.kind === "forRange" || node.kind === "forEach";

const present = (...nodes: (Node | undefined)[]): Node[] => nodes.filter((node) => node !== undefined);

const indexesOf = (place: Place): Expr[] => place.steps.flatMap((step) => (step.kind === "index" ? [step.index] : []));

/** The expressions and statements directly inside `node`, in the order in which they are evaluated. */
export function childrenOf(node: Node): Node[] {
  switch (node.kind) {
    case "int":
    case "float":
    case "bool":
    case "string":
    case "unit":
    case "local":
    case "none":
    case "break":
    case "continue":
    case "unreachable":
    case "hole":
    case "invalid":
      return [];
    case "template":
      return node.parts;
    case "some":
    case "unwrap":
    case "throw":
    case "return":
    case "expression":
      return [node.value];
    case "list":
    case "set":
    case "tuple":
      return node.items;
    case "map":
      return node.entries.flatMap((entry) => [entry.key, entry.value]);
    case "range":
      return [node.from, node.to];
    case "struct":
    case "record":
      return node.fields.map((field) => field.value);
    case "variant":
    case "call":
      return node.args;
    case "field":
    case "item":
      return [node.target];
    case "index":
      return [node.target, node.index];
    case "unary":
      return [node.operand];
    case "binary":
      return [node.left, node.right];
    case "apply":
      return [node.callee, ...node.args];
    case "mutate":
      return [...indexesOf(node.place), ...node.args];
    case "lambda":
    case "scope":
    case "spawn":
      return [node.body];
    case "forall":
    case "exists":
      return [node.source, node.body];
    case "block":
      return present(...node.statements, node.result);
    case "if":
      return present(node.condition, node.body, node.otherwise);
    case "match":
      return [node.subject, ...node.arms.flatMap((arm) => present(...constantsOf(arm.pattern), arm.guard, arm.body))];
    case "try":
      return [node.body, ...node.catches.map((clause) => clause.body)];
    case "handle":
      return [node.body, ...node.arms.map((arm) => arm.body)];
    case "await":
      return [node.task];
    case "let":
      return [node.value];
    case "assign":
      return [...indexesOf(node.place), node.value];
    case "assert":
      return [node.condition];
    case "while":
      return [...node.invariants, ...node.decreases, node.condition, node.body];
    case "forRange":
      return [node.from, node.to, ...node.invariants, ...node.decreases, node.body];
    case "forEach":
      return [node.source, ...node.invariants, ...node.decreases, node.body];
  }
}

/** `root` and everything inside it, parents first. */
export function nodesOf(root: Node): Node[] {
  const found: Node[] = [];
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    found.push(node);
    for (const child of childrenOf(node).toReversed()) pending.push(child);
  }
  return found;
}

/** The expressions that a definition is made of. Examples are among them only when asked for: no run evaluates them. */
export function rootsOf(definition: Definition, withExamples = false): Node[] {
  if (definition.kind === "enum") return [];
  if (definition.kind === "struct") return definition.invariants;
  const { requires, decreases, body, ensures, examples } = definition;
  return present(...requires, ...decreases, body, ...ensures, ...(withExamples ? examples : []));
}

export function innerPatterns(pattern: Pattern): Pattern[] {
  switch (pattern.kind) {
    case "variant":
      return pattern.args;
    case "fields":
      return pattern.fields.map((field) => field.pattern);
    case "tuple":
      return pattern.items;
    case "list":
      return [...pattern.before, ...(pattern.rest ? [pattern.rest] : []), ...pattern.after];
    case "some":
      return [pattern.inner];
    case "or":
      return pattern.options;
    default:
      return [];
  }
}

export function localsOf(pattern: Pattern): Local[] {
  if (pattern.kind === "bind") return [pattern.local];
  return (pattern.kind === "or" ? pattern.options.slice(0, 1) : innerPatterns(pattern)).flatMap(localsOf);
}

function constantsOf(pattern: Pattern): Expr[] {
  return pattern.kind === "equals" ? [pattern.value] : innerPatterns(pattern).flatMap(constantsOf);
}

/** The variables that something inside `root` assigns to or mutates, wherever they are declared. */
export function changedLocals(root: Node): Local[] {
  const changed = new Map<number, Local>();
  for (const node of nodesOf(root)) {
    if (node.kind === "assign" || node.kind === "mutate") changed.set(node.place.local.id, node.place.local);
  }
  return [...changed.values()];
}

/** A definition's loops, outer ones first. */
export const loopsOf = (definition: Definition): Loop[] => rootsOf(definition).flatMap(nodesOf).filter(isLoop);

/** Control never comes out at its end. */
export function leaves(node: Node | undefined): boolean {
  switch (node?.kind) {
    case "return":
    case "throw":
    case "break":
    case "continue":
    case "unreachable":
      return true;
    case "expression":
      return leaves(node.value);
    case "block":
      return childrenOf(node).some(leaves);
    case "if":
      return leaves(node.body) && leaves(node.otherwise);
    case "match":
      return node.arms.every((arm) => leaves(arm.body));
    default:
      return false;
  }
}
