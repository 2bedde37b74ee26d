// Puts a comparison's questions to the verifier and the interpreter. Only a proof, or a run that gives true, passes.
import type { Breach } from "../diagnostics/wording/seal.ts";
import { Interpreter } from "../interpret/interpreter.ts";
import type { Limits } from "../interpret/outcome.ts";
import { call } from "../tree/build.ts";
import { reachableFrom } from "../tree/dependencies.ts";
import { printExpr, type Spell } from "../tree/print.ts";
import type { Program } from "../tree/program.ts";
import { BOOL, type Id } from "../tree/types.ts";
import type { Verdict } from "../verify/verdict.ts";
import { type ProvingOptions, verifyFunctions } from "../workspace/proving/prover.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { Comparison, Programs, Question } from "./compare.ts";
import { sameShape } from "./same.ts";

/** Examples run on the caller's thread, so they get a fraction of a second. */
const EXAMPLE_LIMITS: Limits = { steps: 500_000, depth: 2_000, work: 5_000_000 };
const PROOF_WAIT_MS = 45_000;

export interface Open {
  comparison: Comparison;
  spell: Spell;
}

/** Adds to each comparison's breaches those of its questions that don't pass. */
export async function answerQuestions(
  workspace: Workspace,
  programs: Programs,
  open: Open[],
  proving: ProvingOptions = {},
) {
  const added = open.flatMap(({ comparison: { versions, questions } }) => [
    ...(versions?.copies() ?? []),
    ...questions.map(({ asked }) => asked),
  ]);
  const oldTypes = [...programs.old].filter(([, definition]) => definition.kind !== "function");
  const program: Program = new Map([...oldTypes, ...programs.current, ...added.map((one) => [one.id, one] as const)]);
  // What can't be asked, because of a type error or a type that changed, has that as its error already.
  const canAsk = ({ asked }: Question) =>
    [...reachableFrom(program, [asked.id]).values()].every((definition) => {
      const old = definition.kind === "function" ? undefined : programs.old.get(definition.id);
      return !definition.broken && (!old || sameShape(old, definition));
    });
  const asked = open.flatMap(({ comparison, spell }) =>
    comparison.questions.filter(canAsk).map((question) => ({ question, comparison, spell })),
  );
  const toProve = asked.filter(({ question }) => !isRun(question)).map(({ question }) => question.asked.id);
  const options = { ...proving, timeoutMs: proving.timeoutMs ?? PROOF_WAIT_MS };
  const verdicts = toProve.length > 0 ? await verifyFunctions(workspace, program, toProve, options) : [];
  const verdictOf = new Map<Id, Verdict>(verdicts.map((verdict) => [verdict.id, verdict]));
  for (const { question, comparison, spell } of asked) {
    const breach = isRun(question) ? run(program, question) : read(verdictOf.get(question.asked.id), question, spell);
    if (breach) comparison.breaches.push(breach);
  }
}

const isRun = ({ claim }: Question) => claim.kind === "example" || claim.kind === "default";

function run(program: Program, { claim, asked }: Question): Breach | undefined {
  const outcome = new Interpreter(program).evaluate(call(asked.id, [], BOOL), EXAMPLE_LIMITS);
  if (outcome.kind === "fault")
    return { kind: "undecided", claim, reason: `running it ends in run/${outcome.fault.kind}` };
  return outcome.kind === "value" && outcome.value.json() === true ? undefined : { kind: "broken", claim, witness: [] };
}

function read(verdict: Verdict | undefined, { claim, asked }: Question, spell: Spell): Breach | undefined {
  if (verdict?.status === "proved") return undefined;
  if (verdict?.status === "vacuous") return { kind: "contradiction", claim };
  const failure = verdict?.failures.find(({ counterexample }) => counterexample);
  const found = verdict?.status === "refuted" ? failure?.counterexample : undefined;
  if (found?.call.kind !== "call") {
    const leansOn = verdict?.assumes.map((id) => `\`${spell(id.replace(/\$.*/, ""))}\``) ?? [];
    const unproved = leansOn.length > 0 ? `it depends on ${[...new Set(leansOn)].join(", ")}, not proved` : undefined;
    return { kind: "undecided", claim, reason: unproved ?? verdict?.reason ?? "the solver found no proof" };
  }
  const witness = found.call.args.map((arg, at) => ({
    name: asked.params[at]?.name ?? "",
    value: printExpr(arg, spell),
  }));
  const isTheGoal = failure?.kind === "assert" && failure.at.definition === asked.id;
  return { kind: "broken", claim, witness, fault: isTheGoal ? undefined : found.observed };
}
