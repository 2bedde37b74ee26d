// Reading the parts of structs and tuples, and building those and variants.
import { type Data, keyOf, some, type Tuple, type Value } from "../../../runtime/values.ts";
import * as build from "../../../tree/build.ts";
import type { Expr } from "../../../tree/expr.ts";
import { fieldsOf, type Program, variantsOf } from "../../../tree/program.ts";
import { optionalOf, type Type } from "../../../tree/types.ts";
import type { Stage } from "../stage.ts";
import type { Operation } from "../term.ts";
import { unary } from "./operators.ts";
import { isSame, type Universe } from "./universe.ts";

const MOST_PARAMS = 3;

/** A field of a struct or a record, or an item of a tuple. */
export interface Part {
  name: string;
  type: Type;
  of(value: Value): Value;
  read(target: Expr): Expr;
}

export function partsOf(program: Program, type: Type): Part[] {
  if (type.kind === "tuple") {
    return type.items.map((item, position) => ({
      name: String(position),
      type: item,
      of: (value) => (value as Tuple)[position],
      read: (target) => ({ kind: "item", target, position, type: item, span: build.NOWHERE }),
    }));
  }
  const definition = type.kind === "named" ? program.get(type.id) : undefined;
  if (definition?.kind === "struct" && definition.opaque) return [];
  return fieldsOf(program, type).map(({ name, type: field }) => {
    const key = keyOf(name);
    return {
      name,
      type: field,
      of: (value) => (value as Data)[key] as Value,
      read: (target) => build.field(target, name, field),
    };
  });
}

/** The struct, record or tuple of these parts. */
export function assemble(type: Type, parts: Part[], values: Expr[]): Expr {
  if (type.kind === "tuple") return build.tuple(values);
  return build.struct(
    type,
    values.map((value, at) => ({ name: parts[at]?.name ?? "", value })),
  );
}

export const mayBuild = ({ place }: Stage, type: Type): boolean =>
  type.kind !== "named" || place.buildable.includes(type.id);

/** `x.field` and `x?.field`. */
export function readersFor(stage: Stage, type: Type, universe: Universe): Operation[] {
  return universe.all().flatMap((whole) =>
    partsOf(stage.program, whole).flatMap((part): Operation[] => {
      if (isSame(part.type, type)) return [unary(1, whole, part.of, part.read)];
      if (type.kind !== "optional" || !isSame(part.type, type.inner) || !universe.has(optionalOf(whole))) return [];
      if (whole.kind === "tuple" || part.type.kind === "optional") return [];
      const local = stage.newLocal("$present", whole);
      const arms = [
        { pattern: { kind: "some", inner: { kind: "bind", local } }, body: build.some(part.read(build.local(local))) },
        { pattern: { kind: "none" }, body: build.none(part.type) },
      ] as const;
      const chained = (subject: Expr): Expr => ({ kind: "match", subject, arms: [...arms], type, span: build.NOWHERE });
      return [unary(2, optionalOf(whole), (value) => (value === undefined ? value : some(part.of(value))), chained)];
    }),
  );
}

/** An operation that the interpreter runs. */
export function interpreted(stage: Stage, cost: number, params: Type[], make: (args: Expr[]) => Expr): Operation {
  const locals = params.map((type) => stage.newLocal("arg", type));
  return { cost, params, apply: stage.prepare(locals, make(locals.map(build.local))), build: make };
}

export function bareVariantsOf(stage: Stage, type: Type): Operation[] {
  const bare = mayBuild(stage, type) ? variantsOf(stage.program, type).filter(({ fields }) => fields.length === 0) : [];
  return bare.map(({ name }) => interpreted(stage, 2, [], () => build.variant(type, name, [])));
}

/** Variants with fields, small structs and tuples, and a struct with one field changed. */
export function constructorsOf(stage: Stage, type: Type): Operation[] {
  if (!mayBuild(stage, type)) return [];
  const variants = variantsOf(stage.program, type).filter(
    ({ fields }) => fields.length > 0 && fields.length <= MOST_PARAMS,
  );
  const parts = partsOf(stage.program, type);
  // A field that nothing constrains should be carried over, not made up.
  const hasBase = type.kind === "named" && stage.place.hole.scope.some((variable) => isSame(variable.type, type));
  const whole = () =>
    interpreted(
      stage,
      hasBase ? 5 : 3,
      parts.map((part) => part.type),
      (args) => assemble(type, parts, args),
    );
  const update = (changed: Part) =>
    interpreted(stage, 3, [type, changed.type], ([base, value]) =>
      assemble(
        type,
        parts,
        parts.map((part) => (part === changed ? (value as Expr) : part.read(base as Expr))),
      ),
    );
  return [
    ...variants.map(({ name, fields }) => interpreted(stage, 2, fields, (args) => build.variant(type, name, args))),
    ...(parts.length > 0 && parts.length <= MOST_PARAMS ? [whole()] : []),
    ...(parts.length > 1 && type.kind === "named" ? parts.map(update) : []),
  ];
}
