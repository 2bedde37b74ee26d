import { multiply } from "../integers.ts";
import type { Int } from "../values.ts";

export const ms = (n: Int): Int => n;
export const seconds = (n: Int): Int => multiply(n, 1_000);
export const minutes = (n: Int): Int => multiply(n, 60_000);
export const hours = (n: Int): Int => multiply(n, 3_600_000);
export const days = (n: Int): Int => multiply(n, 86_400_000);
export const weeks = (n: Int): Int => multiply(n, 604_800_000);

export { days as day, hours as hour, minutes as minute, ms as to_ms, seconds as second, weeks as week };
