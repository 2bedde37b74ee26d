// Reads one function's body from unknown parameters, and sums up what it returns.
import type { FunctionDefinition, Program } from "../tree/program.ts";
import { bindTypes, type Id, substitute, type Type } from "../tree/types.ts";
import { greatest, NOTHING } from "./algebra/bound.ts";
import { maximum, upperForms } from "./algebra/facts.ts";
import { directionOf, distinct, formOf, isSame, mentions, minus, scale, shift } from "./algebra/linear.ts";
import { olderThan, Projection } from "./algebra/project.ts";
import type { Atom, Bound, Linear, Sign } from "./algebra/terms.ts";
import { type Callees, Context, type Outcomes, type ResultSummary, rootFrame } from "./flow/context.ts";
import { assume, assumeInvariants, bindAll, notePromises } from "./flow/contracts.ts";
import { evaluate } from "./flow/evaluate.ts";
import { isCounter } from "./flow/measures.ts";
import { fewer, type Outcome, type Path } from "./flow/paths.ts";
import { anyValue, atomFor, measure, type Value } from "./flow/values.ts";

export interface Setting {
  program: Program;
  callees: Callees;
  /** The functions that call each other with this one. Empty where it isn't recursive. */
  group: ReadonlySet<Id>;
  typeArgs: Type[];
}

export function parametersOf(
  { program, typeArgs }: Setting,
  { params, typeParams, nameSpan }: FunctionDefinition,
): Value[] {
  const types = bindTypes(typeParams, typeArgs);
  return params.map(({ type }) => anyValue(program, substitute(type, types), { kind: "size", span: nameSpan }));
}

/** The start of a call, knowing the function's `requires`. */
export function enter(setting: Setting, definition: FunctionDefinition, params: Value[]): [Context, Path] {
  const frame = rootFrame(definition, bindTypes(definition.typeParams, setting.typeArgs));
  const cx = new Context(setting.program, setting.callees, setting.group, frame, evaluate);
  let path: Path = { vars: bindAll(definition.params, params), facts: undefined, cost: NOTHING, calls: [] };
  for (const [index, { type }] of definition.params.entries())
    path = assumeInvariants(cx, path, params[index] as Value, type);
  notePromises(cx, path, definition.requires);
  return [cx, assume(cx, path, definition.requires)];
}

/** `ends` are all its paths, and `returns` those that give a value. */
export function readBody(cx: Context, start: Path): { ends: Path[]; returns: Outcomes } {
  const { body } = cx.frame.definition;
  const [outcomes, exits] = cx.collect(() => (body ? cx.evaluate(body, start) : []));
  const returned = exits.flatMap(({ kind, path, value }): Outcome[] => (kind === "return" ? [[path, value]] : []));
  return {
    ends: [...outcomes.map(([path]) => path), ...exits.map(({ path }) => path)],
    returns: [...outcomes, ...returned],
  };
}

const MOST_DIRECTIONS = 4;

/** What holds of the result on every path, in the atoms before `horizon`. */
export function summariseResult(given: Outcomes, horizon: number): ResultSummary {
  const returns = fewer(given);
  const isInput = olderThan(horizon);
  const sizes = new Map<string, Linear>();
  const facts: Linear[] = [];
  const limits = new Map<Atom, Record<Sign, Bound>>();
  for (const key of new Set(returns.flatMap(([, value]) => [...value.sizes.keys()]))) {
    const cases = returns.map(([path, value]) => ({ facts: path.facts, form: measure(value, key) }));
    const { form: first } = cases[0] as (typeof cases)[number];
    if (!mentions(first, (atom) => !isInput(atom)) && cases.every(({ form }) => isSame(form, first))) {
      sizes.set(key, first);
      continue;
    }
    const atom = atomFor(key, { kind: "size" });
    sizes.set(key, formOf(atom));
    const limit = (sign: Sign) =>
      sign < 0 && atom.least >= 0
        ? NOTHING
        : greatest(...cases.map(({ facts, form }) => new Projection(facts, isInput).above(scale(form, sign))));
    limits.set(atom, { 1: limit(1), [-1]: limit(-1) });
    for (const sign of isCounter(key) ? [1, -1] : []) {
      const uppers = cases.flatMap(({ facts, form }) => upperForms(scale(form, sign), facts, isInput) ?? []);
      const whole = uppers.filter(({ divisor }) => divisor === 1).map(({ upper }) => ({ ...upper, constant: 0 }));
      for (const upper of [...distinct(whole, directionOf).slice(0, MOST_DIRECTIONS), { parts: [], constant: 0 }]) {
        const slack = Math.max(...cases.map(({ facts, form }) => maximum(facts, minus(scale(form, sign), upper))));
        if (Number.isFinite(slack)) facts.push(shift(minus(upper, scale(formOf(atom), sign)), slack));
      }
    }
  }
  return { value: { sizes }, facts, limits };
}
