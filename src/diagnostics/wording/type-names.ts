// Names that aren't there, or aren't what their place needs.
import type { Name } from "../../syntax/ast.ts";
import type { Span } from "../diagnostic.ts";
import { counted, error, listed, replace, withArticle } from "./phrases.ts";

/** `meant` is known to fit there; `similar` only looks like the name. */
function didYouMean({ span }: Name, otherwise: string, meant?: string, similar = meant) {
  return {
    suggestion: similar ? `Did you mean \`${meant ?? similar}\`?` : otherwise,
    edits: meant ? replace(span, meant) : undefined,
  };
}

export const unknownName = (name: Name, what: string, meant?: string, similar?: string) =>
  error(
    "type/unknown-name",
    name.span,
    `I can't find ${withArticle(what)} called \`${name.text}\`.`,
    didYouMean(name, "Declare it, or import it from its module.", meant, similar),
  );

const VALUE_NOTES = new Map([
  ["result", "`result` is the function's value only in an `ensures`."],
  ["loop_index", "`loop_index` is known only in the invariants of a `for`."],
  ["self", "There are no methods: `x.f()` calls `f(x)`. In a struct's invariant, name the fields bare."],
  ["this", "There are no methods: `x.f()` calls `f(x)`. In a struct's invariant, name the fields bare."],
  ["_", "`_` stands only in a pattern. For an expression that isn't written yet, use a hole: `?name`."],
]);

/** `closed` is the place, where it is one that sees no variables. */
export function unknownValue(name: Name, meant?: string, similar?: string, closed?: string) {
  const note =
    VALUE_NOTES.get(name.text) ??
    (closed && `The expression of ${withArticle(closed)} is closed: it sees no parameters or fields.`);
  return error("type/unknown-name", name.span, `I can't find \`${name.text}\` here.`, {
    notes: note ? [note] : [],
    ...didYouMean(
      name,
      /^\p{Lu}/u.test(name.text)
        ? "Declare it, or import it from its module."
        : `Declare it before this point, as in \`let ${name.text} = ...\`, or import it.`,
      meant,
      similar,
    ),
  });
}

export const unknownType = (name: Name, meant?: string) =>
  error(
    "type/unknown-name",
    name.span,
    `I can't find a type called \`${name.text}\`.`,
    didYouMean(
      name,
      name.text.length === 1
        ? `Declare the type parameter after the name: \`fn f[${name.text}](...)\`.`
        : "Declare it with `struct`, `enum` or `type`, or import it.",
      meant,
    ),
  );

export const unknownError = (name: Name, meant?: string) =>
  error(
    "type/unknown-name",
    name.span,
    `I can't find an error called \`${name.text}\`.`,
    didYouMean(name, `Declare it: \`error ${name.text}\`. To catch every error, write \`catch e { ... }\`.`, meant),
  );

export const unknownEffect = (name: Name, known: string[], meant?: string) =>
  error("type/unknown-name", name.span, `I can't find an effect called \`${name.text}\`.`, {
    notes: [`The effects are ${listed(known, "and", 24)}.`],
    ...didYouMean(name, `Use one of those, or declare it: \`effect ${name.text} { fn ... }\`.`, meant),
  });

export const unknownMember = (name: Name, owner: string, members: string[], meant?: string) =>
  error(
    "type/unknown-name",
    name.span,
    `\`${owner}\` has nothing called \`${name.text}\`.`,
    didYouMean(name, members.length > 0 ? `It has ${listed(members)}.` : "It has nothing public.", meant),
  );

export const unknownMethod = (name: Name, type: string, known: string[], meant?: string, similar?: string) =>
  error("type/unknown-name", name.span, `I can't find a function called \`${name.text}\` for \`${type}\`.`, {
    notes: known.length > 0 && !meant ? [`These take it: ${known.slice(0, 64).join(", ")}.`] : [],
    ...didYouMean(
      name,
      `\`x.${name.text}()\` calls \`${name.text}(x)\`: declare \`fn ${name.text}(x: ${type})\`.`,
      meant,
      similar,
    ),
  });

export const localAsMethod = ({ text, span }: Name) =>
  error("type/unknown-name", span, `\`${text}\` is a variable, and \`x.${text}()\` never means one.`, {
    suggestion: `Write \`${text}(x)\` or \`x |> ${text}\`.`,
  });

export function unknownField(name: Name, type: string, fields: string[], meant?: string, isShorthand = false) {
  const advice = didYouMean(
    name,
    fields.length > 0
      ? `Its fields are ${listed(fields)}.`
      : "It has no fields. An enum is taken apart with `match`, and a map's value is read with `m[key]`.",
    meant,
  );
  return error("type/unknown-field", name.span, `\`${type}\` has no field \`${name.text}\`.`, {
    ...advice,
    notes: meant && fields.length > 1 ? [`Its fields are ${listed(fields)}.`] : [],
    edits: meant && isShorthand ? replace(name.span, `${meant}: ${name.text}`) : advice.edits,
  });
}

export const fieldOfCaught = ({ text, span }: Name, errors: string[]) =>
  error(
    "type/unknown-field",
    span,
    `An error caught without a type has no field \`${text}\`: it can only be printed or thrown again.`,
    {
      suggestion: `Name its type, as in \`catch e: ${errors[0] ?? "ParseError"} { ... }\`, or print it: \`"\${e}"\`.`,
    },
  );

const KINDS = new Map([["alias", "type"]]);

const USES = new Map([
  [
    "struct value",
    (name: string) =>
      `Build one: \`${name} { ... }\`. A function for it is called by its own name, without \`${name}.\` in front.`,
  ],
  ["enum value", (name: string) => `Use one of its variants: \`${name}.Variant\`.`],
  ["enum struct", (name: string) => `Use one of its variants: \`${name}.Variant\`.`],
  ["module value", (name: string) => `Use something in it: \`${name}.name\`.`],
  ["effect value", (name: string) => `Call one of its operations: \`${name}.operation(...)\`.`],
  ["effect type", (name: string) => `An effect is listed in a signature: \`uses [${name}]\`.`],
  ["variant struct", (name: string) => `A variant's fields stand in parentheses: \`${name}(...)\`.`],
]);

export const wrongKind = (span: Span, name: string, kind: string, wanted: string) =>
  error(
    "type/unknown-name",
    span,
    `\`${name}\` is ${withArticle(KINDS.get(kind) ?? kind)}, not ${withArticle(wanted)}.`,
    {
      suggestion: USES.get(`${kind} ${wanted}`)?.(name) ?? `Write ${withArticle(wanted)} here.`,
    },
  );

export const variantAsType = ({ text, span }: Name, owner: string) =>
  error("type/unknown-name", span, `\`${text}\` is a variant, not a type.`, {
    suggestion: `Its type is \`${owner}\`.`,
  });

export const notAnError = (span: Span, name: string) =>
  error("type/mismatch", span, `\`${name}\` isn't an error.`, {
    suggestion: `Only what is declared with \`error\`, as in \`error ${name} { ... }\`, can be thrown and caught.`,
  });

export const typeArity = (span: Span, name: string, wanted: number, given: number) =>
  error(
    "type/arity",
    span,
    `\`${name}\` takes ${counted(wanted, "type argument")}, but has ${given === 0 ? "none" : given} here.`,
    {
      suggestion:
        wanted === 0
          ? `Write \`${name}\`.`
          : `Write \`${name}[${["String", "Int", "Bool"].slice(0, wanted).join(", ")}]\`, with the types that you need.`,
      edits: wanted === 0 ? replace(span, name) : undefined,
    },
  );

export const ambiguousVariant = ({ text, span }: Name, owners: string[]) =>
  error("type/ambiguous", span, `${listed(owners)} each have a variant \`${text}\`.`, {
    suggestion: `Say which: ${listed(
      owners.map((owner) => `${owner}.${text}`),
      "or",
    )}.`,
  });

export const alsoHere = (span: Span) => ({ span, message: "also here" });
