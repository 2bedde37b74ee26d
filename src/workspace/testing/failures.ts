// A test that went wrong, as the report has it.
import type { Site } from "../../diagnostics/diagnostic.ts";
import type { Circumstances } from "../../diagnostics/wording/run.ts";
import * as say from "../../diagnostics/wording/test.ts";
import type { Fault } from "../../interpret/outcome.ts";
import type { Failed, TestName } from "../../testing/report.ts";
import { ENTRY, sourceOf } from "../../tree/program.ts";
import { oneLine } from "../../tree/source.ts";
import { Places } from "../running/report.ts";
import type { Snapshot } from "../snapshot.ts";
import type { Case } from "./cases.ts";

export type Cause = Omit<Failed, keyof TestName | "call">;

const AS_ALLOWED: Circumstances = { lowered: { max_steps: false, timeout_ms: false }, withheld: [] };

export function causeOf(snapshot: Snapshot, test: Case, given: Fault, circumstances = AS_ALLOWED): Cause {
  const { id, nameSpan } = test.definition;
  const whole = test.kind === "example" ? test.condition.span : nameSpan;
  // An example runs as the entry, with the spans of its function's text. Any other entry has no text.
  const placed = (site: Site): Site =>
    site.definition === ENTRY ? { definition: id, span: site.span.end > 0 ? site.span : whole } : site;
  const trace = given.trace.filter(({ definition }) => test.kind === "example" || definition !== ENTRY).map(placed);
  const fault = { ...given, at: placed(given.at), clause: given.clause && placed(given.clause), trace };
  const diagnostic = new Places(snapshot, { text: "" }).diagnose(fault, circumstances);
  const textAt = (site: Site) => {
    const owner = snapshot.program.get(site.definition);
    return owner ? oneLine(sourceOf(owner, site.span)) : "";
  };
  const { sides, observed } = given;
  const comparison = sides && textAt(placed(sides.at));
  const cause = {
    code: diagnostic.code,
    message: diagnostic.message,
    observed: sides && !observed.includes(" = ") ? `left = ${sides.left}, right = ${sides.right}` : observed,
    comparison,
    left: sides?.left,
    right: sides?.right,
    suggestion: diagnostic.suggestion,
    trace: diagnostic.trace,
  };
  if (given.kind !== "assert") return cause;
  if (test.kind === "example" && given.at.definition === ENTRY)
    return { ...cause, message: say.exampleFalse(textAt(fault.at)), suggestion: say.exampleAdvice, trace: undefined };
  return test.kind === "test" && given.at.definition === id ? { ...cause, suggestion: say.assertionAdvice } : cause;
}

export function thrownCause(snapshot: Snapshot, literal: string, at: Site): Cause {
  const place = snapshot.locate(at);
  const name = snapshot.program.get(at.definition)?.name ?? "";
  return {
    code: "thrown",
    message: say.uncaught(literal),
    observed: `it throws ${literal}`,
    suggestion: say.uncaughtAdvice,
    trace: place && [{ function: name, file: place.file, line: place.line }],
  };
}
