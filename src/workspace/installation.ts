// Where this package is on disk, whether it runs from its bundle or from source.
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

// Every chunk of the bundle lies directly in dist/; as source, this file lies in src/workspace/.
const parent = dirname(dirname(fileURLToPath(import.meta.url)));

/** The folder that holds the package's package.json, dist/, docs/ and skills/. */
export const PACKAGE_ROOT = existsSync(join(parent, "package.json")) ? parent : dirname(parent);

/** The built `mortise` command. */
export const ENTRY_POINT = join(PACKAGE_ROOT, "dist", "mortise.js");

/** What the build makes of `NAME.worker.ts`. */
export const workerScript = (name: string): string => join(PACKAGE_ROOT, "dist", `${name}.worker.js`);
