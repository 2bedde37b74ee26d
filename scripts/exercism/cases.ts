// Reads Exercism's canonical data, and spells each case as a call of a solution.
import { readFileSync } from "node:fs";

export interface Case {
  description: string;
  function: string;
  /** By parameter name, as Mortise reads JSON. */
  args: Record<string, unknown>;
  expected: Outcome;
}

/** A thrown error is known by its `message`. Any other way to end is `failed`, which no case expects. */
export type Outcome = { value: unknown } | { error: unknown } | { failed: string };

interface Group {
  cases: (Group | Written)[];
}

interface Written {
  uuid: string;
  reimplements?: string;
  description: string;
  property: string;
  input: Record<string, unknown>;
  expected: unknown;
}

/** An integer beyond 2^53 becomes a string of its digits, as in Mortise's JSON, where `JSON.parse` would round it. */
export const parseExactly = (text: string): unknown =>
  JSON.parse(
    text.replace(/"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*/g, (token) =>
      /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${token}"` : token,
    ),
  );

const snakeCase = (name: string): string => name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** The data writes a `Map[Int, V]` as an object, and Mortise as pairs. */
function argumentOf(value: unknown): unknown {
  const entries = isObject(value) ? Object.entries(value) : [];
  const hasIntKeys = entries.length > 0 && entries.every(([key]) => /^\d+$/.test(key));
  return hasIntKeys ? entries.map(([key, item]) => [Number(key), item]) : value;
}

const flattened = (node: Group | Written): Written[] => ("cases" in node ? node.cases.flatMap(flattened) : [node]);

/** The current cases: those that no other reimplements. */
export function readCases(file: string): Case[] {
  const written = flattened(parseExactly(readFileSync(file, "utf8")) as Group);
  const replaced = new Set(written.map(({ reimplements }) => reimplements));
  return written
    .filter(({ uuid }) => !replaced.has(uuid))
    .map(({ description, property, input, expected }) => ({
      description,
      function: snakeCase(property),
      args: Object.fromEntries(Object.entries(input).map(([name, value]) => [snakeCase(name), argumentOf(value)])),
      expected: isObject(expected) && "error" in expected ? { error: expected.error } : { value: expected },
    }));
}
