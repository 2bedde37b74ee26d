import type { Int } from "../values.ts";

export const from_ms = (ms: Int): Int => ms;
