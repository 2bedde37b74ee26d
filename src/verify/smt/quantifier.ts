// Quantifiers over a program's terms, with their instantiation patterns.
//
// A pattern is an application of an uninterpreted function with the bound variable as a plain argument: `xs[i]`, never
// `xs[i + 1]`, which the solver would have to match up to arithmetic. The smallest such terms are chosen, each as an
// alternative; variables that no one term covers get a pattern of several terms.
import { and, implies, not } from "./logic.ts";
import { isSame, isVariable, quantified, subterms, type Term } from "./term.ts";

const MOST_PATTERNS = 6;

const mentions = (term: Term, variable: Term): boolean => term.free.some((free) => isSame(free, variable));

function canMatch(term: Term, variables: Term[]): boolean {
  if (term.op === "ite") return term.free.length === 0;
  if (term.quantifier || (!term.fun && term.sort.name === "Bool" && term.args.length > 0)) return false;
  if (!term.fun && !isVariable(term) && variables.some((v) => mentions(term, v))) return false;
  return term.args.every((arg) => canMatch(arg, variables));
}

function patternsFor(variables: Term[], body: Term): Term[][] {
  const isOurs = (term: Term) => variables.some((v) => mentions(term, v));
  const isInScope = (term: Term) => term.free.every((v) => mentions(body, v));
  const usable = subterms([body], isOurs).filter(
    (term) => term.fun && !term.fun.owner && isOurs(term) && isInScope(term) && canMatch(term, variables),
  );
  const smallest = (terms: Term[]) =>
    terms.filter((term) => !subterms(term.args).some((inner) => terms.some((other) => isSame(other, inner))));

  const whole = smallest(usable.filter((term) => variables.every((v) => mentions(term, v))));
  if (whole.length > 0) return whole.slice(0, MOST_PATTERNS).map((term) => [term]);
  let patterns: Term[][] = [[]];
  for (const variable of variables) {
    const options = smallest(usable.filter((term) => mentions(term, variable)));
    patterns = patterns.flatMap((terms) =>
      terms.some((term) => mentions(term, variable)) ? [terms] : options.map((option) => [...terms, option]),
    );
  }
  return patterns.slice(0, MOST_PATTERNS);
}

export function forAll(variables: Term[], body: Term): Term {
  const used = variables.filter((v) => mentions(body, v));
  if (used.length === 0) return body;
  // `forall i: p ==> forall j: q` becomes one quantifier, which is instantiated in one round and not two.
  const [premise, conclusion] = body.op === "=>" ? body.args : [undefined, body];
  const inner = conclusion?.quantifier?.variables;
  const innerBody = conclusion?.args[0];
  const clashes = (v: Term) => used.some((other) => isSame(other, v)) || mentions(body, v);
  if (inner && innerBody && !inner.some(clashes)) {
    const [innerPremise, rest] = innerBody.op === "=>" ? innerBody.args : [undefined, innerBody];
    const premises = [premise, innerPremise].filter((term) => term !== undefined);
    return forAll([...used, ...inner], implies(and(...premises), rest ?? innerBody));
  }
  return quantified(used, body, patternsFor(used, body));
}

export const exists = (variables: Term[], guard: Term, body: Term): Term =>
  not(forAll(variables, implies(guard, not(body))));

/** Like `forAll`, instantiated wherever `trigger` occurs, if that term can be a pattern. */
export function forAllAt(variables: Term[], body: Term, trigger: Term | undefined): Term {
  const used = variables.filter((v) => mentions(body, v));
  const fits =
    trigger?.fun &&
    !trigger.fun.owner &&
    used.length > 0 &&
    used.every((v) => mentions(trigger, v)) &&
    trigger.free.every((v) => mentions(body, v)) &&
    canMatch(trigger, used);
  return fits ? quantified(used, body, [[trigger]]) : forAll(variables, body);
}
