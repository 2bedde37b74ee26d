// `mortise init` and `mortise hook`.
import { type Command, Option } from "commander";
import type { InitOptions } from "../onboard/init.ts";
import { addFormatFlags, type FormatFlags, printJson, wantsJson } from "./format.ts";

export function addOnboardCommands(program: Command): void {
  const command = program
    .command("init")
    .summary("Start a project here, or add Mortise to one")
    .description("Writes the manifest and a starter file. Running it again changes nothing but its own parts.")
    .argument("[folder]", "The project's folder.", ".")
    .addOption(
      new Option("--ai <agent>", "Also set up this agent: server, skill, notes and hooks.").choices(["claude"]),
    )
    .option("--no-enforce", "Allow new TypeScript and JavaScript files in the source folder.");
  addFormatFlags(command).action(async (folder: string, flags: FormatFlags & InitOptions) => {
    const { init, renderInit } = await import("../onboard/init.ts");
    const result = init(folder, flags);
    if (wantsJson(flags)) printJson(result);
    else process.stdout.write(`${renderInit(result)}\n`);
  });
  program
    .command("hook")
    .summary("Answer a Claude Code hook")
    .description("Reads one PreToolUse, PostToolUse or Stop event from stdin. `init --ai claude` sets it up.")
    .action(async () => (await import("../onboard/hook.ts")).hook());
}
