// What the server tells a model about using it.
import type { GetPromptResult, Prompt } from "@modelcontextprotocol/sdk/types.js";

/** Claude Code cuts this at 2 KB. */
export const INSTRUCTIONS = `Mortise is a small language (.mort files) whose signatures state types, errors, effects, cost and contracts. \
A body may be a hole, \`?name\`. These tools are its compiler: they prove that a body fits its signature, or give an input that breaks it.

The language is not in your training data. Before writing any, read the mortise skill or call explain {topic: "ai"}.

The loop:
1. Write types and signatures with \`requires\` and \`ensures\`, and leave the bodies as holes. typecheck them. Apply a diagnostic's \`edits\` as they are.
2. holes reports what each hole needs. Work in its \`fill_order\`.
3. fill {} searches for small bodies itself and says what is left. fill {hole, candidates} judges your expressions without touching the file; \`write: true\` saves the best one.
4. verify. Only \`proved\` is a proof. run accepts a counterexample's \`call\` as its \`expression\`.
5. run. test tries examples, test blocks and contracts on generated inputs; analyze finds faults in code without contracts, and contracts that are too weak.

Fix the body, not the contract: never weaken a signature to get a proof without asking the person.

Each tool takes \`path\` (a file or folder inside the project; default: all of it) or \`source\` (program text). \
\`ok\` is true only when the work was done and found no error. Empty fields are left out. \
If a result has \`next_offset\`, send that as \`offset\` for the rest. \
explain {topic} also takes an error code, a library function's name, or "lang".`;

export const FILL_HOLES: Prompt = {
  name: "fill-holes",
  title: "Fill the holes",
  description: "Fill a Mortise program's holes, leaves first, and prove the result.",
  arguments: [{ name: "path", description: "A .mort file or a folder. Default: the project.", required: false }],
};

export function fillHoles(path: string | undefined): GetPromptResult {
  const target = path ? `${JSON.stringify(path)} (send it as \`path\` with each call)` : "this project";
  const text = `Fill the holes in ${target}, using the mortise tools.

1. If you haven't read the mortise skill, call \`explain\` with the topic "ai".
2. Call \`holes\`. Each report has all that its hole needs: the expected type, the bindings, the known facts and the goal.
3. Call \`fill\` with \`write: true\` and no hole, and read what its search wrote. For each hole that is \`left\`, in order, call \`fill\` with a few \`candidates\` and \`write: true\`. A rejected candidate comes with a diagnostic or a counterexample: work out why it fails before you try another. \`tested\` is not a proof.
4. Call \`verify\`. Where a function is \`unknown\`, follow its \`suggestion\`.
5. Say which functions are proved, and for each of the others its status and why.

Leave signatures and contracts as they are. If one can't be met, stop and show me why.`;
  return { description: FILL_HOLES.description, messages: [{ role: "user", content: { type: "text", text } }] };
}
