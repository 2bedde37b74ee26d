// Installs the dependencies when they are missing, so that every npm script works on a fresh clone.
import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const root = new URL("..", import.meta.url);
const { dependencies, devDependencies } = JSON.parse(readFileSync(new URL("package.json", root), "utf8"));
const isInstalled = (name) => existsSync(new URL(`node_modules/${name}/package.json`, root));

if (!Object.keys({ ...dependencies, ...devDependencies }).every(isInstalled)) {
  // Without --ignore-scripts, `prepare` would start the build that is waiting for this script.
  execSync("npm ci --ignore-scripts --include=dev --global=false --dry-run=false", {
    cwd: root,
    stdio: ["ignore", 2, 2],
  });
}
