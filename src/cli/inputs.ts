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
import { Refusal } from "../workspace/refusal.ts";

const STANDARD_INPUT = "-";

/** Nothing is cut on the command line, so there is no `offset`. */
const fieldsOf = (tool: Tool) => Object.entries(inputSchema(tool).properties).filter(([name]) => name !== "offset");

function optionFor(name: string, { type, description = "", enum: choices }: FieldSchema): Option {
  if (type === "boolean") return new Option(flagOf(name), description);
  const placeholder = choices?.join("|") ?? (type === "integer" || type === "number" ? "n" : "text");
  const option = new Option(
    `${flagOf(name)} <${placeholder}>`,
    type === "array" ? `${description} May be repeated.` : description,
  );
  return type === "array" ? option.argParser((item, earlier: string[] = []) => [...earlier, item]) : option;
}

/** A positional input has a flag as well, which the help leaves out. */
export function declareInputs(command: Command, tool: Tool): void {
  const fields = new Map(fieldsOf(tool));
  const { positionals } = tool.command;
  for (const name of positionals) {
    const { type, description = "" } = fields.get(name) ?? {};
    const help = name === "path" ? `${description} "-" reads the program from standard input.` : description;
    command.argument(type === "array" ? `[${name}...]` : `[${name}]`, help);
  }
  for (const [name, schema] of fields) command.addOption(optionFor(name, schema).hideHelp(positionals.includes(name)));
}

export async function readInputs(command: Command, tool: Tool): Promise<Fields> {
  const fields = new Map(fieldsOf(tool));
  const input: Fields = {};
  for (const [name, schema] of fields) {
    const value = command.getOptionValue(optionFor(name, schema).attributeName());
    if (value !== undefined) input[name] = typed(value, schema);
  }
  const words = [...command.args];
  const open = tool.command.positionals.filter((name) => input[name] === undefined);
  // The path can be left out in front of other words, as in `mortise fill total "a + b"`.
  if (open.length > 1 && open[0] === "path" && !looksLikePath(words[0] ?? "")) open.shift();
  for (const name of open) {
    const schema = fields.get(name);
    if (!schema || words.length === 0) break;
    input[name] = schema.type === "array" ? words.splice(0) : typed(words.shift(), schema);
  }
  if (words.length > 0) {
    throw new Refusal(`${JSON.stringify(words[0])} is one argument too many. See \`mortise help ${command.name()}\`.`);
  }
  const dashed = ["source", "path", "topic"].find((name) => input[name] === STANDARD_INPUT);
  if (dashed) {
    delete input[dashed];
    if (input.source !== undefined)
      throw new Refusal('Give the program either on standard input, with "-", or with --source.');
    input.source = await readProgram();
  }
  return input;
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
