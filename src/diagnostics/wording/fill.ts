// What `holes` and `fill` say: why a candidate is rejected, why it isn't proved, and which holes there are.
import type { Fault, FaultKind } from "../../interpret/outcome.ts";
import type { Verdict } from "../../verify/verdict.ts";
import type { Diagnostic, Edit, Range, Span } from "../diagnostic.ts";
import { counted, error, listed } from "./phrases.ts";

/** The `file` of a diagnostic whose positions count in the candidate's own text. */
export const CANDIDATE_FILE = "<candidate>";

const MOST_NAMES = 30;
const anyOf = (labels: string[]) => listed(labels, "or", MOST_NAMES);

export function unknownHole(name: string, labels: string[], hiding: Diagnostic | undefined): string {
  const others = labels.length > 0 ? `Send ${anyOf(labels)}.` : "There are no holes.";
  const hidden = hiding ? ` A syntax error may hide one: ${hiding.file}:${hiding.line}: ${hiding.message}` : "";
  return `There is no hole \`${name}\`. ${others}${hidden}`;
}

export const ambiguousHole = (name: string, labels: string[]) =>
  `${labels.length} holes are called \`${name}\`. Send ${anyOf(labels)}.`;

export const NO_FILE =
  "`write` needs a file, and this `source` isn't saved in one. Send `path` without `source`, or leave `write` out.";

export const labelOutside = (file: string, label: Range & { message: string }) =>
  `${file}:${label.line}: ${label.message}`;

export function editOutside(file: string, { line, column, end_line, end_column, text }: Edit): string {
  const action = line === end_line && column === end_column ? "insert" : `replace up to ${end_line}:${end_column} with`;
  return `To repair it at ${file}:${line}:${column}, ${action} ${JSON.stringify(text)}.`;
}

export const unplaceable = (span: Span) =>
  error("syntax/unexpected", span, "The candidate parses alone, but not where the hole is.", {
    suggestion: "Send it on one line, without comments and with less nesting.",
  });

export const causedFromAfar = (type: string) =>
  `The candidate causes this error outside itself. The hole needs \`${type}\`.`;

export const ONLY_AN_EXPRESSION =
  "A candidate is one expression, or statements. It can't close the function or add a declaration: put helpers in the file first.";

export const failedExample = (span: Span, example: string, observed: string) =>
  error("run/assert", span, `The example \`${example}\` fails: ${observed}.`);

const FAULTS: Record<FaultKind, string> = {
  requires: "breaks the precondition",
  ensures: "breaks the postcondition",
  invariant: "breaks the invariant",
  assert: "fails the assertion",
  index: "indexes out of range",
  division: "divides by zero",
  unwrap: "uses `!` on none",
  steps: "runs away",
  depth: "recurses without end",
  memory: "runs away",
  timeout: "runs away",
  output: "runs away",
  hole: "meets a hole",
  denied: "needs an effect that is denied",
};

export function faultOf(call: string, fault: Fault, clause: string | undefined): string {
  return `\`${call}\` ${FAULTS[fault.kind]}${clause ? ` \`${clause}\`` : ""}${fault.observed ? `: ${fault.observed}` : ""}.`;
}

export const ALWAYS_END = "Make each loop and each recursive call move toward a case that ends it, for this input too.";

export const brokenAnyway = (name: string) =>
  `The candidate adds no error, but \`${name}\` has errors of its own, so nothing was run or proved. Mend those, then verify.`;

export const refutedAnyway = (defect: string) =>
  `The function fails on a path that never reaches this hole: ${defect} Mend that too.`;

export const leansOnHoles = (labels: string[]) =>
  `It leans on ${labels.length === 1 ? "the hole" : "the holes"} ${listed(labels)}.`;

export const NO_CONTRACT = "There is no contract to prove: add an `ensures` to get a proof.";
export const NOT_PROVABLE = "A hole in this place has no contract of its own to prove.";
export const UNDECIDED_EXAMPLES = "The contract is proved, but an example couldn't run to its end.";

export function notProved({ status, reason, suggestion }: Verdict, assumed: string[]): string {
  if (status === "vacuous") return "No input meets the function's `requires`, so a proof would say nothing.";
  if (status === "conditional") return `Its own obligations hold, given ${listed(assumed)}, which isn't proved.`;
  const because = reason ? `Not proved: ${reason.replace(/\.?$/, ".")}` : "The verifier found no proof.";
  return suggestion ? `${because} ${suggestion}` : because;
}

export function evidence({ examples, inputs }: { examples: number; inputs: number }): string {
  const runs = [examples > 0 && counted(examples, "example"), inputs > 0 && counted(inputs, "generated input")];
  return examples + inputs > 0
    ? `It passed ${runs.filter(Boolean).join(" and ")}.`
    : "No run went through it to the end.";
}

export const ALL_REJECTED = "Every candidate is rejected. Each attempt says why.";
export const NO_GUESSING =
  "Nothing was chosen, since no contract or example says what is right. Send `candidates`, or add an `ensures` or an `example`.";

export const cannotFault = (examples: number) =>
  `It is proved not to fault${examples > 0 ? `, and passed ${counted(examples, "example")}` : ""}.`;

const SEND_CANDIDATES = "Send `candidates`; `holes` says what they must do.";

export const expressions = (count: number) => `${count.toLocaleString("en-US")} expression${count === 1 ? "" : "s"}`;

export const outOfTime = (ms: number, tried: number) =>
  `The search found nothing in ${ms} ms, among ${expressions(tried)}. ${SEND_CANDIDATES} Or split the hole into smaller ones, or raise \`timeout_ms\`.`;

export function nothingFits(tried: number, hasContract: boolean): string {
  const why = hasContract
    ? "Check that some value can meet the contract and the examples."
    : "A larger one could fit so few examples by chance, so more examples would let it look further.";
  return `The search found nothing among ${expressions(tried)}. ${why} ${SEND_CANDIDATES}`;
}

export const waitsFor = (labels: string[]) =>
  `Every run that could test a filling meets another hole. Fill ${labels.length > 0 ? listed(labels) : "the others"} first, or send \`candidates\`.`;

export const ALL_FOUND_REJECTED = `Each expression that the search found was rejected; the last attempts say why. ${SEND_CANDIDATES}`;
export const CANNOT_RUN =
  "The function, or something that it uses, has errors, so the search can't run it. Mend those first.";
export const IS_SPECIFICATION =
  "This hole is part of a contract, an example or a test. Those say what is right, so the search doesn't guess them. Send `candidates`.";
export const NOT_REACHED = "The time ran out before its turn. Call `fill` again, or name it in `hole`.";
export const SEARCH_BUSY = "Too many searches are waiting. Try again when some have ended.";
export const searchFailed = (message: string) => `The search failed: ${message}. Send \`candidates\` instead.`;

export const DOUBTS = {
  "weak-contract":
    "The contract allows many other results, so this may not be what is meant. Add an `ensures` or an `example`.",
  "few-examples":
    "The examples say too little to be sure of this: it may fit them by chance. Add an `example` or an `ensures`.",
};

export const whichHole = (labels: string[]) =>
  labels.length > 0
    ? `\`candidates\` need a \`hole\`. Send ${anyOf(labels)}.`
    : "There are no holes to try `candidates` in.";
