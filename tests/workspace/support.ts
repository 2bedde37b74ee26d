import { onTestFinished } from "vitest";
import { Workspace } from "../../src/workspace/workspace.ts";
import { folderWith } from "../support/binary.ts";

export function workspaceAt(root, options) {
  const workspace = new Workspace(root, options);
  onTestFinished(() => workspace.close());
  return workspace;
}

export const workspaceWith = (files, options) => workspaceAt(folderWith(files), options);

export const projectWith = (files, options) => workspaceWith({ "mortise.toml": "", ...files }, options);

export const codesOf = ({ diagnostics }) => diagnostics.map(({ file, code }) => `${file} ${code}`);
