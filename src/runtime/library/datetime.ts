import type { Int } from "../values.ts";

export const to_ms = (time: Int): Int => time;
