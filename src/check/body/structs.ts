// Literals of structs, errors and records.
import type { Span } from "../../diagnostics/diagnostic.ts";
import { reasons } from "../../diagnostics/wording/type.ts";
import { missingFields } from "../../diagnostics/wording/type-calls.ts";
import { variantBraces } from "../../diagnostics/wording/type-foreign.ts";
import { unknownField } from "../../diagnostics/wording/type-names.ts";
import type * as Ast from "../../syntax/ast.ts";
import type { Expr, Statement } from "../../tree/expr.ts";
import { bindTypes, substitute, type Type, UNKNOWN } from "../../tree/types.ts";
import { after, hoist, inWrittenOrder, isSimple } from "../infer/build.ts";
import type { Context } from "../infer/context.ts";
import { check, coerce } from "../infer/expect.ts";
import { fit } from "../infer/fit.ts";
import { similarNames } from "../names/similar.ts";
import type { StructSymbol } from "../names/symbols.ts";
import { byName, structFields, withoutRepeats } from "../names/written-types.ts";
import { followHint, freeHoleName, inferArgument, type Pending, settleInTurn } from "./arguments.ts";
import { defaultFor } from "./closed.ts";
import { type NamedType, structNamed, variantWithBraces } from "./data-types.ts";

interface Literal {
  base?: Ast.Expr;
  fields: Ast.FieldValue[];
  span: Span;
}

const isShorthand = ({ name, value }: Ast.FieldValue): boolean => name.span.start === value.span.start;

/** In `Point { x }`, an edit to the value must spell the field out. */
function keepingName<T>(cx: Context, field: Ast.FieldValue, action: () => T): T {
  const result = action();
  if (!isShorthand(field)) return result;
  for (const edit of cx.findings.flatMap(({ edits }) => edits ?? [])) {
    if (!edit.inFile && edit.span.start === field.name.span.start && edit.span.end > edit.span.start)
      edit.text = `${field.name.text}: ${edit.text}`;
  }
  return result;
}

export function inferStruct(cx: Context, node: Ast.Expr & { kind: "struct" }, hint?: Type): Expr {
  const variant = variantWithBraces(cx, node.path, hint);
  const named = variant ? undefined : structNamed(cx, node.path, node, hint);
  if (named) return buildStruct(cx, named, node, hint);
  if (variant) {
    const declared = variant.owner.declaration.variants.find(({ name }) => name.text === variant.name)?.fields ?? [];
    const given = node.fields.map(({ name, value }) => ({ name: name.text, source: cx.source(value.span) }));
    cx.report(
      variantBraces(
        node.span,
        cx.source(node.path.span),
        declared.map(({ name }) => name?.text),
        given,
      ),
    );
  }
  return cx.invalid(
    node.span,
    node.fields.map(({ value }) => cx.infer(value, UNKNOWN)),
  );
}

export function buildStruct(
  cx: Context,
  { symbol, type }: { symbol: StructSymbol; type: NamedType },
  literal: Literal,
  hint?: Type,
): Expr {
  const { span } = literal;
  const slots = structFields(symbol);
  const bindings = bindTypes(symbol.typeParams, type.args);
  followHint(cx, type, hint);
  const base = literal.base && check(cx, literal.base, type, reasons.base);
  const given = withoutRepeats(cx, literal.fields, "field");
  const absent = slots.filter((slot) => !given.some(({ name }) => name.text === slot.name));
  const values = new Map<string, Expr>();
  const strays: Expr[] = [];
  const pending = given.flatMap((field): Pending[] => {
    const name = field.name.text;
    const slot = slots.find((each) => each.name === name);
    if (!slot) {
      const names = absent.map((each) => each.name);
      const required = absent.filter((each) => !each.default && !base);
      const meant =
        similarNames(name, names)[0] ?? (required.length === 1 && strays.length === 0 ? required[0]?.name : undefined);
      cx.report(
        unknownField(
          field.name,
          symbol.name,
          slots.map((each) => each.name),
          meant,
          isShorthand(field),
        ),
      );
      strays.push(isShorthand(field) ? cx.invalid(field.name.span) : cx.infer(field.value, UNKNOWN));
      return [];
    }
    const argument = { value: field.value };
    const fieldType = substitute(slot.type, bindings);
    const value = () =>
      coerce(cx, inferArgument(cx, argument, fieldType), fieldType, () => reasons.field(symbol.name, name));
    const settle = () => values.set(name, keepingName(cx, field, value));
    if (type.args.length > 0 && !isShorthand(field)) return [{ argument, type: fieldType, settle }];
    settle();
    return [];
  });
  settleInTurn(cx, pending, type, undefined);
  const written = given.flatMap(({ name }) => values.get(name.text) ?? []);
  const missing = base ? [] : absent.filter((slot) => !slot.default);
  if (missing.length > 0 && strays.length === 0) {
    const fields = missing.map((slot) => ({
      name: slot.name,
      type: cx.show(slot.type),
      hole: freeHoleName(cx, slot.name),
    }));
    cx.report(missingFields(span, cx.source(span), symbol.name, fields, literal.fields.at(-1)?.value.span));
  }
  if (missing.length > 0 || strays.length > 0) return cx.invalid(span, [...written, ...strays], type);
  const statements: Statement[] = [];
  const isSteady = base && (isSimple(base, true) || (isSimple(base) && written.every((value) => isSimple(value))));
  const whole = base && (isSteady ? base : hoist(cx, base, statements));
  const all = slots.map((slot): Expr => {
    const { name } = slot;
    const copied = (target: Expr): Expr => ({
      kind: "field",
      target: { ...target },
      name,
      type: substitute(slot.type, bindings),
      span: target.span,
    });
    return values.get(name) ?? (whole ? copied(whole) : defaultFor(cx, symbol, slot, bindings, span));
  });
  const fields = inWrittenOrder(cx, all, written, statements).map((value, index) => ({
    name: slots[index]?.name ?? "",
    value,
  }));
  return after(statements, { kind: "struct", fields, type, span });
}

export function inferRecord(cx: Context, node: Ast.Expr & { kind: "record" }, hint?: Type): Expr {
  const wanted = cx.wanted(hint);
  const expected = wanted?.kind === "record" ? wanted.fields : [];
  const written = withoutRepeats(cx, node.fields, "field").map(({ name, value }) => ({
    name: name.text,
    value: cx.infer(value, expected.find((field) => field.name === name.text)?.type),
  }));
  const sorted = written.toSorted(byName);
  const statements: Statement[] = [];
  // Converted now, because a part that is hoisted is no longer a literal.
  for (const field of written) {
    const type = expected.find(({ name }) => name === field.name)?.type;
    field.value = (type && fit(cx, field.value, type)) ?? field.value;
  }
  const values = inWrittenOrder(
    cx,
    sorted.map(({ value }) => value),
    written.map(({ value }) => value),
    statements,
  );
  const fields = sorted.map(({ name, value }, index) => ({ name, value: values[index] ?? value }));
  const type: Type = { kind: "record", fields: fields.map(({ name, value }) => ({ name, type: value.type })) };
  return after(statements, { kind: "record", fields, type, span: node.span });
}
