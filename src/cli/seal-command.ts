// `mortise seal`.
import { existsSync } from "node:fs";
import type { Command } from "commander";
import { renderDiagnostics } from "../diagnostics/render.ts";
import type { SealResult } from "../seal/seal.ts";
import { withoutEmptyFields } from "../toolkit/prune.ts";
import { Refusal } from "../workspace/refusal.ts";
import { Workspace } from "../workspace/workspace.ts";
import { EXIT, exit } from "./exit.ts";
import { addFormatFlags, type FormatFlags, paintFor, printJson, wantsJson } from "./format.ts";

export function addSealCommand(program: Command): void {
  const command = program
    .command("seal")
    .summary("Approve the specifications, so that no agent can weaken them")
    .description("Records the project's signatures, contracts and types in mortise.lock.")
    .argument("[project]", "The project's folder, or anything in it.", ".")
    .option("--check", "Write nothing, and fail if anything is weaker than was sealed.");
  addFormatFlags(command).action(async (path: string, flags: FormatFlags & { check?: boolean }) => {
    if (!existsSync(path)) throw new Refusal(`\`${path}\` doesn't exist. Name the project's folder, or leave it out.`);
    const { lockFolderOf, seal } = await import("../seal/seal.ts");
    const workspace = new Workspace(lockFolderOf(path));
    const check = flags.check === true;
    const result = await seal(workspace, { check }).finally(() => workspace.close());
    if (wantsJson(flags)) printJson(withoutEmptyFields({ ...result }));
    else {
      const paint = paintFor(flags, process.stdout);
      const verdict = (result.ok ? paint.good : paint.bad)(verdictOf(result, check));
      const parts = [renderDiagnostics(result.diagnostics, { paint }), remarksOn(result, check).join("\n"), verdict];
      process.stdout.write(`${parts.filter(Boolean).join("\n\n")}\n`);
    }
    const isUnreadable = result.diagnostics.some(({ code }) => code.startsWith("input/"));
    await exit(result.ok ? EXIT.fine : isUnreadable ? EXIT.unserved : EXIT.failed);
  });
}

function remarksOn({ ok, approved, added, unfinished }: SealResult, check: boolean): string[] {
  return [
    ...approved.flatMap(({ message, notes = [] }) => [`Approved: ${message}`, ...notes.map((note) => `  ${note}`)]),
    ...(ok && added.length > 0 ? [`${check ? "Not sealed yet" : "Added"}: ${added.join(", ")}`] : []),
    ...unfinished.map((id) => `A contract calls ${id}, which has holes. Seal again when they are filled.`),
  ];
}

function verdictOf({ ok, written, sealed, lock }: SealResult, check: boolean): string {
  const count = `${sealed} specification${sealed === 1 ? "" : "s"}`;
  if (check) return ok ? `Nothing is weaker than the ${count} in ${lock}.` : `The project doesn't meet ${lock}.`;
  if (!ok) return "Nothing was sealed.";
  return written ? `Sealed ${count} in ${lock}.` : `${lock} is up to date, with ${count}.`;
}
