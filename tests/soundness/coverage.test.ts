// The verifier takes a match's last arm for granted, so the checker must never accept a match that can miss.
import { expect, test } from "vitest";
import { Interpreter } from "../../src/interpret/interpreter.ts";
import { BOOL, listOf, optionalOf, type Type } from "../../src/tree/types.ts";
import { compile } from "../support/compile.ts";
import { spell, times } from "../support/programs/context.ts";
import { generatorOf, moduleOf } from "../support/programs/index.ts";
import { refutable } from "../support/programs/patterns.ts";
import { named } from "../support/programs/types.ts";
import { seeds, tally } from "../support/seeds.ts";
import { findFault } from "./support.ts";

const pair = (item: Type): Type => ({ kind: "tuple", items: [item, optionalOf(BOOL)] });
const TYPES = [
  ...[BOOL, optionalOf(BOOL), listOf(BOOL)].flatMap((type) => [listOf(type), optionalOf(type), pair(type)]),
  named("Shape"),
  named("Tree", BOOL),
  named("Pair", BOOL, optionalOf(BOOL)),
];
const counts = tally("matches", "written", "accepted");

test("a match that is accepted has an arm for every generated value", () => {
  for (const seed of seeds(100, 3000)) {
    const g = generatorOf(seed);
    const type = g.random.pick(TYPES);
    const arms = times(g.random.between(2, 7), () => `${refutable(g, type, [])} => ()`).join(", ");
    const source = moduleOf([
      `fn written(x: ${spell(type)}) { match x { ${arms} } }`,
      `fn watched(x: ${spell(type)}) { match x { ${arms}, _ => unreachable() } }`,
    ]);
    const { program } = compile(source);
    counts.written++;
    expect(program.get("main.watched").broken, source).toBe(false);
    if (program.get("main.written").broken) continue;
    counts.accepted++;
    expect(findFault(new Interpreter(program), "main.watched", { seed, count: 60 }).fault, source).toBeUndefined();
  }
  expect(counts.accepted).toBeGreaterThan(counts.written / 10);
  expect(counts.accepted).toBeLessThan(counts.written);
});
