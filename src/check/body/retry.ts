// `retry(times, action, delay, backoff)` is written out, so that it means the same to every later phase:
//
//   var value = none
//   for _ in 1..times  invariant value is none {
//     try { value = some(action()); break } catch _ { }
//     Clock.sleep(delay)
//     if backoff { delay = delay + delay }
//   }
//   match value { some(x) => x, none => action() }
import type { Expr, ExprOf, Local, Pattern, Statement } from "../../tree/expr.ts";
import { BOOL, INT, NEVER, optionalOf, type Type, UNIT } from "../../tree/types.ts";
import { after, hoist, read, statementOf } from "../infer/build.ts";
import type { Context } from "../infer/context.ts";

export const RETRY = "@retry.retry";

export function expandRetry(cx: Context, call: ExprOf<"call">): Expr {
  const { span, type } = call;
  const [times, action, delay, backoff] = call.args;
  if (!times || !action || !delay || !backoff) return cx.invalid(span, call.args);
  const statements: Statement[] = [];
  const fresh = (held: Type, mutable = false) => cx.newLocal(`$${cx.locals.length}`, held, mutable);
  const variable = (value: Expr): Local => {
    const local = fresh(value.type, true);
    statements.push({ kind: "let", pattern: { kind: "bind", local }, value, span });
    return local;
  };
  const assign = (local: Local, value: Expr): Statement => ({
    kind: "assign",
    place: { local, steps: [] },
    value,
    span,
  });
  const block = (...body: Statement[]): Expr => ({ kind: "block", statements: body, type: UNIT, span });

  const to = hoist(cx, times, statements);
  const callee = hoist(cx, action, statements);
  const wait = variable(delay);
  const doubles = hoist(cx, backoff, statements);
  const attempt = (): Expr => ({ kind: "apply", callee: { ...callee }, args: [], type, span });
  if (call.errors.length === 0) return after(statements, attempt());

  const value = variable({ kind: "none", type: optionalOf(type), span });
  const choose = (inner: Pattern, present: Expr, absent: Expr): Expr => ({
    kind: "match",
    subject: read(value, span),
    arms: [
      { pattern: { kind: "some", inner }, body: present },
      { pattern: { kind: "none" }, body: absent },
    ],
    type: absent.type,
    span,
  });
  const truth = (holds: boolean): Expr => ({ kind: "bool", value: holds, type: BOOL, span });
  const succeed = block(
    assign(value, { kind: "some", value: attempt(), type: value.type, span }),
    statementOf({ kind: "break", type: NEVER, span }),
  );
  const sleep = { callee: "@Clock.sleep", typeArgs: [], args: [read(wait, span)], errors: [], effects: ["Clock"] };
  const [left, right] = [read(wait, span), read(wait, span)];
  const double = assign(wait, { kind: "binary", operator: "+", left, right, type: wait.type, span });
  statements.push({
    kind: "forRange",
    counter: fresh(INT),
    from: { kind: "int", value: 1n, type: INT, span },
    to,
    inclusive: false,
    invariants: [choose({ kind: "wildcard" }, truth(false), truth(true))],
    decreases: [],
    body: block(
      statementOf({ kind: "try", body: succeed, catches: [{ body: block() }], type: UNIT, span }),
      statementOf({ kind: "call", ...sleep, type: UNIT, span }),
      statementOf({ kind: "if", condition: doubles, body: block(double), type: UNIT, span }),
    ),
    scope: cx.visibleLocals(),
    span,
  });
  const local = fresh(type);
  return after(statements, choose({ kind: "bind", local }, read(local, span), attempt()));
}
