// The built-in operations, as a run's worker does them.
import { operationName } from "../../interpret/handlers.ts";
import { type Operation, type World, WorldFault } from "../../interpret/world.ts";
import * as Clock from "../../runtime/world/Clock.ts";
import * as Console from "../../runtime/world/Console.ts";
import * as Env from "../../runtime/world/Env.ts";
import * as File from "../../runtime/world/File.ts";
import * as Random from "../../runtime/world/Random.ts";
import { functionOf } from "../../tree/program.ts";
import type { Id } from "../../tree/types.ts";
import { guardOf } from "./file-grants.ts";
import type { LineReader } from "./input.ts";
import type { RunJob } from "./job.ts";
import { OutputPipe } from "./output-pipe.ts";

function printer({ output, limits }: RunJob, onFull: () => void): (text: string) => null {
  const pipe = new OutputPipe(output);
  let left = limits.max_output_bytes;
  return (text) => {
    const bytes = Buffer.from(text.length > left ? text.slice(0, left + 1) : text);
    pipe.write(bytes.subarray(0, Math.min(left, bytes.length)), onFull);
    left -= bytes.length;
    if (left >= 0) return null;
    throw new WorldFault("output", `more than ${limits.max_output_bytes.toLocaleString("en-US")} bytes of output`);
  };
}

export function operationsFor(job: RunJob, input: Pick<LineReader, "next">, onFull: () => void): Map<Id, Operation> {
  return new Map([
    ...Console.operations(printer(job, onFull), () => input.next()),
    ...Clock.operations(),
    ...Env.operations(job.words ?? []),
    ...File.operations(job.files && guardOf(job.files)),
    ...Random.operations(job.seed),
  ]);
}

/** Those of the operations that the program can reach. The ones that it isn't granted refuse. */
export function worldOf({ program, granted }: RunJob, operations: World): World {
  const world = new Map<Id, Operation>();
  for (const [id, operation] of operations) {
    if (!program.has(id)) continue;
    const definition = functionOf(program, id);
    const missing = definition.effects.find((effect) => !granted.includes(effect));
    const refuse = () => {
      throw new WorldFault(
        "denied",
        `${operationName(definition)} needs the effect ${missing}, which this run wasn't granted`,
      );
    };
    world.set(id, missing === undefined ? operation : refuse);
  }
  return world;
}
