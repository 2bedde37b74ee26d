// A second, much simpler checker for the typed tree: every node's type must follow exactly from its parts'.
import { expect } from "vitest";
import type { Expr, Pattern, Place } from "../../src/tree/expr.ts";
import { type Definition, fieldsOf, functionOf, type Program, variantsOf } from "../../src/tree/program.ts";
import {
  BOOL,
  bindTypes,
  INT,
  innerTypes,
  STRING,
  substitute,
  type Type,
  typeKey,
  UNIT,
} from "../../src/tree/types.ts";
import { type Node, nodesOf, rootsOf } from "../../src/tree/walk.ts";

const isSettled = (type: Type): boolean => type.kind !== "unknown" && innerTypes(type).every(isSettled);
const inner = (type: Type, index = 0): Type => innerTypes(type)[index] ?? STRING;
const elementOf = (type: Type): Type =>
  type.kind === "map" ? { kind: "tuple", items: innerTypes(type) } : inner(type);
const typeOfPlace = ({ local, steps }: Place): Type => steps.at(-1)?.type ?? local.type;

export function expectWellTyped(program: Program, definition: Definition): void {
  const problems: string[] = [];
  let current: Node | undefined;
  const need = (holds: boolean, what: string) => {
    if (!holds)
      problems.push(`${current?.kind} \`${definition.text.slice(current?.span.start, current?.span.end)}\`: ${what}`);
  };
  const same = (actual: Type, wanted: Type) =>
    need(
      actual.kind === "never" || typeKey(actual) === typeKey(wanted),
      `${typeKey(actual)} is not ${typeKey(wanted)}`,
    );
  const all = (values: Expr[], types: Type[]) => {
    need(values.length === types.length, "wrong count");
    for (const [index, value] of values.entries()) same(value.type, types[index]);
  };
  const matches = (pattern: Pattern, type: Type): void => {
    const each = (patterns: Pattern[], typeAt: (index: number) => Type) =>
      patterns.map((part, index) => matches(part, typeAt(index)));
    if (pattern.kind === "bind") same(type, pattern.local.type);
    if (pattern.kind === "equals") same(pattern.value.type, type);
    if (pattern.kind === "some" || pattern.kind === "none") need(type.kind === "optional", "not optional");
    if (pattern.kind === "some") matches(pattern.inner, inner(type));
    if (pattern.kind === "or") each(pattern.options, () => type);
    if (pattern.kind === "tuple") each(pattern.items, (index) => inner(type, index));
    if (pattern.kind === "list") each([...pattern.before, ...pattern.after], () => inner(type));
    if (pattern.kind === "variant")
      each(
        pattern.args,
        (index) => variantsOf(program, type).find(({ name }) => name === pattern.variant).fields[index],
      );
  };
  const signature = (node: Expr & { callee: string; typeArgs: Type[] }, types: Type[]) => {
    const callee = functionOf(program, node.callee);
    const bindings = bindTypes(callee.typeParams, node.typeArgs);
    need(callee.params.length === types.length, "wrong count");
    for (const [index, param] of callee.params.entries()) {
      const passesOn = node.callee.startsWith("@") && param.type.kind === "function";
      same(passesOn ? { ...types[index], errors: [], effects: [] } : types[index], substitute(param.type, bindings));
    }
    same(node.type, substitute(callee.result.type, bindings));
  };
  const checkNode = (node: Node) => {
    switch (node.kind) {
      case "int":
      case "float":
      case "bool":
      case "string":
      case "unit":
        return same(node.type, { kind: node.kind });
      case "local":
        return same(node.type, node.local.type);
      case "some":
        return same(node.value.type, inner(node.type));
      case "unwrap":
        return same(node.value.type, { kind: "optional", inner: node.type });
      case "list":
      case "set":
        need(node.type.kind === node.kind, "wrong kind");
        return all(
          node.items,
          node.items.map(() => inner(node.type)),
        );
      case "tuple":
        return all(node.items, innerTypes(node.type));
      case "map":
        need(node.type.kind === "map", "wrong kind");
        return node.entries.map(({ key, value }) => all([key, value], innerTypes(node.type)));
      case "struct":
      case "record":
        need(
          node.fields.every(({ name }, index) => fieldsOf(program, node.type)[index].name === name),
          "fields out of order",
        );
        return all(
          node.fields.map(({ value }) => value),
          fieldsOf(program, node.type).map(({ type }) => type),
        );
      case "variant":
        return all(node.args, variantsOf(program, node.type).find(({ name }) => name === node.variant).fields);
      case "field":
        return same(node.type, fieldsOf(program, node.target.type).find(({ name }) => name === node.name).type);
      case "item":
        return same(node.type, inner(node.target.type, node.position));
      case "index":
        same(node.index.type, node.target.type.kind === "map" ? inner(node.target.type) : INT);
        return same(node.type, inner(node.target.type, node.target.type.kind === "map" ? 1 : 0));
      case "unary":
        return same(node.operand.type, node.type);
      case "binary":
        if (node.operator === "??")
          return all([node.left, node.right], [{ kind: "optional", inner: node.type }, node.type]);
        if (["duration", "datetime"].includes(node.type.kind) || node.left.type.kind === "never") return undefined;
        return all(
          [node.left, node.right],
          Array(2).fill("+-*/%".includes(node.operator) ? node.type : node.left.type),
        );
      case "call":
        return signature(
          node,
          node.args.map(({ type }) => type),
        );
      case "mutate":
        need(node.place.local.mutable, "not a var");
        return signature(node, [typeOfPlace(node.place), ...node.args.map(({ type }) => type)]);
      case "apply":
        return all([...node.args, node], innerTypes(node.callee.type));
      case "lambda":
        return all([...node.params, node.body], innerTypes(node.type));
      case "forall":
      case "exists":
      case "forEach":
        matches(node.pattern, elementOf(node.source.type));
        return same(node.body.type, node.kind === "forEach" ? UNIT : BOOL);
      case "block":
        return same(node.result?.type ?? UNIT, node.type);
      case "if":
        return all([node.condition, node.body, node.otherwise ?? { type: UNIT }], [BOOL, node.type, node.type]);
      case "match":
        return node.arms.map(({ pattern, body }) => [matches(pattern, node.subject.type), same(body.type, node.type)]);
      case "try":
        return [node, ...node.catches].map(({ body }) => same(body.type, node.type));
      case "let":
        return matches(node.pattern, node.value.type);
      case "assign":
        need(node.place.local.mutable, "not a var");
        return same(node.value.type, typeOfPlace(node.place));
      default:
        return need(node.kind !== "invalid", "invalid");
    }
  };
  for (const node of rootsOf(definition, true).flatMap(nodesOf)) {
    current = node;
    need(!("type" in node) || isSettled(node.type), "an unknown type is left");
    checkNode(node);
  }
  if (definition.kind === "function" && definition.body) same(definition.body.type, definition.result.type);
  need(!definition.broken, "broken");
  expect(problems, definition.id).toEqual([]);
}
