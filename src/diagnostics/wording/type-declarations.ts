import type { FunctionDeclaration, Name } from "../../syntax/ast.ts";
import type { Span } from "../diagnostic.ts";
import { error, label, listed, replace } from "./phrases.ts";

export const duplicate = ({ text, span }: Name, what: string, earlier: Span, renamed?: string) =>
  error("type/duplicate", span, `The ${what} \`${text}\` appears twice.`, {
    labels: label(earlier, "it first appears here"),
    suggestion: renamed ? `Give each its own name, such as \`${renamed}\`.` : "Remove or rename one of them.",
    edits: renamed ? replace(span, renamed) : undefined,
  });

export const declaredTwice = ({ text, span }: Name) =>
  error("type/duplicate", span, `This module already has something called \`${text}\`.`, {
    notes: ["A module's functions can't be overloaded, and an import can't take a name that is in use."],
    suggestion: "Remove or rename one of them. An import is renamed with `as`.",
  });

export function resultParameter(
  span: Span,
  text: string,
  { name }: FunctionDeclaration,
  uses: { span: Span; isShorthand: boolean }[],
) {
  const free =
    ["value", "outcome", "given", "prior_result"].find((each) => !new RegExp(`\\b${each}\\b`).test(text)) ?? "result_";
  return error(
    "type/reserved-name",
    span,
    `A parameter can't be called \`result\`: in an \`ensures\`, that is what \`${name.text}\` returns.`,
    {
      suggestion: `Rename it, to \`${free}\` for example.`,
      edits: [{ span, isShorthand: false }, ...uses].flatMap((use) =>
        replace(use.span, use.isShorthand ? `result: ${free}` : free),
      ),
    },
  );
}

export const unknownAttribute = ({ text, span }: Name, allowed: string[], meant?: string) =>
  error("type/misplaced", span, `This declaration can't have the attribute \`@${text}\`.`, {
    suggestion: meant
      ? `Did you mean \`@${meant}\`?`
      : `Remove it.${
          allowed.length > 0
            ? ` A function can be ${listed(
                allowed.map((name) => `@${name}`),
                "or",
              )}.`
            : ""
        }`,
  });

export const misplacedClause = (span: Span, keyword: string, owner: string, allowed: string[]) =>
  error("type/misplaced", span, `\`${keyword}\` isn't a clause of ${owner}.`, {
    suggestion: `There, write ${listed(allowed, "or")}.`,
  });

export const holeInDefault = (span: Span) =>
  error("type/misplaced", span, "A default can't have a hole.", {
    suggestion: "Put the hole in a function, and call that in the default.",
  });

export const genericError = (span: Span) =>
  error("type/misplaced", span, "An error can't have type parameters.", {
    suggestion: "Give its fields concrete types.",
  });

export const circular = (span: Span, name: string, what: "alias" | "constant" | "default") =>
  error(
    "type/recursive",
    span,
    `The ${what} ${what === "default" ? "of " : ""}\`${name}\` is defined in terms of itself.`,
    {
      suggestion:
        what === "alias"
          ? "An alias is only another name. For a recursive type, declare an `enum` or a `struct`."
          : "Give it a value that doesn't need it, directly or through a function.",
    },
  );

export const selfApplication = (span: Span, name: string) =>
  error("type/recursive", span, `\`${name}\` can't occur in the parameters of a function that it holds.`, {
    notes: ["Such a function could be given itself, and loop with no recursion that a proof could see."],
    suggestion: "Let the function take only the data that it needs, or replace it with an enum of the cases.",
  });

export const selfPerforming = (span: Span, effect: string) =>
  error(
    "type/recursive",
    span,
    `An operation of \`${effect}\` can't take or give a function that uses \`${effect}\`.`,
    {
      notes: ["An arm could then loop with no recursion that a proof could see."],
      suggestion: "Pass data instead of the function.",
    },
  );

export const badCostTerm = (span: Span, name: string, type: string, meant?: string) =>
  error(
    "type/mismatch",
    span,
    `A cost bound counts an Int parameter or a collection's \`.len()\`, but \`${name}\` is \`${type}\`.`,
    {
      suggestion: meant
        ? `Write \`${meant}\`.`
        : "Write `n` for the total size of the parameters, where none of them has that name.",
      edits: meant ? replace(span, meant) : undefined,
    },
  );

export const missingResultType = (span: Span, name: string, type: string, at: number) =>
  error("type/mismatch", span, `\`${name}\` has no \`->\`, so it returns nothing, but its body gives \`${type}\`.`, {
    suggestion: `Add \`-> ${type}\` to its signature.`,
    edits: /\b_\b|\{\}/.test(type) ? undefined : replace({ start: at, end: at }, ` -> ${type}`),
  });

export const tooDeep = (span: Span) =>
  error("syntax/too-deep", span, "An expression here is too long a chain for me to check.", {
    suggestion: "Split it up with `let`.",
  });
