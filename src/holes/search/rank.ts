// A report's candidates: the answer of a very short search, the given guesses and the smallest terms, ordered by how
// many of the examples and generated inputs each gets right. It is held to a count of work and runs where it is called.
import { keyOf } from "../../inputs/parts.ts";
import { setBudget } from "../../runtime/budget.ts";
import type { Expr } from "../../tree/expr.ts";
import { Bank } from "./bank.ts";
import { isOverBudget } from "./budget.ts";
import { Grammar } from "./grammar/grammar.ts";
import type { SearchJob } from "./job.ts";
import { Meter, Stop } from "./meter.ts";
import { inputsFor, search } from "./search.ts";
import { countOf } from "./solve/goal.ts";
import { SMALL_LIMITS, Stage } from "./stage.ts";
import { exprOf } from "./term.ts";
import { someOf, Trials } from "./trials.ts";
import { Failure } from "./values.ts";

const INPUTS = 20;
const WORK = { terms: 2500, trials: 60_000 };
const DEAREST_TERM = 6;
const MOST_TERMS = 6;
/** The counts of work end it long before this, unless the machine is very busy. */
const TIMEOUT_MS = 1000;

export interface Ranked {
  expr: Expr;
  /** Of the runs that say what is right, and the others that it faults on. */
  passed: number;
  runs: number;
}

/** Best first. What passes everything comes before what can't be run, and that before what fails. */
export function rank(
  { program, place }: Pick<SearchJob, "program" | "place">,
  guesses: Expr[],
  mostWork: number,
): Ranked[] {
  const deadline = performance.now() + TIMEOUT_MS;
  const job = { program, place, counterexamples: [], rejected: [], timeoutMs: TIMEOUT_MS };
  const inputs = inputsFor(job, INPUTS, deadline);
  const meter = new Meter(deadline, WORK.trials);
  const stage = new Stage(program, place, meter);
  const ranked = new Map<string, Ranked>();
  const list = (exprs: Expr[]) => {
    for (const expr of exprs.filter((it) => !ranked.has(keyOf(it)) && !isOverBudget(job, it))) {
      ranked.set(keyOf(expr), { expr, passed: 0, runs: 0 });
    }
  };
  try {
    const trials = new Trials(stage, [], inputs, SMALL_LIMITS);
    const isChecked = trials.all.some((trial) => trials.binds(trial));
    const found = isChecked ? search(job, { inputs, mostWork: mostWork, longLimits: SMALL_LIMITS }) : undefined;
    const answers = found?.kind === "found" && found.doubt !== "few-examples" ? [found.expr] : [];
    list([...answers, ...guesses.slice(0, 2), ...(answers.length > 0 ? [] : smallTerms(stage, trials)), ...guesses]);
    for (const entry of ranked.values()) {
      const filler = stage.prepare(place.hole.scope, entry.expr);
      for (const trial of isRunnable(entry.expr) ? trials.all : []) {
        const verdict = trials.run(trial, filler);
        if (verdict === "unknown" || (verdict !== "failed" && !trials.binds(trial))) continue;
        entry.runs++;
        entry.passed += +(verdict !== "failed");
      }
    }
  } catch (error) {
    if (!(error instanceof Stop)) throw error;
    // Half-tried ones would be taken for untried.
    for (const [key, { runs }] of ranked) if (runs === 0) ranked.delete(key);
    list(guesses);
  } finally {
    setBudget(undefined);
  }
  const merit = ({ passed, runs }: Ranked) => (runs === 0 ? 1 : passed < runs ? passed / runs : 2);
  return [...ranked.values()].sort((a, b) => merit(b) - merit(a));
}

/** A statement would change only its own copy of the variables. */
const isRunnable = (expr: Expr) => expr.type.kind !== "unit";

/** Those that read the most variables, and fault on no input. */
function smallTerms(outer: Stage, trials: Trials): Expr[] {
  const { program, place } = outer;
  const points = someOf(trials.all, 6).map(({ env }) => env);
  if (points.length === 0 || place.hole.type.kind === "unit") return [];
  const stage = new Stage(program, place, new Meter(performance.now() + TIMEOUT_MS, WORK.terms));
  const bank = new Bank(new Grammar(stage, []), place.hole.scope, points);
  const terms = [];
  try {
    for (let cost = 3; cost <= DEAREST_TERM; cost++) terms.push(...bank.terms(place.hole.type, cost));
  } catch (error) {
    if (!(error instanceof Stop)) throw error;
  }
  return terms
    .filter(({ uses, values }) => uses !== 0 && !values.some((value) => value instanceof Failure))
    .sort((a, b) => countOf(b.uses) - countOf(a.uses))
    .slice(0, MOST_TERMS)
    .map(exprOf);
}
