// Why a function isn't proved, and what to do about it.

export interface Advice {
  reason: string;
  suggestion: string;
}

/** An obligation, as source text. */
export interface Subject {
  kind: string;
  place: string;
  clause?: string;
}

const LONGEST_QUOTE = 120;

function quote(source: string): string {
  const line = source.replace(/\s+/g, " ");
  return `\`${line.length > LONGEST_QUOTE ? `${line.slice(0, LONGEST_QUOTE)}...` : line}\``;
}

function fact({ kind, place, clause }: Subject): string {
  if (kind === "index") return `${quote(place)} is always there`;
  if (kind === "division") return `the divisor in ${quote(place)} isn't zero`;
  if (kind === "unwrap") return `${quote(place)} never meets none`;
  if (!clause) return `${quote(place)} is never reached`;
  return clause === place ? `${quote(clause)} holds` : `${quote(place)} meets ${quote(clause)}`;
}

const unproved = (subject: Subject) => `No proof that ${fact(subject)}, and no input found that breaks it.`;
const promised = (promises: string[]) =>
  promises.length > 0 ? `only ${promises.map(quote).join(" and ")}` : "nothing";

export const OWN_ERROR = "a function that has an error";

export const unmodelled = (what: string): Advice => ({
  reason: `The verifier has no model of ${what}.`,
  suggestion: /has an error/.test(what)
    ? "Fix the errors in `diagnostics` first."
    : "Move that part into a function of its own, with an `ensures` that says what callers need.",
});

export const solverFailed = (message: string): Advice => ({
  reason: `The solver couldn't take this function: ${message}`,
  suggestion: "Check that each of its types has a finite value, and split the function into smaller ones.",
});

export const verifierCrashed = (message: string): Advice => ({
  reason: `The verifier failed on this function, through a bug of its own: ${message}`,
  suggestion: "Nothing is known to be wrong with the function. Write out its loops' invariants, or split it.",
});

export const outOfTime = (milliseconds: number): Advice => ({
  reason: `The time limit of ${milliseconds} ms ran out before this function was decided.`,
  suggestion: "Call again, with `function` or a larger `timeout_ms`: finished functions are remembered.",
});

export const solverStuck = (): Advice => ({
  reason: "The solver got stuck on this function and was stopped.",
  suggestion: "Split the function, or lead the proof with `assert`s of smaller steps.",
});

export const decodingMayFault = (subject: Subject, struct: string): Advice => ({
  reason: `${unproved(subject)} \`Json.decode\` runs the defaults and invariants of \`${struct}\` on whatever the text holds.`,
  suggestion: `Before that clause, give \`${struct}\` an \`invariant\` that rules the case out. Such text is then a \`ParseError\`.`,
});

export const vacuous = (): Advice => ({
  reason: "No input meets the `requires` and the parameters' invariants together, so the function can never be called.",
  suggestion: "Remove or weaken the clause that contradicts the others.",
});

export const reachesUnbounded = (callee: string): Advice => ({
  reason: `It reaches \`@unbounded\` code through \`${callee}\`, so it may never return.`,
  suggestion: "Mark this function `@unbounded` too: its contract is then proved of the runs that do return.",
});

export const unboundedInContract = (callee: string): Advice => ({
  reason: `A contract or lemma here reaches \`@unbounded\` code through \`${callee}\`, and nothing follows from a call that may never return.`,
  suggestion: "State it with functions that terminate.",
});

export function noMeasure({ place, clause }: Subject, isLoop: boolean, runaway: string | undefined): Advice {
  const step = isLoop ? `each round of ${quote(place)}` : `the call ${quote(place)}`;
  const reason = clause
    ? `No proof that ${quote(clause)} falls with ${step} and isn't negative before it.`
    : `No measure was found that falls with ${step}.`;
  const where = isLoop ? "before the loop's `{`" : "to the function";
  const fix = `add \`decreases e\` ${where}, where \`e\` is an Int that falls and stays at least 0, or mark the function \`@unbounded\``;
  return runaway
    ? {
        reason: `${reason} ${quote(runaway)} was still running when its steps ran out.`,
        suggestion: `If that call never ends, fix the condition or exclude it with a \`requires\`. Otherwise ${fix}.`,
      }
    : { reason, suggestion: `Add the \`requires\` that makes it end, or ${fix}.` };
}

export const requiresMayFault = (subject: Subject): Advice => ({
  reason: `The \`requires\` can itself fault: there is no proof that ${fact(subject)}.`,
  suggestion: "Put a `requires` before it that rules that out. Each clause may assume those before it.",
});

export const calleeTooWeak = (subject: Subject, callee: string, promises: string[]): Advice => ({
  reason: `${unproved(subject)} \`${callee}\` is known by its contract, not its body, and it promises ${promised(promises)}.`,
  suggestion: `Add an \`ensures\` to \`${callee}\` from which it follows that ${fact(subject)}.`,
});

export const inductionTooWeak = (subject: Subject, callee: string): Advice => ({
  reason: `${unproved(subject)} The recursive call of \`${callee}\` is known by its contract, which may be too weak to carry the induction.`,
  suggestion: `Make the \`ensures\` of \`${callee}\` more general, or \`assert\` what each recursive call gives, one step at a time.`,
});

export const needsSteps = (subject: Subject, callee: string): Advice => ({
  reason: `${unproved(subject)} It rests on the recursive \`${callee}\`, whose definition is unfolded only at the calls that are written.`,
  suggestion: `Recurse as \`${callee}\` does, and \`assert\` each unfolding of it that the step needs.`,
});

export const libraryTooWeak = (subject: Subject, name: string, promises: string[]): Advice => ({
  reason: `${unproved(subject)} \`${name}\` isn't modelled in full: the verifier knows ${promised(promises.slice(0, 2))}${promises.length > 2 ? " and the like" : ""} of it.`,
  suggestion: `Test the result of \`${name}\` with an \`if\`, or do without it.`,
});

export const needsLemma = (subject: Subject, callee: string): Advice => ({
  reason: `${unproved(subject)} It rests on the recursive \`${callee}\`, and what holds of all its results takes induction.`,
  suggestion: `Write a lemma: a function with no result, whose \`ensures\` states the fact about \`${callee}\` and which recurses as \`${callee}\` does. Call it here.`,
});

export function needsInvariant(
  subject: Subject,
  loop: string,
  nearMiss: string | undefined,
  callees: string[],
): Advice {
  const isKept = subject.kind === "invariant" && subject.clause === subject.place;
  const known =
    callees.length > 0 ? ` ${callees.map((name) => `\`${name}\``).join(", ")} may also need to promise more.` : "";
  const reason = isKept
    ? `No proof that ${quote(loop)} keeps ${quote(subject.place)}, and no input found that breaks it.`
    : `${unproved(subject)} Of what ${quote(loop)} changes, only its invariants are known.`;
  if (nearMiss) {
    return {
      reason: `${reason} ${quote(nearMiss)} held in every run and would help, but it is too weak to show that the next round keeps it.`,
      suggestion: `Add \`invariant ${nearMiss}\` to that loop, and beside it an \`invariant\` about the other variables that the round reads to keep it; where that takes induction, call a lemma in the body.${known}`,
    };
  }
  const goal = isKept
    ? "says what the other variables that the round reads are, at the loop's head"
    : `says what is done so far, and from which it follows that ${fact(subject)}`;
  return { reason, suggestion: `Add an \`invariant\` before that loop's \`{\` that ${goal}.${known}` };
}

const HARD_AREAS = {
  floats: [
    " It is about Floats, which round and can be NaN or infinite.",
    "Bound the inputs with a `requires`, or count in Int.",
  ],
  products: [
    " It multiplies or divides by variables, which no solver decides in general.",
    "Lead the proof with `assert`s of smaller steps, or with a lemma.",
  ],
  other: ["", "Lead the proof with `assert`s of smaller steps; for an `exists`, assert that a particular item fits."],
} as const;

export function tooHard(subject: Subject, area: keyof typeof HARD_AREAS, isExhausted: boolean): Advice {
  const [cause, suggestion] = HARD_AREAS[area];
  return { reason: `${unproved(subject)}${isExhausted ? " The solver reached its limit." : ""}${cause}`, suggestion };
}

export const BUSY = "The solver's queue is full. Call again in a few seconds.";

export const couldNotRun = (name: string, cause: string): string =>
  `\`${name}\` couldn't be run on its examples and generated inputs (${cause}), so nothing was judged. Try a simpler candidate.`;
