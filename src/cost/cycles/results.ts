// The sizes of what a recursive group returns: first linear claims that hold by induction, then a recurrence of their own.
import type { Id } from "../../tree/types.ts";
import { greatest, numberOf, power, product, steps, sum, unknown } from "../algebra/bound.ts";
import { implies, maximum, withFacts } from "../algebra/facts.ts";
import { distinct, formOf, minus, replaceAtoms, scale, shift, soleAtom, totalOf } from "../algebra/linear.ts";
import { olderThan, Projection } from "../algebra/project.ts";
import type { Atom, Bound, Linear, Sign } from "../algebra/terms.ts";
import { substitutionOf } from "../flow/calls.ts";
import type { Outcomes } from "../flow/context.ts";
import { isAdditive } from "../flow/measures.ts";
import type { InnerCall, Path } from "../flow/paths.ts";
import { measure, type Value } from "../flow/values.ts";
import { affineIn, alternatives } from "./growth.ts";
import type { Recurrence, Way } from "./recurrence.ts";

export const atomsIn = (values: readonly Value[], test: (key: string) => boolean = () => true): Atom[] =>
  values.flatMap(({ sizes }) => [...sizes].flatMap(([key, form]) => (test(key) && soleAtom(form)) || []));

export const callsOn = ({ calls }: Pick<Way, "calls">): InnerCall[] => calls.flatMap((batch) => batch.calls);

/** A measure of a function's result is at most a form in its parameters. */
export interface Claim {
  owner: Id;
  key: string;
  most: Linear;
}

type Heads = ReadonlyMap<Id, Value[]>;

const MOST_CLAIMS = 40;

function claimedOfCall(claims: readonly Claim[], heads: Heads, { callee, args, result }: InnerCall): Linear[] {
  const by = substitutionOf(heads.get(callee) ?? [], args);
  return claims
    .filter(({ owner }) => owner === callee)
    .map(({ key, most }) => minus(replaceAtoms(most, by), measure(result, key)));
}

/** What the claims say of the results of a path's inner calls. */
export const claimedOf = (claims: readonly Claim[], heads: Heads, { calls }: Path): Linear[] =>
  calls.flatMap((batch) => (batch.isInLoop ? [] : batch.calls)).flatMap((call) => claimedOfCall(claims, heads, call));

const resultSizesOf = (returns: Outcomes): string[] => [
  ...new Set(returns.flatMap(([, value]) => [...value.sizes.keys()].filter(isAdditive))),
];

/**
 * What a loop does with the results of inner calls is summed up when the loop is read, too early for a claim to help.
 * So such bodies are read again, supposing that no result is larger than its arguments, until all that is supposed holds.
 */
export function readSupposing<R extends { id: Id; returns: Outcomes }>(
  heads: Heads,
  read: (supposed: (call: InnerCall) => Linear[]) => R[],
): R[] {
  const plain = read(() => []);
  if (!plain.some(({ returns }) => returns.some(([{ calls }]) => calls.some(({ isInLoop }) => isInLoop)))) return plain;
  let claims = plain.flatMap(({ id, returns }) => {
    const most = totalOf(atomsIn(heads.get(id) ?? [], isAdditive).map(formOf));
    return resultSizesOf(returns).map((key): Claim => ({ owner: id, key, most }));
  });
  while (claims.length > 0) {
    const supposed = claims;
    const readings = read((call) => claimedOfCall(supposed, heads, call));
    claims = supposed.filter(({ owner, key, most }) =>
      readings.every(
        ({ id, returns }) =>
          id !== owner || returns.every(([{ facts }, value]) => implies(facts, minus(most, measure(value, key)))),
      ),
    );
    if (claims.length === supposed.length) return readings;
  }
  return plain;
}

/** Guesses that a result is no larger than a parameter, or than all of them, and keeps the guesses that hold together. */
export function provedClaims(readings: readonly { id: Id; returns: Outcomes }[], heads: Heads): Claim[] {
  let claims = readings.flatMap(({ id, returns }) => {
    const sizes = atomsIn(heads.get(id) ?? [], isAdditive).map(formOf);
    const lengths = atomsIn(heads.get(id) ?? [], (key) => key === "len").map(formOf);
    const bases = returns.filter(([path]) => path.calls.length === 0);
    const guesses = (key: string) =>
      distinct([...sizes, totalOf(lengths), totalOf(sizes)]).flatMap((form) => {
        // The cases that make no inner call show by how much it may be larger.
        const slack = Math.max(
          0,
          ...bases.map(([{ facts }, value]) => maximum(facts, minus(measure(value, key), form))),
        );
        return slack < Infinity
          ? [slack, slack + 1].map((by): Claim => ({ owner: id, key, most: shift(form, by) }))
          : [];
      });
    return resultSizesOf(returns).flatMap(guesses).slice(0, MOST_CLAIMS);
  });
  for (let count = -1; count !== claims.length; ) {
    count = claims.length;
    for (const { id, returns } of readings) {
      for (const [path, value] of returns) {
        const facts = withFacts(path.facts, ...claimedOf(claims, heads, path));
        claims = claims.filter(
          ({ owner, key, most }) => owner !== id || implies(facts, minus(most, measure(value, key))),
        );
      }
    }
  }
  return claims;
}

/** A result's measure is what the inner calls return of it, plus what each call adds. */
export function boundResult(
  recurrence: Recurrence,
  readings: readonly { id: Id; returns: Outcomes }[],
  ceilings: Linear[],
  horizon: number,
  key: string,
  sign: Sign,
): Bound {
  let ratio = steps(1);
  let onlyPicks = true;
  const ways: Way[] = [];
  for (const { id, returns } of readings) {
    for (const [path, value] of returns) {
      const inner = path.calls.flatMap((batch) => (batch.isInLoop ? [] : batch.calls));
      const atoms = inner.flatMap(({ result }) => soleAtom(measure(result, key)) ?? []);
      const isInner = (atom: Atom) => atoms.includes(atom);
      const first = Math.min(...callsOn(path).flatMap(({ result }) => atomsIn([result]).map((atom) => atom.id)));
      for (const each of alternatives(measure(value, key), withFacts(path.facts, ...ceilings), horizon, sign)) {
        const projection = new Projection(each.facts, (atom) => atom.id < first || isInner(atom));
        const affine = affineIn(projection.above(scale(each.value, sign)), isInner);
        if (!affine || affine.factors.some(([, side]) => side !== sign))
          return unknown({ kind: "size", span: inner[0]?.span });
        const outer = new Projection(each.facts, olderThan(horizon));
        for (const atom of atoms) {
          ratio = greatest(
            ratio,
            outer.bound(sum(...affine.factors.flatMap(([own, , factor]) => (own === atom ? [factor] : [])))),
          );
        }
        onlyPicks &&= affine.factors.length === 0 || (affine.factors.length === 1 && affine.rest.length === 0);
        ways.push({ owner: id, facts: each.facts, calls: path.calls, cost: affine.rest });
      }
    }
  }
  const added = onlyPicks
    ? greatest(...ways.map(({ facts, cost }) => new Projection(facts, olderThan(horizon)).bound(cost)))
    : recurrence.total(ways);
  return numberOf(ratio) === 1 ? added : product(power(ratio, recurrence.depth), added);
}
