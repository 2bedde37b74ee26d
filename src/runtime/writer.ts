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
 */
export class Writer {
  text = "";
  /** Something was left out. */
  cut = false;
  private depth = 0;

  constructor(private readonly limit = Number.POSITIVE_INFINITY) {}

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
    const room = Math.max(40, this.limit - this.text.length);
    if (text.length <= room) return text;
    this.cut = true;
    return `${prefixOf(text, room)}…`;
  }

  /** As many of the digits of `n` as there is room for. */
  digits(n: Int): string {
    if (blocksOf(n) <= Math.max(MOST_BLOCKS_WHEN_LIMITED, this.limit / 32)) return this.shorten(intToText(n));
    this.cut = true;
    return `${n < 0 ? "-" : ""}… (about ${Math.ceil(log2(n) * Math.log10(2))} digits)`;
  }

  /** Writes `count` items with `separator` between them, and `ellipsis` in place of those that don't fit. */
  each(count: number, separator: string, ellipsis: string, writeItem: (index: number) => void): void {
    const tooDeep = ++this.depth > DEEPEST_WHEN_LIMITED && !this.isWhole;
    for (let index = 0; index < count; index++) {
      if (tooDeep || this.text.length >= this.limit) {
        this.cut = true;
        if (ellipsis) this.write(index > 0 ? separator + ellipsis : ellipsis);
        break;
      }
      if (index > 0) this.write(separator);
      writeItem(index);
    }
    this.depth--;
  }
}
