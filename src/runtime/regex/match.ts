// Backtracking that never tries a state twice at one place in the text: it failed the first time, or is still being
// tried. So the time is at most the number of states times the length. Only states with several ways in need a mark.
//
// The marks are kept from one match to the next, which makes finding all of them linear too. Of the marks that the
// next search can meet, only those at the end of the match may be of states that didn't fail.
import { fit, work } from "../budget.ts";
import type { Automaton, State } from "./compile.ts";

const BATCH = 1 << 12;

function isWordAt(text: string, offset: number): boolean {
  const unit = text.charCodeAt(offset);
  return (unit >= 48 && unit <= 57) || unit === 95 || ((unit | 32) >= 97 && (unit | 32) <= 122);
}

function isAt(anchor: State["kind"], text: string, at: number): boolean {
  if (anchor === "boundary" || anchor === "inside")
    return (isWordAt(text, at - 1) !== isWordAt(text, at)) === (anchor === "boundary");
  if (anchor === "start" || anchor === "lineStart")
    return at === 0 || (anchor === "lineStart" && text[at - 1] === "\n");
  return at === text.length || (anchor === "lineEnd" && text[at] === "\n");
}

function admits({ ranges }: State, point: number): boolean {
  for (const range of ranges) if (range[0] <= point && point <= range[1]) return true;
  return false;
}

const widthAt = (text: string, at: number): number => ((text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1);

export class Matcher {
  /** The UTF-16 offsets at which the match and then each group start and end; -1 for a group that took no part. */
  readonly offsets: number[];
  private from = 0;
  private effort = 0;
  private readonly marks: Uint8Array;
  private readonly bytesEach: number;
  /** The choices left open, and among them the `save` states to undo. Each has an offset in `places`. */
  private readonly open: State[] = [];
  private readonly places: number[] = [];

  constructor(
    private readonly automaton: Automaton,
    private readonly text: string,
  ) {
    this.bytesEach = (automaton.joins + 7) >> 3;
    fit(this.bytesEach * (text.length + 1));
    this.marks = new Uint8Array(this.bytesEach * (text.length + 1));
    this.offsets = new Array<number>(2 * automaton.groups + 2);
  }

  /** Finds the next match. */
  next(): boolean {
    const { text, offsets, bytesEach } = this;
    offsets.fill(-1);
    for (let start = this.from; start <= text.length; start += widthAt(text, start)) {
      const end = this.endOfMatchAt(start);
      if (end < 0) continue;
      offsets[0] = start;
      offsets[1] = end;
      this.marks.fill(0, end * bytesEach, (end + 1) * bytesEach);
      this.open.length = this.places.length = 0;
      this.from = end > start ? end : end + widthAt(text, end);
      return true;
    }
    return false;
  }

  group(index: number): string {
    const [start = -1, end = -1] = [this.offsets[2 * index], this.offsets[2 * index + 1]];
    return start < 0 ? "" : this.text.slice(start, end);
  }

  private endOfMatchAt(start: number): number {
    const { text, offsets, open, places } = this;
    let state: State | undefined = this.automaton.start;
    for (let at = start; ; ) {
      if (++this.effort % BATCH === 0) work(BATCH);
      if (!state) {
        const choice = open.pop();
        if (!choice) return -1;
        at = places.pop() as number;
        if (choice.kind === "save") offsets[choice.slot] = at;
        else state = choice.other;
      } else if (state.join >= 0 && this.wasTried(state.join, at)) state = undefined;
      else if (state.kind === "set") {
        const point: number = at < text.length ? (text.codePointAt(at) as number) : -1;
        at += point > 0xffff ? 2 : 1;
        state = admits(state, point) ? state.next : undefined;
      } else if (state.kind === "fork" || state.kind === "save") {
        open.push(state);
        places.push(state.kind === "fork" ? at : (offsets[state.slot] as number));
        if (state.kind === "save") offsets[state.slot] = at;
        state = state.next;
      } else if (state.kind === "match") return at;
      else state = isAt(state.kind, text, at) ? state.next : undefined;
    }
  }

  private wasTried(join: number, at: number): boolean {
    const index = at * this.bytesEach + (join >> 3);
    const before = this.marks[index] as number;
    this.marks[index] = before | (1 << (join & 7));
    return this.marks[index] === before;
  }
}
