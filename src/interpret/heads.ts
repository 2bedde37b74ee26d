// Keeps the variables at a loop's head, so that the verifier can evaluate its guesses on them after the run.
import { setBudget } from "../runtime/budget.ts";
import { keep } from "../runtime/values.ts";
import type { Expr, Local } from "../tree/expr.ts";
import { freeLocals } from "../tree/rewrite.ts";
import { type Frame, frameOf, typeArgsOf } from "./flow.ts";
import { Faulted, Thrown } from "./machine.ts";
import type { Head, Reading } from "./outcome.ts";
import { Scope } from "./scope.ts";
import { SILENT_WORLD } from "./world.ts";

type Guess = (frame: Frame, args: number[]) => Reading;

/** In a frame of its own, since the loop's frame has no room for its variables. */
function compileGuess(scope: Scope, guess: Expr, params: Local[]): Guess {
  // A lambda has only the variables that it uses.
  if (freeLocals(guess).some((local) => local.id >= 0 && !scope.has(local))) return () => "fault";
  const own = new Scope(scope.linker, scope.definition, params, scope);
  const code = own.code(guess);
  return (frame, args) => {
    const copy = frameOf(own.frameSize, typeArgsOf(frame));
    for (const [index, arg] of args.entries()) copy[index + 1] = arg;
    for (const { from, to } of own.captures) copy[to] = frame[from];
    return code(copy) as Reading;
  };
}

export function compileHeads(scope: Scope): (frame: Frame) => Head {
  const { machine } = scope;
  let guesses: WeakMap<Expr, Guess> | undefined;
  return (frame) => {
    const kept = frame.map((value, slot) => (slot === 0 ? value : keep(value)));
    return {
      read(expr, limits, params = [], args = []) {
        guesses ??= new WeakMap();
        const guess = guesses.get(expr) ?? compileGuess(scope, expr, params);
        guesses.set(expr, guess);
        machine.start(limits, SILENT_WORLD);
        machine.checking++;
        try {
          return guess(kept, args);
        } catch (exception) {
          const error = machine.explain(exception);
          if (error instanceof Faulted) return /steps|depth|memory/.test(error.fault.kind) ? "limit" : "fault";
          if (error instanceof Thrown) return "fault";
          throw error;
        } finally {
          setBudget(undefined);
        }
      },
    };
  };
}
