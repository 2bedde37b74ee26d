// Mutants of the verified examples: none that a run shows to be wrong stays proved.
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { callsOf, Random } from "../../src/inputs/index.ts";
import { Interpreter } from "../../src/interpret/interpreter.ts";
import { type FunctionDefinition, functionOf, type Program, sourceOf } from "../../src/tree/program.ts";
import { loopsOf } from "../../src/tree/walk.ts";
import { Plan } from "../../src/verify/plan.ts";
import type { Verdict } from "../../src/verify/verdict.ts";
import { FIRST_SEED, seedCount, sized, tally } from "../support/seeds.ts";
import { verify, verifyProgram } from "../support/verify.ts";
import { mutantsOf } from "./mutate.ts";
import { findFault, proves, show, withDefinition } from "./support.ts";

const FOLDER = new URL("../../examples/verified/", import.meta.url);
const random = new Random(FIRST_SEED);
const counts = tally("mutants", "examples", "mutants", "faulting", "endless");

function sample<T>(items: T[], count: number): T[] {
  const left = [...items];
  return Array.from({ length: Math.min(count, items.length) }, () => left.splice(random.below(left.length), 1)[0]);
}

/** A tiny input on which the original is done at once and the mutant goes on and on. */
function findEndless(original: Program, mutant: Program, id: string): string | undefined {
  const [before, after] = [new Interpreter(original), new Interpreter(mutant)];
  const endless = [...callsOf(before, original, id, { count: 12 })].find(
    (call) =>
      before.evaluate(call, { steps: 50, depth: 50 }).kind === "value" &&
      /steps|depth/.test(after.evaluate(call, { steps: 30_000, depth: 400 }).fault?.kind),
  );
  return endless && `${show(endless)} doesn't end`;
}

/** With the invariants and measures that proved the originals, which gives a false proof its best chance. */
function provesWithHints(program: Program, mutant: FunctionDefinition, verdicts: Verdict[]): boolean {
  const hints = { invariants: new Map(), measures: new Map(), promises: new Map() };
  for (const { id, inferred } of verdicts) {
    for (const { keyword, expressions, loop } of inferred) {
      const key = loop === undefined ? id : loopsOf(functionOf(program, id))[loop];
      if (keyword === "decreases") hints.measures.set(key, expressions);
      else hints.invariants.set(key, [...(hints.invariants.get(key) ?? []), ...expressions]);
    }
  }
  const step = new Plan(program, [mutant.id]).steps.find(({ ids }) => ids.includes(mutant.id));
  return proves(program, mutant.id, { hints, group: step.ids, mustTerminate: step.mustTerminate });
}

const files = readdirSync(FOLDER).filter((name) => name.endsWith(".mort"));

test.each(sample(files, seedCount(2, files.length)))("%s", (file) => {
  const { program, verdicts } = verify(readFileSync(new URL(file, FOLDER), "utf8"));
  const proved = [...verdicts.values()].filter(({ status }) => status === "proved");
  const mutants = proved.flatMap(({ id }) => mutantsOf(functionOf(program, id)));
  counts.examples++;
  for (const { at, make } of sample(mutants, sized(8, 25))) {
    const mutant = make();
    const mutated = withDefinition(program, mutant);
    counts.mutants++;
    const { fault } = findFault(new Interpreter(mutated), mutant.id, { seed: FIRST_SEED + 100, count: 150 });
    const endless = fault || mutant.effects.length > 0 ? undefined : findEndless(program, mutated, mutant.id);
    if (!fault && !endless) continue;
    counts[fault ? "faulting" : "endless"]++;
    const about = `\`${sourceOf(mutant, at.span)}\` was changed in ${mutant.name}, and ${fault ?? endless}`;
    expect(provesWithHints(mutated, mutant, proved), about).toBe(false);
    expect(verifyProgram(mutated, [mutant.id])[0].status, about).not.toBe("proved");
  }
});

test("runs show a real share of the mutants to be wrong", () => {
  expect(counts.faulting).toBeGreaterThan(counts.mutants / 4);
});
