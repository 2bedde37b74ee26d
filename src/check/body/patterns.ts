import type { Finding } from "../../diagnostics/diagnostic.ts";
import { duplicate } from "../../diagnostics/wording/type-declarations.ts";
import { foreignName } from "../../diagnostics/wording/type-foreign.ts";
import { unknownField, unknownName, wrongKind } from "../../diagnostics/wording/type-names.ts";
import * as say from "../../diagnostics/wording/type-patterns.ts";
import type * as Ast from "../../syntax/ast.ts";
import type { Expr, Local, Pattern } from "../../tree/expr.ts";
import { bindTypes, listOf, optionalOf, substitute, type Type, UNKNOWN } from "../../tree/types.ts";
import type { Binding, Context } from "../infer/context.ts";
import { fit } from "../infer/fit.ts";
import { missingImport, resolvePath } from "../names/paths.ts";
import { dotted } from "../names/scope.ts";
import { similarNames } from "../names/similar.ts";
import type { VariantSymbol } from "../names/symbols.ts";
import { fieldsOfType, variantFields, withoutRepeats } from "../names/written-types.ts";
import { useConstant } from "./closed.ts";
import { missingCases } from "./coverage.ts";
import { aliasedEnum, instantiate, resolveVariant, structNamed, variantsOfType } from "./data-types.ts";

/** How the names in a pattern are declared. */
export interface Binder extends Pick<Binding, "role" | "statement" | "body"> {
  /** Those bound so far. */
  names?: Map<string, Binding>;
}

interface Matching {
  cx: Context;
  binder: Binder;
  names: Map<string, Binding>;
  /** In a later option of `p | q`: the first option's variables. */
  shared?: Map<string, Binding>;
}

const WILDCARD: Pattern = { kind: "wildcard" };

/** Checks a pattern against the type of its subject, and declares its variables. */
export function bindPattern(cx: Context, node: Ast.Pattern, type: Type, binder: Binder): Pattern {
  const names = binder.names ?? new Map<string, Binding>();
  const earlier = names.size;
  const pattern = checkPattern({ cx, binder, names }, node, type);
  for (const binding of [...names.values()].slice(earlier)) cx.declare(binding);
  return pattern;
}

/** For a pattern that must always match. */
export function bindCertain(cx: Context, node: Ast.Pattern, type: Type, binder: Binder): Pattern {
  const { gaps } = cx;
  const pattern = bindPattern(cx, node, type, binder);
  if (pattern.kind === "bind" || pattern.kind === "wildcard" || cx.gaps > gaps) return pattern;
  cx.finally.push(() => {
    const [missing] = missingCases(cx, [pattern], type);
    if (missing) cx.report(say.refutable(node.span, missing));
  });
  return pattern;
}

function partsOf(node: Ast.Pattern): Ast.Pattern[] {
  switch (node.kind) {
    case "variant":
      return node.args?.map(({ pattern }) => pattern) ?? [];
    case "struct":
      return node.fields.map(({ pattern }) => pattern);
    case "tuple":
      return node.items;
    case "list":
      return [...node.before, ...(node.rest ? [node.rest] : []), ...node.after];
    case "some":
      return [node.inner];
    default:
      return node.kind === "or" ? node.options.slice(0, 1) : [];
  }
}

/** A pattern with a mistake still declares its names. */
function giveUp(matching: Matching, node: Ast.Pattern, finding?: Finding): Pattern {
  if (finding) matching.cx.report(finding);
  matching.cx.gaps++;
  for (const part of partsOf(node)) checkPattern(matching, part, UNKNOWN);
  return WILDCARD;
}

function bindName({ cx, binder, names, shared }: Matching, name: Ast.Name, type: Type): Local {
  const earlier = names.get(name.text);
  if (earlier) cx.report(duplicate(name, "variable", earlier.span));
  const twin = shared?.get(name.text);
  if (twin && !cx.solver.unify(twin.local.type, type))
    cx.report(say.optionTypes(name, cx.show(twin.local.type), cx.show(type)));
  const { role, statement, body } = binder;
  const binding = twin ?? {
    local: cx.newLocal(name.text, type, statement?.mutable),
    span: name.span,
    role,
    statement,
    body,
  };
  names.set(name.text, binding);
  return binding.local;
}

function checkPattern(matching: Matching, node: Ast.Pattern, type: Type): Pattern {
  const { cx } = matching;
  if (node.kind === "wildcard") return WILDCARD;
  if (node.kind === "bind") return { kind: "bind", local: bindName(matching, node.name, type) };
  if (node.kind === "or") return checkOptions(matching, node.options, type);
  if (cx.isFaulty(type)) return giveUp(matching, node);
  const subject = cx.head(type);
  const wrong = (what: string) => giveUp(matching, node, say.patternMismatch(node.span, what, cx.show(type)));
  if (node.kind === "none" || node.kind === "some") {
    const inner = subject.kind === "optional" ? subject.inner : cx.variable(node);
    if (!cx.solver.unify(type, optionalOf(inner))) return wrong("an optional");
    return node.kind === "none" ? { kind: "none" } : { kind: "some", inner: checkPattern(matching, node.inner, inner) };
  }
  if (node.kind === "variant") return checkNamed(matching, node, type);
  if (subject.kind === "optional") return { kind: "some", inner: checkPattern(matching, node, subject.inner) };
  switch (node.kind) {
    case "literal":
      return checkEquals(matching, node, cx.infer(node.value), type);
    case "struct":
      return checkFields(matching, node, type);
    case "tuple": {
      const items = node.items.map(
        (item, index) => (subject.kind === "tuple" && subject.items[index]) || cx.variable(item, "item"),
      );
      if (!cx.solver.unify(type, { kind: "tuple", items })) return wrong(`a tuple of ${items.length}`);
      return {
        kind: "tuple",
        items: node.items.map((item, index) => checkPattern(matching, item, items[index] ?? UNKNOWN)),
      };
    }
    case "list": {
      const item = subject.kind === "list" ? subject.item : cx.variable(node);
      if (!cx.solver.unify(type, listOf(item))) return wrong("a list");
      const before = node.before.map((each) => checkPattern(matching, each, item));
      const rest = node.rest && checkPattern(matching, node.rest, type);
      return {
        kind: "list",
        before,
        ...(rest && { rest }),
        after: node.after.map((each) => checkPattern(matching, each, item)),
      };
    }
  }
}

function checkEquals(matching: Matching, node: Ast.Pattern, written: Expr, type: Type): Pattern {
  const { cx } = matching;
  const value = fit(cx, written, type);
  if (!value)
    return giveUp(
      matching,
      node,
      say.patternMismatch(node.span, `a value of type ${cx.show(written.type)}`, cx.show(type)),
    );
  if (written.kind === "call") cx.requireComparable(type, node.span);
  return { kind: "equals", value };
}

function checkOptions(matching: Matching, nodes: Ast.Pattern[], type: Type): Pattern {
  const { cx, names } = matching;
  const all = new Map(matching.shared);
  const checked = nodes.map((node) => {
    const own = new Map(names);
    const pattern = checkPattern({ ...matching, names: own, shared: all }, node, type);
    for (const [name, binding] of own) all.set(name, binding);
    return { node, own, pattern };
  });
  for (const { own } of checked) for (const [name, binding] of own) names.set(name, binding);
  const lacking = checked.find(({ own }) => own.size < names.size);
  if (lacking)
    cx.report(
      say.optionNames(
        lacking.node.span,
        [...names.keys()].filter((name) => !lacking.own.has(name)),
      ),
    );
  return { kind: "or", options: checked.map(({ pattern }) => pattern) };
}

function checkFields(matching: Matching, node: Ast.Pattern & { kind: "struct" }, type: Type): Pattern {
  const { cx } = matching;
  if (node.path) {
    const named = structNamed(cx, node.path, node, type);
    if (!named) return giveUp(matching, node);
    if (!cx.solver.unify(type, named.type)) {
      return giveUp(
        matching,
        node,
        say.patternMismatch(node.span, `a value of type ${cx.show(named.type)}`, cx.show(type)),
      );
    }
  } else if (cx.solver.isOpen(type)) {
    cx.stall(type, node.span, []);
    for (const part of partsOf(node)) checkPattern(matching, part, cx.solver.fresh());
    return WILDCARD;
  }
  const available = fieldsOfType(cx.scope, cx.head(type));
  if (!available) return giveUp(matching, node, say.patternMismatch(node.span, "a struct or a record", cx.show(type)));
  const names = available.map(({ name }) => name);
  const fields = withoutRepeats(cx, node.fields, "field").flatMap(({ name, pattern }) => {
    const field = available.find((each) => each.name === name.text);
    const checked = checkPattern(matching, pattern, field?.type ?? UNKNOWN);
    if (field) return [{ name: name.text, pattern: checked }];
    const [similar] = similarNames(
      name.text,
      names.filter((each) => !node.fields.some((given) => given.name.text === each)),
    );
    cx.report(unknownField(name, cx.show(type), names, similar, pattern.span.start === name.span.start));
    cx.gaps++;
    return [];
  });
  return { kind: "fields", fields };
}

function checkNamed(matching: Matching, node: Ast.Pattern & { kind: "variant" }, type: Type): Pattern {
  const { cx } = matching;
  const name = { text: dotted(node.path), span: node.path.span };
  const variant = node.path.names.length === 1 ? resolveVariant(cx, name, type) : undefined;
  const symbol = variant ?? resolvePath(cx, node.path);
  const subject = cx.head(type);
  if (!symbol) return giveUp(matching, node, unknownPattern(cx, name, type));
  if (symbol.kind === "broken") return giveUp(matching, node);
  if (symbol.kind === "constant" && !node.args)
    return checkEquals(matching, node, useConstant(cx, symbol, node.span), type);
  if (subject.kind === "optional") return { kind: "some", inner: checkNamed(matching, node, subject.inner) };
  if (symbol.kind === "variant") return checkVariant(matching, node, symbol, type);
  if (symbol.kind !== "struct") return giveUp(matching, node, wrongKind(name.span, name.text, symbol.kind, "pattern"));
  if (!node.args) return checkFields(matching, { ...node, kind: "struct", fields: [] }, type);
  const fields = symbol.declaration.fields.map((field) => field.name.text);
  return giveUp(
    matching,
    node,
    say.structPattern(
      node.span,
      name.text,
      fields,
      partsOf(node).map(({ span }) => cx.source(span)),
    ),
  );
}

function unknownPattern(cx: Context, name: Ast.Name, type: Type): Finding {
  const { kind } = cx.head(type);
  const native = kind === "optional" ? ["Some", "None"] : kind === "bool" ? ["True", "False"] : [];
  if (native.includes(name.text)) return foreignName(name, name.text.toLowerCase());
  const known = [...(variantsOfType(cx, cx.wanted(type))?.keys() ?? [])];
  const [similar] = similarNames(name.text, known);
  if (known.length > 0) return say.unknownVariant(name, cx.show(type), known, similar);
  return missingImport(cx.scope, name) ?? unknownName(name, "variant or constant");
}

function checkVariant(
  matching: Matching,
  node: Ast.Pattern & { kind: "variant" },
  variant: VariantSymbol,
  type: Type,
): Pattern {
  const { cx } = matching;
  const { owner, name } = variant;
  const own = aliasedEnum(cx, variant, node) ?? instantiate(cx, owner, node);
  if (!cx.solver.unify(own, type)) {
    return giveUp(matching, node, say.patternMismatch(node.span, `a variant of ${cx.spell(owner.id)}`, cx.show(type)));
  }
  const fields = variantFields(owner).get(name) ?? [];
  const given = node.args ?? [];
  const stray = given.find((arg) => arg.name && !fields.some((field) => field.name === arg.name?.text))?.name;
  const names = fields.map((field) => field.name).filter(Boolean);
  if (stray) return giveUp(matching, node, unknownField(stray, name, names, similarNames(stray.text, names)[0]));
  const positions = given.map((arg, index) =>
    arg.name ? fields.findIndex((field) => field.name === arg.name?.text) : index,
  );
  const isComplete = given.length === fields.length || (given.length < fields.length && given.some((arg) => arg.name));
  if (!isComplete || new Set(positions).size < positions.length) {
    const written = given.map(({ pattern }) => cx.source(pattern.span));
    return giveUp(matching, node, say.variantArity(node.span, dotted(node.path), fields.length, written));
  }
  const bindings = bindTypes(owner.typeParams, own.args);
  const args = fields.map((field, position) => {
    const arg = given[positions.indexOf(position)];
    return arg ? checkPattern(matching, arg.pattern, substitute(field.type, bindings)) : WILDCARD;
  });
  return { kind: "variant", variant: name, args };
}
