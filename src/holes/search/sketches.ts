// Outlines with a smaller hole inside, for holes that no single term fills: a statement changes some `var` (statements.ts),
// and a function of a recursive enum is a `match` with a plain base case.
import * as build from "../../tree/build.ts";
import type { Expr, ExprOf, Local, Pattern } from "../../tree/expr.ts";
import { functionOf, type Program, variantsOf } from "../../tree/program.ts";
import { rewriteExpr } from "../../tree/rewrite.ts";
import type { Type } from "../../tree/types.ts";
import { emptyOf } from "./grammar/constants.ts";
import { namesOfFields } from "./grammar/naming.ts";
import { isSame } from "./grammar/universe.ts";
import type { Place } from "./job.ts";
import { mentions } from "./solve/clauses.ts";
import { statementsFor } from "./statements.ts";

const MOST_VARIABLES = 4;
const span = build.NOWHERE;

export interface Sketch {
  /** With the outline in the hole. */
  program: Program;
  /** Of the inner hole. */
  place: Place;
  /** The whole filling. */
  around(inner: Expr): Expr;
  cost: number;
}

/** The first is the hole as it is, unless that is a statement. */
export function sketchesOf(program: Program, place: Place): Sketch[] {
  if (place.hole.type.kind === "unit") {
    return statementsFor(place.hole).map(({ type, around, cost }) => {
      const hole = { ...place.hole, type };
      return {
        program: filledWith(program, place, around(hole)),
        place: { ...place, hole, isResult: false, smaller: [] },
        around,
        cost,
      };
    });
  }
  return [{ program, place, around: (inner) => inner, cost: 0 }, ...(place.isResult ? recursions(program, place) : [])];
}

/** The program with an expression in the place of the hole. */
export function filledWith(program: Program, { owner, hole }: Place, filling: Expr): Program {
  const definition = functionOf(program, owner);
  const fill = (expr: Expr) =>
    expr.kind === "hole" && expr.name === hole.name ? { ...filling, span: expr.span } : undefined;
  return new Map(program).set(owner, {
    ...definition,
    body: definition.body && rewriteExpr(definition.body, { expr: fill }),
  });
}

/** For the first parameter whose enum has one variant that holds its own type, and one that doesn't. */
function recursions(program: Program, place: Place): Sketch[] {
  const { params } = functionOf(program, place.owner);
  const { scope, type } = place.hole;
  for (const [position, param] of params.entries()) {
    const variants = variantsOf(program, param.type);
    const step = variants.find(({ fields }) => fields.some((field) => isSame(field, param.type)));
    const base = variants.find(({ fields }) => !fields.some((field) => isSame(field, param.type)));
    const isUsable =
      scope.some(({ id }) => id === param.id) && param.type.kind === "named" && place.buildable.includes(param.type.id);
    if (!step || !base || variants.length !== 2 || !isUsable || place.smaller.some((it) => it.param === position))
      continue;
    const [inner, leaves] = [step, base].map(({ name, fields }, arm) =>
      namesOfFields(program, param.type, name, fields, scope).map(
        (it, at): Local => ({ id: -500 - 100 * arm - at, name: it, type: fields[at] as Type, mutable: false }),
      ),
    ) as [Local[], Local[]];
    const smaller = inner
      .filter((it) => isSame(it.type, param.type))
      .map((it) => ({ param: position, value: build.local(it) }));
    const hole: ExprOf<"hole"> = { ...place.hole, scope: [...scope.filter(({ id }) => id !== param.id), ...inner] };
    return baseCases(program, type, [...leaves, ...scope.filter(({ id }) => id !== param.id)]).map((first) => {
      const match = (body: Expr, isFinal: boolean): Expr => {
        const arm = (variant: string, locals: Local[], value: Expr) => {
          const args = locals.map(
            (local): Pattern => (isFinal && !mentions(value, local) ? { kind: "wildcard" } : { kind: "bind", local }),
          );
          return { pattern: { kind: "variant", variant, args } as const, body: value };
        };
        return {
          kind: "match",
          subject: build.local(param),
          arms: [arm(base.name, leaves, first), arm(step.name, inner, body)],
          type,
          span,
        };
      };
      const outline = filledWith(program, place, match(hole, false));
      return {
        program: outline,
        place: { ...place, hole, smaller, isRepeated: true },
        around: (body) => match(body, true),
        cost: 4,
      };
    });
  }
  return [];
}

function baseCases(program: Program, type: Type, variables: Local[]): Expr[] {
  const usual = new Map<Type["kind"], Expr[]>([
    ["int", [build.int(0), build.int(1)]],
    ["float", [build.float(0)]],
    ["bool", [build.bool(false), build.bool(true)]],
    ["string", [build.string("")]],
  ]);
  const bare = variantsOf(program, type)
    .filter(({ fields }) => fields.length === 0)
    .map(({ name }) => build.variant(type, name, []));
  const named = variables.flatMap((variable) => {
    if (type.kind === "list" && isSame(variable.type, type.item))
      return [build.list(type.item, [build.local(variable)])];
    return isSame(variable.type, type) ? [build.local(variable)] : [];
  });
  return [usual.get(type.kind) ?? emptyOf(type) ?? [], bare, named].flat().slice(0, MOST_VARIABLES);
}
