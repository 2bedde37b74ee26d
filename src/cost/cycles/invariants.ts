// What holds of a loop's counters: guesses that survive every round, and how they move with the number of rounds.
import { implies, maximum, minimum, withFacts } from "../algebra/facts.ts";
import {
  distinct,
  formOf,
  isConstant,
  minus,
  plus,
  replaceAtoms,
  type Substitution,
  scale,
  shift,
} from "../algebra/linear.ts";
import type { Atom, Facts, Linear } from "../algebra/terms.ts";
import type { Change } from "./ranking.ts";

const MOST_PAIRED = 5;

const pairsOf = <T>(items: readonly T[]): [T, T][] =>
  items.flatMap((item, index) => items.slice(index + 1).map((other): [T, T] => [item, other]));

/** The guesses that hold on entry and, taken together, after each change. */
export function invariantsOf(
  counters: readonly Atom[],
  guards: readonly Linear[],
  entry: Change,
  changes: readonly Change[],
): Linear[] {
  const ints = counters.filter(({ least }) => least === -Infinity).map(formOf);
  const moving = [...counters.map(formOf), ...pairsOf(ints.slice(0, MOST_PAIRED)).map(([a, b]) => minus(a, b))];
  const guesses = moving
    .flatMap((form) => [form, scale(form, -1)])
    .flatMap((form) => [minus(form, replaceAtoms(form, entry.next)), form]);
  guesses.push(...ints.map((form) => shift(form, -1)), ...guards.flatMap((guard) => [guard, shift(guard, 1)]));

  const survives = (guess: Linear, { facts, next }: Change): boolean => {
    const after = replaceAtoms(guess, next);
    const gain = minus(after, guess);
    return (isConstant(gain) && gain.constant >= 0) || implies(facts, after);
  };
  let held = distinct(guesses).filter((guess) => implies(entry.facts, replaceAtoms(guess, entry.next)));
  for (let count = -1; count !== held.length; ) {
    count = held.length;
    for (const { facts, next } of changes) {
      const change = { facts: withFacts(facts, ...held), next };
      held = held.filter((guess) => survives(guess, change));
    }
  }
  return held;
}

/** Facts that tie each counter, and pairs that move in step, to the number of `rounds` that have been completed. */
export function progressOf(
  counters: readonly Atom[],
  starts: Substitution,
  changes: readonly Change[],
  rounds: Linear,
): Linear[] {
  const movesOf = (form: Linear): [Facts, Linear][] =>
    changes.map(({ facts, next }) => [facts, minus(replaceAtoms(form, next), form)]);
  const singles = counters.map(formOf);
  const isSteady = (form: Linear) =>
    movesOf(form).every(([, move], _, [first]) => isConstant(move) && move.constant === first?.[1].constant);
  const uneven = singles.filter((form) => !isSteady(form)).slice(0, MOST_PAIRED + 1);
  const pairs = pairsOf(uneven)
    .flatMap(([a, b]) => [plus(a, b), minus(a, b)])
    .filter(isSteady);
  // One size may grow by no more than another shrinks, as a result does by what is taken from its source.
  const sizes = uneven
    .filter(({ parts }) => parts[0]?.[0].least === 0)
    .filter((form) => movesOf(form).some(([, move]) => !isConstant(move)));
  const trades = pairsOf(sizes.slice(0, MOST_PAIRED)).map(([a, b]) => plus(a, b));
  return distinct([...singles, ...pairs, ...trades]).flatMap((form) => {
    const moves = movesOf(form);
    const moved = minus(form, replaceAtoms(form, starts));
    const low = Math.min(...moves.map((move) => minimum(...move)));
    const high = Math.max(...moves.map((move) => maximum(...move)));
    return [
      ...(Number.isFinite(low) ? [minus(moved, scale(rounds, low))] : []),
      ...(Number.isFinite(high) ? [minus(scale(rounds, high), moved)] : []),
    ];
  });
}
