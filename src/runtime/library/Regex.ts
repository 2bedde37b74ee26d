import { adopt } from "../lists.ts";
import { type Automaton, compilePattern } from "../regex/compile.ts";
import { Matcher } from "../regex/match.ts";
import { PatternError } from "../regex/parse.ts";
import { concat } from "../text.ts";
import type { List } from "../values.ts";

const matcherOf = (pattern: string, text: string): Matcher => new Matcher(compilePattern(pattern) as Automaton, text);
const groupCount = ({ offsets }: Matcher): number => offsets.length / 2;

export const is_valid = (pattern: string): boolean => !(compilePattern(pattern) instanceof PatternError);
export const test = (pattern: string, text: string): boolean => matcherOf(pattern, text).next();

export function find(pattern: string, text: string): string | undefined {
  const matcher = matcherOf(pattern, text);
  return matcher.next() ? matcher.group(0) : undefined;
}

export function groups(pattern: string, text: string): List | undefined {
  const matcher = matcherOf(pattern, text);
  if (!matcher.next()) return undefined;
  return adopt(Array.from({ length: groupCount(matcher) }, (_, index) => matcher.group(index)));
}

export function find_all(pattern: string, text: string): List {
  const found: string[] = [];
  for (const matcher = matcherOf(pattern, text); matcher.next(); ) found.push(matcher.group(0));
  return adopt(found);
}

export function replace(pattern: string, text: string, replacement: string): string {
  const matcher = matcherOf(pattern, text);
  const parts = replacement.split(/(\$[\d$])/).map((part) => {
    if (part === "$$") return "$";
    return /^\$\d$/.test(part) && Number(part[1]) < groupCount(matcher) ? Number(part[1]) : part;
  });
  let [replaced, from] = ["", 0];
  while (matcher.next()) {
    replaced = concat(replaced, text.slice(from, matcher.offsets[0]));
    for (const part of parts) replaced = concat(replaced, typeof part === "number" ? matcher.group(part) : part);
    from = matcher.offsets[1] as number;
  }
  return concat(replaced, text.slice(from));
}

export function split(pattern: string, text: string): List {
  const pieces: string[] = [];
  let from = 0;
  for (const matcher = matcherOf(pattern, text); matcher.next(); ) {
    const [start, end = 0] = matcher.offsets;
    if (start === end) continue;
    pieces.push(text.slice(from, start));
    from = end;
  }
  pieces.push(text.slice(from));
  return adopt(pieces);
}
