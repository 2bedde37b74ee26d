// DateTimes in the calendar, and as ISO 8601 text. They are unbounded and JavaScript's Dates aren't, but the calendar
// repeats every 400 years, weekdays too, so whole cycles are taken off and added to the year.
import { add, divide, intFromText, intToText, multiply, remainder, subtract } from "./integers.ts";
import type { Int } from "./values.ts";

const CYCLE_MS = 146_097 * 86_400_000;

/** The year, and a Date that agrees with the instant in all else. */
export function inCalendar(ms: Int): { year: Int; date: Date } {
  const date = new Date(Number(remainder(ms, CYCLE_MS)));
  return { year: add(date.getUTCFullYear(), multiply(divide(ms, CYCLE_MS), 400)), date };
}

/** `rest` is the month, day, hour, minute and second. Undefined if there is no such date or time. */
export function fromCalendar(year: Int, rest: Int[]): Int | undefined {
  const nearYear = 2000 + Number(remainder(year, 400));
  const [month = 1, day = 1, hour = 0, minute = 0, second = 0] = rest.map(Number);
  const near = new Date(Date.UTC(nearYear, month - 1, day, hour, minute, second));
  // JavaScript would take 30 February for a day in March.
  const kept = [
    near.getUTCMonth() + 1,
    near.getUTCDate(),
    near.getUTCHours(),
    near.getUTCMinutes(),
    near.getUTCSeconds(),
  ];
  if ([month, day, hour, minute, second].some((part, index) => part !== kept[index])) return undefined;
  return add(near.getTime(), multiply(divide(subtract(year, nearYear), 400), CYCLE_MS));
}

export function formatInstant(ms: Int): string {
  const { year, date } = inCalendar(ms);
  const digits = intToText(year).replace("-", "");
  const yearText =
    year >= 0 && year <= 9999 ? digits.padStart(4, "0") : (year < 0 ? "-" : "+") + digits.padStart(6, "0");
  return yearText + date.toISOString().slice(4).replace(".000Z", "Z");
}

export const ZONE = "[Zz]|[+-](?:[01]\\d|2[0-3])(?::?[0-5]\\d)?";

/** What to add to a time as it is written, for the digits after its seconds and for its `ZONE`. */
export function adjustment(fraction = "", zone = "Z"): number {
  const digits = zone.slice(1).replace(":", "");
  const minutes = Number(digits.slice(0, 2)) * 60 + Number(digits.slice(2));
  return Number(fraction.slice(0, 3).padEnd(3, "0")) + (zone.startsWith("-") ? minutes : -minutes) * 60_000;
}

export const INSTANT = /* @__PURE__ */ new RegExp(
  `^(\\d{4}|[+-]\\d{6,})-(\\d\\d)-(\\d\\d)(?:[Tt ](\\d\\d):(\\d\\d)(?::(\\d\\d)(?:\\.(\\d+))?)?(${ZONE})?)?$`,
);

/** A date, which means its start in UTC, or a date and time, with an offset unless `assumesUtc`. Undefined for other text. */
export function parseInstant(text: string, assumesUtc = false): Int | undefined {
  const [, year, month, day, hour, minute, second, fraction, zone] = INSTANT.exec(text) ?? [];
  if (year === undefined || (hour && !zone && !assumesUtc)) return undefined;
  const rest = [month, day, hour, minute, second].map((digits) => Number(digits ?? 0));
  const written = fromCalendar(intFromText(year), rest);
  return written === undefined ? undefined : add(written, adjustment(fraction, zone));
}
