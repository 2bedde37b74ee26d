import { fit, work } from "./budget.ts";
import { blocksOf, intToText, log2 } from "./integers.ts";
import { prefixOf } from "./text.ts";
import type { Int } from "./values.ts";

const DEEPEST_WHEN_LIMITED = 400;
/** About a million bits. Finding the digits of more takes seconds. */
const MOST_BLOCKS_WHEN_LIMITED = 4096;

/**
 * Collects the text of a value. Past a limit, it leaves out the remaining items and shortens strings, but still closes
 * what it opened. So even a value that would never finish printing can be shown in part.
 *
 * `limit` is for the whole text, and `share` for any one string or collection in it. With a share below the limit, one
 * huge part leaves room for those after it, and a collection of small items ends with a whole item.
 */
export class Writer {
  text = "";
  /** How many items and characters were left out. */
  omitted = 0;
  private depth = 0;

  constructor(
    private readonly limit = Number.POSITIVE_INFINITY,
    private readonly share = limit,
  ) {}

  /** Nothing will be left out. */
  get isWhole(): boolean {
    return this.limit === Number.POSITIVE_INFINITY;
  }

  write(text: string): void {
    work(1 + (text.length >> 4));
    fit(2 * (this.text.length + text.length));
    this.text += text;
  }

  /** As much of `text` as there is room for. */
  shorten(text: string): string {
    const room = Math.max(40, Math.min(this.share, this.limit - this.text.length));
    if (text.length <= room) return text;
    const start = `${prefixOf(text, room)}…`;
    this.omitted += Math.max(1, text.length - start.length);
    return start;
  }

  /** As many of the digits of `n` as there is room for. */
  digits(n: Int): string {
    if (blocksOf(n) <= Math.max(MOST_BLOCKS_WHEN_LIMITED, this.share / 32)) return this.shorten(intToText(n));
    const count = Math.ceil(log2(n) * Math.log10(2));
    this.omitted += count;
    return `${n < 0 ? "-" : ""}… (about ${count} digits)`;
  }

  /**
   * Writes `count` items with `separator` between them, and `ellipsis` in place of those that don't fit. The fields of a
   * struct or a tuple are `isFixed`, and not held to a share.
   */
  each(count: number, separator: string, ellipsis: string, writeItem: (index: number) => void, isFixed = false): void {
    const end = isFixed ? this.limit : Math.min(this.limit, this.text.length + this.share);
    const tooDeep = ++this.depth > DEEPEST_WHEN_LIMITED && !this.isWhole;
    for (let index = 0; index < count; index++) {
      if (tooDeep || this.text.length >= end) {
        this.omitted += count - index;
        if (ellipsis) this.write(index > 0 ? separator + ellipsis : ellipsis);
        break;
      }
      if (index > 0) this.write(separator);
      writeItem(index);
    }
    this.depth--;
  }
}
