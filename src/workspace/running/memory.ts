import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import type { Limits } from "../../interpret/outcome.ts";

const used = (): number => getHeapStatistics().used_heap_size;

/** The worker's own, before any program. */
const BASELINE = used();

function collectGarbage(): void {
  setFlagsFromString("--expose-gc");
  runInNewContext("gc")();
}

/** Only what is still in use counts, so the garbage is collected before the limit is called exceeded. */
export function watchMemory(megabytes: number): Limits["memory"] {
  const bytes = megabytes * 2 ** 20;
  let nextLook = bytes;
  return {
    bytes,
    exceeded() {
      if (used() - BASELINE <= nextLook) return false;
      collectGarbage();
      const live = used() - BASELINE;
      // A program that stays just under the limit mustn't spend all its time here.
      nextLook = Math.max(bytes, live + Math.max(bytes / 4, 2 ** 25));
      return live > bytes;
    },
  };
}
