// The library's higher-order functions, given a callback that may wait.
import type { Id } from "../../tree/types.ts";
import { values as valuesOf } from "../library/map.ts";
import { itemAt } from "../lists.ts";
import { type Callback, type List, Table, type Value } from "../values.ts";
import { andThen, type Result, Wait } from "./wait.ts";

/** The answer of its callback at which a function stops asking. */
const STOPS_AT: ReadonlyMap<Id, boolean> = new Map([
  ["@list.any", true],
  ["@list.find", true],
  ["@list.all", false],
  ["@list.take_while", false],
  ["@list.drop_while", false],
]);

/**
 * An implementation can't wait, so a callback with effects is called here, on each element that the implementation
 * would ask about. The implementation is then given a callback that repeats those answers.
 */
export function callWaiting(id: Id, implementation: Callback, args: Value[]): Result {
  const elements = args[0] instanceof Table ? valuesOf(args[0]) : (args[0] as List);
  const callback = args.at(-1) as (...args: Value[]) => Result;
  const answers: Value[] = [];
  const decided = () => answers.length > 0 && STOPS_AT.has(id) && answers.at(-1) === STOPS_AT.get(id);
  const ask = (): Result => {
    while (answers.length < elements.length && !decided()) {
      const element = itemAt(elements, answers.length);
      const answer =
        id === "@list.fold" ? callback(answers.length > 0 ? answers.at(-1) : args[1], element) : callback(element);
      if (answer instanceof Wait) return andThen(answer, resume);
      answers.push(answer as Value);
    }
    let next = 0;
    const replay: Callback = () => answers[next++];
    return implementation(...args.slice(0, -1), replay);
  };
  const resume = (answer: Value) => {
    answers.push(answer);
    return ask();
  };
  return ask();
}
