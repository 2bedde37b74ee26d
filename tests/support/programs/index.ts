// A seeded generator of well-typed programs, as source text.
//
// It writes top down from types: asked for an expression of a type, it picks one of the forms that can have that type
// and asks for the parts. Every loop and recursion ends, though a run may still pass a limit. Most indexes and divisions
// are guarded, so that runs go deep; `risk` says how many are not. Library calls come from the library's signatures.
import { Random } from "../../../src/inputs/random.ts";
import { INT, STRING, substitute } from "../../../src/tree/types.ts";
import { argumentsOf } from "./calls.ts";
import { closedScope, type Features, type Generator, type Signature, times } from "./context.ts";
import { expression } from "./expressions.ts";
import { headOf, type WrittenFunction, writeFunction } from "./functions.ts";
import { statements } from "./statements.ts";
import { DECLARATIONS, dataType, themeOf } from "./types.ts";

export type { Features };

export interface GeneratedProgram {
  seed: number;
  /** A whole module: the functions `f0`, `f1`, ..., and the entries. */
  source: string;
  /** Public functions without parameters, each of which makes one call. They may throw, fault, print and spawn. */
  entries: string[];
  /** The entries' calls, as closed expressions. */
  calls: string[];
}

/** These may differ in the last bit between targets. */
const INEXACT = /^@float\.(pow|exp|log|a?(sin|cos|tan)2?)$/;
/** Names that mean something in a target's language. */
const AWKWARD_NAMES =
  "constructor __proto__ class lambda this arguments undefined eval yield pass print_ é 变量 _tmp".split(" ");
const CALLS_EACH = 3;

const ALL: Features = {
  errors: true,
  effects: true,
  tasks: true,
  contracts: true,
  floats: true,
  risk: 0.03,
  depth: 2,
  functions: 4,
  library: (id) => !INEXACT.test(id),
};

export function generatorOf(seed: number, features: Partial<Features> = {}): Generator {
  const random = new Random(Math.imul(seed, 0x9e3779b1));
  const awkward = [...AWKWARD_NAMES];
  let names = 0;
  const g: Generator = {
    random,
    features: { ...ALL, ...features },
    functions: [],
    constants: [],
    theme: [],
    freshName: () => (random.chance(0.03) && awkward.splice(random.below(awkward.length), 1)[0]) || `v${names++}`,
    expression: (type, scope) => expression(g, type, scope),
    statements: (scope, count) => statements(g, scope, count),
  };
  if (random.chance(0.35)) g.theme = themeOf(g);
  return g;
}

export const textOf = ({ head, clauses, body }: WrittenFunction): string =>
  clauses.length > 0 ? `${[head, ...clauses].join("\n  ")}\n${body}` : `${head} ${body}`;

/** With the declarations that they use. */
export function moduleOf(parts: string[]): string {
  const used: string[] = [];
  for (const [name, text] of [...DECLARATIONS].toReversed()) {
    const names = [name, ...(text.includes(" enum ") ? text.match(/\b[A-Z]\w+(?=[,(])/g) : [])];
    const mention = new RegExp(`\\b(${names.join("|")})\\b`);
    if ([...parts, ...used].some((part) => mention.test(part))) used.unshift(text);
  }
  return `${[...used, ...parts].join("\n\n")}\n`;
}

export function generateProgram(seed: number, features: Partial<Features> = {}): GeneratedProgram {
  const g = generatorOf(seed, features);
  const parts: string[] = [];
  if (g.random.chance(0.4)) {
    const constant = { name: "SHARED", type: dataType(g, closedScope()) };
    parts.push(`const ${constant.name} = ${g.expression(constant.type, closedScope())}`);
    g.constants.push(constant);
  }
  while (g.functions.length < g.features.functions) {
    const written = writeFunction(g);
    parts.push(textOf(written));
    g.functions.push(written.signature);
  }
  const made = g.functions.flatMap((signature) => times(CALLS_EACH, (at) => entryOf(g, signature, at)));
  const source = moduleOf([...parts, ...made.map(({ text }) => text)]);
  return { seed, source, entries: made.map(({ name }) => name), calls: made.map(({ call }) => call) };
}

function entryOf(g: Generator, signature: Signature, at: number) {
  const bindings = new Map(
    signature.typeParams.map((name) => [name, g.random.pick([INT, STRING, dataType(g, closedScope(), 1)])]),
  );
  const plain = `${signature.name}(${argumentsOf(g, signature, bindings, closedScope()).join(", ")})${signature.errors.length > 0 ? "?" : ""}`;
  const asks = signature.effects.includes("Ask");
  const call = asks
    ? `handle { ${plain} } with { Ask.number(hint) => hint * 2 - 3, Ask.note(line) => println(line) }`
    : plain;
  const effects = [...new Set(signature.effects.map((effect) => (effect === "Ask" ? "Console" : effect)))];
  const name = `${signature.name}_case${at}`;
  const head = headOf({
    ...signature,
    name,
    typeParams: [],
    params: [],
    fallback: undefined,
    result: substitute(signature.result, bindings),
    effects,
  });
  return { name, call, text: `${head} {\n  ${call}\n}` };
}
