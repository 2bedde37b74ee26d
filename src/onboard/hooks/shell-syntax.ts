// Splits a shell command line into simple commands, far enough to see their words and where they send their output.
// Nothing is expanded: a word with a variable in it keeps its `$`. Here-documents are data, not commands.

export interface SimpleCommand {
  words: string[];
  /** The files after `>`, `>>` and `&>`. */
  outputs: string[];
  /** The text of its here-documents. */
  document: string;
  /** How many parentheses it is in, since a `cd` ends with them. */
  depth: number;
}

const WORD = String.raw`(?:'[^']*'|"(?:[^"\\]|\\.)*"|\\.|[^\s'"\\;&|()<>\x60])+`;
const TOKEN = new RegExp(
  String.raw`\\\n|#[^\n]*|(?<redirect>&>>?|\d*(?:>[>|&]?|<<<|<<-?|<[&>]?))|(?<separator>[;&|()\n\x60])|(?<word>${WORD})|.`,
  "sy",
);

function unquote(word: string): string {
  return word.replace(
    /'([^']*)'|"((?:[^"\\]|\\.)*)"|\\(.)/gs,
    (_, single?: string, double?: string, escaped?: string) =>
      escaped === "\n" ? "" : (single ?? escaped ?? double?.replace(/\\([$`"\\])/g, "$1") ?? ""),
  );
}

export function simpleCommands(line: string): SimpleCommand[] {
  let command: SimpleCommand = { words: [], outputs: [], document: "", depth: 0 };
  const commands = [command];
  const awaited: { owner: SimpleCommand; delimiter: string }[] = [];
  let redirect = "";
  TOKEN.lastIndex = 0;
  for (let token = TOKEN.exec(line); token?.groups; token = TOKEN.exec(line)) {
    const { separator, word } = token.groups;
    if (token.groups.redirect) redirect = token.groups.redirect;
    else if (word) {
      const text = unquote(word);
      if (/^\d*<<-?$/.test(redirect)) awaited.push({ owner: command, delimiter: text });
      else if (!redirect) command.words.push(text);
      else if (redirect.includes(">") && !(redirect.endsWith("&") && /^(\d+|-)$/.test(text)))
        command.outputs.push(text);
      redirect = "";
    } else if (separator) {
      for (const { owner, delimiter } of separator === "\n" ? awaited.splice(0) : []) {
        for (const row of line.slice(TOKEN.lastIndex).split("\n")) {
          TOKEN.lastIndex += row.length + 1;
          if (row.trim() === delimiter) break;
          owner.document += `${row}\n`;
        }
      }
      const depth = Math.max(0, command.depth + Number(separator === "(") - Number(separator === ")"));
      command = { words: [], outputs: [], document: "", depth };
      commands.push(command);
      redirect = "";
    }
  }
  return commands;
}
