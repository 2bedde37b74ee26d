// What every real value has that its sort doesn't say: a struct meets its invariants, and a Float is never -0.
// That is assumed of each value when it is read, which covers items and recursive types at any depth.
import type { Site } from "../../diagnostics/diagnostic.ts";
import type { Local } from "../../tree/expr.ts";
import { type StructDefinition, typeDefinitionOf } from "../../tree/program.ts";
import { bindTypes, type Type } from "../../tree/types.ts";
import { FALSE, TRUE } from "../smt/logic.ts";
import type { Term } from "../smt/term.ts";
import { isLanguageFloat } from "../theory/numbers.ts";
import { Unmodelled } from "../unmodelled.ts";
import { type Execution, type Frame, sharedLength } from "./execution.ts";

const DEEPEST_INVARIANT = 8;

function constrainedStruct(run: Execution, type: Type): StructDefinition | undefined {
  const definition = type.kind === "named" ? typeDefinitionOf(run.setting.program, type.id) : undefined;
  return definition?.kind === "struct" && definition.invariants.length > 0 ? definition : undefined;
}

/** Whether the sort has elements that no program can make, of which a callee's contract says nothing. */
export function hasUnrealValues(run: Execution, type: Type): boolean {
  const isConstrained = (inner: Type) =>
    inner.kind === "float" || inner.kind === "function" || !!constrainedStruct(run, inner);
  return isConstrained(type) || run.theory.sorts.holds(type, isConstrained);
}

/**
 * Whether it holds a function whose result type may have no values, as a struct with invariants may. Such a function
 * can only loop, which one made by a caller with effects is allowed to do, and `false` follows from its returning.
 */
export function mayHoldEndless(run: Execution, type: Type): boolean {
  const has = (outer: Type, test: (inner: Type) => boolean) => test(outer) || run.theory.sorts.holds(outer, test);
  return has(type, (each) => each.kind === "function" && has(each.result, (inner) => !!constrainedStruct(run, inner)));
}

function inStruct<T>(
  run: Execution,
  struct: StructDefinition,
  type: Type,
  value: Term,
  frame: Partial<Frame>,
  body: () => T,
): T {
  const types = bindTypes(struct.typeParams, type.kind === "named" ? type.args : []);
  const fields = struct.fields.map((field) => [field.id, run.theory.sorts.part(type, value, field.name)] as const);
  return run.withValues(new Map(fields), { definition: struct.id, types, ...frame }, body);
}

/** Whether the facts under `key` were already stated on the way here, at least as fully. */
export function isRepeat(run: Execution, key: string, depth = 0): boolean {
  const { path } = run.state;
  const earlier = run.unfolded.get(key);
  if (earlier && earlier.depth <= depth && sharedLength(earlier.path, path) === earlier.path.length) return true;
  run.unfolded.set(key, { path, depth });
  return false;
}

/** Notes that `value` is a real value of `type`, and gives it back. */
export function real(run: Execution, type: Type, value: Term): Term {
  if (type.kind === "float" && value.fun && !isRepeat(run, `real ${value.text}`)) run.assume(isLanguageFloat(value));
  const struct = constrainedStruct(run, type);
  const { assuming } = run.frame;
  if (!struct || assuming.includes(struct.id) || isRepeat(run, `real ${value.text}`)) return value;
  // Nothing verifies an invariant by itself, so its parts are trusted only as far as they can be shown not to fault.
  const [exit] = run.attempt(TRUE, () =>
    inStruct(run, struct, type, value, { mode: "narrow", assuming: [...assuming, struct.id] }, () => {
      for (const field of struct.fields) real(run, run.typeOf(field), run.get(field));
      for (const invariant of struct.invariants) run.narrow(run.evaluate(invariant));
      return TRUE;
    }),
  );
  run.assume(exit ? run.condition(exit) : FALSE, value);
  return value;
}

export const anyValue = (run: Execution, type: Type): Term => real(run, type, run.fresh(run.theory.sorts.of(type)));

/** Gives each of the variables that is in scope a new value about which nothing is known. */
export function forget(run: Execution, locals: readonly Local[]): void {
  for (const local of new Map(locals.map((each) => [each.id, each])).values()) {
    if (run.state.values.has(local.id)) run.set(local, anyValue(run, run.typeOf(local)));
  }
}

/** For a struct that was just built or assigned into. */
export function checkInvariants(run: Execution, type: Type, value: Term, at: Site): Term {
  const struct = constrainedStruct(run, type);
  if (!struct || run.frame.mode === "trust") return value;
  const unfolding = [...run.frame.unfolding, struct.id];
  if (unfolding.filter((id) => id === struct.id).length > DEEPEST_INVARIANT) {
    throw new Unmodelled(`an invariant of \`${struct.name}\` that builds a \`${struct.name}\``);
  }
  inStruct(run, struct, type, value, { unfolding }, () => {
    for (const invariant of struct.invariants)
      run.need("invariant", run.evaluate(invariant), at, run.site(invariant.span));
  });
  return value;
}
