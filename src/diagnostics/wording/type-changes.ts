// Changes and jumps that aren't allowed where they stand.
import type { Block, Name } from "../../syntax/ast.ts";
import type { Span, SpanEdit } from "../diagnostic.ts";
import { error, indentationAt, insert, label, replace } from "./phrases.ts";

const ROLES = {
  variable: "is declared with `let`",
  parameter: "is a parameter",
  pattern: "is bound by a pattern or a loop",
};

export const immutable = (
  span: Span,
  name: string,
  role: keyof typeof ROLES,
  declared: Span,
  by?: string,
  edit?: SpanEdit,
) =>
  error(
    "type/immutable",
    span,
    `\`${name}\` ${ROLES[role]}, so ${by ? `\`${by}\` can't change it` : "it can't change"}.`,
    {
      labels: label(declared, "it is declared here"),
      notes:
        role === "variable"
          ? []
          : [
              "Values never alias: a change to a copy isn't seen where the value came from, so return or store the new value.",
            ],
      suggestion:
        role === "variable" ? "Declare it with `var`." : `Make a copy that can change: \`var ${name} = ${name}\`.`,
      edits: edit && [edit],
    },
  );

export function shadowingVar(text: string, body: Block, name: string): SpanEdit | undefined {
  const start = body.statements[0]?.span.start ?? body.span.start + 1;
  const isOwnLine = text.slice(body.span.start, start).includes("\n");
  return insert(start, `var ${name} = ${name}${isOwnLine ? `\n${indentationAt(text, start)}` : "; "}`)[0];
}

const BARRIERS = {
  lambda: "a lambda",
  contract: "a contract",
  quantifier: "a quantifier",
  spawn: "a task",
  arm: "a handler's arm",
};

export const captured = (span: Span, name: string, by: keyof typeof BARRIERS, declared?: Span) =>
  error("type/immutable", span, `\`${name}\` is declared outside, and ${BARRIERS[by]} can't change it.`, {
    labels: label(declared, "it is declared here"),
    notes: by === "quantifier" ? [] : [`It is captured by value: ${BARRIERS[by]} has only a copy.`],
    suggestion:
      by === "spawn"
        ? "Let the task return the value, and assign what `await` gives."
        : "Use a `for` loop, or compute the value with `fold`, `map` or `sum`.",
  });

const NOT_PLACES = {
  character: [
    "A String's characters can't be assigned to",
    "Build a new one with `slice` and `+`, or work on `text.chars()`.",
  ],
  constant: ["A constant can't change", "Copy it into a `var`, and change that."],
  value: [
    "Only a `var`, or a part of one, can change",
    "Put the value in a `var` first. To change an item in place, reach it by index: `m[key].push(x)`.",
  ],
} as const;

export const notAPlace = (span: Span, what: keyof typeof NOT_PLACES, by?: string) =>
  error("type/immutable", span, `${NOT_PLACES[what][0]}${by ? `, and \`${by}\` changes what it is called on` : ""}.`, {
    suggestion: NOT_PLACES[what][1],
  });

/** `name` is free to hold the new value of `place`. */
export function severalTargets(text: string, statement: Span, target: Span, parts: { place: string; name: string }[]) {
  const indentation = indentationAt(text, statement.start);
  const before = text.slice(0, statement.start);
  const separator = before.endsWith(`\n${indentation}`) ? `\n${indentation}` : "; ";
  const [open, close] = before.trimEnd().endsWith("=>") ? ["{ ", " }"] : ["", ""];
  const binding = `let (${parts.map(({ name }) => name).join(", ")})`;
  const stores = parts.filter(({ place }) => place !== "_").map(({ place, name }) => `${separator}${place} = ${name}`);
  return error("syntax/foreign", target, "An assignment has one target, not a tuple of them.", {
    suggestion: `Take the value apart with \`${binding} = ...\`, then assign each part.`,
    edits: [...replace(target, open + binding), ...insert(statement.end, stores.join("") + close)],
  });
}

export const mutatingValue = (span: Span, name: string) =>
  error("type/immutable", span, `\`${name}\` changes a variable, so it can't be used as a value.`, {
    suggestion: `Call it on a \`var\`: \`xs.${name}(...)\`.`,
  });

export const undeclaredVariable = ({ text, span }: Name, meant?: string) =>
  error("type/unknown-name", span, `I can't find a variable called \`${text}\` to assign to.`, {
    suggestion: meant
      ? `Did you mean \`${meant}\`?`
      : `Declare it: \`var ${text} = ...\`, or with \`let\` if it never changes.`,
    edits: replace(span, meant ?? `var ${text}`),
  });

export function misplacedJump(span: Span, keyword: string, barrier?: keyof typeof BARRIERS) {
  const message = barrier
    ? `\`${keyword}\` can't leave ${BARRIERS[barrier]}.`
    : `\`${keyword}\` must stand in the body of a loop.`;
  const advice = {
    lambda: "Use a `for` loop instead of the lambda, or `return` from the lambda.",
    arm: "An arm's value is what the operation returns. To leave the `handle`, throw an error.",
  };
  const other = barrier ? "Make the value the last expression instead." : "To leave the function, write `return`.";
  return error("type/misplaced", span, message, {
    suggestion: barrier === "lambda" || barrier === "arm" ? advice[barrier] : other,
  });
}

export const intVariable = (span: Span, name: string, start: Span, digits: string) =>
  error("type/mismatch", span, `This is \`Float\`, but \`${name}\` is \`Int\`.`, {
    labels: label(start, "it starts as an Int here"),
    suggestion: `Start it as a Float: \`${digits}.0\`.`,
    edits: replace(start, `${digits}.0`),
  });
