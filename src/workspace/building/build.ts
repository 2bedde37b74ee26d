// A build from request to files: load, refuse what isn't whole, prove, emit, write.
import { type Diagnostic, isError } from "../../diagnostics/diagnostic.ts";
import { buildRefusals, holeInBuild } from "../../diagnostics/wording/build.ts";
import { holesOf } from "../../holes/find.ts";
import { diagnosticsWithSeal } from "../../seal/check.ts";
import type { ToolContext } from "../../toolkit/tool.ts";
import { reachableFrom } from "../../tree/dependencies.ts";
import type { Definition, Program } from "../../tree/program.ts";
import type { Id } from "../../tree/types.ts";
import { verifyFunctions, warmProver } from "../proving/prover.ts";
import { Refusal } from "../refusal.ts";
import type { Snapshot } from "../snapshot.ts";
import { codeOf, exposedToCallbacks } from "./exports.ts";
import { OutputFolder } from "./output.ts";
import { type BuildRequest, TARGETS } from "./targets.ts";

export interface BuildReport {
  ok: boolean;
  diagnostics: Diagnostic[];
  files?: string[];
  removed?: string[];
  notes?: string[];
  /** How many functions were built without their checks. */
  proved?: number;
  /** The functions that keep theirs. */
  checked?: { name: string; status: string }[];
}

const DEFAULT_FOLDER = "out";
/** What isn't proved by then keeps its checks. */
const PROVING_MS = 60_000;

/** The program that `roots` reach, with the functions whose checks can go. */
export async function proofsFor(whole: Program, roots: Definition[], context: ToolContext, keepsChecks = false) {
  const { workspace, signal, progress } = context;
  const program = reachableFrom(
    whole,
    roots.map(({ id }) => id),
  );
  if (keepsChecks) return { program, proved: new Set<Id>(), checked: [] };
  const ids = codeOf(program).map(({ id }) => id);
  const verdicts = await verifyFunctions(workspace, program, ids, { signal, progress, timeoutMs: PROVING_MS });
  const exposed = exposedToCallbacks(program, roots);
  const statuses = verdicts.map(({ id, status }) => ({
    name: id,
    status: status === "proved" && exposed.has(id) ? "takes a callback" : status,
  }));
  const proved = new Set(statuses.filter(({ status }) => status === "proved").map(({ name }) => name));
  return { program, proved, checked: statuses.filter(({ name }) => !proved.has(name)) };
}

export const holeErrors = (snapshot: Snapshot, isBuilt: (id: Id) => boolean = () => true): Diagnostic[] =>
  holesOf(snapshot.modules.values())
    .filter(({ definition }) => isBuilt(definition.id))
    .map(({ definition, node }) => snapshot.diagnose(definition.id, holeInBuild(node.name, node.span)));

export async function buildProgram(request: BuildRequest, context: ToolContext): Promise<BuildReport> {
  const { workspace, signal, progress } = context;
  const { target = "js" } = request;
  if (request.int && target !== "js") throw new Refusal(buildRefusals.onlyFor("int", "js"));
  if (request.async && target !== "js") throw new Refusal(buildRefusals.onlyFor("async", "js"));
  if (request.function && target !== "binary") throw new Refusal(buildRefusals.onlyFor("function", "binary"));
  const folder = new OutputFolder(workspace, request.out || DEFAULT_FOLDER);
  // The solver starts while the source is parsed.
  if (!request.keep_checks) warmProver(workspace);
  const snapshot = workspace.load(request);
  const found = await diagnosticsWithSeal(workspace, snapshot, request, { signal, timeoutMs: PROVING_MS });
  const diagnostics = [...found, ...holeErrors(snapshot)];
  if (diagnostics.some(isError)) return { ok: false, diagnostics };

  const job = TARGETS[target]({ request, snapshot, folder, workspace });
  const { checked, ...proofs } = await proofsFor(snapshot.program, job.roots, context, request.keep_checks);
  progress({ done: 0, message: `Building for ${target}` });
  const built = await job.write(proofs, signal);
  if ("errors" in built) return { ok: false, diagnostics: [...diagnostics, ...built.errors] };
  return { ok: true, diagnostics, ...built, proved: proofs.proved.size, checked };
}
