// Finds the text for a topic: a document, a code, a library name or a section of the language reference.
import { nearest } from "../diagnostics/nearest.ts";
import { LANGUAGE, SKILL } from "../generated/texts.ts";
import { Refusal } from "../workspace/refusal.ts";
import { CODES, codeIndex, codePage } from "./codes.ts";
import { libraryEntry, libraryNames, libraryReference } from "./library.ts";

const DOCUMENTS = new Map([
  ["lang", () => LANGUAGE],
  ["language", () => LANGUAGE],
  ["ai", () => SKILL],
  ["skill", () => SKILL],
  ["library", libraryReference],
  ["codes", () => codeIndex()],
]);

/** The reference's sections by their topic, such as `lang/contracts`. Each has its subsections in it. */
const SECTIONS = new Map(
  [...LANGUAGE.matchAll(/^(##|###(?= \w+$)) (\w+)/gm)].map(({ 1: marks = "", 2: word = "", index }) => {
    const [text = ""] = LANGUAGE.slice(index).split(new RegExp(`\\n(?=#{2,${marks.length}} )`));
    return [`lang/${word.toLowerCase()}`, text];
  }),
);

/** Throws a `Refusal` that names the nearest topics. */
export function explainTopic(given: string): string {
  // As it might be copied from a message or a program: error[type/mismatch], `.sort()`.
  const topic = given
    .trim()
    .replace(/^(?:error|warning)?\[(.*)\]:?$/, "$1")
    .replace(/^[`.]+|(?:\(\))?`?$/g, "");
  const word = topic.toLowerCase();
  const text =
    DOCUMENTS.get(word)?.() ??
    codePage(word) ??
    libraryEntry(topic) ??
    SECTIONS.get(word) ??
    SECTIONS.get(`lang/${word}`) ??
    codesCalled(word);
  if (text !== undefined) return text;

  const guesses = guessesFor(topic).map((guess) => JSON.stringify(guess));
  throw new Refusal(
    `There is no topic ${JSON.stringify(given.slice(0, 100))}. ${guesses.length > 0 ? `Did you mean ${guesses.join(" or ")}? ` : ""}` +
      'A topic is a code ("type/mismatch"; "codes" lists them), a library name ("sort", "Random.int", "List", "library"), ' +
      '"lang" for the language reference, or "ai" for the guide for agents.',
  );
}

/** A phase alone or a slug alone. */
function codesCalled(word: string): string | undefined {
  const codes = CODES.filter((code) => code.split("/").includes(word.replace(/\/$/, "")));
  const [first] = codes;
  return first && (codes.length === 1 ? codePage(first) : codeIndex(codes));
}

function guessesFor(topic: string): string[] {
  const last = topic.split(/[./]/).at(-1) ?? "";
  const names = libraryNames();
  const slug = nearest(
    last,
    CODES.map((code) => code.slice(code.indexOf("/") + 1)),
  );
  const keyword = /^\w+$/.test(topic) ? new RegExp(`\`${topic}\\b`) : undefined;
  const guesses = [
    nearest(topic, [...DOCUMENTS.keys(), ...CODES, ...names, ...SECTIONS.keys()]),
    ...CODES.filter((code) => code.endsWith(`/${slug}`)),
    nearest(last, names) ?? names.find((name) => name.length > 2 && last.startsWith(name)),
    ...[...SECTIONS].filter(([, text]) => keyword?.test(text)).map(([name]) => name),
  ];
  return [...new Set(guesses.filter((guess) => guess !== undefined))].slice(0, 3);
}
