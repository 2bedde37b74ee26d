// A tool's input schema as arguments and flags, and the way back.
import { buffer } from "node:stream/consumers";
import { type Command, Option } from "commander";
import { inputDiagnostic } from "../diagnostics/wording/input.ts";
import { flagOf } from "../toolkit/invoke.ts";
import { type FieldSchema, inputSchema } from "../toolkit/json-schema.ts";
import type { Fields } from "../toolkit/prune.ts";
import type { Tool } from "../toolkit/tool.ts";
import { decode } from "../workspace/files/decode.ts";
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
  const input: Fields = {};
  for (const [name, schema] of fieldsOf(tool)) {
    const flagged = command.getOptionValue(optionFor(name, schema).attributeName());
    const word = command.processedArgs[tool.command.positionals.indexOf(name)];
    const positional = Array.isArray(word) && word.length === 0 ? undefined : word;
    if (flagged !== undefined && positional !== undefined) {
      throw new Refusal(
        `The ${name} is given twice: as ${JSON.stringify(positional)} and with ${flagOf(name)}. Leave one out.`,
      );
    }
    const value = flagged ?? positional;
    if (value !== undefined) input[name] = typed(value, schema);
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
