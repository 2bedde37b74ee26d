// Specifications that are weaker than when they were sealed, and lock files that can't be read.
import { type Definition, sourceOf } from "../../tree/program.ts";
import type { Finding, Span } from "../diagnostic.ts";

/** What has to stay true. `admits` is a struct's new invariant, which every value that was legal must meet. */
export type Claim = { clause: string } & (
  | { kind: "requires" | "ensures" | "invariant" | "example" | "default" }
  | { kind: "admits"; taker: string }
);

export type Breach =
  | { kind: "shape"; old: Definition }
  | { kind: "private" | "unbounded" }
  | { kind: "moved" | "reaches-unbounded"; name: string }
  | { kind: "effects" | "errors"; names: string[] }
  | { kind: "cost"; sealed: string; now?: string }
  | { kind: "default"; name: string; sealed: string }
  /** `fault` where a clause can't even be evaluated on the witness. */
  | { kind: "broken"; claim: Claim; witness: { name: string; value: string }[]; fault?: string }
  | { kind: "undecided"; claim: Claim; reason: string }
  | { kind: "contradiction"; claim: Claim };

export type LockProblem =
  | { kind: "not-toml" | "conflict"; line: number }
  | { kind: "newer"; format: number }
  | { kind: "incomplete" | "missing" }
  | { kind: "edited"; module: string }
  | { kind: "not-mortise"; module: string; message: string }
  | { kind: "unreadable"; message: string };

const ASK = "If the change is meant, ask the person to approve it with `mortise seal`.";

const code = (source: string) => `\`${source.replace(/\s*\n\s*/g, " ")}\``;

function broken(name: string, { claim, witness, fault }: Breach & { kind: "broken" }): string {
  const clause = code(claim.clause);
  const values = witness.length > 0 ? code(witness.map((one) => `${one.name} = ${one.value}`).join(", ")) : undefined;
  const seen = (sentence: string) => (values ? ` ${sentence}${fault ? ` (${fault})` : ""}.` : "");
  switch (claim.kind) {
    case "requires":
      return `${name} demands more than was sealed: ${clause}.${seen(`It no longer accepts ${values}`)}`;
    case "admits":
      return `${name} demands more than was sealed: ${clause}.${seen(`\`${claim.taker}\` can no longer be given one with ${values}`)}`;
    case "ensures":
    case "invariant":
      return `${name} promises less than was sealed: it no longer guarantees ${clause}.${seen(`It now allows ${values}`)}`;
    case "example":
      return `${name} no longer meets its sealed example ${clause}.`;
    case "default":
      return `${name} no longer has its sealed default ${clause}.`;
  }
}

function question(claim: Claim): string {
  const clause = code(claim.clause);
  if (claim.kind === "requires" || claim.kind === "admits") return `all that was allowed meets ${clause}`;
  return `the sealed ${claim.kind} ${clause} still holds`;
}

function sentence(name: string, breach: Breach): string {
  switch (breach.kind) {
    case "shape": {
      const { old } = breach;
      if (old.kind !== "function")
        return `${name} no longer has the ${old.kind === "enum" ? "variants" : "fields"} that were sealed: ${code(sourceOf(old, old.span))}.`;
      return `${name} no longer has the types that were sealed: ${code(sourceOf(old, old.signature))}.`;
    }
    case "private":
      return `${name} was sealed as \`pub\`, and no longer is.`;
    case "unbounded":
      return `${name} has gained \`@unbounded\` since it was sealed, so it no longer promises to end.`;
    case "reaches-unbounded":
      return `${name} was sealed with a promise to end, and its body now reaches ${code(breach.name)}, which is \`@unbounded\`.`;
    case "moved":
      return `${name} has its parameter \`${breach.name}\` in another place than was sealed.`;
    case "effects":
    case "errors": {
      const kind = breach.names.length > 1 ? breach.kind : breach.kind.slice(0, -1);
      return `${name} has gained the ${kind} ${breach.names.map(code).join(", ")} since it was sealed.`;
    }
    case "cost":
      return breach.now
        ? `${name} may cost more than was sealed: ${code(breach.now)} isn't certain to be within ${code(breach.sealed)}.`
        : `${name} has lost its sealed bound ${code(breach.sealed)}.`;
    case "default":
      return `${name} no longer has its sealed default ${code(`${breach.name} = ${breach.sealed}`)}.`;
    case "broken":
      return broken(name, breach);
    case "undecided":
      return `${name} has changed since it was sealed, and it couldn't be decided whether ${question(breach.claim)}: ${breach.reason.replace(/\.$/, "")}.`;
    case "contradiction":
      return `${name} has changed since it was sealed, and its clauses contradict each other, so it couldn't be decided whether ${question(breach.claim)}.`;
  }
}

/** `edited` are the helpers of the sealed specification that are no longer as they were. */
export function weakened(definition: Definition, breaches: Breach[], edited: Definition[]): Finding {
  const [message = "", ...more] = new Set(breaches.map((breach) => sentence(code(definition.name), breach)));
  const helpers = breaches.some((breach) => "claim" in breach) ? edited : [];
  return {
    severity: "error",
    code: "seal/weakened",
    message,
    span: definition.nameSpan,
    notes: [
      ...more,
      ...helpers.map(
        ({ name, module }) => `Its specification uses \`${name}\` of module \`${module}\`, which has changed.`,
      ),
    ],
    suggestion: `Restore what mortise.lock records, and make the body fit it. ${ASK}`,
  };
}

export function removed(old: Definition, span: Span): Finding {
  const head = old.kind === "function" ? old.signature : old.span;
  return {
    severity: "error",
    code: "seal/weakened",
    message: `${code(old.name)} was sealed, and is gone: ${code(sourceOf(old, head))}.`,
    span,
    suggestion: `Put it back, as mortise.lock records it. ${ASK}`,
  };
}

export function removedModule(name: string, file: string, span: Span): Finding {
  return {
    severity: "error",
    code: "seal/weakened",
    message: `The module \`${name}\` was sealed, and the project no longer has it at ${file}.`,
    span,
    suggestion: `Put it back in its place. ${ASK}`,
  };
}

function lockFault(problem: LockProblem): string {
  switch (problem.kind) {
    case "not-toml":
      return `isn't valid TOML at line ${problem.line}`;
    case "conflict":
      return `has an unresolved merge conflict at line ${problem.line}`;
    case "newer":
      return `has format ${problem.format}, from a newer release of Mortise`;
    case "incomplete":
      return "lacks some of its parts";
    case "missing":
      return "doesn't exist";
    case "edited":
      return `was edited after it was written, in module \`${problem.module}\``;
    case "not-mortise":
      return `records source for \`${problem.module}\` that doesn't check (${problem.message})`;
    case "unreadable":
      return `can't be read (${problem.message})`;
  }
}

export function badLock(problem: LockProblem, span: Span): Finding {
  const advice =
    problem.kind === "missing"
      ? "Ask the person to run `mortise seal`, and commit the file."
      : "Ask the person to restore it from version control, or to review the specifications and run `mortise seal` again.";
  return {
    severity: "error",
    code: "seal/unreadable",
    message: `mortise.lock ${lockFault(problem)}, so nothing could be compared with what was approved.`,
    span,
    suggestion: problem.kind === "newer" ? "Update mortise-lang." : advice,
  };
}

export function holeInContract(definition: Definition, span: Span): Finding {
  return {
    severity: "error",
    code: "seal/unfinished",
    message: `The specification of ${code(definition.name)} has a hole in it, so it can't be sealed.`,
    span,
    suggestion: "Write the clause out, or take it away. Holes in bodies are fine.",
  };
}
