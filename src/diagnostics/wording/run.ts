// What a run says when it faults, or can't start.
import type { Fault, FaultKind } from "../../interpret/outcome.ts";
import { badWords } from "../../runtime/command/words.ts";
import type { Location } from "../diagnostic.ts";

/** What decides the way out of a limit or a denial. */
export interface Circumstances {
  /** The limits that the call itself set below what it could have had. */
  lowered: { max_steps: boolean; timeout_ms: boolean };
  /** The entry's effects that the run wasn't granted, each with what it lacks. */
  withheld: { effect: string; allowed: boolean; granted: boolean }[];
}

interface Clause {
  text: string;
  /** The function or struct that it is written in. */
  owner: string;
}

function messageOf({ kind, observed }: Fault, clause: Clause | undefined): string {
  const broken = `\`${clause?.text}\` is false`;
  const values = observed.includes(" = ") ? ` with ${observed}` : "";
  switch (kind) {
    case "requires":
      return `This call breaks what \`${clause?.owner}\` requires: ${broken}${values}.`;
    case "ensures":
      return `\`${clause?.owner}\` breaks what it ensures: ${broken}${values}.`;
    case "invariant":
      return `An invariant of \`${clause?.owner}\` is broken: ${broken}${values}.`;
    case "assert":
      return clause ? `An assertion failed: ${broken}${values}.` : `An assertion failed: ${observed}.`;
    case "index":
      return `There is nothing at this index: ${observed}.`;
    case "division":
      return `Division by zero: ${observed}.`;
    case "unwrap":
      return `A value was expected here, but ${observed}.`;
    case "hole":
      return `The run reached a hole: ${observed}.`;
    case "denied":
      return `This operation is denied: ${observed}.`;
    default:
      return `The run was stopped: ${observed}.`;
  }
}

const raise = (key: string): string => `the project's owner can raise \`${key}\` under [limits] in mortise.toml`;

const SUGGESTIONS: Record<Exclude<FaultKind, "steps" | "timeout" | "denied">, string> = {
  requires: "Check the condition before the call, or pass arguments that meet it.",
  ensures: "Change the body so that the clause holds for these values; `verify` shows whether it then holds for all.",
  invariant: "Change the code so that the invariant holds for these values, or rule them out with a `requires`.",
  assert: "Handle this case before the assertion, or rule it out with a `requires`.",
  index: "Check it first, or use `.get(...)`, which gives none where there is nothing.",
  division: "Handle a zero divisor first, or rule it out with a `requires`.",
  unwrap: "Give a fallback with `??`, or handle none with `match` or `if let`.",
  hole: "`holes` says what fits there, and `fill` puts it in.",
  depth: `Make sure that the recursion ends. If it does, make it a loop or a tail call, or ${raise("max_depth")}.`,
  memory: `Look for a value that keeps growing. If the program needs that much, ${raise("memory_mb")}.`,
  output: `Print less, or ${raise("max_output_bytes")}.`,
};

const OUTSIDE = "leads outside the granted folders";

/** Why a run over MCP can't use a path. */
export const fileDenials = {
  outside: (folders: string[]) => `${OUTSIDE} (${folders.join(", ")})`,
  owned: "would change a file that only the project's owner may change",
  special: "would open a pipe, a socket or a device",
  linked: "would change a file that has other names too (hard links)",
};

function denial({ observed }: Fault, { withheld }: Circumstances): string {
  if (/^File\.\w+ of /.test(observed)) {
    const more =
      "Use a path inside them, or ask the project's owner to add the folder to `folders` under [grants] in mortise.toml.";
    return observed.includes(`" ${OUTSIDE} (`) ? more : "Use another path.";
  }
  const missing = withheld.find(({ effect }) => observed.includes(`the effect ${effect},`));
  if (!missing) return "Give the operation an arm: `handle { ... } with { Effect.operation(...) => ... }`.";
  const ways = [
    ...(missing.allowed ? [] : [`send \`allow: ["${missing.effect}"]\``]),
    ...(missing.granted
      ? []
      : [`ask the project's owner to add "${missing.effect}" to \`effects\` under [grants] in mortise.toml`]),
  ];
  return `To use it, ${ways.join(", and ")}. To test without it, stand in for it with \`handle { ... } with { ... }\`.`;
}

function suggestionOf(fault: Fault, circumstances: Circumstances): string {
  if (fault.kind === "denied") return denial(fault, circumstances);
  if (fault.kind !== "steps" && fault.kind !== "timeout") return SUGGESTIONS[fault.kind];
  const key = fault.kind === "steps" ? "max_steps" : "timeout_ms";
  const more = circumstances.lowered[key] ? `give a larger \`${key}\`` : raise(key);
  return `Look for a loop or recursion that doesn't end. If the program only needs longer, ${more}.`;
}

export const faultWording = (fault: Fault, clause: Clause | undefined, circumstances: Circumstances) => ({
  message: messageOf(fault, clause),
  suggestion: suggestionOf(fault, circumstances),
});

export const clauseLabel = "this is false";

export const clauseNote = ({ file, line }: Location): string => `The clause is at ${file}:${line}.`;

export function stoppedFromOutside(
  kind: "timeout" | "memory",
  limits: { timeout_ms: number; memory_mb: number },
): string {
  const count = (n: number) => n.toLocaleString("en-US");
  return kind === "timeout"
    ? `still running after ${count(limits.timeout_ms)} ms`
    : `more than ${count(limits.memory_mb)} MB in use`;
}

export const valueCutNote =
  "`value` is too large to send whole, so its end is left out. Ask for a part or a summary, such as `.len()` or `.take(100)`.";

const LISTED_NAMES = 30;

export const runRefusals = {
  busy: "Too many runs are waiting. Send this one again when some have ended.",
  cancelled: "The run was cancelled.",
  twoEntries: "Send either `expression`, or `function` with `args`, but not both.",
  argsWithExpression: "`args` goes with `function`. With `expression`, write the arguments in the expression.",
  loneSurrogate: "`stdin` has a lone surrogate, which isn't Unicode text. Send whole characters.",
  noFunction(name: string, names: string[], meant: string | undefined, isCommand: boolean): string {
    const listed = names.slice(0, LISTED_NAMES).join(", ") + (names.length > LISTED_NAMES ? ", …" : "");
    const hint = meant ? ` Did you mean \`${meant}\`?` : names.length > 0 ? ` The functions are: ${listed}.` : "";
    const way = isCommand
      ? "Name a function, and then its arguments."
      : "Send an `expression`, or a `function` with its `args`.";
    return `There is no function \`${name}\` to run.${hint} ${way}`;
  },
  ambiguous: (name: string, found: { id: string }[]): string =>
    `Several modules declare \`${name}\`. Name one of ${found.map(({ id }) => `\`${id}\``).join(", ")}, or send its file as \`path\`.`,
  generic: (name: string): string =>
    `\`${name}\` is generic, and JSON doesn't say what its types are. Send the call as an \`expression\`.`,
  wordsTooMany: ([word]: string[]): string =>
    `${JSON.stringify(word)} is one argument too many: --args and an expression bring their own.`,
  badWords,
  badArguments: (problem: string, signature: string): string =>
    `\`args\` doesn't fit: ${problem}. Send JSON text, an array or an object by parameter name, for \`${signature}\`.`,
};
