// Did-you-mean: the nearest names by edit distance, where swapping two neighbours is one edit.
import { isCapitalised } from "./symbols.ts";

const plain = (name: string): string => name.toLowerCase().replaceAll("_", "");

function distance(a: string, b: string): number {
  let older: number[] = [];
  let last = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let row = 1; row <= a.length; row++) {
    const next = [row];
    for (let column = 1; column <= b.length; column++) {
      const swapped = row > 1 && column > 1 && a[row - 1] === b[column - 2] && a[row - 2] === b[column - 1];
      const kept = (last[column - 1] ?? 0) + (a[row - 1] === b[column - 1] ? 0 : 1);
      const shifted = Math.min(last[column] ?? 0, next[column - 1] ?? 0) + 1;
      next.push(Math.min(kept, shifted, swapped ? (older[column - 2] ?? 0) + 1 : kept));
    }
    [older, last] = [last, next];
  }
  return last[b.length] ?? 0;
}

/** `filter_not` is near `filter` and `filter_map`, but no slip of the finger adds, drops or replaces a whole word. */
export function differsByWord(a: string, b: string): boolean {
  const [first = [], second = []] = [a, b].map((name) => name.split(/_|(?=\p{Lu})/u).map(plain));
  const unshared = (words: string[], others: string[]) => words.filter((word) => !others.includes(word)).join("");
  const [own, other] = [unshared(first, second), unshared(second, first)];
  return own !== other && distance(own, other) === Math.max(own.length, other.length);
}

/** The candidates that `name` may be a slip for, nearest first. Case and underscores count for nothing. */
export function similarNames(name: string, candidates: Iterable<string>): string[] {
  const wanted = plain(name);
  const limit = Math.min(3, Math.floor(wanted.length / 3));
  const changesKind = (candidate: string) => Number(isCapitalised(candidate) !== isCapitalised(name));
  return [...new Set(candidates)]
    .filter((candidate) => candidate !== name && Math.abs(plain(candidate).length - wanted.length) <= limit)
    .map((candidate) => ({ candidate, distance: distance(wanted, plain(candidate)) }))
    .filter((entry) => entry.distance <= limit)
    .sort((a, b) => a.distance - b.distance || changesKind(a.candidate) - changesKind(b.candidate))
    .map(({ candidate }) => candidate);
}
