// Chooses a filling for a hole: the best of the given candidates, or one that the search finds and the judge accepts.
import * as say from "../diagnostics/wording/fill.ts";
import { keyOf } from "../inputs/parts.ts";
import { reachableFrom } from "../tree/dependencies.ts";
import type { Expr } from "../tree/expr.ts";
import { isLibraryId } from "../tree/types.ts";
import type { Hole } from "./find.ts";
import { type Attempt, Judge, type Judgement, type Prover } from "./judge.ts";
import type { Doubt, SearchJob, SearchProgress, SearchResult } from "./search/job.ts";
import { placeOf } from "./searchable.ts";
import type { Survey } from "./survey.ts";
import { textOf } from "./text.ts";

export interface Choice extends Pick<Judgement, "filled"> {
  attempts: Attempt[];
  chosen?: string;
  /** Why none was. */
  reason?: string;
  /** Why the one that was found may not be what is meant. */
  doubt?: Doubt;
  /** A longer search, or one after other holes are filled, might do better. */
  isUnfinished?: boolean;
}

export interface Workers extends Prover {
  search(job: SearchJob, onProgress: (progress: SearchProgress) => void): Promise<SearchResult>;
}

/** Hears what is starting, and may throw. */
export type Narrator = (message: string) => void;

/** Of the answers that the judge turned down, only the last few are worth an agent's reading. */
const MOST_REJECTED_SHOWN = 2;
const MOST_ANSWERS = 12;

/** The first of those with the most merit. */
export async function chooseAmong(
  { snapshot, order }: Survey,
  hole: Hole,
  candidates: string[],
  prover: Prover,
  narrate: Narrator,
): Promise<Choice> {
  const judge = new Judge(snapshot, order, hole, prover);
  const attempts: Attempt[] = [];
  let best: Judgement | undefined;
  for (const [at, candidate] of candidates.entries()) {
    narrate(`Judging candidate ${at + 1} of ${candidates.length} for ?${hole.label}`);
    const judgement = await judge.judge(candidate);
    attempts.push(judgement.attempt);
    if (judgement.merit > (best?.merit ?? 0)) best = judgement;
  }
  return best
    ? { attempts, chosen: best.attempt.expression, filled: best.filled }
    : { attempts, reason: say.ALL_REJECTED };
}

/** Searches, has the answer judged as any candidate is, and searches again with the call that broke it. */
export async function searchFor(
  { snapshot, order }: Survey,
  hole: Hole,
  timeoutMs: number,
  workers: Workers,
  narrate: Narrator,
): Promise<Choice> {
  const place = placeOf(snapshot.program, order, hole);
  if (typeof place === "string")
    return { attempts: [], reason: place === "broken" ? say.CANNOT_RUN : say.IS_SPECIFICATION };
  const reached = reachableFrom(snapshot.program, [
    place.owner,
    ...place.callers,
    ...place.callable,
    ...place.hole.errors,
  ]);
  const program = new Map([...reached].filter(([id]) => !isLibraryId(id)));
  const judge = new Judge(snapshot, order, hole, workers);
  const [attempts, counterexamples, rejected]: [Attempt[], Expr[], string[]] = [[], [], []];
  const nothing = (reason: string, isUnfinished = false) => ({
    attempts: attempts.slice(-MOST_REJECTED_SHOWN),
    reason,
    isUnfinished,
  });
  let [left, tried] = [timeoutMs, 0];
  while (left > 0 && attempts.length < MOST_ANSWERS) {
    narrate(`Searching for ?${hole.label}`);
    const result = await workers.search({ program, place, counterexamples, rejected, timeoutMs: left }, (progress) =>
      narrate(`Searching for ?${hole.label}: ${say.expressions(tried + progress.tried)} tried`),
    );
    [left, tried] = [left - result.elapsedMs, tried + result.tried];
    if (result.kind === "unspecified") return nothing(say.NO_GUESSING);
    if (result.kind === "blocked")
      return nothing(say.waitsFor(order.dependenciesOf(hole).map(({ label }) => label)), true);
    if (result.kind === "exhausted") return nothing(say.nothingFits(tried, place.contracts.length > 0));
    if (result.kind !== "found") break;

    const text = textOf(result.expr, hole);
    narrate(`Judging ${text} for ?${hole.label}`);
    const start = performance.now();
    const { attempt, filled, isBacked, refutedBy } = await judge.judge(text);
    // The first wait is mostly for the solver to start.
    if (attempts.push(attempt) > 1) left -= performance.now() - start;
    if (filled)
      return isBacked ? { attempts: [attempt], chosen: text, filled, doubt: result.doubt } : nothing(say.NO_GUESSING);
    rejected.push(keyOf(result.expr));
    if (refutedBy) counterexamples.push(refutedBy);
  }
  return left > 0 && attempts.length >= MOST_ANSWERS
    ? nothing(say.ALL_FOUND_REJECTED)
    : nothing(say.outOfTime(timeoutMs, tried), true);
}
