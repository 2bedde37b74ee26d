import {
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmdirSync,
  statSync,
  unlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { fit, work } from "../budget.ts";
import { libraryError } from "../errors.ts";
import { adopt } from "../lists.ts";
import { quote } from "../show.ts";
import { admit, compareText } from "../text.ts";
import type { Value } from "../values.ts";
import { decodeText, EncodingError } from "./decode.ts";
import type { Operation, Operations } from "./operation.ts";

export type FileAction = "read" | "list" | "exists" | "write" | "remove";

/** Gives the path that the system is to use, or throws to refuse it. */
export type PathGuard = (path: string, action: FileAction) => string;

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EISDIR: "it is a folder",
  ENOTDIR: "a file stands where a folder is needed",
  EEXIST: "a file stands where a folder is needed",
  ENOTEMPTY: "the folder isn't empty",
  ELOOP: "its symbolic links form a loop",
  ENAMETOOLONG: "its name is too long",
  ENOSPC: "the disk is full",
  EROFS: "the disk is read-only",
};

function read(path: string): string {
  const { size } = statSync(path);
  fit(2 * size);
  work(size >> 4);
  return admit(decodeText(readFileSync(path)));
}

function exists(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false }) !== undefined;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOTDIR") return false;
    throw error;
  }
}

function write(path: string, text: Value): null {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text as string);
  return null;
}

function remove(path: string): null {
  if (lstatSync(path).isDirectory()) rmdirSync(path);
  else unlinkSync(path);
  return null;
}

const list = (path: string): Value => adopt(readdirSync(path).map(admit).sort(compareText));

export function operations(guard: PathGuard = (path) => path): Operations {
  const operation = (action: FileAction, act: (path: string, more: Value) => Value): [string, Operation] => [
    `@File.${action}`,
    ([given, more]) => {
      const path = given as string;
      const failure = (cause: string) =>
        libraryError("IoError", `can't ${action === "exists" ? "look for" : action} ${quote(path)}: ${cause}`);
      if (path === "" || path.includes("\0"))
        throw failure(path ? "a path can't have a NUL in it" : "the path is empty");
      try {
        return act(guard(path, action), more);
      } catch (error) {
        if (error instanceof EncodingError) throw failure(error.message);
        const { code, syscall } = error as NodeJS.ErrnoException;
        throw code && syscall ? failure(CAUSES[code] ?? `the system says ${code}`) : error;
      }
    },
  ];
  return [
    operation("read", read),
    operation("list", list),
    operation("exists", exists),
    operation("write", write),
    operation("remove", remove),
  ];
}
