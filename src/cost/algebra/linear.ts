import type { Atom, Linear, Obstacle } from "./terms.ts";

let nextId = 0;

/** Atoms made from now on have at least this id. */
export const now = (): number => nextId;

export const newAtom = (origin: Obstacle, least = -Infinity, most = Infinity): Atom => ({
  id: nextId++,
  least,
  most,
  origin,
});

export const constant = (value: number): Linear => ({ parts: [], constant: value });
export const ZERO = constant(0);
export const ONE = constant(1);
export const formOf = (atom: Atom): Linear => ({ parts: [[atom, 1]], constant: 0 });
export const isConstant = (form: Linear): boolean => form.parts.length === 0;
export const shift = (form: Linear, by: number): Linear => ({ parts: form.parts, constant: form.constant + by });

/** `a * first + b * second`, where neither number is zero. */
export function combine(a: number, first: Linear, b: number, second: Linear): Linear {
  const parts: [Atom, number][] = [];
  let [i, j] = [0, 0];
  for (;;) {
    const left = first.parts[i];
    const right = second.parts[j];
    if (left && right && left[0] === right[0]) {
      const sum = a * left[1] + b * right[1];
      if (sum !== 0) parts.push([left[0], sum]);
      i++;
      j++;
    } else if (left && (!right || left[0].id < right[0].id)) {
      parts.push([left[0], a * left[1]]);
      i++;
    } else if (right) {
      parts.push([right[0], b * right[1]]);
      j++;
    } else return { parts, constant: a * first.constant + b * second.constant };
  }
}

export const plus = (a: Linear, b: Linear): Linear => combine(1, a, 1, b);
export const minus = (a: Linear, b: Linear): Linear => combine(1, a, -1, b);
export const scale = (form: Linear, by: number): Linear => (by === 0 ? ZERO : combine(by, form, 1, ZERO));
export const totalOf = (forms: readonly Linear[]): Linear => forms.reduce(plus, ZERO);

export const coefficientOf = (form: Linear, atom: Atom): number => form.parts.find(([each]) => each === atom)?.[1] ?? 0;

/** The parts whose atoms pass, with no constant. */
export const partsWhere = (form: Linear, test: (atom: Atom) => boolean): Linear => ({
  parts: form.parts.filter(([atom]) => test(atom)),
  constant: 0,
});

export const mentions = (form: Linear, test: (atom: Atom) => boolean): boolean =>
  form.parts.some(([atom]) => test(atom));

export function soleAtom({ parts, constant }: Linear): Atom | undefined {
  return constant === 0 && parts.length === 1 && parts[0]?.[1] === 1 ? parts[0][0] : undefined;
}

export type Substitution = ReadonlyMap<Atom, Linear>;

export function replaceAtoms(form: Linear, by: Substitution): Linear {
  let result = constant(form.constant);
  for (const [atom, times] of form.parts) result = combine(1, result, times, by.get(atom) ?? formOf(atom));
  return result;
}

/** Equal for forms that differ only in their constants. */
export function directionOf(form: Linear): string {
  let key = "";
  for (const [atom, times] of form.parts) key += `${times}x${atom.id} `;
  return key;
}

export const keyOf = (form: Linear): string => directionOf(form) + form.constant;
export const isSame = (a: Linear, b: Linear): boolean => a === b || keyOf(a) === keyOf(b);

export const distinct = (forms: readonly Linear[], key = keyOf): Linear[] => [
  ...new Map(forms.map((form) => [key(form), form])).values(),
];

const LARGEST_EXACT = 2 ** 44;

/** Doubles hold it with room to spare, so that arithmetic on it is still exact. */
export const isExact = (form: Linear): boolean =>
  Math.abs(form.constant) <= LARGEST_EXACT && form.parts.every(([, times]) => Math.abs(times) <= LARGEST_EXACT);

/** The most that it can be, going by its atoms' ranges alone. */
export function ceilingOf(form: Linear): number {
  let most = form.constant;
  for (const [atom, times] of form.parts) most += times * (times > 0 ? atom.most : atom.least);
  return most;
}
