// Lambdas, tasks and the arms of handlers, as JavaScript functions.
import { mentionedIn } from "../../interpret/contracts.ts";
import { NO_VARIABLES } from "../../interpret/facts.ts";
import type { Expr, ExprOf, Local } from "../../tree/expr.ts";
import type { Body, Frame, Sink } from "./body.ts";
import { METER } from "./module.ts";
import { braces, call, type Js, Level } from "./text.ts";

export const returning = (body: Body, fit = (js: Js, _: Expr) => js): Sink => ({
  put: (js, expr) => body.line(`return ${fit(js, expr).code};`),
  exits: true,
});

// biome-ignore lint/suspicious/noControlCharactersInRegex: a mark may stand before the `return`.
const ONLY_RETURN = /^(?:\u0001\d+\u0001)?return (.*);$/s;

/** `write` adds its lines. It is a generator only if it turns out to wait. */
export function closure(body: Body, params: Local[], frame: Partial<Frame>, write: (exit: Sink) => void): Js {
  return body.scoped(() => {
    const names = params.map((param) => body.declare(param)).join(", ");
    const exit = frame.exit ?? returning(body);
    const lines = body.within({ checking: false, ...frame, exit }, () => body.linesOf(() => write(exit)));
    if (frame.waiting?.yields) return body.helper("waiting", `function* (${names}) ${braces(lines)}`);
    const value = lines.length === 1 ? ONLY_RETURN.exec(lines[0] as string)?.[1] : undefined;
    const code = value === undefined ? braces(lines) : value.startsWith("{") ? `(${value})` : value;
    return { code: `(${names}) => ${code}`, level: Level.yield };
  });
}

/**
 * Captures by value: a variable that changes is copied first, and what may be owned is kept. A closure that `borrows`
 * is over before anything changes, and needs neither.
 */
export function capturing(body: Body, inside: Expr, borrows: boolean, write: () => Js): Js {
  const captured = new Map(mentionedIn(inside).map((local) => [local.id, local]));
  const copies: [Local, string][] = [];
  for (const local of captured.values()) {
    const variable = body.variables.get(local.id);
    if (!variable || (borrows && !body.frame.volatile.has(local.id))) continue;
    const value = body.module.changeable.has(local.type) ? body.helper("keep", variable.name).code : variable.name;
    if (variable.changes) {
      const copy = body.name(`${local.name}_now`);
      body.line(`const ${copy} = ${value};`);
      copies.push([local, copy]);
    } else if (value !== variable.name) body.line(`${value};`);
  }
  return body.scoped(() => {
    for (const [local, copy] of copies) body.declare(local, false, copy);
    return write();
  });
}

export function writeLambda(body: Body, node: ExprOf<"lambda">, borrows: boolean): Js {
  const mayWait = node.type.kind === "function" && body.module.waits.anyOf(node.type.effects);
  const frame = { volatile: NO_VARIABLES, waiting: mayWait ? { yields: false } : undefined };
  const js = capturing(body, node.body, borrows, () =>
    closure(body, node.params, frame, (exit) => {
      if (!node.forwards) body.step(1, body.site(node.span));
      body.into(node.body, exit);
    }),
  );
  return body.metered && node.forwards && !borrows ? call(`${METER}.forwarding`, js) : js;
}
