import type { Span } from "../diagnostic.ts";
import { error, label, listed, replace, warning } from "./phrases.ts";

/** A function's `cost` clause. */
export interface Clause {
  name: string;
  span: Span;
  /** The source that the spans point into. */
  text: string;
}

export interface Inferred {
  text: string;
  /** The nearest bound above it that a clause can say. */
  written?: string;
}

const boundOf = ({ span, text }: Clause): string =>
  text
    .slice(span.start, span.end)
    .replace(/^cost\s*(<=|≤)\s*/, "")
    .replace(/\s+/g, " ");

const inSteps = (bound: string): string => (bound === "1" ? "1 step" : `${bound} steps`);
const declaring = ({ span }: Clause, bound: string | undefined) =>
  bound ? replace(span, `cost <= ${bound}`) : undefined;

/** Of a loop, only its first line. */
function headOf({ text }: Clause, span: Span | undefined): Span | undefined {
  if (!span || !/^(for|while)\b/.test(text.slice(span.start, span.end))) return span;
  const head = /^[^{\n]*[^{\s]/.exec(text.slice(span.start, span.end))?.[0] ?? "";
  return { start: span.start, end: span.start + head.length };
}

export function exceeded(clause: Clause, { text, written }: Inferred, at: Span | undefined) {
  const same = written && written !== text && text.startsWith("O") ? `, which is within ${written}` : "";
  return error(
    "cost/exceeded",
    clause.span,
    `\`${clause.name}\` may take ${inSteps(text)}${same}. Its bound is ${boundOf(clause)}.`,
    {
      labels: label(headOf(clause, at), "most of the steps come from here"),
      notes: written ? [] : ["A bound can name only Int parameters, `xs.len()` of a parameter, and `n`."],
      suggestion: written
        ? `Do less work there, or if that cost is meant, declare \`cost <= ${written}\`.`
        : "Do less work there, or limit what it grows with by a `requires`, or make that a parameter.",
      edits: declaring(clause, written),
    },
  );
}

const OBSTACLES = {
  loop: {
    what: "nothing was found that limits the rounds of this loop",
    fix: "Use a `for`, or test a counter that every round moves toward its limit. A `requires` or an `invariant` can say what else it takes, such as `step > 0`.",
  },
  recursion: {
    what: "nothing was found that gets smaller, down to a limit, in this recursive call",
    fix: "Call it on a part of a parameter, or on an Int that moves toward a base case. For a base case `n == 0`, write `n <= 0` or add `requires n >= 0`.",
  },
  size: {
    what: "the steps depend on the size of a value from here, which isn't known",
    fix: "Limit it, with `take`, `min` or an `assert`, or with an `ensures` on the function that gives it.",
  },
  call: {
    what: "this call has no known bound",
    fix: "Give the function that it calls a `cost` clause, which callers then go by.",
  },
  complex: {
    what: "it has too many paths to follow",
    fix: "Move parts of it into functions of their own.",
  },
};

const undecided = (clause: Clause): string => `Whether \`${clause.name}\` keeps to ${boundOf(clause)} can't be decided`;

export function noBound(clause: Clause, { kind, span }: { kind: keyof typeof OBSTACLES | "hole"; span?: Span }) {
  const { what, fix } = OBSTACLES[span && kind !== "hole" ? kind : "complex"];
  const place = headOf(clause, span);
  return warning(
    "cost/unknown",
    clause.span,
    `${undecided(clause)}: ${what.replace(/\bthis\b/, "a").replace(" from here", "")}.`,
    {
      labels: label(place, what),
      suggestion: `${fix} If it has no bound, remove the clause and mark the function \`@unbounded\`.`,
    },
  );
}

export const noConstant = (clause: Clause, at: Span | undefined) =>
  warning("cost/unknown", clause.span, `${undecided(clause)}: it calls a function of which only an order is known.`, {
    labels: label(at, "this takes a constant number of steps, but which isn't known"),
    suggestion: "Declare `cost <= O(1)`, or give that function a number of steps as its bound.",
    edits: declaring(clause, "O(1)"),
  });

export const byElements = (clause: Clause, { text, written }: Inferred, sizes: string[], at: Span | undefined) =>
  warning(
    "cost/unknown",
    clause.span,
    `${undecided(clause)}: it may take ${text} steps, so it does if ${listed(sizes)} ${sizes.length === 1 ? "is" : "are"} small.`,
    {
      labels: label(headOf(clause, at), "the steps here depend on the size of the elements"),
      notes: [
        "Comparing or joining strings and lists takes a step for each of their elements, and an Int's text one for each digit.",
      ],
      suggestion: written
        ? `Declare \`cost <= ${written}\`, which holds for elements of any size.`
        : "Keep it if they are small, or work on something of a fixed size there.",
      edits: declaring(clause, written),
    },
  );

export const incomparable = (clause: Clause, { text, written }: Inferred) =>
  warning(
    "cost/unknown",
    clause.span,
    `${undecided(clause)}: it may take ${text} steps, and the two can't be compared.`,
    {
      suggestion: "Write the bound with a number as the base or the exponent of each `^`, and no `log` inside a `log`.",
      edits: declaring(clause, written),
    },
  );

export const unboundedCall = (
  clause: Clause,
  { span, callee, source }: { span: Span; callee: string; source: string },
) =>
  error(
    "cost/unbounded-call",
    span,
    `\`${clause.name}\` has a bound, so it can't call \`${callee}\`, which ${callee === source ? "is `@unbounded`" : `reaches the \`@unbounded\` function \`${source}\``}.`,
    {
      labels: label(clause.span, "the bound"),
      suggestion: `Remove the \`cost\` clause, or give \`${source}\` a bound in place of \`@unbounded\`, such as by a limit on its rounds.`,
    },
  );

export const boundAndUnbounded = (clause: Clause) =>
  warning(
    "cost/unknown",
    clause.span,
    `\`${clause.name}\` is marked \`@unbounded\`, so this bound isn't checked and no caller can rely on it.`,
    {
      suggestion: "Remove either the `cost` clause or `@unbounded`.",
      edits: replace(clause.span, ""),
    },
  );
