// Keeps a result small enough for a model. A tool's paged fields are read as one row of items: a list's elements, or
// a text's lines. A page is the longest run of them from `offset` that fits beside the other fields, and always has
// at least one, shortened if it must be, so that paging moves on and ends.
import { type Fields, isFields, withoutEmptyFields } from "./prune.ts";
import { type Shortened, shorten } from "./shorten.ts";
import { fitsIn } from "./tokens.ts";

/** Clients are promised 8,000. The rest is room for tokenizers less thrifty than the one the estimate is tested on. */
const PAGE_TOKENS = 7_200;
/** A line, or as much of a long one as is sure to fit in half a page. */
const LINE = /[^\n]{1,500}\n?|\n/gu;
/** The fields that hold a program's own data, whose losses `omitted` counts. */
const DATA = ["value", "thrown", "stdout", "ast"];

interface Sequence {
  path: string[];
  items: unknown[];
  isText: boolean;
  /** The place of its first item in the row. */
  start: number;
}

/** `paged` names lists and texts, a nested one with dots. */
export function pageOf(result: Fields, paged: string[], offset = 0): Fields {
  if (offset === 0 && fitsIn(PAGE_TOKENS, result)) return result;
  const sequences = sequencesOf(result, paged);
  const total = sequences.reduce((sum, { items }) => sum + items.length, 0);
  const available = Math.max(0, total - offset);
  const withItems = (fields: Fields, count: number) => sequences.reduce(slicer(offset, offset + count), fields);

  let frame: Shortened = { fields: withItems(result, 0), paths: [], lost: new Map() };
  const finish = (fields: Fields, count: number, shortened: string[]) => {
    // With items left, `omitted` must be their number: clients add it to what they have seen.
    const lost = DATA.reduce((sum, key) => sum + (frame.lost.get(key) ?? 0), Number(result.omitted ?? 0));
    const left = available - count;
    const paging = left > 0 ? { omitted: left, next_offset: offset + count } : { omitted: lost || undefined };
    return withoutEmptyFields({ ...fields, ...paging, shortened: [...new Set(shortened)] });
  };
  const page = (count: number) => finish(withItems(frame.fields, count), count, frame.paths);
  const pageFits = (count: number) => fitsIn(PAGE_TOKENS, page(count));

  if (pageFits(available)) return page(available);
  const share = available > 0 ? PAGE_TOKENS / 2 : PAGE_TOKENS - 200;
  if (!fitsIn(share, frame.fields)) frame = shorten(frame.fields, ({ fields }) => fitsIn(share, fields));

  const count = largest(Math.min(available, PAGE_TOKENS), pageFits);
  if (count > 0 || available === 0) return page(count);
  const withOversizedItem = ({ fields, paths }: Shortened) => finish(fields, 1, [...frame.paths, ...paths]);
  return withOversizedItem(shorten(withItems(frame.fields, 1), (cut) => fitsIn(PAGE_TOKENS, withOversizedItem(cut))));
}

function sequencesOf(result: Fields, paged: string[]): Sequence[] {
  const sequences: Sequence[] = [];
  let start = 0;
  for (const name of paged) {
    const path = name.split(".");
    const value = path.reduce<unknown>((outer, key) => (isFields(outer) ? outer[key] : undefined), result);
    const items = typeof value === "string" ? value.match(LINE) : value;
    if (!Array.isArray(items)) continue;
    sequences.push({ path, items, isText: typeof value === "string", start });
    start += items.length;
  }
  return sequences;
}

const slicer =
  (from: number, to: number) =>
  (fields: Fields, { path, items, isText, start }: Sequence): Fields => {
    const kept = items.slice(Math.max(0, from - start), Math.max(0, to - start));
    return withField(fields, path, isText ? kept.join("") : kept);
  };

function withField(fields: Fields, [key = "", ...rest]: string[], value: unknown): Fields {
  const inner = fields[key];
  return { ...fields, [key]: rest.length > 0 && isFields(inner) ? withField(inner, rest, value) : value };
}

/** The largest count up to `max` that is acceptable, or 0. */
function largest(max: number, accepts: (count: number) => boolean): number {
  let [low, high] = [0, max];
  while (low < high) {
    // Growing by doubling keeps the cost in proportion to the page, not to the result.
    const count = Math.min(2 * low + 1, Math.ceil((low + high) / 2));
    if (accepts(count)) low = count;
    else high = count - 1;
  }
  return low;
}
