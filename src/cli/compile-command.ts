// `mortise compile`: `build --target binary`, spelt as compilers are.
import { basename, dirname } from "node:path";
import type { Command } from "commander";
import { z } from "zod";
import { targetFields } from "../toolkit/fields.ts";
import type { Tool } from "../toolkit/tool.ts";
import { addToolCommand } from "./tool-command.ts";

export function addCompileCommand(program: Command, build: Tool): void {
  addToolCommand(program, {
    ...build,
    name: "compile",
    description: "Makes one executable that runs with no Node installed, and reads its arguments as `run` does.",
    input: z.object({
      ...targetFields,
      out: z.string().optional().describe("The executable's path. Default: the program's name, in this folder."),
      function: z.string().optional().describe("Run only this function, on all the arguments."),
      keep_checks: z.boolean().optional().describe("Skip proving, and keep every check."),
    }),
    command: { summary: "Make an executable", positionals: ["path"], otherFlags: { out: "-o" } },
    call({ out, ...given }, context) {
      const place = typeof out === "string" ? { out: dirname(out), name: basename(out) } : { out: "." };
      return build.call({ ...given, ...place, target: "binary" }, context);
    },
  });
}
