// A run that went wrong, as a counterexample and a diagnostic.
import type { Diagnostic, Finding, Site } from "../diagnostics/diagnostic.ts";
import { ALWAYS_END, failedExample, faultOf } from "../diagnostics/wording/fill.ts";
import type { Defect } from "../inputs/exercised.ts";
import { isBug } from "../inputs/trial.ts";
import type { Fault } from "../interpret/outcome.ts";
import { printExpr, type Spell } from "../tree/print.ts";
import { sourceOf } from "../tree/program.ts";
import type { Snapshot } from "../workspace/snapshot.ts";

export interface Refutation {
  message: string;
  diagnostic?: Diagnostic;
  /** Absent where there is no call to show, as for a test. */
  counterexample?: { call: string; observed: string };
}

export function describeDefect(snapshot: Snapshot, defect: Defect, spell: Spell): Refutation {
  const textAt = ({ definition, span }: Site) => {
    const owner = snapshot.program.get(definition);
    return owner && sourceOf(owner, span);
  };
  const blame = (call: string, fault: Fault): Refutation => {
    const message = faultOf(call, fault, fault.clause && textAt(fault.clause));
    const site = [fault.at, ...fault.trace].find((it) => snapshot.locate(it));
    const code = `run/${fault.kind === "output" ? "steps" : fault.kind}`;
    const suggestion = isBug(fault) ? undefined : ALWAYS_END;
    const finding: Finding | undefined = site && { severity: "error", code, message, span: site.span, suggestion };
    const diagnostic = site && finding && snapshot.diagnose(site.definition, finding);
    return { message, diagnostic, counterexample: { call, observed: fault.observed } };
  };
  if (defect.kind !== "example") {
    const callee = defect.call.kind === "call" ? snapshot.program.get(defect.call.callee) : undefined;
    if (callee?.kind !== "function" || callee.role !== "test")
      return blame(printExpr(defect.call, spell), defect.fault);
    return { ...blame(`test ${JSON.stringify(callee.name)}`, defect.fault), counterexample: undefined };
  }
  const { example, observed, fault } = defect;
  const call = textAt(example) ?? "";
  if (fault) return blame(call, fault);
  const finding = failedExample(example.span, call, observed);
  return {
    message: finding.message,
    diagnostic: snapshot.diagnose(example.definition, finding),
    counterexample: { call, observed },
  };
}
