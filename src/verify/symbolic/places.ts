// Assignment and the mutating library functions. Values never alias, so a change builds a new value for the variable.
import type { Span } from "../../diagnostics/diagnostic.ts";
import type { ExprOf, Place, PlaceStep, Statement } from "../../tree/expr.ts";
import { innerTypes, listOf, optionalOf, shortName, type Type } from "../../tree/types.ts";
import { add, eq, ite, not, ONE, sub, ZERO } from "../smt/logic.ts";
import type { Term } from "../smt/term.ts";
import { met } from "../theory/marks.ts";
import type { Theory } from "../theory/theory.ts";
import { Unmodelled } from "../unmodelled.ts";
import { calleeOf, checkRequires } from "./contracts.ts";
import type { Execution } from "./execution.ts";
import { readIndex, unwrap } from "./operators.ts";
import { checkInvariants, real } from "./values.ts";

type Step = PlaceStep & { at: Term };

/** Either a value to store, which may add a key to a map, or a change to the value that is there. */
type Change = Term | ((old: Term, type: Type) => Term);

function evaluateSteps(run: Execution, place: Place): Step[] {
  return place.steps.map((step) => ({ ...step, at: step.kind === "index" ? run.evaluate(step.index) : ZERO }));
}

function changed(run: Execution, type: Type, old: Term, [step, ...rest]: Step[], change: Change, span: Span): Term {
  const { theory } = run;
  if (!step) return typeof change === "function" ? change(old, type) : change;
  const inner = (part: Term) => changed(run, run.typeOf(step), part, rest, change, span);
  if (step.kind === "unwrap") return theory.sorts.shape(type, "some").make(inner(unwrap(run, type, old, step.span)));
  if (step.kind !== "index") {
    const { make, fields } = theory.sorts.shape(type);
    const name = step.kind === "field" ? step.name : `${step.position}`;
    const parts = fields.map((field) => {
      const part = real(run, field.type, field.of(old));
      return field.name === name ? inner(part) : part;
    });
    return checkInvariants(run, type, make(...parts), run.site(span));
  }
  const mayAddKey = type.kind === "map" && rest.length === 0 && typeof change !== "function";
  const part = mayAddKey ? change : inner(readIndex(run, type, old, step.at, step.span));
  // What is known of every item is often needed of the one that is overwritten.
  if (type.kind === "list") run.assume(met(theory, theory.sequence(type).at(old, step.at)));
  return type.kind === "map"
    ? theory.table(type).put(old, step.at, part)
    : theory.sequence(type).update(old, step.at, part);
}

function store(run: Execution, { local }: Place, steps: Step[], change: Change, span: Span): void {
  run.set(local, changed(run, run.typeOf(local), run.get(local), steps, change, span));
}

export function executeAssignment(run: Execution, { place, value, span }: Statement & { kind: "assign" }): void {
  const steps = evaluateSteps(run, place);
  store(run, place, steps, run.evaluate(value), span);
}

export function evaluateMutation(run: Execution, expr: ExprOf<"mutate">): Term {
  const steps = evaluateSteps(run, expr.place);
  const args = expr.args.map((arg) => run.evaluate(arg));
  let result = run.theory.unit;
  const change = (old: Term, type: Type) => {
    checkRequires(run, calleeOf(run, expr, [old, ...args]), run.site(expr.span));
    const [next, given] = mutation(run.theory, expr.callee, type, old, args);
    result = real(run, run.typeOf(expr), given ?? result);
    return type.kind === "named" ? real(run, type, next) : next;
  };
  store(run, expr.place, steps, change, expr.span);
  return result;
}

function optional(theory: Theory, inner: Type, isAbsent: Term, value: Term): Term {
  const shape = (name: string) => theory.sorts.shape(optionalOf(inner), name);
  return ite(isAbsent, shape("none").make(), shape("some").make(value));
}

/** The new value, and what the call gives. */
function mutation(theory: Theory, callee: string, type: Type, old: Term, [a = ZERO, b = ZERO]: Term[]): [Term, Term?] {
  if (type.kind === "named") return queueMutation(theory, callee, type, old, a);
  if (type.kind === "map" || type.kind === "set") {
    const { put, remove, has, get } = theory.table(type);
    if (callee === "@map.insert") return [put(old, a, b)];
    if (callee === "@set.add" || callee === "@set.insert") return [put(old, a, theory.unit)];
    if (callee === "@set.remove") return [remove(old, a), has(old, a)];
    if (callee === "@map.remove" && type.kind === "map") {
      return [remove(old, a), optional(theory, type.value, not(has(old, a)), get(old, a))];
    }
  }
  if (type.kind === "list" || type.kind === "string") {
    const list = theory.sequence(type);
    const { concat, slice } = list;
    const length = list.length(old);
    if (callee === "@list.push") return [concat(old, list.of(a))];
    if (callee === "@list.extend" || callee === "@string.extend") return [concat(old, a)];
    if (callee === "@list.insert") return [concat(concat(slice(old, ZERO, a), list.of(b)), slice(old, a, length))];
    if (callee === "@list.remove")
      return [concat(slice(old, ZERO, a), slice(old, add(a, ONE), length)), list.at(old, a)];
    if (callee === "@list.pop" && type.kind === "list") {
      const [isEmpty, last] = [eq(length, ZERO), sub(length, ONE)];
      return [ite(isEmpty, old, slice(old, ZERO, last)), optional(theory, type.item, isEmpty, list.at(old, last))];
    }
  }
  throw new Unmodelled(`\`${callee.slice(callee.indexOf(".") + 1)}\``);
}

/** A heap or a deque holds a list, which a heap's invariant keeps ascending. */
function queueMutation(theory: Theory, callee: string, type: Type, old: Term, x: Term): [Term, Term?] {
  const { make } = theory.sorts.shape(type);
  const [item = type] = innerTypes(type);
  const list = theory.sequence(listOf(item));
  const items = theory.sorts.part(type, old, "items");
  const asList = (name: string, ...args: Term[]) => mutation(theory, `@list.${name}`, listOf(item), items, args);
  if (callee === "@deque.push_front") return [make(list.concat(list.of(x), items))];
  if (callee === "@deque.push_back" || callee === "@deque.pop_back") {
    const [next, given] = callee === "@deque.push_back" ? asList("push", x) : asList("pop");
    return [make(next), given];
  }
  if (callee === "@heap.push") {
    const arranged = theory.fun("arranged", [list.sort], list.sort, (made) =>
      theory.vocabulary.axiom([list.sort], (xs) => ({ at: [[made(xs)]], holds: list.reorders(made(xs), xs) })),
    );
    return [make(arranged(asList("push", x)[0]))];
  }
  if (callee !== "@heap.pop" && callee !== "@deque.pop_front") throw new Unmodelled(`\`${shortName(callee)}\``);
  const isEmpty = eq(list.length(items), ZERO);
  const rest = make(list.slice(items, ONE, list.length(items)));
  return [ite(isEmpty, old, rest), optional(theory, item, isEmpty, list.at(items, ZERO))];
}
