// An analysis from request to result: fix, verify, then look into each function.
import type { Answer, Topic } from "../../analyze/index.ts";
import { type Diagnostic, isError } from "../../diagnostics/diagnostic.ts";
import { sortDiagnostics } from "../../diagnostics/positions.ts";
import * as say from "../../diagnostics/wording/analyze.ts";
import { callOf } from "../../inputs/index.ts";
import { hasStandIns } from "../../inputs/stand-ins.ts";
import { sealErrors } from "../../seal/check.ts";
import type { ToolContext } from "../../toolkit/tool.ts";
import { reachableFrom } from "../../tree/dependencies.ts";
import { printExpr } from "../../tree/print.ts";
import { type FunctionDefinition, functionOf } from "../../tree/program.ts";
import type { Id } from "../../tree/types.ts";
import type { Verdict } from "../../verify/verdict.ts";
import { functionsToVerify, spellIn } from "../proving/findings.ts";
import { ask, verifyFunctions, warmProver } from "../proving/prover.ts";
import type { Snapshot, Target } from "../snapshot.ts";
import { summariseFunctions } from "../summary.ts";
import { bugsIn } from "./bugs.ts";
import { fixedVersion, saveAll } from "./fix.ts";
import { unusedIn } from "./unused.ts";

export interface AnalyzeRequest extends Target {
  fix?: boolean;
  timeout_ms?: number;
}

const AGENT_TIMEOUT_MS = 60_000;

export async function analyzeProgram(request: AnalyzeRequest, context: ToolContext) {
  const { workspace, signal, caller, progress } = context;
  warmProver(workspace);
  const original = workspace.load(request);
  const canFix = !original.diagnostics.some(isError);
  const { snapshot, fixed } = request.fix && canFix ? fixedVersion(original) : { snapshot: original, fixed: [] };
  const timeoutMs = request.timeout_ms ?? (caller === "agent" ? AGENT_TIMEOUT_MS : undefined);
  const analysis = new Analysis(snapshot, context, timeoutMs);
  const definitions = functionsToVerify(snapshot, undefined).filter(({ body }) => body);
  const found = [...snapshot.diagnostics, ...(await sealErrors(workspace, snapshot, request, { signal, timeoutMs }))];
  await analysis.verifyAll(definitions);
  for (const [at, definition] of definitions.entries()) {
    progress({ done: definitions.length + at, total: 2 * definitions.length, message: `Analysing ${definition.name}` });
    found.push(...(await analysis.findingsIn(definition)));
  }
  // Last, so that a call that is cancelled writes nothing.
  signal.throwIfAborted();
  saveAll(workspace, original, snapshot);

  const listed = definitions.filter(({ role }) => role === "function");
  const statusOf = (definition?: FunctionDefinition) =>
    analysis.verdicts.get(definition?.id ?? "")?.status ?? "unknown";
  const unfinished = definitions.filter(({ id }) => analysis.unfinished.has(id));
  const undecided = listed.filter((it) => statusOf(it) === "unknown" && !it.broken && !unfinished.includes(it));
  const namesOf = (some: FunctionDefinition[]) => some.map(({ name }) => name);
  const errors = found.filter(isError).length;
  return {
    ok: errors === 0 && unfinished.length === 0,
    errors,
    warnings: found.length - errors,
    diagnostics: sortDiagnostics(found),
    fixed,
    functions: summariseFunctions(snapshot).map(({ signature: _, ...summary }, at) => ({
      ...summary,
      status: statusOf(listed[at]),
    })),
    notes: [
      ...(request.fix && !canFix ? [say.notFixed] : []),
      ...(unfinished.length > 0 ? [say.unfinished(namesOf(unfinished))] : []),
      ...(undecided.length > 0 ? [say.undecided(namesOf(undecided))] : []),
    ],
  };
}

class Analysis {
  readonly verdicts = new Map<Id, Verdict>();
  readonly unfinished = new Set<Id>();
  private readonly ending = new Set<Id>();
  private readonly deadline: number;

  constructor(
    private readonly snapshot: Snapshot,
    private readonly context: ToolContext,
    timeoutMs = Number.POSITIVE_INFINITY,
  ) {
    this.deadline = performance.now() + timeoutMs;
  }

  private options() {
    const left = Math.ceil(this.deadline - performance.now());
    return { signal: this.context.signal, timeoutMs: Number.isFinite(left) ? Math.max(0, left) : undefined };
  }

  private verify(program: Snapshot["program"], ids: Id[], progress?: ToolContext["progress"]): Promise<Verdict[]> {
    const onUnfinished = (id: Id) => void this.unfinished.add(id);
    return verifyFunctions(this.context.workspace, program, ids, { ...this.options(), progress, onUnfinished });
  }

  async verifyAll(definitions: FunctionDefinition[]): Promise<void> {
    const { program } = this.snapshot;
    const progress: ToolContext["progress"] = ({ done, total = 1, message }) =>
      this.context.progress({
        done: Math.floor((done / total) * definitions.length),
        total: 2 * definitions.length,
        message,
      });
    for (const verdict of await this.verify(
      program,
      definitions.map(({ id }) => id),
      progress,
    )) {
      const { id, status } = verdict;
      this.verdicts.set(id, verdict);
      const mayNotEnd = () =>
        [...reachableFrom(program, [id]).values()].some(
          (it) => it.kind === "function" && it.attributes.includes("unbounded"),
        );
      if (status === "proved" && functionOf(program, id).effects.length === 0 && !mayNotEnd()) this.ending.add(id);
    }
  }

  private async ask(id: Id, topic: Topic, program = this.snapshot.program): Promise<Answer> {
    const question = { id, ending: this.ending, topic };
    const answer = await ask(this.context.workspace, program, question, this.options());
    if (!answer) this.unfinished.add(id);
    return answer ?? {};
  }

  private async withMoreFaults(program: Snapshot["program"], verdict: Verdict): Promise<Verdict> {
    if (verdict.status !== "unknown" || !hasStandIns(program, callOf(functionOf(program, verdict.id), [])))
      return verdict;
    const { failures = [] } = await this.ask(verdict.id, { kind: "faults-with-stand-ins" }, program);
    return failures.length > 0 ? { ...verdict, status: "refuted", failures } : verdict;
  }

  async findingsIn(definition: FunctionDefinition): Promise<Diagnostic[]> {
    const { snapshot } = this;
    const { id, name, text, module, ensures, nameSpan } = definition;
    const first = this.verdicts.get(id);
    if (!first || [...reachableFrom(snapshot.program, [id]).values()].some(({ broken }) => broken)) return [];
    const verdict = await this.withMoreFaults(snapshot.program, first);
    this.verdicts.set(id, verdict);
    const bugs = await bugsIn(snapshot, definition, verdict, {
      verify: async (program) => {
        const [again] = await this.verify(program, [id]);
        return again && !this.unfinished.has(id) ? this.withMoreFaults(program, again) : undefined;
      },
      suggest: async (failure) => (await this.ask(id, { kind: "remedies", failure })).suggestions ?? [],
    });
    if (definition.role !== "function") return bugs;
    const { dead = [], constant } = await this.ask(id, { kind: "warnings" });
    const printed = constant && printExpr(constant, spellIn(snapshot, module));
    const warnings = [
      ...dead.map((branch) => say.deadBranch(branch, text)),
      ...(printed ? [say.weakContract(ensures[0]?.span ?? nameSpan, name, printed)] : []),
      ...(verdict.status === "vacuous" ? [say.vacuous(definition.requires[0]?.span ?? nameSpan, name)] : []),
    ].map((finding) => snapshot.diagnose(id, finding));
    const isKnown = ({ file, line }: Diagnostic) =>
      snapshot.diagnostics.some((it) => it.code === "lint/unreachable" && it.file === file && it.line === line);
    return [...bugs, ...warnings.filter((it) => !isKnown(it)), ...unusedIn(snapshot, definition)];
  }
}
