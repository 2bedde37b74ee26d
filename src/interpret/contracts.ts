// Checking contracts while running. A false clause is reported with the values of the variables that it mentions.
import type { Expr, Local, Loop } from "../tree/expr.ts";
import { localsOf, nodesOf } from "../tree/walk.ts";
import { type Code, type Frame, frameOf, typeArgsOf } from "./flow.ts";
import { Faulted, Thrown } from "./machine.ts";
import type { BugKind } from "./outcome.ts";
import { type Check, Scope } from "./scope.ts";

export const mentionedIn = (clause: Expr): Local[] =>
  nodesOf(clause).flatMap((node) => (node.kind === "local" ? [node.local] : []));

/** A false `forall` leaves its variables at the case that failed. */
export function witnessesOf(clause: Expr): Local[] {
  if (clause.kind === "forall") return [...localsOf(clause.pattern), ...witnessesOf(clause.body)];
  return clause.kind === "binary" && clause.operator === "==>" ? witnessesOf(clause.right) : [];
}

function compileClause(scope: Scope, clause: Expr) {
  const { machine } = scope;
  const shown = [...mentionedIn(clause).filter((local) => scope.knows(local)), ...witnessesOf(clause)];
  const holds = scope.code(clause);
  const observed = (frame: Frame): string => {
    const values = shown
      .filter((local) => !local.name.startsWith("$"))
      .map(
        (local) => `${local.name} = ${machine.show(frame[scope.slotOf(local)], scope.descriptorOf(local.type)(frame))}`,
      );
    return [...new Set(values)].join(", ") || "the condition is false";
  };
  return { holds, observed, site: scope.site(clause.span) };
}

export function compileCheck(scope: Scope, kind: BugKind, conditions: Expr[]): Check | undefined {
  if (conditions.length === 0) return undefined;
  const { machine } = scope;
  const clauses = conditions.map((condition) => compileClause(scope, condition));
  // Where a call is to blame, it is on the stack while the clause runs, but isn't among the calls that led to it.
  const ownFrames = kind === "requires" ? 1 : 0;
  return (frame, at) => {
    machine.checking++;
    for (const { holds, observed, site } of clauses) {
      if (at && ownFrames > 0) machine.enter(at, ownFrames);
      const held = holds(frame);
      machine.depth -= ownFrames;
      if (!held) throw machine.fault(kind, at ?? site, observed(frame), site);
    }
    machine.checking--;
  };
}

/** Compiles an observer's guess in a frame of its own, since the loop's frame has no room for its variables. */
function compileGuess(scope: Scope, guess: Expr): Code {
  const own = new Scope(scope.linker, scope.definition, [], scope);
  // A lambda has only the variables that it uses.
  if (mentionedIn(guess).some((local) => local.id >= 0 && scope.knows(local) && !scope.has(local))) return () => false;
  const code = own.code(guess);
  return (frame) => {
    const copy = frameOf(own.frameSize, typeArgsOf(frame));
    for (const { from, to } of own.captures) copy[to] = frame[from];
    return code(copy);
  };
}

/** What is due at the head of a loop. */
export function compileLoopHead(scope: Scope, loop: Loop): (frame: Frame) => void {
  const { machine } = scope;
  const invariants = compileCheck(scope, "invariant", loop.invariants);
  const guesses = new WeakMap<Expr, Code>();

  // A guess leaves no mark on the run: it isn't observed itself, and its work is given back.
  const tryOut = (guess: Expr, frame: Frame): unknown => {
    const { at, depth, context, checking, worked, observer } = machine;
    const code = guesses.get(guess) ?? compileGuess(scope, guess);
    guesses.set(guess, code);
    machine.checking++;
    machine.observer = undefined;
    try {
      return code(frame);
    } catch (error) {
      if (machine.explain(error) instanceof Faulted || error instanceof Thrown) return false;
      throw error;
    } finally {
      Object.assign(machine, { at, depth, context, checking, worked, observer });
    }
  };
  const observe = (frame: Frame) =>
    machine.observer?.loopHead(loop, {
      holds: (guess) => tryOut(guess, frame) === true,
      integer(guess) {
        const value = tryOut(guess, frame);
        return typeof value === "number" || typeof value === "bigint" ? BigInt(value) : undefined;
      },
    });

  return (frame) => {
    if (machine.observer) observe(frame);
    invariants?.(frame);
  };
}
