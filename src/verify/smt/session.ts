// A conversation with the solver about the terms of one vocabulary.
//
// Sorts, functions, definitions and axioms are sent only when an asserted term needs them, and are forgotten with the
// scope that needed them. Facts are linked lists that share their older part, so going from one query to the next
// pops to the common part and asserts only the rest.
import { componentsOf } from "../../tree/dependencies.ts";
import { byOrder, FLOAT_ORDER, floatWithKey } from "./float-order.ts";
import { parseSExprs, type SExpr } from "./sexpr.ts";
import { type Solver, type SolverContext, SolverError } from "./solver.ts";
import { FloatSort, type Fun, isVariable, type Sort, type Term } from "./term.ts";
import { type Axiom, TIER, type Tier, type Vocabulary } from "./vocabulary.ts";

/** What is known at some point, newest first. */
export interface Facts {
  term: Term;
  older: Facts | undefined;
}

export function listFacts(facts: Facts | undefined): Facts[] {
  const list: Facts[] = [];
  for (let link = facts; link; link = link.older) list.push(link);
  return list.reverse();
}

/** With `possible` the solver has a model, though one that may break a quantified fact. With `exhausted` it has none. */
export type Answer = "impossible" | "possible" | "exhausted";

export interface Query {
  facts: Facts | undefined;
  claims: Term[];
  /** Boolean constants, taken to be true. */
  assuming?: Term[];
  /** In the solver's own count of work, which is the same on any machine. */
  effort: number;
  /** The command that decides, where it isn't plain `check-sat`. */
  tactic?: string;
}

export interface Manner {
  options?: string;
  /** Floats bit by bit, and not just by their order. */
  exactFloats?: boolean;
  tier?: Tier;
}

/**
 * Z3 counts little of its work on quantifier instances, so they have a limit of their own. Nor does its newer arithmetic
 * count its work on products, which can take minutes; the older gives up in time, and is faster with quantifiers.
 */
const BASE_OPTIONS = [
  "auto_config false",
  "smt.mbqi false",
  "smt.qi.max_instances 6000",
  "smt.arith.solver 2",
  "model.completion true",
]
  .map((option) => `(set-option :${option})`)
  .join("");

export class Session {
  private context: SolverContext;
  private readonly live = new Set<string | Axiom>();
  private readonly scopes: { facts: Facts | undefined; added: (string | Axiom)[] }[] = [];
  private readonly isByOrder: boolean;
  private pending: string[];
  private hasNewFunctions = false;
  private isSpent = false;

  constructor(
    private readonly solver: Solver,
    private readonly vocabulary: Vocabulary,
    private readonly manner: Manner = {},
  ) {
    this.context = solver.open();
    this.isByOrder = !manner.exactFloats;
    this.pending = [BASE_OPTIONS, manner.options ?? ""];
  }

  /** Whether the facts and the claims can hold together. `values` and `core` speak of the last such question. */
  check({ facts, claims, assuming = [], effort, tactic }: Query): Answer {
    if (this.isSpent) this.restart();
    this.moveTo(facts);
    this.push();
    for (const claim of claims) this.assert(claim);
    for (const assumption of assuming) this.introduce(assumption);
    const command = tactic ?? `(check-sat-assuming (${assuming.map((term) => term.text).join(" ")}))`;
    // The limit is lifted again at once: Z3 would otherwise hold later `push`es to it, and drop them.
    const [answer, info] = this.ask(
      `(set-option :rlimit ${effort})${command}(set-option :rlimit 0)(get-info :reason-unknown)`,
    );
    if (answer === "unsat") return "impossible";
    this.isSpent = answer !== "sat" && !/incomplete/.test(String(info));
    return this.isSpent ? "exhausted" : "possible";
  }

  /** The model's values. Every function in the terms must already be in use. */
  values(terms: Term[]): SExpr[] | undefined {
    if (terms.length === 0) return [];
    const spelled = (term: Term): string =>
      term.definition && !this.live.has(term.text) ? `(${term.op} ${term.args.map(spelled).join(" ")})` : term.text;
    const isKeyed = (term: Term) => this.isByOrder && term.sort === FloatSort;
    const asked = terms.map((term) => (isKeyed(term) ? `(key ${spelled(term)})` : spelled(term)));
    const [pairs] = parseSExprs(this.send(`(get-value (${asked.join(" ")}))`));
    if (!Array.isArray(pairs) || pairs[0] === "error") return undefined;
    return terms.map((term, at) => (isKeyed(term) ? floatWithKey(pairs[at]?.[1] ?? "") : (pairs[at]?.[1] ?? "")));
  }

  /** Those of the assumptions that made the last question impossible. */
  core(assuming: Term[]): Term[] {
    const [names] = this.ask("(get-unsat-core)");
    return assuming.filter((term) => Array.isArray(names) && names.includes(term.text));
  }

  ask(commands: string): SExpr[] {
    const output = this.send(this.pending.join("\n") + commands);
    this.pending = [];
    if (output.includes("(error ")) throw new SolverError(output.slice(output.indexOf("(error ")).split("\n")[0]);
    return parseSExprs(output);
  }

  close(): void {
    this.context.close();
  }

  assert(term: Term): void {
    this.introduce(term);
    this.pending.push(`(assert ${term.text})`);
    while (this.hasNewFunctions) {
      this.hasNewFunctions = false;
      for (const axiom of this.vocabulary.axioms) {
        const isWanted = (funs: Fun[]) => funs.every((fun) => this.live.has(fun.name));
        if (this.live.has(axiom) || axiom.tier > (this.manner.tier ?? TIER.usual) || !axiom.triggers.some(isWanted))
          continue;
        this.mark(axiom);
        this.introduce(axiom.formula);
        this.pending.push(`(assert ${axiom.formula.text})`);
      }
    }
  }

  /** Z3 keeps the debris of a question that it gave up on, and would give up on the next ones at once. */
  private restart(): void {
    this.context.close();
    this.context = this.solver.open();
    this.pending = [BASE_OPTIONS, this.manner.options ?? ""];
    this.live.clear();
    this.scopes.length = 0;
    this.isSpent = false;
  }

  private send(commands: string): string {
    return this.context.send(this.isByOrder ? byOrder(commands) : commands);
  }

  private moveTo(facts: Facts | undefined): void {
    const wanted = listFacts(facts);
    const isWanted = new Set<Facts | undefined>(wanted);
    for (let top = this.scopes.at(-1); top && !isWanted.has(top.facts); top = this.scopes.at(-1)) {
      for (const key of top.added) this.live.delete(key);
      this.scopes.pop();
      this.pending.push("(pop)");
    }
    const reached = this.scopes.at(-1)?.facts;
    if (reached === facts) return;
    this.push(facts);
    for (const { term } of wanted.slice(reached ? wanted.indexOf(reached) + 1 : 0)) this.assert(term);
  }

  /** A scope without facts holds one question, and goes with the next. */
  private push(facts?: Facts): void {
    this.scopes.push({ facts, added: [] });
    this.pending.push("(push)");
  }

  /** False if it was already there. */
  private mark(key: string | Axiom): boolean {
    if (this.live.has(key)) return false;
    this.live.add(key);
    this.scopes.at(-1)?.added.push(key);
    return true;
  }

  private introduce(term: Term): void {
    if (term.definition && this.live.has(term.text)) return;
    this.declareSort(term.sort);
    // An obligation from inside a quantifier is about any one value of its variable: there, the variable is a constant.
    if (isVariable(term) && this.mark(term.text)) this.pending.push(`(declare-const ${term.text} ${term.sort.name})`);
    for (const inner of term.quantifier ? [...term.quantifier.variables, ...term.quantifier.patterns.flat()] : []) {
      this.introduce(inner);
    }
    for (const arg of term.args) this.introduce(arg);
    const { fun } = term;
    if (fun && !fun.owner && this.mark(fun.name)) {
      this.hasNewFunctions = true;
      this.pending.push(`(declare-fun ${fun.name} (${fun.params.map((p) => p.name).join(" ")}) ${fun.sort.name})`);
    }
    if (term.definition && this.mark(term.text)) this.pending.push(term.definition);
  }

  private declareSort(root: Sort): void {
    if (root === FloatSort && this.isByOrder && this.mark(root.name)) this.pending.push(FLOAT_ORDER);
    const isMissing = (sort: Sort) => sort.kind !== "builtIn" && !this.live.has(sort.name);
    if (!isMissing(root)) return;
    const fieldSorts = (sort: Sort) => sort.constructors.flatMap(({ make }) => make.params).filter(isMissing);
    for (const group of componentsOf([root], fieldSorts)) {
      for (const sort of group) this.mark(sort.name);
      const fields = group.flatMap((sort) => sort.constructors.flatMap(({ make }) => make.params));
      if (fields.includes(FloatSort)) this.declareSort(FloatSort);
      this.pending.push(group[0]?.kind === "abstract" ? `(declare-sort ${group[0].name} 0)` : dataDeclaration(group));
    }
  }
}

function dataDeclaration(group: Sort[]): string {
  const bodies = group.map((sort) => {
    const constructors = sort.constructors.map(
      ({ make, selectors }) => `(${make.name} ${selectors.map((s) => `(${s.name} ${s.sort.name})`).join(" ")})`,
    );
    return `(${constructors.join(" ")})`;
  });
  return `(declare-datatypes (${group.map((sort) => `(${sort.name} 0)`).join(" ")}) (${bodies.join(" ")}))`;
}

export function withSession<T>(solver: Solver, vocabulary: Vocabulary, manner: Manner, use: (s: Session) => T): T {
  const session = new Session(solver, vocabulary, manner);
  try {
    return use(session);
  } finally {
    session.close();
  }
}
