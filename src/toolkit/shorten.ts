// The last resort for data that paging can't divide. Long strings, long lists and deep nesting are cut to one
// allowance, which shrinks until the whole fits, so the largest parts lose the most and small ones lose nothing.
import { type Fields, isFields } from "./prune.ts";

export interface Shortened {
  fields: Fields;
  /** The fields that lost something, as paths without indexes: `holes.bindings`. */
  paths: string[];
  /** The items and characters lost, by top-level field. */
  lost: Map<string, number>;
}

const FIRST_ALLOWANCE = 32_000;
const CHARACTERS_PER_ITEM = 16;
/** Names and messages stay readable, however many items must go. */
const MIN_CHARACTERS = 200;
const PATH_DEPTH = 2;

export function shorten(fields: Fields, fits: (shortened: Shortened) => boolean): Shortened {
  for (let allowance = FIRST_ALLOWANCE; ; allowance = Math.floor(allowance * 0.7)) {
    const shortened = cutTo(fields, allowance);
    if (allowance === 0 || fits(shortened)) return shortened;
  }
}

function cutTo(fields: Fields, allowance: number): Shortened {
  const maxItems = Math.ceil(allowance / CHARACTERS_PER_ITEM);
  const maxCharacters = Math.max(allowance, Math.min(MIN_CHARACTERS, 20 * (allowance + 1)));
  const maxDepth = Math.min(200, 2 + allowance);
  const paths = new Set<string>();
  const lost = new Map<string, number>();

  function lose(count: number, path: string[]): void {
    const [top = ""] = path;
    lost.set(top, (lost.get(top) ?? 0) + count);
    paths.add(top === "value" ? top : path.slice(0, PATH_DEPTH).join("."));
  }

  function first<T>(items: T[], count: number, path: string[]): T[] {
    if (items.length > count) lose(items.length - count, path);
    return items.slice(0, count);
  }

  function cut(value: unknown, path: string[], depth: number): unknown {
    if (typeof value === "string") {
      if (value.length <= maxCharacters) return value;
      const kept = value.slice(0, maxCharacters).replace(/[\uD800-\uDBFF]$/, "");
      lose(value.length - kept.length, path);
      // A program's value may have been cut before it came here, and then only `omitted` has the true count.
      if (path.includes("value")) return `${kept}…`;
      return `${kept}… (${value.length - kept.length} more characters)`;
    }
    if (Array.isArray(value)) {
      return first(value, depth > maxDepth ? 0 : maxItems, path).map((item) => cut(item, path, depth + 1));
    }
    if (!isFields(value)) return value;
    // Only a program's own objects can be wide. The others must keep the fields that their schema requires.
    const isData = path.includes("value") || path.includes("ast");
    const width = !isData ? Infinity : depth > maxDepth ? 0 : Math.max(maxItems, 8);
    const entries = first(Object.entries(value), width, path).flatMap(([key, field]) => {
      // A part of a repair would break the program, so edits stay whole or go.
      const isRepair = key === "edits" && !isData;
      if (isRepair && JSON.stringify(field).length <= maxCharacters) return [[key, field]];
      if (!isRepair && key.length <= maxCharacters) return [[key, cut(field, [...path, key], depth + 1)]];
      lose(1, [...path, key]);
      return [];
    });
    return Object.fromEntries(entries);
  }

  return { fields: cut(fields, [], 0) as Fields, paths: [...paths], lost };
}
