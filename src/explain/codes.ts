import { PAGES } from "../generated/texts.ts";

export const CODES = [...PAGES.keys()];

export function codePage(code: string): string | undefined {
  const page = PAGES.get(code);
  if (page === undefined) return undefined;
  // A Markdown viewer doesn't show the tag that tells the two programs apart.
  const labelled = page.replace(
    /^(?=```mortise (wrong|right)$)/gm,
    (_, kind) => `${kind === "wrong" ? "Wrong" : "Right"}:\n\n`,
  );
  return `# ${code}\n\n${bodyOf(labelled)}`;
}

/** Each code with the first sentence of its page. */
export function codeIndex(codes: string[] = CODES): string {
  const summaryOf = (code: string) => /^.*?(?:\.(?=\s)|(?=\n\n)|$)/s.exec(bodyOf(PAGES.get(code) ?? ""))?.[0];
  const entries = codes.map((code) => `- \`${code}\`: ${summaryOf(code)?.replaceAll("\n", " ")}`);
  return `# Diagnostic codes\n\nEach is a topic of \`explain\`.\n\n${entries.join("\n")}\n`;
}

const bodyOf = (page: string) => page.replace(/^# .*\n+/, "");
