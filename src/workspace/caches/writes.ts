import type { DiskCache } from "./disk.ts";

const DELAY_MS = 2000;

/** Writes to disk caches wait for a pause in the edits, which would otherwise each pay for them. */
export class DeferredWrites {
  private readonly pending = new Map<string, () => void>();
  private timer: NodeJS.Timeout | undefined;

  /** Replaces a write to the same entry that is still waiting. */
  add(cache: DiskCache, key: string, value: unknown): void {
    this.pending.set(`${cache.projectRoot}\0${key}`, () => cache.set(key, value));
    this.timer = this.timer?.refresh() ?? setTimeout(() => this.flush(), DELAY_MS).unref();
  }

  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    for (const write of this.pending.values()) write();
    this.pending.clear();
  }
}
