// The built-in operations, as a run's worker does them.
import { operationName } from "../../interpret/handlers.ts";
import { type Operation, type World, WorldFault } from "../../interpret/world.ts";
import { adopt } from "../../runtime/lists.ts";
import { randomFloat, randomInt } from "../../runtime/random.ts";
import { admit } from "../../runtime/text.ts";
import type { Int } from "../../runtime/values.ts";
import { functionOf } from "../../tree/program.ts";
import type { Id } from "../../tree/types.ts";
import type { LineReader } from "./input.ts";
import type { RunJob } from "./job.ts";
import { OutputPipe } from "./output-pipe.ts";

const randomBits = (): number => Math.floor(Math.random() * 2 ** 32);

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

function environment(name: string): string | undefined {
  // The system would stop reading a name at a NUL.
  const value = Object.hasOwn(process.env, name) && !name.includes("\0") ? process.env[name] : undefined;
  return value && admit(value);
}

export function operationsFor(job: RunJob, input: Pick<LineReader, "next">, onFull: () => void): Map<Id, Operation> {
  const print = printer(job, onFull);
  return new Map<Id, Operation>([
    ["@Console.print", ([text]) => print(text as string)],
    ["@Console.println", ([text]) => print(`${text as string}\n`)],
    ["@Console.read_line", () => input.next()],
    ["@Env.get", ([name]) => environment(name as string)],
    ["@Env.args", () => adopt((job.words ?? []).map(admit))],
    ["@Random.int", ([low, high]) => randomInt(low as Int, high as Int, randomBits)],
    ["@Random.float", () => randomFloat(randomBits)],
    ["@Random.bool", () => randomBits() % 2 === 1],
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
