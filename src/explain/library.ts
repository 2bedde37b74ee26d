// The library's reference, cut from the same signatures that the checker and the verifier read.
import { LIBRARY } from "../generated/texts.ts";

interface Entry {
  /** The library file: `list`, or a namespace such as `Random`. */
  file: string;
  name: string;
  /** Its doc comment, signature and clauses. */
  source: string;
}

const READING =
  "`f(x, a)`, `x.f(a)` and `x |> f(a)` are the same call. A function with no `cost` takes one step. " +
  "One marked `@mutates` changes its first argument, which must be a `var`.";

const isNamespace = (file: string) => /^[A-Z]/.test(file);
const titleOf = (file: string) =>
  file === "datetime" ? "DateTime" : file.replace(/^./, (first) => first.toUpperCase());
const calledAs = ({ file, name }: Entry) => (isNamespace(file) ? `${file}.${name}` : name);
const fenced = (entries: Entry[]) =>
  `\`\`\`mortise library\n${entries.map(({ source }) => source).join("\n\n")}\n\`\`\`\n`;

/** In the library's files a blank line ends each declaration. */
function entries(): Entry[] {
  return [...LIBRARY].flatMap(([file, text]) =>
    text.split(/\n{2,}/).flatMap((source) => {
      const name = /^(?:pub )?(?:fn|error|struct|enum|type|const) (\w+)/m.exec(source)?.[1];
      return name ? [{ file, name, source: source.trim() }] : [];
    }),
  );
}

function byFile(found: Entry[]): string {
  const section = (file: string) => {
    const usage = isNamespace(file) && `Called as \`${file}.name(...)\`.`;
    const opening = /^(?:\/\/ .*\n)+/
      .exec(LIBRARY.get(file) ?? "")?.[0]
      .replaceAll("// ", "")
      .trim();
    const code = fenced(found.filter((entry) => entry.file === file));
    return [`## ${titleOf(file)}`, usage, opening, code].filter(Boolean).join("\n\n");
  };
  return [...new Set(found.map(({ file }) => file))].map(section).join("\n");
}

/** Every name that `libraryEntry` knows, in its usual spelling. */
export const libraryNames = (): string[] => [
  ...new Set(entries().flatMap((entry) => [calledAs(entry), titleOf(entry.file)])),
];

/** `sort` gives every overload, `List.sort` those of one type, and `List` all that the type has. */
export function libraryEntry(topic: string): string | undefined {
  const all = entries();
  const readings = [
    (entry: Entry) => calledAs(entry) === topic,
    (entry: Entry) => entry.file.toLowerCase() === topic.toLowerCase(),
    (entry: Entry) => `${entry.file}.${entry.name}`.toLowerCase() === topic.toLowerCase(),
    (entry: Entry) => entry.name === topic,
  ];
  const found = readings.map((reading) => all.filter(reading)).find((matches) => matches.length > 0);
  return found && `# ${topic}\n\n${byFile(found)}\n${READING}\n`;
}

export const libraryReference = (): string => `# The library\n\n${READING}\n\n${byFile(entries())}`;
