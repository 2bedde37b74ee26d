// Inference from later use, by checking a definition again.
//
// Sugar, overloads and conversions are settled on the spot, which takes types that are known. Where one isn't
// (`var m = {}` and then `m.contains(k)`), the pass notes a stall and goes on. What the rest of the definition says of
// the stalled variables is a lesson for the next pass, which has those types from the start. When a pass teaches
// nothing, each stall makes its guess. Likewise a variable that was settled as `Int` and later meets an `Int?` or a
// `Float` gets one more try with the wider type. Nearly every definition takes one pass.
import { ambiguous } from "../../diagnostics/wording/type.ts";
import { typeKey, UNKNOWN } from "../../tree/types.ts";
import { Context, type Lessons, type Origin, type Setting } from "./context.ts";

const MOST_PASSES = 16;
const MOST_WIDENINGS = 3;

export interface Pass<T> {
  cx: Context;
  value: T;
}

/** Whether anything was new. */
function learn(lessons: Lessons, cx: Context, origins: Origin[]): boolean {
  let isNew = false;
  for (const { node, slot, type } of origins) {
    const known = lessons.get(node) ?? new Map();
    const resolved = cx.solver.resolve(type);
    if (typeKey(resolved) === typeKey(known.get(slot) ?? UNKNOWN)) continue;
    lessons.set(node, known.set(slot, resolved));
    isNew = true;
  }
  return isNew;
}

function settle<T>(setting: Setting, lessons: Lessons, run: (cx: Context) => T): Pass<T> {
  for (let count = 1; ; count++) {
    const cx = new Context(setting, lessons);
    const value = run(cx);
    const [stall] = cx.stalls;
    if (!stall) return { cx, value };
    const origins = cx.stalls.flatMap((each) => each.origins);
    if (count < MOST_PASSES && learn(lessons, cx, origins)) continue;
    for (const { guess } of cx.stalls) guess?.();
    if (count < MOST_PASSES && learn(lessons, cx, origins)) continue;
    // After another mistake, a type that stays unknown is most likely its result.
    if (cx.errorCount === 0 && !stall.followsGap && !cx.isFaulty(stall.type)) cx.report(ambiguous(stall.span));
    return { cx, value };
  }
}

export function solve<T>(setting: Setting, run: (cx: Context) => T): Pass<T> {
  const lessons: Lessons = new Map();
  let best = settle(setting, lessons, run);
  let last = best;
  for (let count = 0; count < MOST_WIDENINGS && learn(lessons, last.cx, last.cx.widenings); count++) {
    last = settle(setting, lessons, run);
    if (last.cx.errorCount < best.cx.errorCount) best = last;
  }
  return best;
}
