// Expected strings as a template, and expected lists as a concatenation. A position is how far each of the expected
// values is covered. From one, a step is a character that all have next, or a term whose value comes next in each. The
// cheapest way to the ends is the answer. A list is spelt as a string, with a character for each different item.
import { itemsOf } from "../../../runtime/lists.ts";
import { textOf } from "../../../runtime/show.ts";
import type { List, Value } from "../../../runtime/values.ts";
import * as build from "../../../tree/build.ts";
import type { Expr } from "../../../tree/expr.ts";
import { STRING, type Type } from "../../../tree/types.ts";
import type { Meter } from "../meter.ts";
import { exprOf, type Term } from "../term.ts";
import { hashOf } from "../values.ts";
import { composed, exactPoints, isExact, isTotal, type Solving, type Strategy } from "./goal.ts";

const MOST_TERMS = 20_000;
const MOST_PIECES = 300;
const MOST_POSITIONS = 2000;
const LONGEST = 500;
/** Dear enough that a variable is preferred to the three letters of its value. */
const CHARACTER_COST = 1.5;

interface Piece {
  term: Term;
  type: Type;
  texts: string[];
}

interface Path {
  cost: number;
  step?: Piece | string;
  rest?: Path;
}

export function byTemplate({ goal, propose }: Solving): Strategy | undefined {
  const { bank, type: whole } = goal;
  if ((whole.kind !== "string" && whole.kind !== "list") || !isExact(goal)) return undefined;
  const { stage, universe } = bank.grammar;
  const exact = exactPoints(goal);
  const isText = whole.kind === "string";
  const letters = new Map<number, string>();
  const letterOf = (item: Value) => letters.get(hashOf(item)) ?? "\0";
  for (const item of isText ? [] : exact.flatMap(({ value }) => itemsOf(value as List))) {
    if (!letters.has(hashOf(item))) letters.set(hashOf(item), String.fromCharCode(letters.size + 1));
  }
  const spell = (value: Value, type: Type): string => {
    if (isText) return textOf(value, stage.descriptors.of(type));
    return type === whole
      ? itemsOf(value as List)
          .map(letterOf)
          .join("")
      : letterOf(value);
  };
  const targets = exact.map(({ value }) => spell(value, whole));
  if (targets.some(({ length }) => length > LONGEST)) return undefined;
  const types =
    whole.kind !== "list"
      ? universe.all().filter(({ kind }) => ["string", "int", "float"].includes(kind))
      : [whole, whole.item];
  const pieces: Piece[] = [];
  let examined = 0;
  return {
    advance(level) {
      const before = pieces.length;
      for (const type of examined < MOST_TERMS && level > 2 ? types : []) {
        for (const term of bank.terms(type, level - 2)) {
          examined++;
          if (term.uses === 0 || pieces.length >= MOST_PIECES || !isTotal(goal, term)) continue;
          const texts = exact.map(({ point }) => spell(term.values[point] as Value, type));
          // A short piece is easily there by chance, so a dear term has to explain more.
          const isEarned =
            term.cost <= (type.kind === "int" ? 3 : 6) + 1.5 * texts.join("").length && texts.some(Boolean);
          if (isEarned && texts.every((text, at) => targets[at]?.includes(text))) pieces.push({ term, type, texts });
          stage.rest(exact.length);
        }
      }
      const steps = pieces.length > before ? cheapestSteps(targets, pieces, isText, stage.meter) : [];
      const used = steps.filter((step) => typeof step !== "string");
      if (used.length === 0 || (steps.length === 1 && used[0]?.type.kind === whole.kind)) return;
      // Pieces with no text between them could spell anything, given enough of them.
      if (used.length > 3 + (steps.length - used.length)) return;
      const parts = used.map(({ term }) => ({ ...term, doubt: term.cost > 7 ? 1 : 0 }));
      propose(composed(isText ? textFrom(steps) : listFrom(used, whole), 2 * steps.length - 2 + +!isText, parts));
    },
  };
}

/** With characters that follow each other joined. Empty if there is no way. */
function cheapestSteps(targets: string[], pieces: Piece[], hasLiterals: boolean, meter: Meter): (Piece | string)[] {
  const known = new Map<string, Path | undefined>();
  const from = (position: number[]): Path | undefined => {
    if (position.every((at, which) => at === targets[which]?.length)) return { cost: 0 };
    const key = position.join();
    if (known.has(key) || known.size > MOST_POSITIONS) return known.get(key);
    known.set(key, undefined);
    meter.spend(pieces.length);
    let best: Path | undefined;
    const take = (step: Piece | string, texts: string[], cost: number) => {
      if (!texts.every((text, which) => targets[which]?.startsWith(text, position[which]))) return;
      const rest = from(position.map((at, which) => at + (texts[which]?.length ?? 0)));
      if (rest && (!best || cost + rest.cost < best.cost)) best = { cost: cost + rest.cost, step, rest };
    };
    for (const piece of pieces) take(piece, piece.texts, piece.term.cost - 1);
    const [character] = targets[0]?.slice(position[0]) ?? "";
    if (character && hasLiterals)
      take(
        character,
        targets.map(() => character),
        targets.length > 1 ? CHARACTER_COST / 3 : CHARACTER_COST,
      );
    known.set(key, best);
    return best;
  };
  const steps: (Piece | string)[] = [];
  for (let path = from(targets.map(() => 0)); path?.step; path = path.rest) {
    const last = steps.at(-1);
    if (typeof path.step === "string" && typeof last === "string") steps[steps.length - 1] = last + path.step;
    else steps.push(path.step);
  }
  return steps;
}

function listFrom(pieces: Piece[], whole: Type): Expr {
  const lists: Expr[] = [];
  for (const { term, type } of pieces) {
    const last = lists.at(-1);
    if (type === whole) lists.push(exprOf(term));
    else if (last?.kind === "list") lists[lists.length - 1] = { ...last, items: [...last.items, exprOf(term)] };
    else lists.push(build.list(type, [exprOf(term)]));
  }
  return lists.reduce((left, right) => build.binary("+", left, right));
}

function textFrom(steps: (Piece | string)[]): Expr {
  const parts = steps.map((step) => (typeof step === "string" ? build.string(step) : exprOf(step.term)));
  const isJoined = steps.every((step) => typeof step !== "string" && step.type.kind === "string");
  if (isJoined) return parts.reduce((left, right) => build.binary("+", left, right));
  return { kind: "template", parts, type: STRING, span: build.NOWHERE };
}
