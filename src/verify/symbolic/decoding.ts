// `Json.decode` runs code of the program's: the defaults and invariants of every struct that it builds, on whatever
// the text holds. A false invariant is only a ParseError, but one that faults or never ends is the caller's bug.
import { fieldsOf, typeDefinitionOf } from "../../tree/program.ts";
import { bindTypes, isLibraryId, showType, type Type, typeKey } from "../../tree/types.ts";
import { BoolSort } from "../smt/term.ts";
import { Unmodelled } from "../unmodelled.ts";
import type { Execution } from "./execution.ts";
import { anyValue } from "./values.ts";

export function checkDecoding(run: Execution, whole: Type): void {
  if (run.frame.mode !== "check") return;
  const parts = new Map([[typeKey(whole), whole]]);
  run.theory.sorts.holds(whole, (inner) => !parts.set(typeKey(inner), inner));
  for (const type of parts.values()) {
    if (type.kind === "parameter")
      throw new Unmodelled(`\`Json.decode\` as \`${showType(whole)}\`, since \`${type.name}\` may have any invariant`);
    if (type.kind === "named" && !isLibraryId(type.id)) checkStruct(run, type);
  }
}

function checkStruct(run: Execution, type: Type & { kind: "named" }): void {
  const { program } = run.setting;
  const struct = typeDefinitionOf(program, type.id);
  if (struct.kind !== "struct" || struct.invariants.length + struct.defaults.length === 0) return;
  if (run.frame.unfolding.includes(struct.id))
    throw new Unmodelled(`\`Json.decode\` of a \`${struct.name}\` inside that struct's own invariant or default`);
  const frame = {
    definition: struct.id,
    types: bindTypes(struct.typeParams, type.args),
    unfolding: [...run.frame.unfolding, struct.id],
  };
  for (const { value } of struct.defaults)
    run.aside(run.fresh(BoolSort), () => run.withValues(new Map(), frame, () => run.evaluate(value)));
  run.aside(run.fresh(BoolSort), () => {
    const values = fieldsOf(program, type).map((field) => anyValue(run, field.type));
    const fields = new Map(struct.fields.flatMap(({ id }, at) => (values[at] ? [[id, values[at]] as const] : [])));
    run.withValues(fields, frame, () => {
      for (const invariant of struct.invariants) run.narrow(run.evaluate(invariant));
    });
  });
}
