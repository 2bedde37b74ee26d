// Checks a call's input, and words each fault so that the next call can be right.
import type { z } from "zod";
import { nearest } from "../diagnostics/nearest.ts";
import { Refusal } from "../workspace/refusal.ts";
import { type FieldSchema, inputSchema } from "./json-schema.ts";
import type { Fields } from "./prune.ts";
import type { Tool } from "./tool.ts";

/** What other tools call the same things. The first name that this tool has is suggested. */
const SYNONYMS: [guess: RegExp, fields: string[]][] = [
  [/^(file|file_?(name|path)|files|paths|dir|directory|folder|uri|project)$/i, ["path"]],
  [/^(name|fn|func|function_?name|hole_?name|symbol|query|code)$/i, ["topic", "hole", "function"]],
  [/^(expr|expression|expressions|call|entry|body|value|candidate)$/i, ["candidates", "expression"]],
  [/^(arguments|params|parameters)$/i, ["args"]],
  [/^(input)$/i, ["stdin"]],
  [/^(code|text|content|contents|program|src|input)$/i, ["source"]],
  [/^(effects|capabilities|grants?)$/i, ["allow"]],
  [/^(apply|save)$/i, ["write"]],
  [/^(next_?offset|cursor|page|skip)$/i, ["offset"]],
  [/^time_?(out|limit)/i, ["timeout_ms"]],
];
const MAX_FAULTS = 8;
const TYPE_NAMES = new Map([
  ["string", "a string"],
  ["integer", "a whole number"],
  ["number", "a number"],
  ["boolean", "true or false"],
]);

/** `spell` names a field as the caller writes it. Throws a `Refusal`. */
export function validate(tool: Tool, input: Fields, spell: (field: string) => string): Fields {
  const parsed = tool.input.safeParse(input);
  const unknown = Object.keys(input).filter((key) => !Object.hasOwn(tool.input.shape, key));
  if (parsed.success && unknown.length === 0) return parsed.data;

  const { properties } = inputSchema(tool);
  const fields = Object.keys(properties);
  const faults = unknown.map((key) => {
    const meant = fieldMeant(key, fields);
    return `There is no input ${shown(key)}. ${meant ? `Send ${spell(meant)} instead.` : "Leave it out."}`;
  });
  for (const issue of parsed.error?.issues ?? []) {
    const field = String(issue.path[0]);
    const schema = properties[field];
    if (schema) faults.push(`${spell(field)} ${faultOf(issue, schema, input[field])}`);
    else if (issue.code !== "unrecognized_keys") faults.push(issue.message);
  }
  const usage = unknown.length > 0 ? [`${tool.name} takes ${fields.map(spell).join(", ")}.`] : [];
  throw new Refusal([...[...new Set(faults)].slice(0, MAX_FAULTS), ...usage].join("\n"));
}

function fieldMeant(key: string, fields: string[]): string | undefined {
  const synonyms = SYNONYMS.flatMap(([guess, names]) => (guess.test(key) ? names : []));
  // A `code` is an error code only where there is a topic to explain; elsewhere it is program text.
  const likely = key === "code" ? ["topic", "source"] : synonyms;
  const snakeCase = key.replace(/(?<=[a-z])(?=[A-Z])|-/g, "_").toLowerCase();
  return [snakeCase, ...likely].find((name) => fields.includes(name)) ?? nearest(snakeCase, fields);
}

function faultOf(issue: z.core.$ZodIssue, schema: FieldSchema, value: unknown): string {
  if (value === undefined) return `is missing. Send ${expected(schema)}. ${schema.description ?? ""}`.trim();
  if (value === null) return `can't be null. Send ${expected(schema)}, or leave it out.`;
  switch (issue.code) {
    case "invalid_type":
    case "invalid_value": {
      const repaired = repair(schema, value);
      return `must be ${expected(schema)}, not ${shown(value)}.${repaired === undefined ? "" : ` Send ${shown(repaired)}.`}`;
    }
    case "too_small":
      return bound(issue.inclusive ? "at least" : "more than", issue.minimum, issue.origin);
    case "too_big":
      return bound(issue.inclusive ? "at most" : "less than", issue.maximum, issue.origin);
    default:
      return `can't be ${shown(value)}: ${issue.message}`;
  }
}

function bound(relation: string, limit: number | bigint, origin: string): string {
  if (origin !== "array" && origin !== "string") return `must be ${relation} ${limit}.`;
  return `must have ${relation} ${limit} ${origin === "array" ? "item" : "character"}${limit === 1 ? "" : "s"}.`;
}

function expected({ type = "", enum: choices, items }: FieldSchema): string {
  if (choices) return `one of ${choices.map(shown).join(", ")}`;
  return items ? `an array, each item ${expected(items)}` : (TYPE_NAMES.get(type) ?? type);
}

/** The value that was probably meant, where it was only wrapped wrongly or misspelt. */
function repair(schema: FieldSchema, value: unknown): unknown {
  if (schema.enum) return nearest(String(value), schema.enum);
  if (schema.type === "string") return typeof value === "string" ? value : JSON.stringify(value);
  const unwrapped = typeof value === "string" ? fromJson(value) : value;
  const { items } = schema;
  if (items) {
    const repaired = (Array.isArray(unwrapped) ? unwrapped : [value]).map((item) => repair(items, item));
    return repaired.includes(undefined) ? undefined : repaired;
  }
  const isRight = schema.type === "integer" ? Number.isInteger(unwrapped) : typeof unwrapped === schema.type;
  return isRight ? unwrapped : undefined;
}

function fromJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function shown(value: unknown): string {
  const text = JSON.stringify(value);
  return text.length > 120 ? `${text.slice(0, 120)}…` : text;
}
