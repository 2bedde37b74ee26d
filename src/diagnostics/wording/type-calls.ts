// Calls and literals with the wrong number or names of parts.
import type { Name } from "../../syntax/ast.ts";
import type { Span } from "../diagnostic.ts";
import { counted, error, insert, listed, quote, replace, tight } from "./phrases.ts";

interface Arity {
  span: Span;
  source: string;
  name: string;
  signature: string;
  least: number;
  most: number;
  given: number;
  hasReceiver: boolean;
  missing: { name: string; hole: string }[];
  isNamed: boolean;
}

function addArguments({ span, source, missing, isNamed }: Arity) {
  const added = missing.map(({ name, hole }) => `${isNamed && name ? `${name}: ` : ""}?${hole}`).join(", ");
  if (!source.endsWith(")")) return insert(span.end, `(${added})`);
  const before = source.slice(0, -1).trimEnd();
  return insert(span.start + before.length, `${before.endsWith("(") ? "" : before.endsWith(",") ? " " : ", "}${added}`);
}

const ONE_STRING = 'Join the values in one string: `"${a} ${b}"`.';

const SURPLUS_ADVICE = new Map([
  ["print", ONE_STRING],
  ["println", ONE_STRING],
  ["sort", "To sort by something else, write `sort_by(x => key)` or `sort_by_desc(x => key)`."],
  ["max", "For more than two values, write `[a, b, c].max()!`."],
  ["min", "For more than two values, write `[a, b, c].min()!`."],
  ["get", "For a fallback, write `get(key) ?? fallback`."],
  ["round", "For text with a fixed number of digits, write `to_fixed(digits)`."],
]);

export function arity(call: Arity) {
  const { least, most, given, missing } = call;
  const takes = least === most ? counted(most, "argument") : `${least} to ${most} arguments`;
  const names = missing.map(({ name }) => name).filter(Boolean);
  const isShort = given <= most && missing.length > 0;
  return error(
    "type/arity",
    call.span,
    `${quote(call.name)} takes ${takes}, but is given ${given === 0 ? "none" : given}${call.hasReceiver ? ", counting the value before it" : ""}.`,
    {
      notes: [`The signature is \`${call.signature}\`.`],
      suggestion: isShort
        ? `Add ${names.length > 0 ? listed(names) : counted(missing.length, "argument")}.`
        : (SURPLUS_ADVICE.get(call.name) ?? `Remove ${counted(given - most, "argument")}.`),
      edits: isShort ? addArguments(call) : undefined,
    },
  );
}

export const unknownArgument = ({ text, span }: Name, callee: string, signature: string, meant?: string) =>
  error("type/unknown-name", span, `${quote(callee)} has no parameter called \`${text}\`.`, {
    notes: [`The signature is \`${signature}\`.`],
    suggestion: meant
      ? `Did you mean \`${meant}\`?`
      : "Use a name from the signature, or pass the argument by position.",
    edits: meant ? replace(span, meant) : undefined,
  });

export const argumentTwice = (span: Span, name: string) =>
  error("type/duplicate", span, `The argument \`${name}\` is given twice.`, {
    notes: ["An argument without a name goes to the parameter in its position."],
    suggestion: "Give it once, and put the arguments with names last.",
  });

/** `params` is their text where they are meant as the parts of one tuple. */
export const lambdaArity = (span: Span, type: string, wanted: number, given: number, params?: Span) =>
  error(
    "type/arity",
    span,
    `This lambda has ${counted(given, "parameter")}, but \`${type}\` is expected, which has ${wanted}.`,
    {
      suggestion: params
        ? "It is given one tuple. Take that apart with a second pair of parentheses: `((a, b)) => ...`."
        : `Give it ${counted(wanted, "parameter")}. For an index, go over \`xs.enumerate()\`.`,
      edits: params && [...insert(params.start, "("), ...insert(params.end, ")")],
    },
  );

export const notCallable = (callee: Span, call: Span, source: string, type: string, isEmpty: boolean) =>
  error("type/mismatch", callee, `${quote(source)} is \`${type}\`, not a function, so it can't be called.`, {
    suggestion: isEmpty ? "Remove the parentheses." : "To index it, write `x[i]`. To multiply, write `*`.",
    edits: isEmpty ? replace({ start: callee.end, end: call.end }, "") : undefined,
  });

export const pipeIntoValue = (span: Span, operator: string, pipe: Span) =>
  error("type/mismatch", span, `\`${operator}\` binds tighter than \`|>\`, so all of this is taken as the function.`, {
    suggestion: "Put the pipe in parentheses.",
    edits: [...insert(pipe.start, "("), ...insert(pipe.end, ")")],
  });

/** `convertible` is the kind of a value that would do as a list. */
export function noSuchOverload(
  span: Span,
  source: string,
  name: string,
  type: string,
  signatures: string[],
  convertible?: string,
) {
  const method = convertible === "string" ? "chars" : convertible === "map" ? "entries" : "to_list";
  return error("type/mismatch", span, `No function called \`${name}\` takes \`${type}\` first.`, {
    notes: [`There ${signatures.length === 1 ? "is" : "are"} ${listed(signatures)}.`],
    suggestion: convertible
      ? `Make a list of it first, with \`.${method}()\`.`
      : "Give it a value of one of those types.",
    edits: convertible ? replace(span, `${tight(source)}.${method}()`) : undefined,
  });
}

export function missingFields(
  span: Span,
  source: string,
  owner: string,
  fields: { name: string; type: string; hole: string }[],
  last?: Span,
) {
  const added = fields.map(({ name, hole }) => `${name}: ?${hole}`).join(", ");
  const brace = source.indexOf("{");
  const filled =
    brace < 0
      ? insert(span.end, ` { ${added} }`)
      : replace({ start: span.start + brace, end: span.end }, `{ ${added} }`);
  return error(
    "type/missing-field",
    span,
    `This \`${owner}\` lacks ${listed(fields.map(({ name, type }) => `${name}: ${type}`))}.`,
    {
      suggestion: "Give every field that has no default, or copy the rest from another value with `..other`.",
      edits: last ? insert(last.end, `, ${added}`) : filled,
    },
  );
}
