// Reports on holes cut into generated programs: each fact must hold whenever a run gets there, and each candidate check.
import { expect, test } from "vitest";
import { reportOn } from "../../src/holes/report.ts";
import { Survey } from "../../src/holes/survey.ts";
import { Random } from "../../src/inputs/random.ts";
import { Interpreter } from "../../src/interpret/interpreter.ts";
import * as build from "../../src/tree/build.ts";
import { functionOf } from "../../src/tree/program.ts";
import { showType } from "../../src/tree/types.ts";
import { nodesOf } from "../../src/tree/walk.ts";
import { Workspace } from "../../src/workspace/workspace.ts";
import { folderWith } from "../support/binary.ts";
import { generateProgram } from "../support/programs/index.ts";

const SEEDS = Number(process.env.HOLE_SEEDS ?? 12);

/** The program with something else in the place of one `let`'s value. */
function cutInto(snapshot, source: string, random: Random) {
  const [module] = snapshot.targets;
  const lets = module.definitions.flatMap(({ definition, offset }) =>
    (definition.body ? nodesOf(definition.body) : []).flatMap((node) => {
      const text = definition.text.slice(node.span.start, node.span.end);
      const start =
        node.kind === "let" && node.pattern.kind === "bind"
          ? text.match(/^(let|var) [\p{L}\p{N}_]+(: [^=]+)? = /u)?.[0]
          : undefined;
      return start ? [{ node, from: offset + node.span.start, to: offset + node.span.end, start, text }] : [];
    }),
  );
  const chosen = random.pick(lets);
  if (!chosen) return undefined;
  const head = `${chosen.start.match(/^\S+ [^: ]+/)[0]}: ${showType(chosen.node.pattern.local.type, module.spell)} = `;
  const put = (value) => source.slice(0, chosen.from) + head + value + source.slice(chosen.to);
  return { put, original: chosen.text.slice(chosen.start.length) };
}

test("facts are true and candidates check", () => {
  const workspace = new Workspace(folderWith({}));
  const errorsOf = (snapshot) => snapshot.diagnostics.filter(({ severity }) => severity === "error");
  let [facts, candidates] = [0, 0];
  for (let seed = 1; seed <= SEEDS; seed++) {
    const { source, entries } = generateProgram(seed, { tasks: false, functions: 2 });
    const cut = cutInto(workspace.load({ source }), source, new Random(seed));
    const open = cut && workspace.load({ source: cut.put("?h") });
    if (!open || errorsOf(open).length > 0) continue;
    const survey = new Survey(open);
    const report = reportOn(open, survey.order, survey.theOne("h"), { inferred: [], work: 10_000 });
    for (const { expression } of report.candidates.slice(0, 3)) {
      candidates++;
      expect(errorsOf(workspace.load({ source: cut.put(`(${expression})`) })), `seed ${seed}: ${expression}`).toEqual(
        [],
      );
    }
    const checks = report.facts
      .filter((fact) => !/ (matches|does not match) /.test(fact))
      .map((fact) => `assert ${fact}; `);
    const checked = workspace.load({ source: cut.put(`{ ${checks.join("")}${cut.original} }`) });
    // A fact such as `x == none` may have no type to check with, out of its place.
    if (errorsOf(checked).length > 0) continue;
    facts += checks.length;
    const outcomes = ({ program, targets }) =>
      entries.map((name) => {
        const { id, result, effects } = functionOf(program, `${targets[0].name}.${name}`);
        const outcome = new Interpreter(program).evaluate(
          { ...build.call(id, [], result.type), effects },
          { steps: 20_000, depth: 100 },
        );
        return outcome.kind === "fault" ? outcome.fault.kind : outcome.kind;
      });
    expect(outcomes(checked), `seed ${seed}: ${report.facts}`).toEqual(outcomes(workspace.load({ source })));
  }
  expect(facts).toBeGreaterThan(SEEDS / 4);
  expect(candidates).toBeGreaterThan(SEEDS / 2);
});
