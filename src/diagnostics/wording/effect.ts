import type { Expr, FunctionDeclaration, Name, PathList } from "../../syntax/ast.ts";
import type { Span, SpanEdit } from "../diagnostic.ts";
import { addArms, addImport, counted, error, insert, label, listed, quote, replace } from "./phrases.ts";

/** All that a signature lacks, with the ids of what must be imported to name it. */
interface Repair {
  declaration: FunctionDeclaration;
  text: string;
  names: string[];
  imports: string[];
}

function extend(list: PathList | undefined, names: string[], create: (items: string) => SpanEdit[]): SpanEdit[] {
  const items = names.join(", ");
  if (!list) return create(items);
  const last = list.items.at(-1);
  return last ? insert(last.span.end, `, ${items}`) : insert(list.span.end - 1, items);
}

function importsFor({ imports }: Repair): SpanEdit[] {
  const edits = imports.flatMap((id) => addImport(id.slice(0, id.lastIndexOf(".")), id.slice(id.lastIndexOf(".") + 1)));
  return edits[0] ? [{ ...edits[0], text: edits.map(({ text }) => text).join("") }] : [];
}

export function undeclaredEffect(span: Span, culprit: string, effects: string[], repair: Repair) {
  const { name, effects: list, signature } = repair.declaration;
  const state = list ? "doesn't list that in its `uses`" : "has no `uses`, so it must be pure";
  return error("effect/undeclared", span, `${quote(culprit)} uses ${listed(effects)}, but \`${name.text}\` ${state}.`, {
    labels: label(list?.span ?? name.span, "the function's effects are declared in its signature"),
    suggestion: list
      ? `Add ${listed(repair.names)} to \`uses [...]\`.`
      : `Add \`uses [${repair.names.join(", ")}]\` to the signature.`,
    edits: [...importsFor(repair), ...extend(list, repair.names, (items) => insert(signature.end, ` uses [${items}]`))],
  });
}

export function undeclaredError(span: Span, culprit: string, errors: string[], repair: Repair, unmarked: boolean) {
  const { name, errors: list, effects, signature } = repair.declaration;
  const create = (items: string) =>
    effects ? insert(effects.span.start, `! [${items}] `) : insert(signature.end, ` ! [${items}]`);
  const declare = list
    ? `Add ${listed(repair.names)} to \`! [...]\``
    : `Add \`! [${repair.names.join(", ")}]\` to the signature`;
  const who = culprit ? `${quote(culprit)} can throw` : "This throws";
  return error(
    "effect/undeclared-error",
    span,
    `${who} ${listed(errors, "or")}, which \`${name.text}\` neither lists nor catches.`,
    {
      labels: label(list?.span ?? name.span, "the function's errors are declared in its signature"),
      suggestion: `${declare}${unmarked ? " and mark the call with `?`" : ""}, or catch it: \`try { ... } catch e: ${errors[0]} { ... }\`.`,
      edits: [...importsFor(repair), ...extend(list, repair.names, create), ...(unmarked ? insert(span.end, "?") : [])],
    },
  );
}

export const unmarked = (span: Span, culprit: string, errors: string[]) =>
  error(
    "effect/unmarked-call",
    span,
    `${quote(culprit)} can throw ${listed(errors, "or")}, so the call needs a \`?\`.`,
    {
      suggestion: "Write `?` after the call to pass the error on, or put the call in a `try` that catches it.",
      edits: insert(span.end, "?"),
    },
  );

const PURE_PLACES = {
  contract: [
    "effect/impure-contract",
    "a contract",
    "Do it in the body, and state the contract about the value that it gives.",
  ],
  example: [
    "effect/impure-contract",
    "an example",
    "Stand in for the effect with `handle { ... } with { ... }`, or write a `test`.",
  ],
  constant: ["effect/impure-constant", "a constant", "Make it a function, whose signature can say so."],
  default: ["effect/impure-constant", "a default", "Use a plain value such as `none`, and do the rest in the body."],
} as const;

export function impure(
  span: Span,
  place: keyof typeof PURE_PLACES,
  culprit: string,
  effects: string[],
  errors: string[],
) {
  const [code, noun, suggestion] = PURE_PLACES[place];
  const does =
    effects.length > 0
      ? `uses ${listed(effects)}, but ${noun} must be pure`
      : `can throw ${listed(errors, "or")}, but ${noun} can't throw`;
  return error(code, span, `${culprit ? quote(culprit) : "This"} ${does}.`, { suggestion });
}

export const changeInContract = (span: Span, name: string) =>
  error("effect/impure-contract", span, `A contract can't change \`${name}\`.`, {
    suggestion: "Make the change before the contract, and state the contract about its result.",
  });

export const notAnOperation = (span: Span, name: string, effect?: string) =>
  error("effect/bad-handler", span, `\`${name}\` isn't an operation of an effect, so it can't have an arm.`, {
    suggestion: effect
      ? `Write \`${effect}.${name}\`.`
      : "Name the effect and its operation, as in `Log.write(line) => ...`.",
    edits: effect ? insert(span.start, `${effect}.`) : undefined,
  });

export const armArity = (span: Span, head: Span, signature: string, wanted: number, given: string[]) =>
  error("type/arity", span, `The operation has ${counted(wanted, "parameter")}, but this arm names ${given.length}.`, {
    notes: [`Its signature is \`${signature}\`.`],
    suggestion: "Name each parameter, with `_` for those that the arm doesn't use.",
    edits:
      given.length < wanted && head.end >= head.start
        ? replace(head, `(${Array.from({ length: wanted }, (_, index) => given[index] ?? "_").join(", ")}) `)
        : undefined,
  });

export const missingArms = (
  text: string,
  node: Expr & { kind: "handle" },
  added: { pattern: string; hole: string }[],
) =>
  error(
    "type/not-exhaustive",
    { start: node.span.start, end: node.span.start + "handle".length },
    `This \`handle\` has no arm for ${listed(added.map(({ pattern }) => pattern))}.`,
    {
      suggestion: "Add an arm for each operation of the effect.",
      edits: addArms(text, node, added),
    },
  );

export const nothingToPerform = (keyword: Span) =>
  error("effect/bad-handler", keyword, "`perform` stands before a call of an effect's operation, and this is none.", {
    suggestion: "Remove `perform`.",
    edits: replace(keyword, ""),
  });

export const taskUsesAssigningArm = (span: Span, arm: Name, variable: string) =>
  error("effect/bad-task", span, `A task here can use the arm \`${arm.text}\`, which assigns to \`${variable}\`.`, {
    labels: label(arm.span, `this arm changes \`${variable}\``),
    notes: ["Tasks run at once, so the order of the changes would be open."],
    suggestion: "Put the `handle` inside the task, and let the task return what it has gathered.",
  });

export const taskOutlivesHandle = (span: Span, effect: string) =>
  error("effect/bad-task", span, `This task can outlive the \`handle\` that answers its \`${effect}\`.`, {
    suggestion:
      "Put the `handle` around the `parallel_scope`, or inside the task: `spawn handle { ... } with { ... }`.",
  });

export const spawnOutsideScope = (span: Span, isInLambda: boolean) =>
  error(
    "effect/bad-task",
    span,
    `\`spawn\` must stand in a \`parallel_scope\`${isInLambda ? ", with no lambda in between" : ""}.`,
    {
      suggestion: isInLambda
        ? "Use a loop in the scope: `for x in xs { tasks.push(spawn f(x)) }`."
        : "Write `parallel_scope { let task = spawn f(); await task }`.",
    },
  );

export const taskEscapes = (span: Span) =>
  error("effect/bad-task", span, "A task can't leave its `parallel_scope`.", {
    suggestion: "`await` it inside the scope, and hand out its result.",
  });

export const notATask = (keyword: Span, type: string) =>
  error("type/mismatch", keyword, `\`await\` takes a task made by \`spawn\`, but this is \`${type}\`.`, {
    suggestion: "Remove `await`: an ordinary call already waits for its result.",
    edits: replace(keyword, ""),
  });
