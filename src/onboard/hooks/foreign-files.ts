// The rule against new TypeScript and JavaScript in the source folder.
import { dirname, join, relative, resolve, sep } from "node:path";
import { RESERVED, spelledAsName } from "../../syntax/names.ts";
import { findProjectRoot, MANIFEST_NAME, readHookSettings } from "../../workspace/manifest.ts";
import { matchesGlob } from "./glob.ts";

const FOREIGN = /\.([cm]?[jt]s|[jt]sx)$/i;
/** Generated files, type declarations, and configuration such as `vite.config.ts` and `.eslintrc.cjs`. */
const EXEMPT_FILE = /\.(g|d|config|conf)\.[^/]*$|(^|\/)\.[^/]*rc\.[^/]*$/i;
const EXEMPT_FOLDER = /(^|\/)(node_modules|dist|build|out|coverage|\.[^/]+)\//;

const slashed = (path: string) => path.replaceAll(sep, "/");

/** Why the agent may not create this file, if the rule covers it. */
export function foreignFileRefusal(path: string): string | undefined {
  if (!FOREIGN.test(path)) return undefined;
  const root = findProjectRoot(dirname(path));
  const settings = root ? readHookSettings(root) : undefined;
  if (!root || !settings?.enabled) return undefined;
  const file = slashed(relative(root, path));
  const sourceFolder = resolve(root, settings.source);
  const inSource = slashed(relative(sourceFolder, path));
  const isInSource = !inSource.startsWith("../");
  if (EXEMPT_FILE.test(file) || EXEMPT_FOLDER.test(isInSource ? inSource : file)) return undefined;
  const listedIn = (globs: string[]) => globs.some((glob) => matchesGlob(file, glob));
  if (!(isInSource || listedIn(settings.include)) || listedIn(settings.exclude)) return undefined;
  // A module's path is its name, so each part must be one that `import` can spell.
  const parts = (isInSource ? inSource : file).replace(FOREIGN, "").split("/");
  const module = join(
    sourceFolder,
    ...parts.map(spelledAsName).map((name) => (RESERVED.has(name) ? `${name}_` : name)),
  );
  return (
    `New code here is written in Mortise, so ${file} was not created. Write ${slashed(relative(root, module))}.mort instead: ` +
    "load the `mortise` skill, write the signatures and contracts with holes for bodies, then use `holes`, `fill` and `verify`. " +
    `If it has to be TypeScript or JavaScript, ask the person to add it to \`exclude\` under [enforce] in ${MANIFEST_NAME}.`
  );
}
