// Compares a definition with its sealed self. What the trees settle is a breach; the rest becomes questions.
import type { Breach, Claim } from "../diagnostics/wording/seal.ts";
import { binary, block, unit } from "../tree/build.ts";
import type { Expr, Local } from "../tree/expr.ts";
import {
  type Definition,
  type FunctionDefinition,
  type Program,
  type StructDefinition,
  sourceOf,
} from "../tree/program.ts";
import { type Id, innerTypes, shortName, type Type } from "../tree/types.ts";
import { costIsWithin } from "./cost-order.ts";
import { assumable } from "./defined.ts";
import { sameShape } from "./same.ts";
import { Versions } from "./versions.ts";

/** The verifier has to prove `asked`, or, for an example or a default, a run of it has to give true. */
export interface Question {
  claim: Claim;
  asked: FunctionDefinition;
}

export interface Comparison {
  breaches: Breach[];
  questions: Question[];
  versions?: Versions;
}

export interface Programs {
  old: Program;
  current: Program;
  /** A sealed function that is given values of the type, if there is one. */
  takerOf(type: Id): Definition | undefined;
}

export function compare(old: Definition, current: Definition, programs: Programs): Comparison {
  if (!sameShape(old, current)) return { breaches: [{ kind: "shape", old }], questions: [] };
  const breaches: Breach[] = old.isPublic && !current.isPublic ? [{ kind: "private" }] : [];
  if (old.kind === "function" && current.kind === "function") {
    const versions = new Versions(old, programs.old, current, programs.current);
    breaches.push(...signatureBreaches(old, current), ...droppedDefaults(versions));
    return { breaches, questions: [...contractQuestions(versions), ...defaultQuestions(versions)], versions };
  }
  if (old.kind === "struct" && current.kind === "struct") {
    const versions = new Versions(old, programs.old, current, programs.current);
    breaches.push(...droppedDefaults(versions));
    return {
      breaches,
      questions: [...invariantQuestions(versions, programs), ...defaultQuestions(versions)],
      versions,
    };
  }
  return { breaches, questions: [] };
}

function signatureBreaches(old: FunctionDefinition, current: FunctionDefinition): Breach[] {
  const breaches: Breach[] = [];
  // Renaming is harmless, but a name that moves sends callers' named arguments to another parameter.
  const moved = old.params.find(({ name }, at) => current.params.some((other, to) => other.name === name && to !== at));
  if (moved) breaches.push({ kind: "moved", name: moved.name });
  for (const kind of ["effects", "errors"] as const) {
    const gained = current[kind].filter((id) => !old[kind].includes(id));
    if (gained.length > 0) breaches.push({ kind, names: gained.map(shortName) });
  }
  if (current.attributes.includes("unbounded") && !old.attributes.includes("unbounded")) {
    breaches.push({ kind: "unbounded" });
  }
  if (old.cost && !(current.cost && costIsWithin(current.cost, old.cost, current))) {
    const now = current.cost && sourceOf(current, current.cost.span);
    breaches.push({ kind: "cost", sealed: sourceOf(old, old.cost.span), now });
  }
  return breaches;
}

/** Asks whether each of `goals` follows from `given`. */
function implications(versions: Versions, params: Local[], given: Expr[], goals: { claim: Claim; goal: Expr }[]) {
  return goals.map(({ claim, goal }, index): Question => {
    const body = block([{ kind: "assert", condition: goal, span: goal.span }], unit());
    return { claim, asked: versions.asking(`${claim.kind}${index}`, params, given.map(assumable), body) };
  });
}

/** That the current clauses give each old one that they don't repeat. */
function kept(versions: Versions, kind: "ensures" | "invariant" | "example", old: Expr[], current: Expr[]) {
  return versions.lost(old, current).map((clause) => ({
    claim: { kind, clause: sourceOf(versions.old, clause.span) },
    goal: versions.carried(clause),
  }));
}

function contractQuestions(versions: Versions<FunctionDefinition>): Question[] {
  const { old, current } = versions;
  const demands = versions.gained(old.requires, current.requires).map((goal) => ({
    claim: { kind: "requires" as const, clause: sourceOf(current, goal.span) },
    goal,
  }));
  const promises = kept(versions, "ensures", old.ensures, current.ensures);
  const allowed = demands.length + promises.length > 0 ? old.requires.map((clause) => versions.carried(clause)) : [];
  return [
    ...implications(versions, current.params, allowed, demands),
    ...implications(versions, [...current.params, current.result], [...allowed, ...current.ensures], promises),
    ...kept(versions, "example", old.examples, current.examples).map(({ claim, goal }, index) => ({
      claim,
      asked: versions.asking(`example${index}`, [], [], goal),
    })),
  ];
}

/** A weaker invariant promises less. A stronger one demands more, but only of those who pass the struct to sealed code. */
function invariantQuestions(versions: Versions<StructDefinition>, programs: Programs): Question[] {
  const { old, current } = versions;
  const promises = kept(versions, "invariant", old.invariants, current.invariants);
  const gained = versions.gained(old.invariants, current.invariants);
  const taker = gained.length > 0 ? programs.takerOf(old.id) : undefined;
  const demands = gained.flatMap((goal) =>
    taker ? { claim: { kind: "admits" as const, clause: sourceOf(current, goal.span), taker: taker.name }, goal } : [],
  );
  const allowed = old.invariants.map((clause) => versions.carried(clause));
  return [
    ...implications(versions, current.fields, current.invariants, promises),
    ...implications(versions, current.fields, allowed, demands),
  ];
}

type WithDefaults = Versions<FunctionDefinition | StructDefinition>;

/** Each sealed default, with the one that its parameter or field has now. */
function defaultsOf({ old, current }: WithDefaults): { name: string; value: Expr; now?: Expr }[] {
  const names = (owner: typeof old) => (owner.kind === "struct" ? owner.fields : owner.params).map(({ name }) => name);
  return old.defaults.map(({ name, value }) => {
    const renamed = names(current)[names(old).indexOf(name)];
    return { name, value, now: current.defaults.find((other) => other.name === renamed)?.value };
  });
}

const canCompare = (type: Type): boolean => type.kind !== "function" && innerTypes(type).every(canCompare);

function droppedDefaults(versions: WithDefaults): Breach[] {
  return defaultsOf(versions)
    .filter(({ value, now }) => !now || (!canCompare(value.type) && !versions.agree(value, now)))
    .map(({ name, value }) => ({ kind: "default", name, sealed: sourceOf(versions.old, value.span) }));
}

function defaultQuestions(versions: WithDefaults): Question[] {
  return defaultsOf(versions).flatMap(({ name, value, now }) => {
    if (!now || !canCompare(value.type) || versions.agree(value, now)) return [];
    const claim: Claim = { kind: "default", clause: `${name} = ${sourceOf(versions.old, value.span)}` };
    return { claim, asked: versions.asking(`default_${name}`, [], [], binary("==", versions.carried(value), now)) };
  });
}
