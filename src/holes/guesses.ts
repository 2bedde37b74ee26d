// Guesses at a hole from its type alone: what an `ensures` equates the result with, then variables, calls and
// constructors over the newest variables, then fields and literals. Unlike the search's terms they may have effects.
import * as build from "../tree/build.ts";
import { conjunctsOf, isRepeatable } from "../tree/conditions.ts";
import type { Expr } from "../tree/expr.ts";
import { freeLocals } from "../tree/names.ts";
import { type FunctionDefinition, fieldsOf, type Program, variantsOf } from "../tree/program.ts";
import { type Id, INT, type Type, typeKey } from "../tree/types.ts";
import { localsOf, nodesOf } from "../tree/walk.ts";
import { bindingsOf, type Hole } from "./find.ts";
import { isResult } from "./goal.ts";
import { isInBody } from "./order.ts";

const MOST = 5;

export function guessesFor(program: Program, hole: Hole, callersOfOwner: ReadonlySet<Id>): Expr[] {
  const { type } = hole.node;
  if (type.kind === "unknown" || type.kind === "never") return [];
  const finder = new Finder(program, hole, callersOfOwner);
  const plain = type.kind === "optional" ? finder.ofType(type.inner).slice(0, MOST - 2) : [];
  return [...finder.promised(), ...plain, ...finder.ofType(type)].slice(0, 2 * MOST);
}

const same = (a: Type, b: Type) => a.kind === b.kind && typeKey(a) === typeKey(b);

class Finder {
  /** Newest first. */
  private readonly variables: Expr[];
  private readonly parts: Expr[];

  constructor(
    private readonly program: Program,
    private readonly hole: Hole,
    private readonly callersOfOwner: ReadonlySet<Id>,
  ) {
    this.variables = bindingsOf(hole).reverse().map(build.local);
    this.parts = this.variables.flatMap((variable) => {
      const fields = fieldsOf(program, variable.type).map(({ name, type }) => build.field(variable, name, type));
      const { kind } = variable.type;
      const isSized = kind === "list" || kind === "string" || kind === "map" || kind === "set";
      return isSized ? [build.call(`@${kind}.len`, [variable], INT)] : fields;
    });
  }

  /** Each `e` of an `ensures result == e`. */
  promised(): Expr[] {
    const { hole } = this;
    const { definition } = hole;
    if (definition.kind !== "function" || !isResult(hole)) return [];
    const visible = new Set(bindingsOf(hole).map(({ id }) => id));
    const isItself = (expr: Expr) => expr.kind === "local" && expr.local.id === definition.result.id;
    const isUsable = (expr: Expr) =>
      isRepeatable(expr) &&
      freeLocals(expr).every(({ id }) => visible.has(id)) &&
      !nodesOf(expr).some((node) => node.kind === "call" && node.callee === definition.id);
    return definition.ensures.flatMap(conjunctsOf).flatMap((clause) => {
      if (clause.kind !== "binary" || clause.operator !== "==") return [];
      return (isItself(clause.left) ? [clause.right] : isItself(clause.right) ? [clause.left] : []).filter(isUsable);
    });
  }

  ofType(type: Type): Expr[] {
    const [variables = [], parts = []] = [this.variables, this.parts].map((terms) =>
      terms.filter((it) => same(it.type, type)),
    );
    const literals = literalsOf(type);
    const computed = [...this.calls(type).slice(0, 2), ...this.constructions(type)];
    return [
      ...[...variables.slice(0, 3), ...computed, ...parts, ...variables.slice(3)].slice(
        0,
        MOST - Math.min(literals.length, 1),
      ),
      ...literals,
    ];
  }

  private calls(type: Type): Expr[] {
    const found: Expr[] = [];
    for (const { definition } of this.hole.module.definitions) {
      if (found.length >= MOST) break;
      if (definition.kind !== "function" || !same(definition.result.type, type) || !this.mayCall(definition)) continue;
      const args = this.values(definition.params, false);
      const isSmaller = args?.some((arg) => this.isMatched(arg));
      if (!args || (definition.id === this.hole.definition.id && !isSmaller)) continue;
      const { id, errors, effects, role } = definition;
      found.push({ ...build.call(id, args, type), errors, effects, isConstant: role === "constant" || undefined });
    }
    return found;
  }

  private mayCall({ id, name, role, typeParams, errors, effects, attributes }: FunctionDefinition): boolean {
    const { node, definition } = this.hole;
    if (id === definition.id ? !isInBody(this.hole) : this.callersOfOwner.has(id)) return false;
    const isAllowed =
      errors.every((it) => node.errors.includes(it)) && effects.every((it) => node.effects.includes(it));
    const isNameable = (role === "function" || role === "constant") && !node.scope.some((local) => local.name === name);
    return isAllowed && isNameable && typeParams.length === 0 && !attributes.includes("unbounded");
  }

  /** It was bound by a `match`, so a recursive call on it makes progress. */
  private isMatched(arg: Expr): boolean {
    const patterns = this.hole.path.flatMap((node) =>
      node.kind === "match" ? node.arms.map((arm) => arm.pattern) : [],
    );
    return (
      arg.kind === "local" &&
      patterns.some((it) => it.kind !== "bind" && localsOf(it).some(({ id }) => id === arg.local.id))
    );
  }

  private constructions(type: Type): Expr[] {
    const { program, hole } = this;
    if (type.kind === "tuple") {
      const items = this.values(
        type.items.map((item) => ({ type: item })),
        true,
      );
      return items ? [build.tuple(items)] : [];
    }
    const definition = type.kind === "named" ? program.get(type.id) : undefined;
    if (definition?.kind === "struct" && definition.opaque) return [];
    if (definition && definition.module !== hole.module.name && hole.module.spell(definition.id) === definition.id)
      return [];
    if (definition?.kind === "enum") {
      return variantsOf(program, type).flatMap(({ name, fields }) => {
        const args = this.values(
          fields.map((field) => ({ type: field })),
          false,
        );
        return args ? [build.variant(type, name, args)] : [];
      });
    }
    const fields = fieldsOf(program, type);
    const values = definition || type.kind === "record" ? this.values(fields, true) : undefined;
    const isCopy = values?.every((value) => value.kind === "field" && same(value.target.type, type));
    return values && !isCopy
      ? [
          build.struct(
            type,
            values.map((value, at) => ({ name: fields[at]?.name ?? "", value })),
          ),
        ]
      : [];
  }

  /** A value for each slot: one of the same name, else the newest of its type that isn't used yet. */
  private values(slots: { name?: string; type: Type }[], mayBeLiterals: boolean): Expr[] | undefined {
    const chosen: Expr[] = [];
    for (const { name, type } of slots) {
      const fitting = [...this.variables, ...this.parts].filter(
        (term) => same(term.type, type) && term.kind !== "call",
      );
      const isNamesake = (term: Expr) =>
        (term.kind === "local" ? term.local.name : term.kind === "field" && term.name) === name;
      const unused = fitting.filter((term) => !chosen.includes(term));
      const value = unused.find(isNamesake) ?? unused[0] ?? (mayBeLiterals ? literalsOf(type)[0] : fitting[0]);
      if (!value) return undefined;
      chosen.push(value);
    }
    return chosen;
  }
}

function literalsOf(type: Type): Expr[] {
  switch (type.kind) {
    case "int":
      return [build.int(0)];
    case "float":
      return [build.float(0)];
    case "bool":
      return [build.bool(true), build.bool(false)];
    case "string":
      return [build.string("")];
    case "unit":
      return [build.unit()];
    case "duration":
      return [build.duration(0)];
    case "optional":
      return [build.none(type.inner)];
    case "list":
      return [build.list(type.item, [])];
    case "set":
      return [build.set(type.item, [])];
    case "map":
      return [build.map(type.key, type.value, [])];
    default:
      return [];
  }
}
