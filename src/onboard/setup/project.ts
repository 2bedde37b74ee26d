// The manifest and the starter file. Neither is ever written over.
import { existsSync } from "node:fs";
import { basename, join, posix } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { parse, TomlError } from "smol-toml";
import { walkSources } from "../../workspace/files/walk.ts";
import { DEFAULT_SOURCE_FOLDER, MANIFEST_NAME } from "../../workspace/manifest.ts";
import { type Change, leftAlone, planChange } from "./changes.ts";

const newManifest = (name: string, enforce: boolean) => `[package]
name = "${name}"
source = "${DEFAULT_SOURCE_FOLDER}"

# Claude Code's hook refuses new TypeScript and JavaScript files in the source folder.
[enforce]
enabled = ${enforce}
# include = ["lib/**"]      # refuse them here too
# exclude = ["src/ui/**"]   # allow them here
`;

const STARTER = `/// What is left of a price, in cents, after a coupon. A coupon never pays out.
pub fn discounted(price: Int, coupon: Int) -> Int
  requires price >= 0 && coupon >= 0
  ensures coupon <= price ==> result == price - coupon
  ensures coupon > price ==> result == 0
  example discounted(500, 120) == 380
{
  ?remaining
}

fn main() uses [Console] {
  println("To pay: \${discounted(500, 120)} cents")
}
`;

export function planManifest(root: string, enforce: boolean): Change {
  const name =
    basename(root)
      .replace(/[^\p{L}\p{N}_.-]+/gu, "-")
      .replace(/^-|-$/g, "") || "app";
  if (!existsSync(join(root, MANIFEST_NAME))) return planChange(root, MANIFEST_NAME, () => newManifest(name, enforce));
  return planChange(root, MANIFEST_NAME, (text, lineEnd) => {
    const tables = tablesOf(text);
    if (tables instanceof TomlError) {
      throw leftAlone(MANIFEST_NAME, `line ${tables.line} isn't valid TOML (${tables.message.split("\n")[0]})`);
    }
    if (enforce) return text;
    // TOML can spell the setting in several ways, so each edit is tried and judged by what it then reads as.
    const wanted = structuredClone({ ...tables, enforce: { ...Object(tables.enforce), enabled: false } });
    const edited = [
      text,
      text.replace(/^([^#\r\n]*\benabled[ \t]*=[ \t]*)true/m, "$1false"),
      text.replace(/^[ \t]*\[[ \t]*enforce[ \t]*\].*/m, `$&${lineEnd}enabled = false`),
      [text, "[enforce]", "enabled = false", ""].join(lineEnd),
    ].find((candidate) => isDeepStrictEqual(structuredClone(tablesOf(candidate)), wanted));
    if (edited === undefined) throw leftAlone(MANIFEST_NAME, "`enabled = false` has to be put in `enforce` by hand");
    return edited;
  });
}

function tablesOf(text: string): Record<string, unknown> | TomlError {
  try {
    return parse(text.replace(/\r\n?/g, "\n"));
  } catch (error) {
    if (error instanceof TomlError) return error;
    throw error;
  }
}

/** Nothing, once the project has source of its own. */
export function planStarter(root: string, source: string): Change[] {
  if (walkSources(join(root, source)).files.length > 0) return [];
  return [planChange(root, posix.join(source, "main.mort"), (existing) => existing || STARTER)];
}
