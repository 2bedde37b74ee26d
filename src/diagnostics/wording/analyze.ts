// What `analyze` finds.
import type { DeadBranch } from "../../analyze/dead-branches.ts";
import type { Finding, Span, SpanEdit } from "../diagnostic.ts";
import { error, label, listed, quote, warning } from "./phrases.ts";

export type BugCode = keyof typeof BUGS;

/** What the call does, and what to do about it in the body. */
const BUGS = {
  "analyze/division": ["divides by zero", "handle a zero divisor first"],
  "analyze/index": ["uses an index that is out of range", "check the index first, or use `.get(...)`"],
  "analyze/missing-key": ["looks up a key that isn't there", "check `.contains(...)` first, or use `.get(...)`"],
  "analyze/unwrap": ["uses `!` on none", "give a fallback with `??`, or handle none with `match` or `if let`"],
  "analyze/requires": ["breaks a callee's `requires`", "check the condition before the call"],
  "analyze/contract": ["breaks a contract", "change the code so that it holds for this input"],
} as const;

export interface Bug {
  code: BugCode;
  span: Span;
  call: string;
  observed: string;
  /** The clause that is false, and the function or struct that has it. */
  broken?: { text: string; owner: string };
}

export interface Remedy {
  clause: string;
  edits: SpanEdit[];
  isProved: boolean;
  alsoRefuses?: string;
}

export function bug({ code, span, call, observed, broken }: Bug, remedy: Remedy | undefined): Finding {
  const [fault, inBody] = BUGS[code];
  const keyword = code === "analyze/requires" ? "requires " : "";
  const does = broken ? `breaks \`${keyword}${broken.text}\` of \`${broken.owner}\`` : fault;
  return error(code, span, `\`${call}\` ${does}: ${observed}.`, {
    suggestion: remedy ? `Add \`requires ${remedy.clause}\`, or ${inBody}.` : `Mend the body: ${inBody}.`,
    notes: [
      ...(remedy?.alsoRefuses
        ? [`The clause also refuses some calls that work, such as \`${remedy.alsoRefuses}\`.`]
        : []),
      ...(remedy?.isProved === false
        ? ["With the clause, no input was found that faults here, but that isn't proved."]
        : []),
    ],
    edits: remedy?.edits,
  });
}

export function deadBranch({ kind, span, test }: DeadBranch, text: string): Finding {
  const tested = quote(text.slice(test.start, test.end));
  const messages = {
    if: `This branch never runs: ${tested} is always false here.`,
    else: `This branch never runs: ${tested} is always true here.`,
    loop: `This loop never runs: ${tested} is always false here.`,
    arm: `This arm never runs: no value that ${tested} can have here gets to it.`,
  };
  return warning("analyze/dead-branch", span, messages[kind], {
    labels: label(test, "tested here"),
    suggestion: "Correct the condition if it should run. Otherwise remove it, or write `unreachable()` in it.",
  });
}

export function unused(
  list: "effects" | "errors",
  span: Span,
  owner: string,
  names: string[],
  edits: SpanEdit[],
): Finding {
  const [code, verb] = list === "effects" ? ["analyze/unused-effect", "uses"] : ["analyze/unused-error", "throws"];
  const them = names.length > 1 ? "them" : "it";
  return warning(code, span, `\`${owner}\` declares ${listed(names)}, but never ${verb} ${them}.`, {
    suggestion: `Remove ${them} from the signature.`,
    edits,
  });
}

export const weakContract = (span: Span, owner: string, constant: string): Finding =>
  warning(
    "analyze/weak-contract",
    span,
    `The contract of \`${owner}\` is met by a body that always gives \`${constant}\`.`,
    {
      suggestion: `Add an \`ensures\` that ties \`result\` to the parameters, or an \`example\` whose result isn't \`${constant}\`.`,
    },
  );

export const unfinished = (names: string[]): string =>
  `The analysis of ${listed(names)} didn't finish in time, so findings may be missing. Send a larger \`timeout_ms\`, or a smaller \`path\`.`;

export const undecided = (names: string[]): string =>
  `No input was found that breaks ${listed(names)}, and no proof either. \`verify\` says what is undecided.`;

export const notFixed = "Nothing was fixed, because the program has errors. Mend those first.";

export const vacuous = (span: Span, owner: string): Finding =>
  warning("analyze/vacuous", span, `No input meets the \`requires\` of \`${owner}\`, so it can never be called.`, {
    suggestion: "Look for clauses that contradict each other, or the invariants of its parameters.",
  });
