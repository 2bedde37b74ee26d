// What a shell command line does to files, as far as its text tells.
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { basename, join, resolve } from "node:path";
import { statOf } from "../../workspace/files/paths.ts";
import { type SimpleCommand, simpleCommands } from "./shell-syntax.ts";

export type ShellAction =
  /** `movedFrom` where the file is only renamed. The path may be a glob. */
  | { kind: "write"; path: string; movedFrom?: string }
  | { kind: "remove"; path: string }
  /** A program that may do anything with what it is given. */
  | { kind: "run"; words: string[]; document: string };

/** They run the command that follows. */
const PREFIXES = new Set("sudo env command exec time nohup xargs if then elif else while until do ! {".split(" "));
const SHELLS = new Set(["sh", "bash", "zsh", "dash"]);
/** They change nothing but by redirection. */
const READERS = new Set(
  "cat head tail less more grep egrep rg wc ls stat file diff cmp echo printf test [ [[ cut nl od xxd sha256sum md5sum realpath basename dirname".split(
    " ",
  ),
);
const GIT_READERS = new Set("add commit diff log show status blame grep ls-files check-ignore".split(" "));

export function shellActions(line: string, cwd: string): ShellAction[] {
  const folders = [cwd];
  return simpleCommands(line).flatMap((command) => {
    folders.splice(command.depth + 1);
    const folder = folders.at(-1) ?? cwd;
    const start = command.words.findIndex((word) => !PREFIXES.has(word) && !/^(\w+=|-)/.test(word));
    const words = start < 0 ? [] : command.words.slice(start);
    const isCd = words[0] === "cd" || words[0] === "pushd";
    folders[command.depth] = isCd ? pathOf(operandsOf(words)[0] ?? "~", folder) : folder;
    const outputs = command.outputs.map((word): ShellAction => ({ kind: "write", path: pathOf(word, folder) }));
    return isCd ? outputs : [...outputs, ...actionsOf({ ...command, words }, folder)];
  });
}

const operandsOf = (words: string[]) => words.slice(1).filter((word) => !word.startsWith("-"));

function pathOf(word: string, folder: string): string {
  const start = /^(?:~|\$\{?(\w+)\}?)(?=\/|$)/.exec(word);
  if (!start) return resolve(folder, word);
  const known = new Map([
    ["HOME", homedir()],
    ["PWD", folder],
    ["CLAUDE_PROJECT_DIR", process.env.CLAUDE_PROJECT_DIR],
  ]);
  // An unknown folder is put outside every project.
  return join(known.get(start[1] ?? "HOME") ?? `/${start[0]}`, word.slice(start[0].length));
}

function actionsOf(command: SimpleCommand, folder: string): ShellAction[] {
  const { words, document } = command;
  const program = basename(words[0] ?? "");
  const paths = operandsOf(words).map((word) => pathOf(word, folder));
  const writes = (files: string[]) => files.map((path): ShellAction => ({ kind: "write", path }));
  const removals = (files: string[]) => files.map((path): ShellAction => ({ kind: "remove", path }));
  if (!program || READERS.has(program)) return [];
  if (SHELLS.has(program) || program === "eval") {
    const script =
      program === "eval" ? words.slice(1).join(" ") : words.find((_, at) => /^-\w*c$/.test(words[at - 1] ?? ""));
    return shellActions(script ?? document, folder);
  }
  switch (program) {
    case "tee":
    case "touch":
    case "truncate":
    case "sponge":
      return writes(paths);
    case "rm":
    case "unlink":
    case "shred":
      return removals(paths);
    case "dd":
      return writes(words.filter((word) => word.startsWith("of=")).map((word) => pathOf(word.slice(3), folder)));
    case "sed":
    case "perl":
      if (words.some((word) => /^(-[a-zA-Z]*i|--in-place)/.test(word)))
        return writes(paths.filter((path) => existsSync(path) || /[*?]/.test(basename(path))));
      if (program === "sed") return [];
      break;
    case "cp":
    case "mv":
    case "ln":
    case "install": {
      const target = words[1] === "-t" ? paths.shift() : paths.pop();
      if (!target) return [];
      const intoFolder = statOf(target)?.isDirectory() || words.at(-1)?.endsWith("/") || paths.length > 1;
      const copies = paths.map((from): ShellAction => {
        const path = intoFolder ? join(target, basename(from)) : target;
        return { kind: "write", path, movedFrom: program === "mv" ? from : undefined };
      });
      return program === "mv" ? [...removals(paths), ...copies] : copies;
    }
    case "git":
      if (words[1] === "-C")
        return actionsOf({ ...command, words: ["git", ...words.slice(3)] }, pathOf(words[2] ?? ".", folder));
      if (words[1] === "mv" || words[1] === "rm") return actionsOf({ ...command, words: words.slice(1) }, folder);
      if (GIT_READERS.has(operandsOf(words)[0] ?? "")) return [];
  }
  return [{ kind: "run", words, document }];
}
