import type { Operations } from "./operation.ts";

/** A timer that is set for longer fires at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

function sleep(ms: number, signalOf: () => AbortSignal): Promise<null> | null {
  if (ms <= 0) return null;
  const signal = signalOf();
  return new Promise((resolve) => {
    let timer: ReturnType<typeof setTimeout>;
    const end = () => {
      clearTimeout(timer);
      signal.removeEventListener("abort", end);
      resolve(null);
    };
    const wait = (left: number) => {
      const rest = left - LONGEST_TIMER_MS;
      timer = setTimeout(rest > 0 ? () => wait(rest) : end, Math.min(left, LONGEST_TIMER_MS));
    };
    signal.addEventListener("abort", end);
    // A timer can fire up to a millisecond early.
    if (signal.aborted) end();
    else wait(ms + 1);
  });
}

export const operations = (): Operations => [
  ["@Clock.now", () => Date.now()],
  ["@Clock.sleep", ([duration], signal) => sleep(Number(duration), signal)],
  ["@Clock.wait_until", ([time], signal) => sleep(Number(time) - Date.now(), signal)],
];
