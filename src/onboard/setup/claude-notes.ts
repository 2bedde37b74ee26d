// What Claude reads: the skill, and the marked section of CLAUDE.md.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../../workspace/installation.ts";
import { type Change, leftAlone, planChange } from "./changes.ts";

const BEGIN = "<!-- mortise:begin -->";
const END = "<!-- mortise:end -->";

export function planSkill(root: string): Change {
  const skill = readFileSync(join(PACKAGE_ROOT, "skills", "mortise", "SKILL.md"), "utf8");
  return planChange(root, ".claude/skills/mortise/SKILL.md", (_, lineEnd) => skill.replace(/\r?\n/g, lineEnd));
}

const section = (source: string, enforced: boolean) => `${BEGIN}
## Mortise

\`mortise init\` rewrites this section, so put your own notes outside it.

- ${
  enforced
    ? `New code in \`${source}/\` is written in Mortise (\`.mort\`). A hook refuses new TypeScript and JavaScript files there.`
    : `The \`.mort\` files in \`${source}/\` are written in Mortise.`
}
- Load the \`mortise\` skill before you write or change a \`.mort\` file: you have not seen this language before.
- Write signatures and contracts first, with holes (\`?name\`) for bodies. Then use the \`mortise\` server's \`holes\`,
  \`fill\`, \`verify\` and \`run\`. Only \`proved\` means proved.
- Never weaken a contract to get a proof. \`mortise.lock\`, \`mortise seal\` and the manifest's grants and limits are the
  person's: ask them.
${END}`;

export function planMemory(root: string, source: string, enforced: boolean): Change {
  const has = (file: string) => existsSync(join(root, file));
  const file = !has("CLAUDE.md") && has(".claude/CLAUDE.md") ? ".claude/CLAUDE.md" : "CLAUDE.md";
  // Claude Code falls back on AGENTS.md only while there is no CLAUDE.md.
  const hidden = has(file) ? [] : ["AGENTS.md", ".claude/AGENTS.md"].filter(has);
  return planChange(root, file, (stored, lineEnd) => {
    const text = stored + hidden.map((agents) => `@${agents}\n`).join("");
    const own = section(source, enforced).replaceAll("\n", lineEnd);
    const [begin, end, ...more] = text.matchAll(new RegExp(`(?<=^[ \\t]*)(${BEGIN}|${END})(?=[ \\t]*$)`, "gm"));
    if (!begin) {
      const gap = text === "" ? 0 : /[\r\n]$/.test(text) ? 1 : 2;
      return text + lineEnd.repeat(gap) + own + lineEnd;
    }
    if (begin[0] !== BEGIN || end?.[0] !== END || more.length > 0) {
      throw leftAlone(file, `it needs one \`${BEGIN}\` line and then one \`${END}\` line, or neither`);
    }
    return text.slice(0, begin.index) + own + text.slice(end.index + END.length);
  });
}
