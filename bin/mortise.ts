#!/usr/bin/env node
const args = process.argv.slice(2);
// A hook runs before each of an agent's edits and commands, so it skips the command line's parser and the tools.
if (args.length === 1 && args[0] === "hook") await (await import("../src/onboard/hook.ts")).hook();
else {
  // The solver takes longer to load than all the rest.
  if (args[0] === "verify") (await import("../src/workspace/proving/worker.ts")).startProverEarly();
  const [{ main }, { tools }] = await Promise.all([import("../src/cli/main.ts"), import("../tools/index.ts")]);
  await main(tools, args);
}
