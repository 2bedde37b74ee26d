// Values whose types don't fit their places.
import type { Expr } from "../../syntax/ast.ts";
import type { Span } from "../diagnostic.ts";
import { error, label, listed, quote, replace, tight } from "./phrases.ts";

/** Why a place wants its type. */
export interface Reason {
  /** The subject of "... must be `Int`". */
  subject: string;
  label?: { span: Span | undefined; message: string };
  note?: string;
}

const because = (subject: string, span?: Span, message = ""): Reason => ({ subject, label: { span, message } });

export const reasons = {
  annotation: (span?: Span) => because("The value", span, "its type is declared here"),
  result: (span?: Span): Reason =>
    span
      ? because("The function's result", span, "the result's type is declared here")
      : {
          subject: "The function's result",
          note: "A function without `->` returns nothing. To return a value, declare its type.",
        },
  lambdaResult: () => because("The lambda's result"),
  argument: (callee: string, name: string, position: number, signature: string): Reason => ({
    subject: `${name ? `The argument \`${name}\`` : `Argument ${position + 1}`} of ${quote(callee)}`,
    note: `The signature is \`${signature}\`.`,
  }),
  field: (owner: string, name: string) => because(`The field \`${name}\` of \`${owner}\``),
  base: () => because("The value after `..`"),
  member: (name: string): Reason => ({ subject: "", note: `\`?.${name}\` gives none where there is no value.` }),
  index: (type: string) => because(`An index into \`${type}\``),
  condition: (what: string) => because(`The condition of ${what}`),
  range: () => because("The end of a range"),
  measure: () => because("A measure"),
  arm: (operation: string) => because(`The value of the arm, which \`${operation}\` returns,`),
  assignment: (span: Span, target: string, type: string) =>
    because(`What is assigned to ${quote(target)}`, span, `this is \`${type}\``),
  fallback: (span: Span, type: string) => because("The fallback after `??`", span, `this is \`${type}\``),
  operand: (operator: string, span: Span, type: string) =>
    because(`Each side of \`${operator}\``, span, `this is \`${type}\``),
  branch: (span: Span, type: string) => because("Every branch", span, `this branch is \`${type}\``),
  item: (noun: string, span: Span, type: string) => because(`Every ${noun}`, span, `this ${noun} is \`${type}\``),
};

const explain = (reason?: Reason) => ({
  labels: label(reason?.label?.span, reason?.label?.message ?? ""),
  notes: reason?.note ? [reason.note] : [],
});

interface Mismatch {
  span: Span;
  source: string;
  expected: string;
  actual: string;
  reason?: Reason;
}

function mismatch({ span, expected, actual, reason }: Mismatch, suggestion: string, repaired?: string) {
  return error(
    "type/mismatch",
    span,
    `${reason?.subject ?? "The value here"} must be \`${expected}\`, but this is \`${actual}\`.`,
    {
      ...explain(reason),
      suggestion,
      edits: repaired === undefined ? undefined : replace(span, repaired),
    },
  );
}

/** The advice, and where that is mechanical the new text, by `from to`. */
function conversion(source: string, from: string, to: string): [string, string?] | undefined {
  const value = tight(source);
  switch (`${from} ${to}`) {
    case "int float":
      return ["An Int never becomes a Float by itself: convert it with `.to_float()`.", `${value}.to_float()`];
    case "float int":
      return /^\d+\.0+$/.test(source)
        ? ["Write the number without its fraction.", source.replace(/\..*/, "")]
        : ["Convert it with `.to_int()`, which drops the fraction and gives `Int?`; call `.round()` first to round."];
    case "int string":
    case "float string":
    case "bool string":
      return ['Convert it with `.to_string()`, or put it in a string: `"${x}"`.', `${value}.to_string()`];
    case "string int":
    case "string float":
      return [`Read the number with \`.to_${to}()\`, which gives none for text that isn't one.`];
    case "int bool":
      return ["Only a Bool is true or false: compare the number.", `(${value} != 0)`];
    case "optional bool":
      return ["Only a Bool is true or false: compare it with `none`.", `(${value} != none)`];
    case "list bool":
    case "string bool":
    case "map bool":
    case "set bool":
      return ["Only a Bool is true or false: ask whether it is empty.", `!${value}.is_empty()`];
    case "int duration":
      return ["Give the number a unit, as in `5.seconds` or `250.ms`."];
    case "literal set":
      return ["Make a set of it with `.to_set()`.", `${value}.to_set()`];
    case "set list":
      return ["Make a list of it with `.to_list()`."];
    default:
      return undefined;
  }
}

export function convertible(wrong: Mismatch, from: string, to: string) {
  const isWrapped = wrong.expected.replaceAll("?", "") === wrong.actual.replaceAll("?", "");
  const general = isWrapped
    ? "A `T` becomes a `T?` only at the top of a type. Convert the parts, as in `xs.map(x => some(x))`."
    : `Give a value of type \`${wrong.expected}\`, or change what asks for it.`;
  const [suggestion, repaired] = conversion(wrong.source, from, to) ?? [general];
  return mismatch(wrong, suggestion, repaired);
}

export function itemForTest(wrong: Mismatch) {
  const name = ["x", "item", "each"].find((each) => !new RegExp(`\\b${each}\\b`).test(wrong.source));
  const test = `${name ?? "x"} => ${name ?? "x"} == ${tight(wrong.source)}`;
  const suggestion = `It takes a test, not an item: write ${quote(test)}. \`contains\` and \`index_of\` take an item.`;
  return mismatch(wrong, suggestion, name && test);
}

export const doesTooMuch = (wrong: Mismatch, extra: string[]) =>
  mismatch(
    wrong,
    `Its place doesn't allow ${listed(extra)}. Add that to the function type that is asked for, or give a function that does without.`,
  );

export const notCalled = (wrong: Mismatch) => mismatch(wrong, "Call the function.", `${tight(wrong.source)}()`);

export const missingElse = (wrong: Mismatch) =>
  mismatch(wrong, "An `if` without an `else` has no value. Add an `else` that gives one.");

export const missingValue = (wrong: Mismatch) =>
  mismatch(
    { ...wrong, span: { start: wrong.span.end - 1, end: wrong.span.end } },
    "A block's value is its last expression, and this block ends without one. End it with the value, or with a hole such as `?todo`.",
  );

export const changesInPlace = (wrong: Mismatch) =>
  mismatch(
    wrong,
    "This changes its variable and gives nothing. Make it a statement of its own and then use the variable, or use `append` or `with`, which give a new value.",
  );

export const noneNotAllowed = (wrong: Mismatch) =>
  mismatch(
    { ...wrong, actual: "none" },
    `Only an optional can be none. Make the type \`${wrong.expected}?\`, or give a value.`,
  );

export const lacksFields = (wrong: Mismatch, fields: string[]) =>
  mismatch(wrong, `Give a value that has ${listed(fields)}.`);

export const rigidParameter = (wrong: Mismatch, name: string) =>
  mismatch(
    wrong,
    `The caller chooses what \`${name}\` is, so it fits no other type. Use a concrete type in the signature, or pass a function that converts.`,
  );

export const maybeNone = (span: Span, source: string, type: string, isMechanical: boolean, reason?: Reason) =>
  error("type/maybe-none", span, `${quote(source)} is \`${type}\`, so it may be none, but a value is needed here.`, {
    ...explain(reason),
    suggestion:
      "Give a fallback with `??`, test it with `!= none` or `if let some(x) = ...`, or write `!` after it if it can't be none.",
    edits: isMechanical ? replace(span, `${tight(source)}!`) : undefined,
  });

export const markOnOptional = (mark: Span, source: string, type: string) =>
  error("type/maybe-none", mark, `\`?\` passes on an error, but ${quote(source)} throws none: it is \`${type}\`.`, {
    suggestion: "Write `?? return none` to pass none on, `?? fallback` for a fallback, or `!` if it can't be none.",
    edits: replace(mark, "!"),
  });

export const neverNone = (operand: Span, whole: Span, operator: string, type: string) =>
  error("type/mismatch", operand, `\`${operator}\` takes an optional, but this is \`${type}\`, which is never none.`, {
    notes:
      operator === "??"
        ? ["`xs[i]` and `m[k]` fault where there is nothing; `xs.get(i)` and `m.get(k)` give optionals."]
        : [],
    suggestion: `Remove the \`${operator}\`${operator === "??" ? " and its fallback" : ""}.`,
    edits: replace({ start: operand.end, end: whole.end }, ""),
  });

export const negatedOptional = (span: Span, source: string, type: string) =>
  error("type/mismatch", span, `\`!\` before a value takes a Bool, but this is \`${type}\`.`, {
    suggestion: "Compare it with `none`.",
    edits: replace(span, `(${source} == none)`),
  });

export const notNegatable = (span: Span, type: string) =>
  error("type/mismatch", span, `\`-\` takes a number or a Duration, but this is \`${type}\`.`, {
    suggestion: "To negate a Bool, write `!`.",
  });

interface Operand {
  span: Span;
  source: string;
  type: string;
  kind: string;
  /** It could be an item of the other operand. */
  isItem: boolean;
  /** The item of a list literal that has just one. */
  only?: string;
}

/** What `"ab" * n` and `[x] * n` are in Python. */
function repetition(repeated: Operand, count: Operand): string | undefined {
  if (count.kind !== "int") return undefined;
  const times = count.source.replace(/^\(([^()]*)\)$/, "$1");
  if (repeated.kind === "string") return `${tight(repeated.source)}.times(${times})`;
  return repeated.only ? `repeat(${repeated.only}, ${times})` : undefined;
}

function operandRepair(operator: string, own: Operand, other: Operand): [string, string?] | undefined {
  if (operator === "+" && own.isItem) return ["`+` joins two lists: put the item in brackets.", `[${own.source}]`];
  if (own.kind === "int" && other.kind === "float") return conversion(own.source, "int", "float");
  return operator === "+" && other.kind === "string" ? conversion(own.source, own.kind, "string") : undefined;
}

function operatorAdvice(operator: string, left: Operand, right: Operand): string {
  if (!"+-*/%".includes(operator)) return "Only values of one type can be compared: convert one side.";
  if (operator === "*" && left.kind === "string") return "To repeat text, write `text.times(n)`.";
  if (operator === "*" && left.kind === "list") return "To repeat an item, write `repeat(x, n)`.";
  if (left.kind === "set" || left.kind === "map") return "Use `union`, `difference`, `merge`, `with` or `without`.";
  if (left.kind === "parameter" || right.kind === "parameter")
    return "A type parameter may be any type, so it has no arithmetic. Use Int or Float.";
  return `\`${operator}\` takes two Ints or two Floats${operator === "+" ? ", two Strings or two lists of one type" : ""}.`;
}

export function operands(span: Span, operator: string, left: Operand, right: Operand) {
  const ofRight = operandRepair(operator, right, left);
  const whole = operator === "*" ? repetition(left, right) : undefined;
  const [suggestion, repaired] = ofRight ??
    operandRepair(operator, left, right) ?? [operatorAdvice(operator, left, right)];
  return error("type/mismatch", span, `\`${operator}\` can't take \`${left.type}\` and \`${right.type}\`.`, {
    labels: [left, right].flatMap((operand) => label(operand.span, `this is \`${operand.type}\``)),
    suggestion,
    edits: whole
      ? replace(span, whole)
      : repaired === undefined
        ? undefined
        : replace((ofRight ? right : left).span, repaired),
  });
}

export function sliceByIndex(text: string, { target, index, span }: Expr & { kind: "index" }) {
  const source = (node: Expr) => text.slice(node.span.start, node.span.end);
  const bounds =
    index.kind === "binary"
      ? `${source(index.left)}, ${source(index.right)}${index.operator === "..=" ? " + 1" : ""}`
      : "from, to";
  return error("syntax/foreign", index.span, "An index is one Int, not a range.", {
    suggestion: `Write \`.slice(${bounds})\`.`,
    edits: replace({ start: target.span.end, end: span.end }, `.slice(${bounds})`),
  });
}

export function notIndexable(
  text: string,
  { target, index, span }: Expr & { kind: "index" },
  type: string,
  kind: string,
) {
  const isItem = kind === "tuple" && index.kind === "int";
  const advice = {
    tuple: "A tuple's items are `.0`, `.1` and so on.",
    set: "Ask `set.contains(x)`, or make a list with `.to_list()`.",
  }[kind];
  return error(
    "type/mismatch",
    target.span,
    `Only a list, a String or a map can be indexed, but this is \`${type}\`.`,
    {
      suggestion: advice ?? "A field is read with a dot, and a function is called with parentheses.",
      edits: isItem
        ? replace({ start: target.span.end, end: span.end }, `.${text.slice(index.span.start, index.span.end)}`)
        : undefined,
    },
  );
}

export const notIterable = (span: Span, source: string, type: string, isCount: boolean) =>
  error(
    "type/mismatch",
    span,
    `After \`in\` comes a list, a range, a set, a map or a String, but this is \`${type}\`.`,
    {
      suggestion: isCount
        ? `To count up to it, write ${quote(`0..${source}`)}.`
        : "Give the collection that holds the items.",
      edits: isCount ? replace(span, `0..${tight(source)}`) : undefined,
    },
  );

export const notThrowable = (span: Span, type: string) =>
  error("type/mismatch", span, `Only an error can be thrown, but this is \`${type}\`.`, {
    suggestion: 'Declare one, as in `error Failed { message: String }`, and write `throw Failed { message: "..." }`.',
  });

export const ambiguous = (span: Span) =>
  error("type/ambiguous", span, "I can't tell the type of this, and what is done with it depends on its type.", {
    suggestion: "Write the type where the value comes from: `let xs: List[Int] = []`, or `(p: Point) => p.x`.",
  });

export const notComparable = (span: Span, type: string, isFunction: boolean, by?: string) =>
  error(
    "type/mismatch",
    span,
    `${by ? `\`${by}\` compares or keys on` : "This compares or keys on"} \`${type}\`, which ${isFunction ? "is" : "holds"} a function.`,
    {
      notes: ["Functions and tasks can't be compared, sorted or used as keys."],
      suggestion: "Compare something that stands for the function, such as a name or a variant.",
    },
  );
