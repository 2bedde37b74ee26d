// Verdicts as the tools report them: in lines and source text.
import type { Site } from "../../diagnostics/diagnostic.ts";
import { nearest } from "../../diagnostics/nearest.ts";
import { printExpr } from "../../tree/print.ts";
import { type FunctionDefinition, functionOf, sourceOf } from "../../tree/program.ts";
import type { Id } from "../../tree/types.ts";
import { loopsOf } from "../../tree/walk.ts";
import type { Counterexample, Failure, Inferred, Verdict } from "../../verify/verdict.ts";
import { Refusal } from "../refusal.ts";
import type { Snapshot } from "../snapshot.ts";

const isCode = ({ role }: FunctionDefinition): boolean => role !== "test";

/** The functions of the targets, or the one that `name` means: `total`, or `billing.invoice.total`. */
export function functionsToVerify(snapshot: Snapshot, name: string | undefined): FunctionDefinition[] {
  const all = snapshot.targets
    .flatMap((module) => module.definitions.map(({ definition }) => definition))
    .filter((definition) => definition.kind === "function")
    .filter(isCode);
  if (name === undefined) return all;
  const named = all.filter(({ id }) => id === name || id.endsWith(`.${name}`));
  if (named.length > 0 || snapshot.diagnostics.some(({ severity }) => severity === "error")) return named;
  const closest = nearest(
    name,
    all.map((definition) => definition.name),
  );
  const hint = closest ? `Did you mean \`${closest}\`?` : "Leave `function` out to verify them all.";
  throw new Refusal(`There is no function \`${name}\` here. ${hint}`);
}

export function showCounterexample(snapshot: Snapshot, module: string, { call, observed }: Counterexample) {
  return { call: printExpr(call, spellIn(snapshot, module)), observed };
}

export function spellIn(snapshot: Snapshot, module: string) {
  return (id: Id, variant?: string) => snapshot.modules.get(module)?.spell(id, variant) ?? id;
}

export function showVerdict(snapshot: Snapshot, verdict: Verdict) {
  const { program } = snapshot;
  const definition = functionOf(program, verdict.id);
  const spell = spellIn(snapshot, definition.module);
  const place = snapshot.locate({ definition: definition.id, span: definition.nameSpan });
  const textAt = (site: Site) => {
    const owner = program.get(site.definition);
    return owner ? sourceOf(owner, site.span).replace(/\s*\n\s*/g, " ") : "";
  };
  const showFailure = ({ kind, at, clause, counterexample }: Failure) => {
    const { file, line } = snapshot.locate(at) ?? place ?? {};
    // Of a loop, only the head.
    const source = kind === "termination" ? (textAt(at).split(" {")[0] ?? "") : textAt(at);
    return {
      kind,
      file: file === place?.file ? undefined : file,
      line: line ?? 1,
      clause: clause ? textAt(clause) : source,
      at: clause && textAt(clause) !== source ? source : undefined,
      counterexample: counterexample && showCounterexample(snapshot, definition.module, counterexample),
    };
  };
  const loops = loopsOf(definition);
  const isAmbiguous = new Set(verdict.inferred.map(({ loop }) => loop)).size > 1 || loops.length > 1;
  const showInferred = ({ keyword, expressions, loop }: Inferred) => {
    const span = loops[loop ?? -1]?.span;
    const line = span && isAmbiguous ? snapshot.locate({ definition: definition.id, span })?.line : undefined;
    const clause = `${keyword} ${expressions.map((expr) => printExpr(expr, spell)).join(", ")}`;
    return line ? `${clause} /* loop at line ${line} */` : clause;
  };
  return {
    name: definition.name,
    file: place?.file ?? "",
    line: place?.line ?? 1,
    status: verdict.status,
    obligations: verdict.obligations,
    failures: verdict.failures.map(showFailure),
    assumes: verdict.assumes.map((id) => spell(id)),
    inferred: verdict.inferred.map(showInferred),
    reason: verdict.reason,
    suggestion: verdict.suggestion,
  };
}
