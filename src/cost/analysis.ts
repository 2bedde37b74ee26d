// Finds summaries on demand, and keeps them for as long as nothing that they rest on changes.
//
// The checker gives the same `Definition` object for a declaration that an edit left alone. So definitions that mention each
// other share one `Memo`, which stays valid while they, and the memos of all that they mention, are the same objects.
import type { Finding } from "../diagnostics/diagnostic.ts";
import { componentsOf, mentionsOf } from "../tree/dependencies.ts";
import { type Definition, type FunctionDefinition, functionOf, type Program } from "../tree/program.ts";
import { type Id, isLibraryId, type Type, typeKey } from "../tree/types.ts";
import { greatest, obstacleOf, positive, product, steps, sum, symbol, unknown } from "./algebra/bound.ts";
import { withinAllowance } from "./algebra/effort.ts";
import { totalOf } from "./algebra/linear.ts";
import { paidCallsOf } from "./call-graph.ts";
import { withArms } from "./flow/closures.ts";
import type { Callees, ResultSummary, Summary } from "./flow/context.ts";
import { isCost } from "./flow/measures.ts";
import { formulaOf } from "./formula.ts";
import { type Inference, inferAlone, inferTogether } from "./infer.ts";
import { parametersOf, type Setting } from "./read.ts";
import { judge, SOME_CONSTANT } from "./verdict.ts";

interface Memo {
  members: Definition[];
  uses: Memo[];
  /** Each recursive function's group. */
  groups?: Map<Id, Id[]>;
  summaries: Map<string, Summary>;
  findings: Map<Id, Finding[]>;
  /** From each function to the one marked `@unbounded` that it reaches. */
  unbounded?: Map<Id, FunctionDefinition>;
}

const memos = new WeakMap<Definition, Memo>();
const analyses = new WeakMap<Program, Analysis>();

const areSame = <T>(a: readonly T[], b: readonly T[]): boolean =>
  a.length === b.length && a.every((each, index) => each === b[index]);

export const isUnbounded = ({ attributes }: FunctionDefinition): boolean => attributes.includes("unbounded");

export class Analysis implements Callees {
  private readonly current = new Map<Id, Memo>();
  private readonly open = new Set<Id>();

  private constructor(readonly program: Program) {}

  static of(program: Program): Analysis {
    const analysis = analyses.get(program) ?? new Analysis(program);
    analyses.set(program, analysis);
    return analysis;
  }

  private memoOf(root: Id): Memo {
    const known = this.current.get(root);
    if (known) return known;
    const needs = (id: Id) => {
      const definition = this.program.get(id);
      return definition ? mentionsOf(definition).filter((each) => !isLibraryId(each) && this.program.has(each)) : [];
    };
    for (const component of componentsOf([root], (id) => needs(id).filter((each) => !this.current.has(each)))) {
      const members = component.sort().map((id) => this.program.get(id) as Definition);
      const uses = component.flatMap(needs).flatMap((id) => this.current.get(id) ?? []);
      let memo = memos.get(members[0] as Definition);
      if (!memo || !areSame(memo.members, members) || !areSame(memo.uses, uses)) {
        memo = { members, uses, summaries: new Map(), findings: new Map() };
        memos.set(members[0] as Definition, memo);
      }
      for (const id of component) this.current.set(id, memo);
      memo.unbounded ??= this.spread(members);
    }
    return this.current.get(root) as Memo;
  }

  /** It doesn't spread through a function with a bound: that one has the error, and its callers go by its bound. */
  private spread(members: Definition[]): Map<Id, FunctionDefinition> {
    const found = new Map<Id, FunctionDefinition>();
    for (let count = -1; count < found.size; ) {
      count = found.size;
      for (const member of members) {
        if (member.kind !== "function" || found.has(member.id)) continue;
        const reached = paidCallsOf(member).map(
          ({ callee }) => found.get(callee) ?? this.current.get(callee)?.unbounded?.get(callee),
        );
        const source = isUnbounded(member) ? member : member.cost ? undefined : reached.find((each) => each);
        if (source) found.set(member.id, source);
      }
    }
    return found;
  }

  /** The function marked `@unbounded` that this one is, or reaches. */
  unboundedSource(id: Id): FunctionDefinition | undefined {
    return this.memoOf(id).unbounded?.get(id);
  }

  private groupOf(id: Id): Id[] {
    const memo = this.memoOf(id);
    if (!memo.groups) {
      const callees = (caller: Id) =>
        paidCallsOf(this.program.get(caller) as Definition).flatMap(({ callee }) =>
          this.current.get(callee) === memo ? [callee] : [],
        );
      const components = componentsOf(
        memo.members.map((member) => member.id),
        callees,
      );
      const cycles = components.filter(([first, second]) => second || callees(first as Id).includes(first as Id));
      memo.groups = new Map(cycles.flatMap((cycle) => cycle.sort().map((member) => [member, cycle])));
    }
    return memo.groups.get(id) ?? [];
  }

  isAcyclic(id: Id): boolean {
    return this.groupOf(id).length === 0;
  }

  /** With its type parameters left open. Callees come first, since a chain of calls can be deeper than the stack. */
  ownSummary(root: Id): Summary {
    const own = (id: Id) => functionOf(this.program, id).typeParams.map((name): Type => ({ kind: "parameter", name }));
    const isDone = (id: Id) => this.memoOf(id).summaries.has(keyFor(id, own(id)));
    const callees = (id: Id) =>
      paidCallsOf(functionOf(this.program, id))
        .map(({ callee }) => callee)
        .filter((each) => this.program.has(each) && !isDone(each));
    if (!isDone(root)) for (const [id] of componentsOf([root], callees)) this.summaryOf(id as Id, own(id as Id));
    return this.summaryOf(root, own(root));
  }

  summaryOf(id: Id, typeArgs: Type[]): Summary {
    const { summaries } = this.memoOf(id);
    const known = summaries.get(keyFor(id, typeArgs));
    if (known) return known;
    const definition = functionOf(this.program, id);
    const group = this.groupOf(id);
    const setting: Setting = { program: this.program, callees: this, group: new Set(group), typeArgs };
    // A constant may be defined by a function that reads it.
    if (this.open.has(id)) return summarise(definition, tooComplex(setting, definition));
    this.open.add(id);
    const members = group.length > 0 ? group.map((member) => functionOf(this.program, member)) : [definition];
    const isReadable = members.every(({ broken, typeParams }) => !broken && typeParams.length === typeArgs.length);
    const inferred = withinAllowance(() => {
      if (!isReadable) return undefined;
      return group.length > 0 ? inferTogether(setting, members) : new Map([[id, inferAlone(setting, definition)]]);
    });
    this.open.delete(id);
    for (const member of inferred ? members : [definition]) {
      const inference =
        inferred?.get(member.id) ??
        tooComplex(
          setting,
          member,
          members.some(({ broken }) => broken),
        );
      summaries.set(keyFor(member.id, typeArgs), summarise(member, inference));
    }
    return summaries.get(keyFor(id, typeArgs)) as Summary;
  }

  findingsOf(id: Id, find: () => Finding[]): Finding[] {
    const { findings } = this.memoOf(id);
    if (!findings.has(id)) findings.set(id, find());
    return findings.get(id) as Finding[];
  }
}

const keyFor = (id: Id, typeArgs: Type[]): string => `${id}[${typeArgs.map(typeKey).join()}]`;

/** What is broken has its own error, and waits to be mended as a hole waits to be filled. */
const tooComplex = (setting: Setting, definition: FunctionDefinition, isBroken = false): Inference => ({
  params: withinAllowance(() => parametersOf(setting, definition)) ?? [],
  cost: unknown({ kind: isBroken ? "hole" : "complex" }),
  result: () => undefined,
});

/**
 * A caller pays the declared bound. That has no constant factor, so where the inferred bound is known to be within it the
 * caller pays the greater of the two, and otherwise the declared one times a constant that stays unknown.
 */
function summarise(definition: FunctionDefinition, { params, cost: ofBody, result }: Inference): Summary {
  const inferred = sum(steps(1), ofBody);
  let known: [ResultSummary | undefined] | undefined;
  const summary = {
    params,
    inferred,
    charge: inferred,
    isTrusted: false,
    result() {
      known ??= [withinAllowance(result)];
      return known[0];
    },
  };
  const { cost } = definition;
  if (!cost || isLibraryId(definition.id)) return summary;
  const charge = withinAllowance(() => {
    const declared = formulaOf(cost, params);
    // A generic function was judged with its type parameters open, and what they stand for here may cost more.
    const isKept = obstacleOf(inferred)?.kind === "hole" || !obstacleOf(inferred);
    summary.isTrusted =
      !isKept || (definition.typeParams.length === 0 && judge(definition, summary).kind === "exceeded");
    if (!summary.isTrusted) return greatest(declared, inferred);
    const callbacks = params.flatMap(({ sizes }) => [...sizes].flatMap(([key, form]) => (isCost(key) ? [form] : [])));
    const each = product(sum(steps(1), positive(totalOf(callbacks))), withArms(definition.effects));
    return product(
      cost.kind === "steps" ? declared : product(greatest(declared, steps(1)), symbol(SOME_CONSTANT)),
      each,
    );
  });
  return { ...summary, charge: charge ?? unknown({ kind: "complex" }) };
}
