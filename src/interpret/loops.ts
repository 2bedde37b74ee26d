// Loops and quantifiers. All their state is in the frame, so one that has waited goes on by being run again.
import type { Site } from "../diagnostics/diagnostic.ts";
import { add } from "../runtime/integers.ts";
import { itemAt } from "../runtime/lists.ts";
import { sortedKeys } from "../runtime/order.ts";
import { valueAt } from "../runtime/tables.ts";
import { charAtOffset } from "../runtime/text.ts";
import type { Int, List, Table, Value } from "../runtime/values.ts";
import type { Expr, ExprOf, Loop } from "../tree/expr.ts";
import { compileLoopHead } from "./contracts.ts";
import { changesOf } from "./facts.ts";
import { BREAK, CONTINUE, type Flow, type Frame, type Result, Signal, sequence, Wait, writeSlot } from "./flow.ts";
import { compilePattern, type Matcher } from "./patterns.ts";
import type { Scope } from "./scope.ts";

type Action = (frame: Frame) => void;

/** A way through a range or a collection. */
interface Cursor {
  start: Flow;
  /** Tells whether there is another element, and binds it. */
  more(frame: Frame): boolean;
  advance: Action;
}

const nothing: Action = () => {};

/** Runs `round` until it breaks. */
function repeat(head: Action, round: Flow, advance: Action): Flow {
  const later = (wait: Wait, frame: Frame) =>
    wait.add((result) => {
      if (result instanceof Signal && result !== CONTINUE) return result === BREAK ? null : result;
      advance(frame);
      return run(frame);
    });
  const run = (frame: Frame): Result => {
    for (;;) {
      head(frame);
      const result = round(frame);
      if (result !== null && result instanceof Signal && result !== CONTINUE) {
        return result === BREAK ? null : result instanceof Wait ? later(result, frame) : result;
      }
      advance(frame);
    }
  };
  return run;
}

function roundOf(scope: Scope, more: (frame: Frame) => Value, body: Flow, site: Site): Flow {
  const { machine } = scope;
  return (frame) => {
    if (!more(frame)) return BREAK;
    machine.step(1, site);
    return body(frame);
  };
}

const walk = (scope: Scope, cursor: Cursor, head: Action, body: Flow, site: Site): Flow =>
  sequence([cursor.start], repeat(head, roundOf(scope, cursor.more, body, site), cursor.advance));

function rangeCursor(scope: Scope, range: { from: Expr; to: Expr; inclusive: boolean }, next: number): Cursor {
  const end = scope.temporary();
  return {
    start: scope.operands([range.from, range.to], ([from, to]) => (frame) => {
      frame[next] = from(frame);
      frame[end] = add(to(frame) as Int, range.inclusive ? 1 : 0);
      return null;
    }),
    more: (frame) => (frame[next] as Int) < (frame[end] as Int),
    advance: (frame) => {
      frame[next] = add(frame[next] as Int, 1);
    },
  };
}

/** `changes` are the variables that change on the way. */
function elementCursor(scope: Scope, source: Expr, bind: Matcher, changes: ReadonlySet<number>): Cursor {
  const next = scope.temporary();
  if (source.kind === "range") {
    const cursor = rangeCursor(scope, source, next);
    return { ...cursor, more: (frame) => cursor.more(frame) && bind(frame[next], frame) };
  }
  const whole = scope.temporary();
  const { kind } = source.type;
  const more = (frame: Frame): boolean => {
    const position = frame[next] as number;
    if (kind === "list") {
      const list = frame[whole] as List;
      frame[next] = position + 1;
      return position < list.length && bind(itemAt(list, position), frame);
    }
    if (kind === "string") {
      const char = charAtOffset(frame[whole] as string, position);
      frame[next] = position + char.length;
      return char !== "" && bind(char, frame);
    }
    const table = frame[whole] as Table;
    const key = sortedKeys(table)[position];
    frame[next] = position + 1;
    return position < table.values.size && bind(kind === "map" ? [key, valueAt(table, key)] : key, frame);
  };
  const start = sequence(
    [writeSlot(whole, scope.held(source, changes))],
    writeSlot(next, () => 0),
  );
  return { start, more, advance: nothing };
}

export function compileLoop(scope: Scope, loop: Loop): Flow {
  const site = scope.site(loop.span);
  if (loop.kind === "while") {
    const head = compileLoopHead(scope, loop);
    const round = scope.operands([loop.condition], ([condition]) =>
      roundOf(scope, condition, scope.flow(loop.body), site),
    );
    return repeat(head, round, nothing);
  }
  const counter = scope.declare(loop.counter);
  let cursor: Cursor;
  if (loop.kind === "forRange") cursor = rangeCursor(scope, loop, counter);
  else {
    const elements = elementCursor(
      scope,
      loop.source,
      compilePattern(scope, loop.pattern, false),
      changesOf([loop.body]),
    );
    cursor = {
      start: sequence(
        [elements.start],
        writeSlot(counter, () => 0),
      ),
      more: elements.more,
      advance: (frame) => {
        elements.advance(frame);
        frame[counter] = (frame[counter] as number) + 1;
      },
    };
  }
  return walk(scope, cursor, compileLoopHead(scope, loop), scope.flow(loop.body), site);
}

export function compileQuantifier(scope: Scope, node: ExprOf<"forall" | "exists">): Flow {
  const undecided = node.kind === "forall";
  const verdict = scope.temporary();
  const cursor = elementCursor(scope, node.source, compilePattern(scope, node.pattern, false), changesOf([node.body]));
  const body = scope.operands([node.body], ([holds]) => (frame) => {
    frame[verdict] = holds(frame);
    return frame[verdict] === undecided ? null : BREAK;
  });
  return sequence(
    [writeSlot(verdict, () => undecided), walk(scope, cursor, nothing, body, scope.site(node.span))],
    (frame) => frame[verdict],
  );
}
