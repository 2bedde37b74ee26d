// `as: T`. The parser can't know that an argument is a type, so it arrives as an expression and is read again here.
import { missingAs, notAType, unreadableType } from "../../diagnostics/wording/library.ts";
import type * as Ast from "../../syntax/ast.ts";
import { type Type, UNKNOWN } from "../../tree/types.ts";
import type { Context } from "../infer/context.ts";
import { isIncomplete } from "../infer/finish.ts";
import { holds } from "../module/comparable.ts";
import { readType } from "../names/written-types.ts";
import type { Argument, Call } from "./arguments.ts";

function namesIn(node: Ast.Expr): Ast.Name[] | undefined {
  if (node.kind === "name") return [{ text: node.name, span: node.span }];
  const prefix = node.kind === "member" && !node.optional ? namesIn(node.target) : undefined;
  return node.kind === "member" && prefix ? [...prefix, node.name] : undefined;
}

function asTypes(cx: Context, nodes: Ast.Expr[]): Ast.TypeNode[] | undefined {
  const types = nodes.flatMap((node) => asType(cx, node) ?? []);
  return types.length === nodes.length ? types : undefined;
}

function asType(cx: Context, node: Ast.Expr): Ast.TypeNode | undefined {
  const { span } = node;
  switch (node.kind) {
    case "group":
      return asType(cx, node.inner);
    case "unit":
    case "tuple": {
      const items = asTypes(cx, node.kind === "tuple" ? node.items : []);
      return items && { kind: "tuple", items, span };
    }
    case "mark": {
      const inner = asType(cx, node.operand);
      return inner && { kind: "optional", inner, span };
    }
    case "record": {
      const fields = node.fields.flatMap(({ name, value }) => {
        const type = asType(cx, value);
        return type ? [{ name, type }] : [];
      });
      return fields.length === node.fields.length ? { kind: "record", fields, span } : undefined;
    }
    case "index": {
      const { target, index } = node;
      const isSeveral = index.kind === "tuple" && cx.source(index.span).startsWith("[");
      const [names, args] = [namesIn(target), asTypes(cx, isSeveral ? index.items : [index])];
      return names && args && { kind: "named", path: { names, span: target.span }, args, span };
    }
    default: {
      const names = namesIn(node);
      return names && { kind: "named", path: { names, span }, args: [], span };
    }
  }
}

/** The type that a call is given with `as:`, and its other arguments. The callee has `count` other parameters. */
export function takeTypeArgument(cx: Context, call: Call, count: number): { type: Type; args: Argument[] } {
  const unnamed = call.args.filter(({ name }) => !name)[count];
  const given = call.args.find(({ name }) => name?.text === "as") ?? unnamed;
  const args = call.args.filter((argument) => argument !== given);
  if (!given) {
    const wanted = call.hint && cx.solver.resolve(call.hint);
    const known = wanted && wanted.kind !== "unit" && !isIncomplete(wanted) ? cx.show(wanted) : undefined;
    cx.report(missingAs(call.node.span, cx.source(call.node.span), call.name.text, known));
    return { type: UNKNOWN, args };
  }
  const { span } = given.value;
  const written = asType(cx, given.value);
  if (!written) cx.report(notAType(span, cx.source(span)));
  const type = written ? readType(cx, written) : UNKNOWN;
  if (holds(cx.scope, type, ({ kind }) => kind === "function")) cx.report(unreadableType(span, cx.show(type)));
  return { type, args };
}
