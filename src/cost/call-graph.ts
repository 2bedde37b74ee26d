// The calls that cost steps: those in a body, without its contracts and the constants that it reads.
import type { ExprOf } from "../tree/expr.ts";
import type { Definition } from "../tree/program.ts";
import { isLibraryId } from "../tree/types.ts";
import { childrenOf, isLoop, type Node } from "../tree/walk.ts";

const known = new WeakMap<Definition, ExprOf<"call">[]>();

export function paidCallsOf(definition: Definition): ExprOf<"call">[] {
  const cached = known.get(definition);
  if (cached) return cached;
  const calls: ExprOf<"call">[] = [];
  const pending: Node[] = definition.kind === "function" && definition.body ? [definition.body] : [];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.kind === "call" && !node.isConstant && !isLibraryId(node.callee)) calls.push(node);
    const contracts: Node[] = isLoop(node) ? [...node.invariants, ...node.decreases] : [];
    if (node.kind !== "assert") pending.push(...childrenOf(node).filter((child) => !contracts.includes(child)));
  }
  calls.sort((a, b) => a.span.start - b.span.start);
  known.set(definition, calls);
  return calls;
}
