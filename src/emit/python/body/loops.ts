// Loops and quantifiers.
import type { Expr, ExprOf, Loop } from "../../../tree/expr.ts";
import { freeLocals } from "../../../tree/names.ts";
import { INT, innerTypes, STRING, type Type, UNKNOWN } from "../../../tree/types.ts";
import { at, atom, type Code, compare, LEVEL, method, not, subscript } from "../text/code.ts";
import { clause, followedBy, type Line } from "../text/lines.ts";
import { hasNativeOrder } from "../types.ts";
import { type Body, DISCARD } from "./body.ts";
import { writeChecks } from "./contracts.ts";
import { boundsOf, rangeOf } from "./data.ts";
import { targetFor, writeDestructuring } from "./patterns.ts";

/** The items of a set, or the pairs of a map, in ascending order. */
export function ascending(body: Body, table: Code, type: Type): Code {
  const isNative = hasNativeOrder(innerTypes(type)[0] ?? UNKNOWN);
  if (type.kind === "set") return body.call(isNative ? "sorted" : "_list_sort", table);
  // Keys differ, so no two values are ever compared.
  return isNative ? body.call("sorted", method(table, "items")) : body.call("_map_entries", table);
}

/** Something that Python can iterate over. */
function elementsOf(body: Body, source: Expr): Code {
  if (source.kind === "range") return rangeOf(body, source);
  const code = body.value(source);
  return source.type.kind === "map" || source.type.kind === "set" ? ascending(body, code, source.type) : code;
}

function elementType(type: Type): Type {
  if (type.kind === "map") return { kind: "tuple", items: [type.key, type.value] };
  return type.kind === "string" ? STRING : (innerTypes(type)[0] ?? INT);
}

const breakIf = (condition: Code): Line => clause(`if ${condition.text}`, ["break"]);

/** `start` writes the first statements of the loop's body, and gives its head. */
function writeRounds(body: Body, start: () => string, rest: () => void): void {
  const jumps = body.tailLoop?.jumps;
  let head = "";
  body.loops++;
  const lines = body.block(() => {
    head = start();
    rest();
  });
  body.loops--;
  body.write(clause(head, lines));
  // A tail call has to get out of each loop around it.
  if (body.tailLoop?.jumps !== jumps)
    body.write(clause(`if ${body.tailLoop?.flag}`, [body.loops > 0 ? "break" : "continue"]));
}

/** Invariants are also due after the last round, so such a loop goes one further and stops itself. */
function checkedStart(body: Body, loop: Loop & { kind: "forRange" | "forEach" }): () => string {
  const { globals, variables } = body;
  let [start, end, elements] = [atom("0"), atom(""), atom("")];
  if (loop.kind === "forRange") {
    const [from, to] = boundsOf(body, loop);
    start = loop.from.kind === "int" ? from : body.save(from, "start");
    end = body.save(to, "end");
  } else {
    elements = body.save(elementsOf(body, loop.source), "elements");
    end = body.call("len", elements);
  }
  return () => {
    const counter = atom(variables.declare(loop.counter).name);
    writeChecks(body, "invariant", loop.invariants);
    body.write(breakIf(compare(counter, ">=", end)));
    if (loop.kind === "forEach") {
      writeDestructuring(body, loop.pattern, subscript(elements, counter.text), elementType(loop.source.type));
    }
    return `for ${counter.text} in ${globals.runtime("itertools")}.count(${start.text})`;
  };
}

function startOf(body: Body, loop: Loop): () => string {
  const invariants = body.isProved ? [] : loop.invariants;
  if (loop.kind === "while") {
    return () => {
      writeChecks(body, "invariant", invariants);
      const condition = body.value(loop.condition);
      if (body.lines.length === 0) return `while ${condition.text}`;
      if (condition.text !== "True") body.write(breakIf(not(condition)));
      return "while True";
    };
  }
  if (invariants.length > 0) return checkedStart(body, loop);
  if (loop.kind === "forEach") {
    const elements = elementsOf(body, loop.source);
    return () => `for ${targetFor(body, loop.pattern, elementType(loop.source.type))} in ${elements.text}`;
  }
  const range = rangeOf(body, loop);
  return () =>
    `for ${loop.counter.name === "loop_index" && !isRead(loop) ? "_" : body.variables.declare(loop.counter).name} in ${range.text}`;
}

const isRead = (loop: Loop & { kind: "forRange" }): boolean =>
  freeLocals(loop.body).some(({ id }) => id === loop.counter.id);

export const writeLoop = (body: Body, loop: Loop): void =>
  writeRounds(body, startOf(body, loop), () => body.into(loop.body, DISCARD));

export function quantifierValue(body: Body, node: ExprOf<"forall" | "exists">): Code {
  const isAll = node.kind === "forall";
  const elements = elementsOf(body, node.source);
  const [lines, [target, holds]] = body.variables.scoped(() =>
    body.apart(() => [targetFor(body, node.pattern, elementType(node.source.type)), body.value(node.body)] as const),
  );
  const head = `for ${target} in ${at(elements, LEVEL.or)}`;
  if (lines.length === 0) return body.call(isAll ? "all" : "any", atom(`${holds.text} ${head}`));
  const verdict = body.save(atom(isAll ? "True" : "False"), "holds");
  const decided = [`${verdict.text} = ${isAll ? "False" : "True"}`, "break"];
  body.write(clause(head, followedBy(lines, clause(`if ${(isAll ? not(holds) : holds).text}`, decided))));
  return verdict;
}
