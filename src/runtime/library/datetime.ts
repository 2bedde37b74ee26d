import { inCalendar } from "../instants.ts";
import type { Int } from "../values.ts";

export const to_ms = (time: Int): Int => time;
export const year = (time: Int): Int => inCalendar(time).year;
export const month = (time: Int): number => inCalendar(time).date.getUTCMonth() + 1;
export const day = (time: Int): number => inCalendar(time).date.getUTCDate();
export const weekday = (time: Int): number => inCalendar(time).date.getUTCDay() || 7;
export const hour = (time: Int): number => inCalendar(time).date.getUTCHours();
export const minute = (time: Int): number => inCalendar(time).date.getUTCMinutes();
export const second = (time: Int): number => inCalendar(time).date.getUTCSeconds();
