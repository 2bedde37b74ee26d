import { libraryError } from "../errors.ts";
import { adjustment, formatInstant, fromCalendar, INSTANT, inCalendar, parseInstant, ZONE } from "../instants.ts";
import { add, intFromText, intToText } from "../integers.ts";
import { quote } from "../show.ts";
import { brief, concat } from "../text.ts";
import type { Int } from "../values.ts";
import { weekday } from "./datetime.ts";
import { trim } from "./string.ts";

const MONTHS = "January February March April May June July August September October November December";
const WEEKDAYS = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday";

/** The names that `%B`, `%b`, `%A` or `%a` stands for. */
const namesOf = (letter: string): string[] =>
  (/b/i.test(letter) ? MONTHS : WEEKDAYS).split(" ").map((name) => (/[ab]/.test(letter) ? name.slice(0, 3) : name));

/** Text at the even positions, and a directive's letter at the odd ones. */
const piecesOf = (format: string): string[] => format.split(/%([YmdHMSfBbAaz%])/);

export const from_ms = (ms: Int): Int => ms;

export const date = (year: Int, month: Int, day: Int, hour: Int, minute: Int, second: Int): Int | undefined =>
  fromCalendar(year, [month, day, hour, minute, second]);

function written(time: Int, letter: string): string {
  const { year, date } = inCalendar(time);
  if (letter === "Y") return intToText(year).replace(/\d+/, (digits) => digits.padStart(4, "0"));
  if (/[ab]/i.test(letter))
    return namesOf(letter)[/b/i.test(letter) ? date.getUTCMonth() : weekday(time) - 1] as string;
  if (letter === "z" || letter === "%") return letter === "z" ? "+0000" : "%";
  return date.toISOString().split(/\D/)["YmdHMSf".indexOf(letter)] as string;
}

export function format(time: Int, pattern: string): string {
  if (pattern === "") return formatInstant(time);
  return piecesOf(pattern).reduce((text, piece, index) => concat(text, index % 2 ? written(time, piece) : piece), "");
}

/** A year runs on past four digits only where no other number follows at once. */
function expressionFor(letter: string, isCrowded: boolean): string {
  if (letter === "Y") return isCrowded ? "-?\\d{4}" : "-?\\d{4,}";
  if (/[ab]/i.test(letter)) return namesOf(letter).join("|");
  return letter === "f" ? "\\d+" : letter === "z" ? ZONE : letter === "%" ? "%" : "\\d\\d?";
}

function fail(text: string, problem: string): never {
  throw libraryError("ParseError", `${quote(brief(text))} ${problem}`);
}

/** The text that each directive takes, by its letter. */
function readPieces(text: string, pattern: string): Map<string, string> {
  const found = new Map<string, string>();
  const pieces = piecesOf(pattern);
  let rest = text;
  const expected = (what: string) =>
    fail(
      text,
      `doesn't fit the format ${quote(pattern)}: expected ${what}, found ${rest ? quote(brief(rest)) : "the end"}`,
    );
  pieces.forEach((piece, index) => {
    let taken = piece;
    if (index % 2) {
      const isCrowded = pieces[index + 1] === "" && index + 2 < pieces.length;
      taken = new RegExp(`^(?:${expressionFor(piece, isCrowded)})`, "i").exec(rest)?.[0] ?? expected(`%${piece}`);
      if (/b/i.test(piece)) {
        found.set("m", `${namesOf(piece).findIndex((name) => name.toLowerCase() === taken.toLowerCase()) + 1}`);
      } else found.set(piece, taken);
    } else if (!rest.startsWith(piece)) expected(quote(piece));
    rest = rest.slice(taken.length);
  });
  return rest ? expected("the end") : found;
}

const IMPOSSIBLE = "names a date or time that doesn't exist";

export function parse(padded: string, pattern: string): Int {
  const text = trim(padded);
  if (pattern === "") {
    const advice = 'isn\'t ISO 8601, such as 2030-01-31T12:00:00Z; for another form give a format, such as "%d/%m/%Y"';
    return parseInstant(text, true) ?? fail(text, INSTANT.test(text) ? IMPOSSIBLE : advice);
  }
  const found = readPieces(text, trim(pattern));
  const rest = [..."mdHMS"].map((letter, index) => Number(found.get(letter) ?? (index < 2 ? 1 : 0)));
  const time = fromCalendar(intFromText(found.get("Y") ?? "1970"), rest) ?? fail(text, IMPOSSIBLE);
  return add(time, adjustment(found.get("f"), found.get("z")));
}
