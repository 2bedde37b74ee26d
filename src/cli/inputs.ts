// A tool's input schema as arguments and flags, and the way back.
import { buffer } from "node:stream/consumers";
import { type Command, Option } from "commander";
import { inputDiagnostic } from "../diagnostics/wording/input.ts";
import { flagOf } from "../toolkit/invoke.ts";
import { type FieldSchema, inputSchema } from "../toolkit/json-schema.ts";
import type { Fields } from "../toolkit/prune.ts";
import type { Tool } from "../toolkit/tool.ts";
import { decode } from "../workspace/files/decode.ts";
import { EXTENSION, statOf } from "../workspace/files/paths.ts";
import { findProjectRoot } from "../workspace/manifest.ts";
import { Refusal } from "../workspace/refusal.ts";

const STANDARD_INPUT = "-";

/** Nothing is cut on the command line, so there is no `offset`. */
const fieldsOf = (tool: Tool) => Object.entries(inputSchema(tool).properties).filter(([name]) => name !== "offset");

function optionFor(name: string, { type, description = "", enum: choices }: FieldSchema, other?: string): Option {
  if (type === "boolean") return new Option(flagOf(name), description);
  const placeholder = choices?.join("|") ?? (type === "integer" || type === "number" ? "n" : "text");
  const option = new Option(
    `${other ? `${other}, ` : ""}${flagOf(name)} <${placeholder}>`,
    type === "array" ? `${description} May be repeated.` : description,
  );
  return type === "array" ? option.argParser((item, earlier: string[] = []) => [...earlier, item]) : option;
}

/** A positional input has a flag as well, which the help leaves out. */
export function declareInputs(command: Command, tool: Tool): void {
  const fields = new Map(fieldsOf(tool));
  const { positionals, otherFlags } = tool.command;
  for (const name of positionals) {
    const { type, description = "" } = fields.get(name) ?? {};
    const help = name === "path" ? `${description} "-" reads the program from standard input.` : description;
    command.argument(type === "array" ? `[${name}...]` : `[${name}]`, help);
  }
  for (const [name, schema] of fields)
    command.addOption(optionFor(name, schema, otherFlags?.[name]).hideHelp(positionals.includes(name)));
  if (tool.command.takesWords) {
    command.argument("[arguments...]", "One word for each parameter, read by its type: -3, text, 1,2,3 or JSON.");
  }
  if (fields.has("expression")) command.option("-e, --eval <code>", "A program, or an expression to run.");
  allowNegativeWords(command);
}

/** Commander takes `-1,2` for an option. No real word has a NUL in it, so one in front can hide the dash. */
function allowNegativeWords(command: Command): void {
  const parse = command.parseOptions.bind(command);
  const takesValue = (word = "") =>
    command.options.some((each) => each.required && [each.long, each.short].includes(word));
  const revealed = (words: string[]) => words.map((word) => word.replace(/^\0/, ""));
  command.parseOptions = (words) => {
    const { operands, unknown } = parse(
      words.map((word, at) => (/^-(\.?\d|inf)/i.test(word) && !takesValue(words[at - 1]) ? `\0${word}` : word)),
    );
    return { operands: revealed(operands), unknown: revealed(unknown) };
  };
}

const DECLARATION =
  /^\s*(@\w|(pub|fn|struct|enum|import)\s+[\p{L}_]|(error|effect|type|const|agent)\s+\p{Lu}|test\s+")/mu;

function readInlineCode(code: string, input: Fields): void {
  const field = DECLARATION.test(code) ? "source" : "expression";
  if (input[field] !== undefined) throw new Refusal(`Give either -e or ${flagOf(field)}, but not both.`);
  input[field] = code;
}

/** `words` are those left for the program that the tool runs. */
export async function readInputs(command: Command, tool: Tool): Promise<{ input: Fields; words: string[] }> {
  const fields = new Map(fieldsOf(tool));
  const input: Fields = {};
  for (const [name, schema] of fields) {
    const value = command.getOptionValue(optionFor(name, schema).attributeName());
    if (value !== undefined) input[name] = typed(value, schema);
  }
  const code: string | undefined = command.getOptionValue("eval");
  if (code !== undefined) readInlineCode(code, input);
  const words = [...command.args];
  const open = tool.command.positionals.filter((name) => input[name] === undefined);
  // The path can be left out in front of other words, as in `mortise fill total "a + b"`.
  const isInline = code !== undefined && input.source !== undefined;
  if (open.length > 1 && open[0] === "path" && (isInline || !looksLikePath(words[0] ?? ""))) open.shift();
  for (const name of open) {
    const schema = fields.get(name);
    if (!schema || words.length === 0) break;
    input[name] = schema.type === "array" ? words.splice(0) : typed(words.shift(), schema);
  }
  if (words.length > 0 && !tool.command.takesWords) {
    throw new Refusal(`${JSON.stringify(words[0])} is one argument too many. See \`mortise help ${command.name()}\`.`);
  }
  const dashed = ["source", "path", "topic"].find((name) => input[name] === STANDARD_INPUT);
  if (dashed) {
    delete input[dashed];
    if (input.source !== undefined)
      throw new Refusal('Give the program either on standard input, with "-", or with --source.');
    input.source = await readProgram();
  }
  // Outside a project, an expression on its own needs no program.
  if (code !== undefined && input.path === undefined && !findProjectRoot(process.cwd())) input.source ??= "";
  return { input, words };
}

const looksLikePath = (word: string) =>
  word === STANDARD_INPUT || word.endsWith(EXTENSION) || /[/\\]/.test(word) || statOf(word) !== undefined;

/** What isn't a number stays text, for the validation to refuse. */
function typed(value: unknown, { type }: FieldSchema): unknown {
  const isNumeric = (type === "integer" || type === "number") && /^-?\d[\d_]*(\.\d+)?(e\d+)?$/.test(String(value));
  return isNumeric ? Number(String(value).replaceAll("_", "")) : value;
}

async function readProgram(): Promise<string> {
  const decoded = decode(await buffer(process.stdin));
  if (!decoded.problem) return decoded.text;
  const { message, suggestion = "" } = inputDiagnostic("standard input", decoded.problem);
  throw new Refusal(`${message} ${suggestion}`.trim());
}
