/** For what is weighed in characters of source. */
export const SOURCE_CAPACITY = 6_000_000;
/** Added to such a weight, so that many tiny entries are bounded too. */
export const ENTRY_WEIGHT = 64;

/** A map that forgets what was used least recently once its entries weigh more than `capacity`. */
export class BoundedCache<Value> {
  private readonly capacity: number;
  private readonly entries = new Map<string, { value: Value; weight: number; usedAt: number }>();
  private weight = 0;
  private clock = 0;

  constructor(capacity: number) {
    this.capacity = capacity;
  }

  get(key: string): Value | undefined {
    const entry = this.entries.get(key);
    if (entry) entry.usedAt = ++this.clock;
    return entry?.value;
  }

  set(key: string, value: Value, weight: number): void {
    this.weight += weight - (this.entries.get(key)?.weight ?? 0);
    this.entries.set(key, { value, weight, usedAt: ++this.clock });
    if (this.weight > this.capacity) this.evict();
  }

  /** Makes room for many more entries at once, so that the sort is rare. */
  private evict(): void {
    for (const [key, { weight }] of [...this.entries].sort(([, a], [, b]) => a.usedAt - b.usedAt)) {
      if (this.weight <= this.capacity * 0.75) return;
      this.entries.delete(key);
      this.weight -= weight;
    }
  }
}
