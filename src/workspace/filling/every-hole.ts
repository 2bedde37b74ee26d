// Searches for every hole of a target, in fill order. A quick round comes first, so that one hard hole doesn't hold up
// the easy ones, and so that those which waited for another hole get a second turn.
import * as say from "../../diagnostics/wording/fill.ts";
import { type Choice, type Narrator, searchFor, type Workers } from "../../holes/choose.ts";
import { fullNameOf } from "../../holes/find.ts";
import type { Filler } from "./filler.ts";

const QUICK_SHARE = 0.2;
/** All the holes together get this many times the limit of one. */
const WHOLE_SHARE = 8;

export interface Account {
  filled: { hole: string; expression: string; status: "proved" | "tested" }[];
  left: { hole: string; reason: string; suggestion?: string }[];
}

export async function fillEveryHole(
  filler: Filler,
  timeoutMs: number,
  workers: Workers,
  narrate: Narrator,
): Promise<Account> {
  const own = new Set(filler.survey.holes);
  const holes = filler.survey.order.holes
    .filter((hole) => own.has(hole))
    .map((hole) => ({ name: fullNameOf(hole), label: hole.label }));
  const deadline = performance.now() + WHOLE_SHARE * timeoutMs;
  const choices = new Map<string, Choice>();
  const filled: Account["filled"] = [];
  for (const share of [QUICK_SHARE, 1]) {
    for (const { name, label } of holes) {
      const limit = Math.min(Math.ceil(share * timeoutMs), Math.floor(deadline - performance.now()));
      if (limit <= 0 || choices.get(name)?.isUnfinished === false) continue;
      const choice = await filler.fill(name, async (survey, hole) => {
        const found = await searchFor(survey, hole, limit, workers, narrate);
        // Nobody is asked about each one, so a doubtful answer is only suggested.
        return found.doubt ? { ...found, filled: undefined, reason: say.DOUBTS[found.doubt] } : found;
      });
      choices.set(name, { isUnfinished: false, ...choice });
      const status = choice.attempts[0]?.status === "proved" ? "proved" : "tested";
      if (choice.filled && choice.chosen) filled.push({ hole: label, expression: choice.chosen, status });
    }
  }
  const left = filler.survey.order.holes.flatMap((hole) => {
    const name = fullNameOf(hole);
    const { reason = say.NOT_REACHED, chosen } = choices.get(name) ?? {};
    return holes.some((it) => it.name === name) ? [{ hole: hole.label, reason, suggestion: chosen }] : [];
  });
  return { filled, left };
}
