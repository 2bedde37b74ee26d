// Reasoning with linear inequalities over the integers, by Fourier-Motzkin elimination.
//
// To remove an atom, every row that bounds it from below is added to every row that bounds it from above. Each new row
// is divided by the common factor of its coefficients, rounding its constant down. Rows may be dropped at any time, when
// there are too many or their numbers get too large: that only loses precision.
import { spend } from "./effort.ts";
import {
  ceilingOf,
  coefficientOf,
  combine,
  directionOf,
  formOf,
  isConstant,
  isExact,
  minus,
  newAtom,
  now,
  scale,
  shift,
} from "./linear.ts";
import type { Atom, Facts, Linear } from "./terms.ts";

const MOST_ROWS = 64;
const LARGEST_COEFFICIENT = 2 ** 26;

export function withFacts(facts: Facts, ...forms: Linear[]): Facts {
  let all = facts;
  for (const form of forms) {
    if (isExact(form) && ceilingOf(scale(form, -1)) > 0) all = { form, born: now(), rest: all };
  }
  return all;
}

/** The facts that were added after `older`. */
export function formsOf(facts: Facts, older?: Facts): Linear[] {
  const forms: Linear[] = [];
  for (let node = facts; node && node !== older; node = node.rest) forms.push(node.form);
  return forms;
}

/** The facts that all of them began with, and the first id that was free when they parted. */
export function sharedFacts(all: readonly Facts[]): { facts: Facts; parted: number } {
  const holders = new Map<Facts, number>();
  for (const facts of all)
    for (let node = facts; node; node = node.rest) holders.set(node, (holders.get(node) ?? 0) + 1);
  let facts: Facts;
  let parted = now();
  for (const [node, count] of holders) {
    if (count === all.length) facts ??= node;
    else parted = Math.min(parted, node?.born ?? parted);
  }
  return { facts, parted };
}

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

function tightened(form: Linear): Linear {
  let common = 0;
  for (const [, times] of form.parts) common = gcd(Math.abs(times), common);
  if (common <= 1) return form;
  return {
    parts: form.parts.map(([atom, times]) => [atom, times / common]),
    constant: Math.floor(form.constant / common),
  };
}

function atomsOf(forms: readonly Linear[]): Set<Atom> {
  const atoms = new Set<Atom>();
  for (const { parts } of forms) for (const part of parts) atoms.add(part[0]);
  return atoms;
}

/** `seeds`, the facts that are linked to them through shared atoms, and those atoms' ranges. */
function linkedRows(seeds: readonly Linear[], facts: Facts): Linear[] {
  const atoms = atomsOf(seeds);
  const rows = [...seeds];
  let others = formsOf(facts);
  for (let found = -1; found < rows.length; ) {
    found = rows.length;
    spend(1 + (others.length >> 2));
    others = others.filter((form) => {
      if (!isConstant(form) && !form.parts.some(([atom]) => atoms.has(atom))) return true;
      for (const [atom] of form.parts) atoms.add(atom);
      rows.push(form);
      return false;
    });
  }
  return withRanges(rows, atoms);
}

/** The forms, and the ranges of their atoms. */
export function withRanges(forms: readonly Linear[], atoms = atomsOf(forms)): Linear[] {
  const rows = [...forms];
  for (const atom of atoms) {
    if (atom.least > -Infinity) rows.push(shift(formOf(atom), -atom.least));
    if (atom.most < Infinity) rows.push(shift(scale(formOf(atom), -1), atom.most));
  }
  return rows;
}

/** Undefined where the rows contradict each other. */
function strongest(rows: readonly Linear[]): Linear[] | undefined {
  const best = new Map<string, Linear>();
  for (const given of rows) {
    const row = tightened(given);
    if (isConstant(row)) {
      if (row.constant < 0) return undefined;
    } else {
      const direction = directionOf(row);
      if (row.constant < (best.get(direction)?.constant ?? Infinity)) best.set(direction, row);
    }
  }
  const kept = [...best.values()];
  return kept.length > MOST_ROWS ? kept.sort((a, b) => a.parts.length - b.parts.length).slice(0, MOST_ROWS) : kept;
}

/** The sum of two rows in which an atom cancels, where doubles can hold it exactly. */
function cancelled(low: Linear, high: Linear, atom: Atom): Linear | undefined {
  const [a, b] = [-coefficientOf(high, atom), coefficientOf(low, atom)];
  const isHeld = (times: number, row: Linear) =>
    Math.abs(times * row.constant) < 2 ** 51 && row.parts.every(([, own]) => Math.abs(times * own) < 2 ** 51);
  if (!isHeld(a, low) || !isHeld(b, high)) return undefined;
  const row = tightened(combine(a, low, b, high));
  return row.parts.every(([, times]) => Math.abs(times) < LARGEST_COEFFICIENT) ? row : undefined;
}

/** What the rows imply about the atoms that are kept. Undefined where they contradict each other. */
export function eliminate(given: readonly Linear[], keeps: (atom: Atom) => boolean): Linear[] | undefined {
  let rows: readonly Linear[] = given;
  for (;;) {
    spend(rows.length);
    const sides = new Map<Atom, [number, number]>();
    for (const { parts } of rows) {
      for (const [atom, times] of parts) {
        if (keeps(atom)) continue;
        const counts = sides.get(atom) ?? [0, 0];
        counts[times > 0 ? 0 : 1]++;
        sides.set(atom, counts);
      }
    }
    let chosen: Atom | undefined;
    let fewest = Infinity;
    for (const [atom, [low, high]] of sides) {
      const added = low * high === 0 ? -Infinity : low * high - low - high;
      if (added < fewest) [chosen, fewest] = [atom, added];
    }
    if (!chosen) return strongest(rows);
    if (fewest === -Infinity) {
      // An atom that is bounded on one side only can satisfy all its rows.
      rows = rows.filter(({ parts }) => !parts.some(([atom]) => sides.get(atom)?.includes(0)));
      continue;
    }
    const next = strongest(without(rows, chosen));
    if (!next) return undefined;
    rows = next;
  }
}

function without(rows: readonly Linear[], atom: Atom): Linear[] {
  const [lows, highs, others]: [Linear[], Linear[], Linear[]] = [[], [], []];
  for (const row of rows) {
    const times = coefficientOf(row, atom);
    (times > 0 ? lows : times < 0 ? highs : others).push(row);
  }
  spend(lows.length * highs.length);
  for (const low of lows) {
    for (const high of highs) {
      const row = cancelled(low, high, atom);
      if (row) others.push(row);
    }
  }
  return others;
}

/** False only where `forms` can't all be at least zero. */
export function isPossible(facts: Facts, ...forms: Linear[]): boolean {
  if (forms.some((form) => isExact(form) && ceilingOf(form) < 0)) return false;
  const open = forms.filter((form) => isExact(form) && !isConstant(form));
  return open.length === 0 || eliminate(linkedRows(open, facts), () => false) !== undefined;
}

/** `form` is at least zero. */
export const implies = (facts: Facts, form: Linear): boolean => !isPossible(facts, shift(scale(form, -1), -1));

const TARGET = newAtom({ kind: "complex" });

/** Each says that `form <= upper / divisor`, in atoms that are kept. Undefined where the facts are contradictory. */
export function upperForms(
  form: Linear,
  facts: Facts,
  keeps: (atom: Atom) => boolean,
): { upper: Linear; divisor: number }[] | undefined {
  if (!isExact(form)) return [];
  const rows = eliminate(linkedRows([minus(form, formOf(TARGET))], facts), (atom) => atom === TARGET || keeps(atom));
  return rows?.flatMap((row) => {
    const divisor = -coefficientOf(row, TARGET);
    return divisor > 0 ? [{ upper: combine(1, row, divisor, formOf(TARGET)), divisor }] : [];
  });
}

/** Infinity where there is none, and its negative where the facts are contradictory. */
export function maximum(facts: Facts, form: Linear): number {
  if (isConstant(form)) return form.constant;
  const forms = upperForms(form, facts, () => false);
  return forms ? Math.min(...forms.map(({ upper, divisor }) => Math.floor(upper.constant / divisor))) : -Infinity;
}

export const minimum = (facts: Facts, form: Linear): number => -maximum(facts, scale(form, -1));
