// Judges each candidate for a hole, and chooses the best: the first of those with the most merit.
import { ALL_REJECTED, NO_GUESSING, NOTHING_FOUND } from "../diagnostics/wording/fill.ts";
import { candidatesFor } from "./candidates.ts";
import type { Hole } from "./find.ts";
import { type Attempt, Judge, type Judgement, type Prover } from "./judge.ts";
import type { Survey } from "./survey.ts";

export interface Choice extends Pick<Judgement, "filled"> {
  attempts: Attempt[];
  chosen?: string;
  /** Why none was. */
  reason?: string;
}

/** With none `given`, it tries the report's own. `starting` hears of each, with how many are left, and may throw. */
export async function chooseFilling(
  { snapshot, order }: Survey,
  hole: Hole,
  given: string[],
  prover: Prover,
  starting: (message: string, left: number) => void,
): Promise<Choice> {
  const isSearch = given.length === 0;
  const candidates = isSearch ? candidatesFor(snapshot.program, hole, order.callersOf(hole.definition.id)) : given;
  const judge = new Judge(snapshot, order, hole, prover);
  const attempts: Attempt[] = [];
  let best: Judgement | undefined;
  for (const [at, candidate] of candidates.entries()) {
    starting(`Judging candidate ${at + 1} of ${candidates.length} for ?${hole.label}`, candidates.length - at);
    const judgement = await judge.judge(candidate);
    attempts.push(judgement.attempt);
    if (judgement.merit > (best?.merit ?? 0) && (!isSearch || judgement.isBacked)) best = judgement;
    if (isSearch && best?.attempt.status === "proved") break;
  }
  if (best) return { attempts, chosen: best.attempt.expression, filled: best.filled };
  if (!isSearch) return { attempts, reason: ALL_REJECTED };
  return { attempts, reason: attempts.some(({ status }) => status !== "rejected") ? NO_GUESSING : NOTHING_FOUND };
}
