// Later phases recurse on the tree, so a tree that would overflow their stack is refused here. Brackets are counted
// when they are paired. This counts what deepens a tree without them.
import type { Finding, Span } from "../diagnostics/diagnostic.ts";
import * as wording from "../diagnostics/wording/syntax.ts";
import { MAX_NESTING, words } from "./tokens.ts";

/** Flat to the eye, as `a + b + c` and `else if` are, so more of them are allowed. */
const MAX_LINKS = 600;

const NESTING_EDGES = words(
  "unary.operand mark.operand force.operand perform.operand spawn.operand await.operand member.target index.target " +
    "lambda.body quantifier.body quantifier.source throw.value return.value if.condition match.subject " +
    "optional.inner function.result log.operand",
);
const LINKS = words("binary sum product power");

interface Tree {
  kind?: string;
  span?: Span;
  links?: unknown[];
}

export function checkDepth(root: Tree): Finding | undefined {
  const pending = [{ node: root, nesting: 0, links: 0, span: root.span ?? { start: 0, end: 0 } }];
  for (let entry = pending.pop(); entry; entry = pending.pop()) {
    const { node, nesting } = entry;
    const span = node.span ?? entry.span;
    const links = entry.links + (node.links?.length ?? (LINKS.has(node.kind ?? "") ? 1 : 0));
    if (nesting > MAX_NESTING) return wording.tooDeep("nesting", span);
    if (links > MAX_LINKS) return wording.tooDeep("chain", span);
    const edges: [string, unknown][] = Array.isArray(node) ? [] : Object.entries(node);
    if (Array.isArray(node)) {
      for (const item of node) if (isBranch(item)) pending.push({ node: item, nesting, links, span });
    }
    for (const [key, child] of edges) {
      if (!isBranch(child)) continue;
      const nests = NESTING_EDGES.has(`${node.kind}.${key}`) || (key === "callee" && child.kind !== "member");
      const chains = key === "otherwise" && child.kind === "if";
      pending.push({ node: child, nesting: nesting + Number(nests), links: links + Number(chains), span });
    }
  }
  return undefined;
}

function isBranch(value: unknown): value is Tree {
  return typeof value === "object" && value !== null && !("start" in value || "digits" in value || "text" in value);
}
