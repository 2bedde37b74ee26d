// Blocks, `match` and `try`.
import type { Data, Value } from "../runtime/values.ts";
import type { ExprOf, Statement } from "../tree/expr.ts";
import { changesAfterEach, changesOf, factsOf, NO_VARIABLES, overlap } from "./facts.ts";
import { andThen, attempt, type Flow, type Frame, type Result, Signal, sequence, writeSlot } from "./flow.ts";
import { Thrown } from "./machine.ts";
import { compilePattern } from "./patterns.ts";
import type { Scope } from "./scope.ts";

/** `later` are the variables that change while the `let` is in scope. */
export function compileLet(scope: Scope, { pattern, value }: Statement & { kind: "let" }, later = NO_VARIABLES): Flow {
  if (pattern.kind === "bind") {
    const flow = pattern.local.mutable ? scope.taken(value) : scope.held(value, later);
    return writeSlot(scope.declare(pattern.local), flow);
  }
  return scope.operands([value], ([code]) => {
    const bind = compilePattern(scope, pattern, overlap(factsOf(value).reads, later));
    return (frame) => {
      bind(code(frame), frame);
      return null;
    };
  });
}

export function compileBlock(scope: Scope, { statements, result }: ExprOf<"block">, tail: boolean): Flow {
  const later = changesAfterEach(statements, changesOf([result]));
  const last = statements.at(-1);
  // A last statement of type Unit gives what the block does, so it can be a tail call.
  const ending = result ?? (last?.kind === "expression" && last.value.type.kind === "unit" ? last.value : undefined);
  const steps = (ending === result ? statements : statements.slice(0, -1)).map((statement, index) =>
    statement.kind === "let" ? compileLet(scope, statement, later[index]) : scope.flow(statement),
  );
  return sequence(steps, ending ? scope.flow(ending, tail) : () => null);
}

export function compileMatch(scope: Scope, node: ExprOf<"match">, tail: boolean): Flow {
  const { reads } = factsOf(node.subject);
  const build = ([subject]: [(frame: Frame) => Value]): Flow => {
    const arms = node.arms.map(({ pattern, guard, body }) => ({
      matches: compilePattern(scope, pattern, overlap(reads, changesOf([body]))),
      guard: guard && scope.flow(guard),
      body: scope.flow(body, tail),
    }));
    const later = (guard: Signal, body: Flow, value: Value, frame: Frame, next: number) =>
      andThen(guard, (passed) => (passed ? body(frame) : choose(value, frame, next)));
    const choose = (value: Value, frame: Frame, from: number): Result => {
      for (let index = from; ; index++) {
        const arm = arms[index];
        if (!arm) throw new Error(`a match in ${scope.definition.id} isn't exhaustive`);
        if (!arm.matches(value, frame)) continue;
        const passed = arm.guard ? arm.guard(frame) : true;
        if (passed === true) return arm.body(frame);
        if (passed instanceof Signal) return later(passed, arm.body, value, frame, index + 1);
      }
    };
    return (frame) => choose(subject(frame), frame, 0);
  };
  return scope.operands([node.subject], build, changesOf(node.arms.map((arm) => arm.guard)));
}

export function compileTry(scope: Scope, node: ExprOf<"try">): Flow {
  const { machine } = scope;
  const body = scope.enclosed(() => scope.flow(node.body));
  const catches = node.catches.map((clause) => ({
    error: clause.error,
    slot: clause.local ? scope.declare(clause.local) : scope.temporary(),
    body: scope.enclosed(() => scope.flow(clause.body)),
  }));
  const catchOf = (error: Data) => catches.find((clause) => clause.error === undefined || clause.error === error.$.id);
  return (frame) => {
    const { depth, context, checking } = machine;
    return attempt(
      () => body(frame),
      (result) => result,
      (error) => {
        const clause = error instanceof Thrown ? catchOf(error.value) : undefined;
        if (!clause) throw error;
        Object.assign(machine, { depth, context, checking });
        frame[clause.slot] = (error as Thrown).value;
        return clause.body(frame);
      },
    );
  };
}
