import type { Expr, Local, MatchArm, Pattern } from "../../tree/expr.ts";
import type { Type } from "../../tree/types.ts";
import { and, eq, FALSE, int, ite, le, or, sub, TRUE } from "../smt/logic.ts";
import type { Term } from "../smt/term.ts";
import type { Execution } from "./execution.ts";
import { real } from "./values.ts";

interface Match {
  fits: Term;
  bindings: Map<number, { local: Local; value: Term }>;
  /** The parts that it looked at. They are real values if it fits. */
  parts: { type: Type; value: Term }[];
}

function all(condition: Term, matches: Match[]): Match {
  return {
    fits: and(condition, ...matches.map(({ fits }) => fits)),
    bindings: new Map(matches.flatMap(({ bindings }) => [...bindings])),
    parts: matches.flatMap(({ parts }) => parts),
  };
}

function match(run: Execution, pattern: Pattern, type: Type, value: Term): Match {
  const inner = matchOutermost(run, pattern, type, value);
  return pattern.kind === "wildcard" ? inner : { ...inner, parts: [{ type, value }, ...inner.parts] };
}

function matchOutermost(run: Execution, pattern: Pattern, type: Type, value: Term): Match {
  const { theory } = run;
  const byShape = (name: string, patternOf: (field: string, position: number) => Pattern | undefined) => {
    const { fits, fields } = theory.sorts.shape(type, name);
    const inner = fields.map((field, position) =>
      match(run, patternOf(field.name, position) ?? { kind: "wildcard" }, field.type, field.of(value)),
    );
    return all(fits(value), inner);
  };
  switch (pattern.kind) {
    case "wildcard":
      return all(TRUE, []);
    case "bind":
      return { fits: TRUE, bindings: new Map([[pattern.local.id, { local: pattern.local, value }]]), parts: [] };
    case "equals":
      return all(theory.equal(type, value, run.evaluate(pattern.value)), []);
    case "variant":
      return byShape(pattern.variant, (_, position) => pattern.args[position]);
    case "fields":
      return byShape("", (name) => pattern.fields.find((field) => field.name === name)?.pattern);
    case "tuple":
      return byShape("", (_, position) => pattern.items[position]);
    case "none":
      return byShape("none", () => undefined);
    case "some":
      return byShape("some", () => pattern.inner);
    case "list":
      return matchList(run, pattern, type, value);
    case "or":
      return pattern.options.map((option) => match(run, option, type, value)).reduceRight(either);
  }
}

function either(later: Match, first: Match): Match {
  const bindings = [...first.bindings].map(([id, { local, value }]) => {
    return [id, { local, value: ite(first.fits, value, later.bindings.get(id)?.value ?? value) }] as const;
  });
  return { fits: or(first.fits, later.fits), bindings: new Map(bindings), parts: [] };
}

function matchList(run: Execution, { before, rest, after }: Pattern & { kind: "list" }, type: Type, xs: Term): Match {
  if (type.kind !== "list") throw new Error("a list pattern needs a list");
  const list = run.theory.sequence(type);
  const [length, named] = [list.length(xs), int(before.length + after.length)];
  const fromEnd = (count: number) => sub(length, int(count));
  return all(rest ? le(named, length) : eq(length, named), [
    ...before.map((item, index) => match(run, item, type.item, list.at(xs, int(index)))),
    ...(rest ? [match(run, rest, type, list.slice(xs, int(before.length), fromEnd(after.length)))] : []),
    ...after.map((item, index) => match(run, item, type.item, list.at(xs, fromEnd(after.length - index)))),
  ]);
}

function enter(run: Execution, { bindings, parts }: Match): void {
  for (const { type, value } of parts) real(run, type, value);
  for (const { local, value } of bindings.values()) run.set(local, real(run, run.typeOf(local), value));
}

/** For a pattern that is known to fit. */
export function bindPattern(run: Execution, pattern: Pattern, type: Type, value: Term): void {
  if (pattern.kind === "bind") run.set(pattern.local, value);
  else enter(run, match(run, pattern, type, value));
}

export function evaluateMatch(run: Execution, subject: Expr, arms: MatchArm[]): Term {
  const [type, value] = [run.typeOf(subject), run.evaluate(subject)];
  const from = (index: number): Term => {
    const arm = arms[index];
    if (!arm) return run.stop();
    const found = match(run, arm.pattern, type, value);
    const { guard } = arm;
    const passes = () => {
      enter(run, found);
      return guard ? run.evaluate(guard) : TRUE;
    };
    const body = () => {
      enter(run, found);
      return run.evaluate(arm.body);
    };
    // The checker has shown that some arm fits.
    if (index === arms.length - 1 && !guard) return body();
    return run.branch(guard ? run.branch(found.fits, passes, () => FALSE) : found.fits, body, () => from(index + 1));
  };
  return from(0);
}
