import { libraryError } from "../errors.ts";
import { adopt, itemsOf } from "../lists.ts";
import { quote } from "../show.ts";
import { concat, lineAt } from "../text.ts";
import type { List } from "../values.ts";

const USUAL_SEPARATORS = [",", ";", "\t"];

/** Lines of only separators and spaces tell nothing, as a spreadsheet may write them above the header. */
function guessSeparator(text: string): string {
  let counts = [0, 0, 0];
  let [isQuoted, hasContent] = [false, false];
  for (const char of text) {
    const index = isQuoted ? -1 : USUAL_SEPARATORS.indexOf(char);
    if (index >= 0) counts[index] = (counts[index] as number) + 1;
    else if (!isQuoted && (char === "\n" || char === "\r")) {
      if (hasContent) break;
      counts = [0, 0, 0];
    } else hasContent ||= char !== " ";
    if (char === '"') isQuoted = !isQuoted;
  }
  return USUAL_SEPARATORS[counts.indexOf(Math.max(...counts))] as string;
}

class Reader {
  at = 0;
  /** Whether the row that was read last has only separators and spaces. */
  isBlank = true;

  constructor(
    readonly text: string,
    readonly separator: string,
  ) {}

  fail(at: number, problem: string): never {
    throw libraryError("ParseError", `line ${lineAt(this.text, at).line}: ${problem}`);
  }

  row(): string[] {
    this.isBlank = true;
    const fields = [this.field()];
    while (this.text.startsWith(this.separator, this.at)) {
      this.at += this.separator.length;
      fields.push(this.field());
    }
    this.at += this.text.startsWith("\r\n", this.at) ? 2 : 1;
    return fields;
  }

  private endsField(at: number): boolean {
    const char = this.text[at];
    return char === undefined || char === "\n" || char === "\r" || this.text.startsWith(this.separator, at);
  }

  private skipSpaces(): void {
    while (this.text[this.at] === " " && this.separator !== " ") this.at++;
  }

  private field(): string {
    const start = this.at;
    this.skipSpaces();
    this.isBlank &&= this.endsField(this.at);
    if (this.text[this.at] === '"') return this.quoted();
    while (!this.endsField(this.at)) this.at++;
    return this.text.slice(start, this.at);
  }

  private quoted(): string {
    const { text, at: opening } = this;
    let closing = text.indexOf('"', opening + 1);
    while (closing >= 0 && text[closing + 1] === '"') closing = text.indexOf('"', closing + 2);
    if (closing < 0) this.fail(opening, "a quote is never closed");
    this.at = closing + 1;
    this.skipSpaces();
    if (!this.endsField(this.at)) {
      const hint = `the separator is ${quote(this.separator)}, and a quote inside quotes is written twice`;
      this.fail(closing, `text follows a closing quote; ${hint}`);
    }
    return text
      .slice(opening + 1, closing)
      .replaceAll('""', '"')
      .replaceAll("\r\n", "\n");
  }
}

const fieldCount = (count: number): string => `${count} field${count === 1 ? "" : "s"}`;

export function parse(marked: string, separator: string, ragged: boolean): List {
  const text = marked.replace(/^\uFEFF/, "");
  const [declaration = "", declared] = /^sep=([^"\r\n])(?:\r\n|\r|\n|$)/u.exec(text) ?? [];
  const reader = new Reader(text, separator || declared || guessSeparator(text));
  const rows: List[] = [];
  for (reader.at = declaration.length; reader.at < text.length; ) {
    const start = reader.at;
    const fields = reader.row();
    if (reader.isBlank) continue;
    const expected = rows[0]?.length ?? fields.length;
    if (!ragged && fields.length !== expected) {
      const counts = `${fieldCount(fields.length)} separated by ${quote(reader.separator)}, but the first row has ${expected}`;
      const title = rows.length === 1 && expected === 1 ? "if that is a title, remove it; " : "";
      reader.fail(start, `${counts}; ${title}\`ragged: true\` accepts rows of different lengths`);
    }
    rows.push(adopt(fields));
  }
  return adopt(rows);
}

export function format(rows: List, separator: string): string {
  let text = "";
  for (const row of itemsOf(rows)) {
    const fields = itemsOf(row as List) as string[];
    const misleads =
      fields.every((field) => /^ *$/.test(field)) || fields.slice(0, 2).join(separator).startsWith("sep=");
    fields.forEach((field, index) => {
      const needsQuotes = (index === 0 && misleads) || /[,;"\t\r\n\uFEFF]/.test(field) || field.includes(separator);
      text = concat(text, (index > 0 ? separator : "") + (needsQuotes ? `"${field.replaceAll('"', '""')}"` : field));
    });
    text = concat(text, "\n");
  }
  return text;
}
