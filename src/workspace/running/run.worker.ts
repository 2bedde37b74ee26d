import { Engine } from "../../emit/js/engine.ts";
import { Interpreter } from "../../interpret/interpreter.ts";
import { JsonError } from "../../runtime/json-parse.ts";
import { functionOf } from "../../tree/program.ts";
import { serve } from "../workers/serve.ts";
import { callWithJson } from "./arguments.ts";
import { operationsFor, worldOf } from "./host.ts";
import { LineReader } from "./input.ts";
import type { RunJob, RunNote, RunResult } from "./job.ts";
import { watchMemory } from "./memory.ts";

serve<RunJob, RunResult, RunNote>(async (job, report) => {
  const { program, start, limits } = job;
  const input = new LineReader(job.input, () => report("read"));
  try {
    const { expression, inputs } =
      "expression" in start ? { ...start, inputs: [] } : callWithJson(functionOf(program, start.callee), start.args);
    const evaluator =
      job.backend === "js" ? new Engine(program) : new Interpreter(program, { showsSides: job.showsSides });
    const outcome = await evaluator.run(
      expression,
      {
        steps: limits.max_steps,
        depth: limits.max_depth,
        // The clock and the memory are watched here, and they bound the work.
        work: Number.POSITIVE_INFINITY,
        timeoutMs: Number.isFinite(limits.timeout_ms) ? limits.timeout_ms : undefined,
        memory: watchMemory(limits.memory_mb),
      },
      worldOf(
        job,
        operationsFor(job, input, () => report("drain")),
      ),
      inputs,
    );
    return outcome.kind === "fault" ? outcome : { ...outcome, value: outcome.value.within(job.valueCharacters) };
  } catch (error) {
    if (error instanceof JsonError) return { kind: "badArguments", problem: error.message };
    throw error;
  } finally {
    input.close();
  }
});
