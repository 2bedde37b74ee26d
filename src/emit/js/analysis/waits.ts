// What can wait, over a whole program: the least solution of these rules. An operation waits if the world's may, or if
// one of its arms does, and its effect then waits too. A function waits if it calls what waits and declares an effect
// that does; so one that handles all its effects never waits. A function value is known by its type's effects alone.
import { type FunctionDefinition, functionOf, type Program } from "../../../tree/program.ts";
import { type Id, isLibraryId } from "../../../tree/types.ts";
import { childrenOf, type Node, nodesOf, rootsOf } from "../../../tree/walk.ts";

/** The world answers these at once. */
const IMMEDIATE = /^@(Console\.print|Env\.|Random\.|Clock\.now$)/;

export const worldMayWait = (operation: Id): boolean => isLibraryId(operation) && !IMMEDIATE.test(operation);

export class Waits {
  private readonly functions = new Set<Id>();
  private readonly effects = new Set<Id>();

  constructor(
    private readonly program: Program,
    mayWait: (operation: Id) => boolean,
  ) {
    const all = [...program.values()].filter((definition) => definition.kind === "function");
    const nodes = all
      .filter(({ id, body }) => body || !isLibraryId(id))
      .flatMap((one) => rootsOf(one).flatMap(nodesOf));
    for (const node of nodes) {
      const callee = node.kind === "call" ? functionOf(program, node.callee) : undefined;
      if (callee?.role === "operation" && mayWait(callee.id)) this.addOperation(callee);
    }
    const arms = nodes.flatMap((node) => (node.kind === "handle" ? node.arms : []));
    const tasks = nodes.flatMap((node) => (node.kind === "spawn" ? [node.body] : []));
    for (let known = 0; known < this.functions.size + this.effects.size; ) {
      known = this.functions.size + this.effects.size;
      for (const arm of arms) if (this.within(arm.body)) this.addOperation(functionOf(program, arm.operation));
      if (tasks.some((body) => this.within(body))) this.effects.add("Spawn");
      for (const { id, body, effects } of all) {
        if (body && !this.functions.has(id) && this.anyOf(effects) && this.within(body)) this.functions.add(id);
      }
    }
  }

  private addOperation({ id, effects }: FunctionDefinition): void {
    this.functions.add(id);
    for (const effect of effects) this.effects.add(effect);
  }

  anyOf(effects: Id[]): boolean {
    return effects.some((effect) => this.effects.has(effect));
  }

  function(id: Id): boolean {
    return this.functions.has(id);
  }

  /** The node itself, once its operands are evaluated. */
  at(node: Node): boolean {
    if (node.kind === "scope" || node.kind === "await") return this.effects.has("Spawn");
    if (node.kind === "apply") return node.callee.type.kind === "function" && this.anyOf(node.callee.type.effects);
    if (node.kind !== "call") return false;
    return functionOf(this.program, node.callee).role === "native"
      ? this.anyOf(node.effects)
      : this.function(node.callee);
  }

  private within(node: Node): boolean {
    if (node.kind === "lambda" || node.kind === "spawn") return false;
    return this.at(node) || (node.kind === "handle" ? [node.body] : childrenOf(node)).some((part) => this.within(part));
  }
}
