import { Command, CommanderError } from "commander";
import { VERSION } from "../generated/version.ts";
import type { Tool } from "../toolkit/tool.ts";
import { Refusal } from "../workspace/refusal.ts";
import { addBenchCommand } from "./bench-command.ts";
import { addCompileCommand } from "./compile-command.ts";
import { EXIT, endWhenOutputFails, exit } from "./exit.ts";
import { printRefusal } from "./format.ts";
import { addMcpCommand } from "./mcp-command.ts";
import { addOnboardCommands } from "./onboard-commands.ts";
import { addSealCommand } from "./seal-command.ts";
import { addToolCommand } from "./tool-command.ts";

export function commandLine(tools: Tool[]): Command {
  const program = new Command("mortise")
    .description("The Mortise compiler: checks, proves, fills and runs .mort programs.")
    .version(VERSION, "-v, --version", "Print the version.")
    .helpOption("-h, --help", "Print this help.")
    .helpCommand("help [command]", "Show a command's arguments and options")
    .enablePositionalOptions()
    .exitOverride();
  for (const tool of tools) addToolCommand(program, tool);
  const build = tools.find(({ name }) => name === "build");
  if (build) addCompileCommand(program, build);
  addBenchCommand(program);
  addMcpCommand(program, tools);
  addSealCommand(program);
  addOnboardCommands(program);
  program.showHelpAfterError("`mortise help` lists the commands.");
  for (const command of program.commands) {
    command.showHelpAfterError(
      `Usage: mortise ${command.name()} ${command.usage()}. See \`mortise help ${command.name()}\`.`,
    );
  }
  return program;
}

export async function main(tools: Tool[], args: string[]): Promise<void> {
  // With nobody reading the messages, there is nowhere to say so.
  process.stderr.on("error", () => {});
  if (args[0] !== "mcp") endWhenOutputFails();
  try {
    await commandLine(tools).parseAsync(args, { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError) return exit(error.exitCode === 0 ? EXIT.fine : EXIT.unserved);
    const stack = error instanceof Error ? error.stack : error;
    printRefusal(
      error instanceof Refusal ? error.message : `Internal error in Mortise: ${stack}`,
      {},
      args.includes("--json"),
    );
    return exit(EXIT.unserved);
  }
}
