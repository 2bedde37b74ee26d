// DateTimes as ISO 8601 text. They are unbounded and JavaScript's Dates aren't, but the calendar repeats every
// 400 years, so whole cycles are taken off and added to the year.
import { add, divide, intFromText, intToText, multiply, remainder, subtract } from "./integers.ts";
import type { Int } from "./values.ts";

const CYCLE_MS = 146_097 * 86_400_000;

export function formatInstant(ms: Int): string {
  const near = new Date(Number(remainder(ms, CYCLE_MS))).toISOString();
  const year = add(Number(near.slice(0, 4)), multiply(divide(ms, CYCLE_MS), 400));
  const digits = intToText(year).replace("-", "");
  const yearText =
    year >= 0 && year <= 9999 ? digits.padStart(4, "0") : (year < 0 ? "-" : "+") + digits.padStart(6, "0");
  return yearText + near.slice(4).replace(".000Z", "Z");
}

const INSTANT = /^(\d{4}|[+-]\d{6,})(-\d\d-(\d\d))(?:T(\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:\d\d))?$/;

/** A date, which means its start in UTC, or a date and time with `Z` or an offset. Undefined for other text. */
export function parseInstant(text: string): Int | undefined {
  const [, yearText, date, day, time = "00:00", zone = "Z"] = INSTANT.exec(text) ?? [];
  if (yearText === undefined) return undefined;
  const year = intFromText(yearText);
  const nearYear = 2000 + Number(remainder(year, 400));
  const near = Date.parse(`${nearYear}${date}T${time}${zone}`);
  // JavaScript would take 30 February for a day in March.
  if (Number.isNaN(near) || new Date(`${nearYear}${date}`).getUTCDate() !== Number(day)) return undefined;
  return add(near, multiply(divide(subtract(year, nearYear), 400), CYCLE_MS));
}
