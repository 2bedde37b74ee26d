// Input that can't be read: files, folders and the manifest.
import type { InputProblem } from "../../workspace/files/problem.ts";
import type { Diagnostic, Finding, Span } from "../diagnostic.ts";
import { LineIndex, toDiagnostic } from "../positions.ts";

type Words = Pick<Finding, "code" | "message" | "suggestion" | "notes">;

const SAVE_AS_UTF8 = "Save the file as UTF-8.";
const REASONS = new Map([
  ["EACCES", "permission is denied"],
  ["EPERM", "permission is denied"],
  ["ELOOP", "its symbolic links form a loop"],
  ["ENAMETOOLONG", "its name is too long"],
  ["ENXIO", "it is a socket or a device"],
]);

const hex = (value: number) => value.toString(16).toUpperCase().padStart(2, "0");
const didYouMean = (similar: string | undefined, otherwise: string) =>
  similar ? `Did you mean \`${similar}\`?` : otherwise;

function describe(file: string, problem: InputProblem, line: number): Words {
  const say = (slug: string, message: string, suggestion: string) => ({ code: `input/${slug}`, message, suggestion });
  const name = file === "." ? "This folder" : `\`${file}\``;
  switch (problem.kind) {
    case "not-found":
      return say(
        "not-found",
        `${name} doesn't exist.`,
        didYouMean(
          problem.similar,
          "Name a .mort file or a folder that exists, or leave the path out to mean the project.",
        ),
      );
    case "not-a-file":
      return say("not-a-file", `${name} is a ${problem.what}, not a regular file.`, "Name a .mort file.");
    case "not-mortise":
      return say(
        "not-mortise",
        `${name} isn't Mortise source: its name doesn't end in .mort.`,
        didYouMean(problem.similar, "Name a .mort file or a folder. If this is Mortise, rename it."),
      );
    case "no-source":
      return problem.isSourceFolder
        ? say(
            "no-source",
            `The project has no .mort file in its source folder, \`${file}\`.`,
            "Write one there, or set `source` under `[package]` in mortise.toml to the folder that has them.",
          )
        : say(
            "no-source",
            `${name} has no .mort file in it, so nothing was checked.`,
            "Name a file or a folder with source in it, or start a project with `mortise init`.",
          );
    case "too-large":
      return say(
        "too-large",
        `${name} is too large: it has ${problem.bytes.toLocaleString("en")} bytes, and the limit is 2 MB (2,097,152).`,
        "Split it into modules.",
      );
    case "too-many":
      return say(
        "too-large",
        `${name} holds over ${problem.entries.toLocaleString("en")} entries, too many to search for source.`,
        "Name the folder that has the .mort files.",
      );
    case "unreadable":
      return say(
        "unreadable",
        `${name} can't be read: ${REASONS.get(problem.reason) ?? "the system refused"} (${problem.reason}).`,
        "Make it readable, or name another path.",
      );
    case "outside-root":
      return say(
        "outside-root",
        `${name} is a symbolic link that leads out of the project root, so it wasn't read.`,
        "Put a copy in its place, or start the server in a folder that holds both.",
      );
    case "wide":
      return say(
        "encoding",
        problem.encoding === "UTF-16"
          ? `${name} looks like UTF-16 without a byte-order mark.`
          : `${name} looks like UTF-32, which isn't supported.`,
        "Save the file as UTF-8, or as UTF-16 with a byte-order mark.",
      );
    case "binary":
      return say(
        "encoding",
        `${name} has zero bytes in it: it looks like binary data, not text.`,
        "Restore the file's text, and save it as UTF-8.",
      );
    case "cut-short":
      return say(
        "encoding",
        `${name} is marked as UTF-16, but has an odd number of bytes: it was cut short, or added to in another encoding.`,
        `Check its end. ${SAVE_AS_UTF8}`,
      );
    case "invalid-byte":
      return problem.byte === 0
        ? say(
            "encoding",
            `${name} has a zero byte (NUL) on line ${line}, which text can't hold.`,
            "Remove it. In a string, write `\\u{0}`.",
          )
        : say(
            "encoding",
            `${name} isn't valid UTF-8: line ${line} has the byte 0x${hex(problem.byte)}. It was probably saved in a legacy encoding, such as Windows-1252 or Latin-1.`,
            SAVE_AS_UTF8,
          );
    case "lone-surrogate":
      return say(
        "encoding",
        `${name} isn't valid Unicode: line ${line} has U+${hex(problem.unit)}, a lone surrogate. The text was probably cut in the middle of a character.`,
        "Remove it, or write the whole character.",
      );
  }
}

/** `file` is the path as diagnostics name it. */
export function inputDiagnostic(file: string, problem: InputProblem): Diagnostic {
  const readable = "before" in problem ? `${problem.before}\ufffd` : "";
  const lines = new LineIndex(readable);
  const span = { start: Math.max(0, readable.length - 1), end: readable.length };
  return toDiagnostic(
    { severity: "error", span, ...describe(file, problem, lines.position(span.start).line) },
    file,
    lines,
  );
}

const GRANTS_NOTHING = "Until this is fixed, the manifest grants nothing.";

const manifestError = (span: Span, message: string, suggestion?: string): Finding => ({
  severity: "error",
  code: "input/manifest",
  message,
  span,
  notes: [GRANTS_NOTHING],
  suggestion,
});

function syntaxAdvice(line: string): string {
  if (line.startsWith("```")) return "Remove the Markdown code fence around the manifest.";
  const odd = line.replace(/"[^"]*"|'[^']*'|#.*/g, "").match(/[^\t -~]/u)?.[0];
  if (!odd) return 'Write each setting as `key = value`, with text in straight quotes: `name = "shop"`.';
  const point = hex(odd.codePointAt(0) ?? 0).padStart(4, "0");
  return `The line has U+${point} outside quotes. Use plain spaces, letters and straight quotes there.`;
}

export const manifestSyntax = (span: Span, reason: string, line: string): Finding =>
  manifestError(span, `The manifest isn't valid TOML: ${reason}.`, syntaxAdvice(line));

/** `wanted` completes "must be ...". */
export const manifestValue = (span: Span, key: string, wanted: string): Finding =>
  manifestError(span, `\`${key}\` must be ${wanted}.`);

export interface UnknownKey {
  key: string;
  known: string[];
  similar?: string;
  /** The table that has such a key. */
  home?: string;
}

export function manifestKey(span: Span, { key, known, similar, home }: UnknownKey, canEdit: boolean): Finding {
  const listed = `The settings here are ${known.map((name) => `\`${name}\``).join(", ")}.`;
  return {
    severity: "warning",
    code: "input/manifest-key",
    message: `The manifest has no setting \`${key}\`, so it is ignored.`,
    span,
    suggestion: home ? `Move it under \`[${home}]\`.` : didYouMean(similar, listed),
    edits: similar && !home && canEdit ? [{ span, text: similar }] : undefined,
  };
}

export const manifestEffect = (span: Span, effect: string, known: readonly string[], similar?: string): Finding => ({
  severity: "warning",
  code: "input/manifest-key",
  message: `There is no built-in effect \`${effect}\`, so this grants nothing.`,
  span,
  suggestion: didYouMean(similar, `The effects are ${known.join(", ")}.`),
  edits: similar && span.end > span.start ? [{ span, text: similar }] : undefined,
});
