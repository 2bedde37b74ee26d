// Why a program isn't built.
import type { Finding, Span } from "../diagnostic.ts";

export const holeInBuild = (name: string, span: Span): Finding => ({
  severity: "error",
  code: "build/hole",
  message: `The hole \`?${name}\` has no code to build.`,
  span,
  suggestion: "Fill it first: `holes` says what fits there, and `fill` puts it in.",
});

export const mainNotStarted =
  "As a script, the module runs nothing: that needs one `main`, without parameters. It can read its arguments with `Env.args()`.";

export const buildRefusals = {
  noName: "`out` can't be a folder's name. Send a folder, such as `out`.",
  notAFolder: (out: string): string => `\`${out}\` is a file. Name a folder as \`out\`; it is made if it isn't there.`,
  outsideRoot: (path: string, root: string): string =>
    `Nothing was written: ${path} lies outside the project root, ${root}, or leads there through a link. Send a folder inside it as \`out\`.`,
  notOurs: (file: string): string =>
    `Nothing was written: ${file} is there already, and Mortise didn't generate it. Move it away, or build into another place.`,
  overlaps: (file: string, runtime: string): string =>
    `Nothing was written: ${file} belongs to another build, the one with ${runtime}, which replacing it would break. Build the whole project, or into another folder.`,
  unwritable: (folder: string, reason: string): string =>
    `The system refused to write into ${folder} (${reason}). Make it writable, or build into another folder.`,
  sameFile: (a: string, b: string): string =>
    `${a} and ${b} would be built into the same file. Rename one of them, or build them into different folders.`,
  nothingToRun: "There is no function for an executable to run. Add `fn main()`, or one that isn't generic.",
  onlyFor: (field: string, target: string): string => `\`${field}\` is only for the target ${target}. Leave it out.`,
  noEffect: (name: string, used: string[]): string =>
    `No function uses an effect \`${name}\`. ${used.length > 0 ? `\`async\` may name ${used.join(", ")}.` : "Leave `async` out."}`,
  badName: (name: string): string => `\`${name}\` can't be a file's name. Give a bare name, and its folder as \`out\`.`,
  noExecutables: (node: string): string =>
    `The Node at ${node} was built without support for single executables. Run Mortise with a Node from nodejs.org.`,
};
