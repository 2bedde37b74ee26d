// Adds things up over a loop's completed rounds, by the potential method.
import type { Span } from "../../diagnostics/diagnostic.ts";
import type { Id } from "../../tree/types.ts";
import { blamed, log, positive, product, steps, sum } from "../algebra/bound.ts";
import { implies, maximum } from "../algebra/facts.ts";
import { formOf, mentions, minus, plus, replaceAtoms, scale, shift, soleAtom, totalOf } from "../algebra/linear.ts";
import { olderThan, Projection } from "../algebra/project.ts";
import type { Bound, Linear } from "../algebra/terms.ts";
import { isAdditive, isCounter } from "../flow/measures.ts";
import type { CallBatch } from "../flow/paths.ts";
import { atomsOf, type Reading, type Round } from "./reading.ts";
import { totalOver } from "./totals.ts";

/**
 * Bounds on the sum of something over the completed rounds, given its most on each way round, where a counter pays for
 * it: a round moves that counter by as much, give or take a constant, and no round moves it back by more than a constant.
 */
function paidFor(reading: Reading, completed: Linear, amountOn: (round: Round) => Linear | undefined): Linear[] {
  const charged = reading.rounds.toSorted((a, b) => Number(!amountOn(a)) - Number(!amountOn(b)));
  const totalBy = (potential: Linear): Linear | undefined => {
    let slack = 0;
    for (const round of charged) {
      const regained = minus(replaceAtoms(potential, round.next), potential);
      const amount = amountOn(round);
      if (amount) slack = Math.max(slack, maximum(round.facts, plus(amount, regained)));
      if (slack < Infinity) slack = Math.max(slack, maximum(round.facts, regained));
      if (slack === Infinity) return undefined;
    }
    return plus(minus(replaceAtoms(potential, reading.starts), potential), scale(completed, slack));
  };
  const counters = atomsOf(reading.slots, isCounter).map(formOf);
  // Those that fall come first: where they start is known, and where a rising one ends may not be.
  return [1, -1].flatMap((sign) =>
    counters.flatMap((form) => {
      // One that halves pays with what it loses, which is less than it was.
      return totalBy(scale(form, sign)) ?? totalBy(scale(form, 4 * sign)) ?? [];
    }),
  );
}

/** `n/1 + n/2 + n/3 + ...`, as in a sieve: the divisor is greater in each round. */
function harmonic({ rounds, starts, horizon }: Reading, { facts }: Round, completed: Linear, form: Linear): Bound[] {
  const { whole, divisor } = soleAtom(form)?.fraction ?? {};
  if (!whole || !divisor || mentions(divisor, (atom) => atom.id >= horizon && !starts.has(atom))) return [];
  const rises = ({ facts, next }: Round) => implies(facts, shift(minus(replaceAtoms(divisor, next), divisor), -1));
  if (!implies(facts, shift(divisor, -1)) || !rounds.every(rises)) return [];
  const count = positive(completed);
  return [sum(product(new Projection(facts, olderThan(horizon)).bound(whole), sum(log(count), steps(1))), count)];
}

export function totalOfRounds(reading: Reading, completed: Linear, span: Span, costOf: (round: Round) => Bound): Bound {
  const rounds = reading.rounds.map((round) => ({ facts: round.facts, cost: costOf(round), round }));
  return totalOver(rounds, blamed(positive(completed), span), reading.horizon, ({ round }, form) => {
    const totals = paidFor(reading, completed, (each) => (each === round ? form : undefined));
    return [...totals.map(positive), ...harmonic(reading, round, completed, form)].map((total) => ({
      total,
      exponent: 1,
    }));
  });
}

/** The recursive calls that the completed rounds make, one batch for each callee. */
export function batchesOf(reading: Reading, completed: Linear, span: Span): CallBatch[] {
  const all = reading.rounds.flatMap(({ calls }) => calls);
  return [...new Set<Id>(all.map(({ callee }) => callee))].map((callee) => {
    const own = (batches: readonly CallBatch[]) => batches.filter((batch) => batch.callee === callee);
    const calls = [...new Set(own(all).flatMap((batch) => batch.calls))];
    const totals = (calls[0]?.args ?? []).map((_, index) => {
      const keys = new Set(calls.flatMap(({ args }) => [...(args[index]?.sizes.keys() ?? [])].filter(isAdditive)));
      const known = [...keys].flatMap((key): [string, Linear][] => {
        const formsOn = (batches: readonly CallBatch[]) => own(batches).map((batch) => batch.totals[index]?.get(key));
        if (formsOn(all).includes(undefined)) return [];
        const [total] = paidFor(reading, completed, (round) => totalOf(formsOn(round.calls) as Linear[]));
        return total ? [[key, total]] : [];
      });
      return new Map(known);
    });
    const times = totalOfRounds(reading, completed, span, (round) =>
      sum(...own(round.calls).map((batch) => batch.times)),
    );
    return { callee, calls, times, totals, isInLoop: true };
  });
}
