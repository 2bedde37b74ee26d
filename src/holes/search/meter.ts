// Counts a search's work and stops it. Every decision but the deadline rests on this count, so that one hole gets
// one answer however busy the machine is.

export class Stop {
  constructor(readonly reason: "timeout" | "enough") {}
}

/** Work between two looks at the clock. */
const POLL_INTERVAL = 1024;
/** About 300 MB of terms. */
const ROOM = 700_000;

export class Meter {
  /** A unit is about one operation on one input. */
  work = 0;
  tried = 0;
  /** How many more terms may be stored. */
  room = ROOM;
  private nextPoll = 0;

  constructor(
    private deadline: number,
    /** It stops once `work` passes this. */
    public limit = Number.POSITIVE_INFINITY,
    private readonly onPoll?: (now: number) => void,
  ) {}

  /** The stored terms have been dropped. */
  clear(): void {
    this.room = ROOM;
  }

  /** The search is over, and what little is still evaluated mustn't be stopped. */
  release(): void {
    this.limit = this.deadline = Number.POSITIVE_INFINITY;
  }

  spend(units: number): void {
    this.work += units;
    if (this.work < this.nextPoll) return;
    this.nextPoll = this.work + POLL_INTERVAL;
    if (this.work > this.limit) throw new Stop("enough");
    const now = performance.now();
    if (now > this.deadline) throw new Stop("timeout");
    this.onPoll?.(now);
  }
}
