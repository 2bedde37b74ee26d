// Runs a program's tests, one after another. Examples and `test` blocks go to `run`'s workers, and contracts to their own.

import { isError } from "../../diagnostics/diagnostic.ts";
import { runRefusals } from "../../diagnostics/wording/run.ts";
import * as say from "../../diagnostics/wording/test.ts";
import { callOf } from "../../inputs/index.ts";
import { withStandIns } from "../../inputs/stand-ins.ts";
import { diagnosticsWithSeal } from "../../seal/check.ts";
import type { PropertyJob, PropertyResult } from "../../testing/property.ts";
import { type Failed, type Passed, type TestReport, titleOf, type Untested } from "../../testing/report.ts";
import type { ToolContext } from "../../toolkit/tool.ts";
import * as build from "../../tree/build.ts";
import { reachableFrom } from "../../tree/dependencies.ts";
import { printExpr } from "../../tree/print.ts";
import { sourceOf } from "../../tree/program.ts";
import type { Id } from "../../tree/types.ts";
import { nodesOf } from "../../tree/walk.ts";
import { hasHoles } from "../../verify/symbolic/calls.ts";
import { spellIn } from "../proving/findings.ts";
import { ownPart } from "../proving/prover.ts";
import { PROVER } from "../proving/worker.ts";
import { Refusal } from "../refusal.ts";
import { allowanceFor } from "../running/allowance.ts";
import { ceilingOf } from "../running/limits.ts";
import { runInWorker } from "../running/runner.ts";
import type { Snapshot, Target } from "../snapshot.ts";
import { type Case, casesOf, nameOf, neededBy } from "./cases.ts";
import { type Cause, causeOf, thrownCause } from "./failures.ts";

export interface TestRequest extends Target {
  function?: string;
  seed?: number;
  runs?: number;
  allow?: string[];
  timeout_ms?: number;
}

/** Fixed, so that a test that fails goes on failing until it is mended. */
const DEFAULT_SEED = 1;
const DEFAULT_RUNS = 200;
/** A contract's inputs are bounded in steps; this is for an agent, which can't stop a call that is merely long. */
const AGENT_PROPERTY_MS = 60_000;
const KEPT_CHARACTERS = 2000;

export async function runTests(request: TestRequest, context: ToolContext): Promise<TestReport> {
  const { workspace, signal, caller } = context;
  const snapshot = workspace.load(request);
  const cases = casesOf(snapshot, request.function);
  const diagnostics = await diagnosticsWithSeal(workspace, snapshot, request, { signal });
  const suite = new Suite(snapshot, request, context);
  if (cases.some(({ kind }) => kind === "property")) suite.pool.warm();
  for (const [done, test] of cases.entries()) {
    context.progress({ done, total: cases.length, message: `Testing ${titleOf(nameOf(snapshot, test))}` });
    await suite.run(test);
    signal.throwIfAborted();
  }
  const { passes, failures, untested, seed } = suite;
  const hasErrors = diagnostics.some(isError);
  const nothing = request.function === undefined ? say.noTests : say.noTestsOf(request.function);
  return {
    ok: !hasErrors && passes.length > 0 && failures.length === 0 && !suite.hasGaps(),
    passed: passes.length,
    failed: failures.length,
    skipped: untested.length,
    seed,
    diagnostics,
    failures,
    untested,
    passes: caller === "person" ? passes : undefined,
    notes: cases.length === 0 && !hasErrors ? [nothing] : undefined,
  };
}

class Suite {
  readonly passes: Passed[] = [];
  readonly failures: Failed[] = [];
  readonly untested: Untested[] = [];
  readonly seed: number;
  readonly pool;
  private readonly passedTests: Id[] = [];
  private readonly needingHandlers: Id[] = [];

  constructor(
    private readonly snapshot: Snapshot,
    private readonly request: TestRequest,
    private readonly context: ToolContext,
  ) {
    this.seed = request.seed ?? DEFAULT_SEED;
    this.pool = context.workspace.pool<PropertyJob, PropertyResult>("test", { resourceLimits: PROVER.resourceLimits });
  }

  /** A function that needs handlers leaves no gap if a `test` block calls it: that is the only way to test it. */
  hasGaps(): boolean {
    const reached = neededBy(this.snapshot.program, this.passedTests);
    return this.untested.length > this.needingHandlers.filter((id) => reached.has(id)).length;
  }

  async run(test: Case): Promise<void> {
    const { program } = this.snapshot;
    const { definition } = test;
    if (test.kind === "function")
      return this.skip(test, !definition.broken && hasHoles(definition) ? "holes" : "errors");
    const mentioned =
      test.kind === "example"
        ? nodesOf(test.condition).flatMap((it) => ("callee" in it && it.kind !== "apply" ? [it.callee] : []))
        : [];
    const needed = neededBy(program, [definition.id, ...mentioned]);
    if ([...needed].some((id) => program.get(id)?.broken ?? true)) return this.skip(test, "errors");
    return test.kind === "property" ? this.runProperty(test) : this.runOnce(test);
  }

  private async runOnce(test: Case): Promise<void> {
    const { snapshot, request, context } = this;
    const { definition } = test;
    const { span } = test.kind === "example" ? test.condition : (definition.body ?? definition);
    const expression =
      test.kind === "example"
        ? build.block([{ kind: "assert", condition: test.condition, span }], build.unit())
        : callOf(definition, []);
    const effects = test.kind === "test" ? definition.effects : [];
    // One test that hangs mustn't hold up the rest, so a person's runs have a time limit too.
    const usual = ceilingOf(context.workspace.manifest(), "agent");
    const { timeout_ms = usual.timeout_ms, allow } = request;
    const { circumstances, ...allowance } = allowanceFor(context, effects, { allow, timeout_ms });
    const seed = effects.includes("Random") ? this.seed : undefined;
    const program = reachableFrom(snapshot.program, [definition.id]);
    let stdout = "";
    const write = (text: string) => {
      stdout += text;
      if (stdout.length > KEPT_CHARACTERS)
        stdout = say.stdoutCut + stdout.slice(-KEPT_CHARACTERS / 2).replace(/^\p{Cs}/u, "");
    };
    const job = { ...allowance, program, start: { expression }, seed, valueCharacters: KEPT_CHARACTERS };
    const result = await runInWorker(
      context.workspace,
      { ...job, backend: "interpreter", showsSides: true },
      { stdin: "", write },
      context.signal,
    );
    const fail = (cause: Cause) =>
      this.fail(test, sourceOf(definition, span), { ...cause, seed, stdout: stdout || undefined });
    if (result.kind === "badArguments") throw new Error("a test takes no arguments");
    if (result.kind === "thrown") return fail(thrownCause(snapshot, result.value.literal, result.at));
    if (result.kind === "fault")
      return result.fault.kind === "hole"
        ? this.skip(test, "holes")
        : fail(causeOf(snapshot, test, result.fault, circumstances));
    this.passes.push(nameOf(snapshot, test));
    if (test.kind === "test") this.passedTests.push(definition.id);
  }

  private async runProperty(test: Case): Promise<void> {
    const { snapshot, request, context, seed } = this;
    const { definition } = test;
    const { id } = definition;
    const program = ownPart(snapshot.program, [id]);
    const outcome = await this.pool.run(
      { program, id, seed, runs: request.runs ?? DEFAULT_RUNS },
      { signal: context.signal, timeoutMs: context.caller === "agent" ? AGENT_PROPERTY_MS : undefined },
    );
    if (outcome.kind === "crashed") throw new Error(outcome.message);
    if (outcome.kind === "busy" || outcome.kind === "cancelled") throw new Refusal(runRefusals[outcome.kind]);
    if (outcome.kind !== "done") return this.skip(test, "timeout");
    const { result } = outcome;
    if (result.kind === "failed") {
      const call = printExpr(withStandIns(snapshot.program, result.call), spellIn(snapshot, definition.module));
      return this.fail(test, call, { ...causeOf(snapshot, test, result.fault), seed: result.seed });
    }
    if (hasHoles(definition)) return this.skip(test, "holes");
    if (result.kind === "untested") return this.skip(test, result.why, result.inputs);
    this.passes.push({
      ...nameOf(snapshot, test),
      inputs: result.inputs,
      exhaustive: result.isExhaustive || undefined,
    });
  }

  private fail(test: Case, call: string, cause: Cause): void {
    this.failures.push({ ...nameOf(this.snapshot, test), call, ...cause });
  }

  private skip(test: Case, reason: say.Reason, inputs?: number): void {
    const message = say.untested[reason](inputs ?? 0);
    this.untested.push({ ...nameOf(this.snapshot, test), reason, message, inputs });
    if (reason === "effects") this.needingHandlers.push(test.definition.id);
  }
}
