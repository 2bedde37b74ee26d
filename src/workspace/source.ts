// A file's place among the modules: what it is called, and where its imports are looked for.
import { dirname, join, relative, sep } from "node:path";
import type { ImportDeclaration } from "../syntax/ast.ts";
import { spelledAsName } from "../syntax/names.ts";
import type { DiskView, Project } from "./disk-view.ts";
import { EXTENSION, isInside } from "./files/paths.ts";
import type { SourceFile } from "./snapshot.ts";

/** What diagnostics call text that was given without a path. */
export const GIVEN_FILE = "<source>";

export interface Source extends Omit<SourceFile, "syntax"> {
  project?: Project;
  /**
   * For a file outside any source folder: the highest folder in which its imports are looked for, after those
   * between. It is the folder that was asked about, or that of the file that was.
   */
  top: string;
}

/** Tells a source from the others, and from itself in an earlier call. */
export const keyOf = (source: Pick<Source, "absolutePath">): string => source.absolutePath ?? GIVEN_FILE;

export function sourceAt(view: DiskView, path: string, top: string, content: { text: string; bytes?: Buffer }): Source {
  const { text, bytes } = content;
  return { file: view.display(path), absolutePath: path, text, bytes, project: view.projectOf(dirname(path)), top };
}

const sourceFolderOf = ({ absolutePath, project }: Source): string | undefined =>
  project && absolutePath && isInside(project.sourceFolder, absolutePath) ? project.sourceFolder : undefined;

/** In the order in which they are tried. A project's modules see only its source folder. */
export function importFolders(source: Source): string[] {
  const { absolutePath, project, top } = source;
  const folders = project ? [project.sourceFolder] : [];
  if (project && (!absolutePath || sourceFolderOf(source))) return folders;
  for (let folder = absolutePath ? dirname(absolutePath) : top; ; folder = dirname(folder)) {
    folders.push(folder);
    if (folder === top || folder === project?.root || !isInside(top, folder)) return folders;
  }
}

/** The files that an import may mean, in the order in which they are tried. */
export const importPaths = (source: Source, { module }: ImportDeclaration): string[] =>
  importFolders(source).map((folder) => join(folder, ...module.names.map(({ text }) => text)) + EXTENSION);

/** The parts of the name by which a file is imported from `folder`. */
export const namesFrom = (folder: string, path: string): string[] =>
  relative(folder, path).slice(0, -EXTENSION.length).split(sep);

export const isName = (text: string): boolean => /^[\p{L}_][\p{L}\p{M}\p{N}_]*$/u.test(text);

/** A module's name is part of its definitions' ids, so it must be one that code can write, whatever the file is called. */
export function moduleNameOf(source: Source): string {
  const { absolutePath, top } = source;
  if (!absolutePath) return "main";
  const folder = sourceFolderOf(source) ?? (isInside(top, absolutePath) ? top : dirname(absolutePath));
  return namesFrom(folder, absolutePath).map(spelledAsName).join(".");
}
