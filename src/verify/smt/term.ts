// Solver terms. A term's `text` identifies it: a short term is its own SMT-LIB text, and a long one is a name made from
// a hash of that text, defined once. So shared parts stay shared, and equal terms are equal strings.
// No text of a user's program ever enters a term: every name is made up here or by the vocabulary.
import { createHash } from "node:crypto";

export interface Sort {
  name: string;
  kind: "builtIn" | "abstract" | "data";
  /** Of a data sort. Filled in after the sort is made, since a field may be of the sort itself. */
  constructors: { make: Fun; selectors: Fun[] }[];
}

export interface Fun {
  name: string;
  params: Sort[];
  sort: Sort;
  /** The data sort that declares this constructor or selector. */
  owner?: Sort;
}

export interface Term {
  text: string;
  sort: Sort;
  /** The operator, function, variable or literal. */
  op: string;
  fun?: Fun;
  args: Term[];
  /** The bound variables that occur free in it, sorted by name. */
  free: Term[];
  constant?: bigint | boolean;
  quantifier?: { variables: Term[]; patterns: Term[][] };
  /** The commands that give `text` its meaning. */
  definition?: string;
}

const builtIn = (name: string): Sort => ({ name, kind: "builtIn", constructors: [] });
export const IntSort = builtIn("Int");
export const BoolSort = builtIn("Bool");
export const FloatSort = builtIn("Float64");

const LONGEST_UNNAMED = 160;

export function literal(text: string, sort: Sort, constant?: bigint | boolean): Term {
  return { text, sort, op: text, args: [], free: [], constant };
}

/** Named by how many binders stand around it, so that formulas that differ only in their variables' names are equal. */
export function variable(level: number | string, sort: Sort): Term {
  const term = literal(`b${level}_${sort.name}`, sort);
  term.free = [term];
  return term;
}

export const isVariable = (term: Term): boolean => term.free[0] === term;
export const isSame = (a: Term, b: Term): boolean => a.text === b.text;
export const binderList = (variables: Term[]): string => variables.map((v) => `(${v.text} ${v.sort.name})`).join(" ");

export function distinct(terms: Term[]): Term[] {
  return terms.length < 2 ? terms : [...new Map(terms.map((term) => [term.text, term])).values()];
}

function finish(term: Term): Term {
  // Z3 refuses a pattern with an `ite` in it, so a choice between values becomes a constant.
  const isChoice = term.op === "ite" && term.sort !== BoolSort && term.free.length === 0;
  if (!isChoice && term.text.length <= LONGEST_UNNAMED) return term;
  const name = `t${createHash("sha1").update(term.text).digest("hex").slice(0, 24)}`;
  term.definition = isChoice
    ? `(declare-const ${name} ${term.sort.name})(assert (= ${name} ${term.text}))`
    : `(define-fun ${name} (${binderList(term.free)}) ${term.sort.name} ${term.text})`;
  term.text = term.free.length === 0 ? name : `(${name} ${term.free.map((v) => v.text).join(" ")})`;
  return term;
}

/** An operator's application, as it is: nothing is simplified. */
export function node(op: string, sort: Sort, args: Term[], fun?: Fun): Term {
  const free = distinct(args.flatMap((arg) => arg.free)).toSorted((a, b) => (a.text < b.text ? -1 : 1));
  const text = args.length === 0 ? op : `(${op} ${args.map((arg) => arg.text).join(" ")})`;
  return finish({ text, sort, op, fun, args, free });
}

export function apply(fun: Fun, ...args: Term[]): Term {
  if (args.length !== fun.params.length || args.some((arg, index) => arg.sort !== fun.params[index])) {
    throw new Error(`${fun.name} can't take (${args.map((arg) => arg.sort.name).join(", ")})`);
  }
  return node(fun.name, fun.sort, args, fun);
}

/** A universal formula that the solver instantiates wherever it meets all the terms of one pattern. */
export function quantified(variables: Term[], body: Term, patterns: Term[][]): Term {
  const hints = patterns.map((terms) => ` :pattern (${terms.map((term) => term.text).join(" ")})`).join("");
  const mentioned = distinct([body, ...patterns.flat()].flatMap((term) => term.free));
  return finish({
    text: `(forall (${binderList(variables)}) ${hints ? `(! ${body.text}${hints})` : body.text})`,
    sort: BoolSort,
    op: "forall",
    args: [body],
    free: mentioned.filter((v) => !variables.some((bound) => isSame(bound, v))),
    quantifier: { variables, patterns },
  });
}

/** Every distinct term inside `roots`, parents first. `enter` can keep the search out of a term. */
export function subterms(roots: Term[], enter: (term: Term) => boolean = () => true): Term[] {
  const seen = new Map<string, Term>();
  const pending = roots.toReversed();
  for (let term = pending.pop(); term; term = pending.pop()) {
    if (seen.has(term.text)) continue;
    seen.set(term.text, term);
    if (enter(term)) pending.push(...term.args.toReversed());
  }
  return [...seen.values()];
}

/** `root` with each outermost part for which `replacement` gives a term replaced by that term. */
export function rewrite(
  root: Term,
  replacement: (term: Term) => Term | undefined,
  done = new Map<string, Term>(),
): Term {
  const visit = (term: Term): Term => {
    const result = done.get(term.text) ?? replacement(term) ?? rebuild(term);
    done.set(term.text, result);
    return result;
  };
  const rebuild = (term: Term): Term => {
    const args = term.args.map(visit);
    if (!args[0]) return term;
    if (!term.quantifier) return node(term.op, term.sort, args, term.fun);
    const patterns = term.quantifier.patterns.map((terms) => terms.map(visit));
    return quantified(term.quantifier.variables, args[0], patterns);
  };
  return visit(root);
}

/** Of the highest product in it, as a polynomial. */
export function degreeOf(term: Term, known = new Map<string, number>()): number {
  const remembered = known.get(term.text);
  if (remembered !== undefined) return remembered;
  const degrees = term.args.map((arg) => degreeOf(arg, known));
  const degree =
    term.op === "*" ? degrees.reduce((a, b) => a + b, 0) : Math.max(+(term.constant === undefined), ...degrees);
  known.set(term.text, degree);
  return degree;
}
