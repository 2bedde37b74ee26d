// The order of work, and what one function's result means for the next.
//
// Functions that can reach each other are verified as one group, after all the groups that they reach. A pure function
// must terminate, and so must whatever it reaches; a group with effects that a pure function runs under a `handle` is
// therefore verified a second time, with termination. A function is `proved` only if its own obligations hold and all
// that it reaches is proved.
import { componentsOf, decodingNeedsOf, needsOf } from "../tree/dependencies.ts";
import type { Definition, FunctionDefinition, Program } from "../tree/program.ts";
import { type Id, isLibraryId } from "../tree/types.ts";
import type { Verdict } from "./verdict.ts";

/** A function's own result, which takes its callees at their word. Its status is never `conditional`. */
export interface Report extends Verdict {
  /** Its own loops and recursion end. */
  terminates: boolean;
}

/** What a caller's verification may use of a callee beyond its source. */
export type Summary = Pick<Report, "terminates" | "inferred"> & { isUnbounded: boolean };

/** One unit of work for the solver. */
export interface Job {
  ids: Id[];
  mustTerminate: boolean;
  /** Of every function that the group reaches, its own among them where they are unbounded. */
  known: Map<Id, Summary>;
}

export interface Step {
  ids: Id[];
  mustTerminate: boolean;
  isUnbounded: boolean;
  after: Step[];
}

interface Group {
  members: FunctionDefinition[];
  needs: Group[];
  isUnbounded: boolean;
  steps: Map<boolean, Step>;
}

export const isPure = (definition: FunctionDefinition): boolean =>
  definition.effects.length === 0 || definition.role === "operation";

export class Plan {
  /** Each after those that it needs. */
  readonly steps: Step[];
  private readonly groups = new Map<Id, Group>();
  private readonly needs = new Map<Id, Id[]>();
  private readonly results = new Map<Step, Map<Id, Verdict & Summary>>();

  constructor(
    private readonly program: Program,
    ids: Id[],
  ) {
    const ordered = componentsOf(ids, (id) => this.needsOf(id)).map((component) => this.addGroup(component));
    // Callers come first here, so that each group knows by its turn in which ways it is needed.
    for (const id of ids) this.stepOf(id, false);
    for (const group of ordered.toReversed()) {
      for (const step of group.steps.values()) {
        step.after = group.needs.map((needed) => stepFor(needed, step.mustTerminate));
      }
    }
    this.steps = ordered.flatMap((group) => [...group.steps.values()]);
  }

  /** Once the steps before it are recorded. */
  jobFor(step: Step): Job {
    const known = new Map<Id, Summary>();
    const reached = new Set(step.after);
    for (const earlier of reached) {
      for (const [id, { terminates, inferred, isUnbounded }] of this.results.get(earlier) ?? []) {
        if (!known.get(id)?.terminates) known.set(id, { terminates, inferred, isUnbounded });
      }
      for (const next of earlier.after) reached.add(next);
    }
    for (const id of step.isUnbounded ? step.ids : [])
      known.set(id, { terminates: false, inferred: [], isUnbounded: true });
    return { ids: step.ids, mustTerminate: step.mustTerminate, known };
  }

  record(step: Step, reports: Report[]): void {
    const own = new Map(reports.map((report) => [report.id, report]));
    const callees = (id: Id) => this.calleesOf(id).filter((callee) => callee !== id);
    const isProved = (id: Id) => this.resultBelow(step, id)?.status === "proved";
    const holdsAsAWhole = reports.every(
      ({ id, status }) => status === "proved" && callees(id).every((callee) => own.has(callee) || isProved(callee)),
    );
    const terminates = reports.every(
      (report) =>
        report.terminates && callees(report.id).every((id) => own.has(id) || this.resultBelow(step, id)?.terminates),
    );
    const results = reports.map((report): [Id, Verdict & Summary] => {
      const assumes = callees(report.id).filter((id) => (own.has(id) ? !holdsAsAWhole : !isProved(id)));
      // A callee that isn't proved may be what makes the `requires` look impossible.
      const leans =
        report.status === "proved" ||
        (report.status === "vacuous" && assumes.some((id) => this.isRequired(report.id, id)));
      const status = leans && assumes.length > 0 ? "conditional" : report.status;
      return [
        report.id,
        {
          ...report,
          status,
          assumes: status === "conditional" ? assumes : [],
          terminates,
          isUnbounded: step.isUnbounded,
        },
      ];
    });
    this.results.set(step, new Map(results));
  }

  verdictOf(id: Id): Verdict | undefined {
    const step = this.stepOf(id, false);
    return step && this.results.get(step)?.get(id);
  }

  private resultBelow(step: Step, id: Id) {
    const earlier = this.stepOf(id, step.mustTerminate);
    return earlier && this.results.get(earlier)?.get(id);
  }

  private stepOf(id: Id, forTermination: boolean): Step | undefined {
    const group = this.groups.get(id);
    return group && stepFor(group, forTermination);
  }

  private needsOf(id: Id): Id[] {
    const definition = this.program.get(id);
    const all = (of: Definition) => new Set([...needsOf(of), ...decodingNeedsOf(this.program, of)]);
    const needs = this.needs.get(id) ?? (definition ? [...all(definition)].filter((each) => !isLibraryId(each)) : []);
    this.needs.set(id, needs);
    return needs;
  }

  /** The functions that it mentions, and those that the invariants of its types do. */
  private calleesOf(id: Id): Id[] {
    const reached = new Set(this.needsOf(id));
    const isFunction = (each: Id) => this.program.get(each)?.kind === "function";
    for (const each of reached) for (const next of isFunction(each) ? [] : this.needsOf(each)) reached.add(next);
    return [...reached].filter(isFunction);
  }

  /** Whether the callee can bear on what is known when the function starts. */
  private isRequired(id: Id, callee: Id): boolean {
    const definition = this.program.get(id);
    if (definition?.kind !== "function") return true;
    const atEntry = needsOf({ ...definition, body: undefined, ensures: [] });
    return atEntry.some(
      (each) =>
        each === callee || (this.program.get(each)?.kind !== "function" && this.calleesOf(each).includes(callee)),
    );
  }

  private addGroup(component: Id[]): Group {
    const members = component
      .sort()
      .map((id) => this.program.get(id))
      .filter((definition) => definition?.kind === "function");
    const needs = [
      ...new Set(component.flatMap((id) => this.needsOf(id).flatMap((needed) => this.groups.get(needed) ?? []))),
    ];
    const isUnbounded =
      members.some(({ attributes }) => attributes.includes("unbounded")) || needs.some((group) => group.isUnbounded);
    const group = { members, needs, isUnbounded, steps: new Map() };
    for (const id of component) this.groups.set(id, group);
    return group;
  }
}

function stepFor({ members, isUnbounded, steps }: Group, forTermination: boolean): Step {
  const mustTerminate = !isUnbounded && (forTermination || members.length === 0 || members.some(isPure));
  const step = steps.get(mustTerminate) ?? { ids: members.map(({ id }) => id), mustTerminate, isUnbounded, after: [] };
  steps.set(mustTerminate, step);
  return step;
}
