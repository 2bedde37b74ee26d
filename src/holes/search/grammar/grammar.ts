// What terms can be made of at one hole: atoms, which need no arguments, and operations by the type that they give.
import { generateValue } from "../../../inputs/generate.ts";
import { Random } from "../../../inputs/random.ts";
import type { Value } from "../../../runtime/values.ts";
import * as build from "../../../tree/build.ts";
import type { Expr, Local } from "../../../tree/expr.ts";
import { freeLocals } from "../../../tree/names.ts";
import { type FunctionDefinition, functionOf } from "../../../tree/program.ts";
import { INT, mapInnerTypes, type Type, typeKey } from "../../../tree/types.ts";
import type { Stage } from "../stage.ts";
import { bitOf, type Operation, RECURSES } from "../term.ts";
import { Failure, hashAll, type Outcome } from "../values.ts";
import { type Callee, callExpr, calleesOf, callsFor } from "./calls.ts";
import { type Constant, constantsFor, emptyOf, type Sightings, sightingsIn, thresholdsIn } from "./constants.ts";
import { bareVariantsOf, constructorsOf, interpreted, partsOf, readersFor } from "./data.ts";
import { conditional, operatorsFor } from "./operators.ts";
import { Quotes } from "./quotes.ts";
import { isSame, typesWithin, Universe } from "./universe.ts";

const SAMPLES = 16;
const TRAVERSED_COST = 6;

export class Grammar {
  private readonly owner: FunctionDefinition;
  readonly universe: Universe;
  /** Building a value only to take it apart again leads nowhere, so only what the answer may contain is built. */
  private readonly built: Map<string, Type>;
  private readonly callees: Callee[];
  private readonly sightings: Sightings;
  private readonly constants: Constant[];
  private readonly quotes: Quotes;
  private readonly operations = new Map<string, Operation[]>();
  private readonly samples = new Map<string, Value[]>();

  constructor(
    readonly stage: Stage,
    private readonly examples: Expr[],
    /** Terms are tried by running them, so they may have conditionals and recursive calls. */
    private readonly isRun = false,
  ) {
    const { program, place } = stage;
    this.owner = functionOf(program, place.owner);
    this.callees = calleesOf(stage);
    const variables = place.hole.scope.map(({ type }) => type);
    const near = new Universe(program, variables, [place.hole.type]);
    const results = place.callable
      .map((id) => functionOf(program, id))
      .filter(({ params, typeParams }) => typeParams.length === 0 && params.every(({ type }) => near.has(type)))
      .map(({ result }) => result.type);
    this.universe = new Universe(program, variables, [place.hole.type, this.owner.result.type, ...results.slice(0, 8)]);
    this.built = typesWithin(program, [place.hole.type]);
    this.sightings = sightingsIn(examples);
    this.constants = constantsFor(this.owner, this.sightings);
    this.quotes = new Quotes(this.owner, place);
  }

  withRunning(): Grammar {
    return new Grammar(this.stage, this.examples, true);
  }

  withoutRunning(): Grammar {
    return new Grammar(this.stage, this.examples);
  }

  /** By their type's key. `variables` start with the hole's own. */
  atomsOver(variables: Local[]): Map<string, Operation[]> {
    const { stage } = this;
    const atoms = new Map<string, Operation[]>();
    const add = (type: Type, atom: Operation) => atoms.set(typeKey(type), [...(atoms.get(typeKey(type)) ?? []), atom]);
    for (const [at, variable] of variables.entries()) {
      // A struct is mostly named for the sake of a field, and the two together should cost what a variable does.
      const cost = partsOf(stage.program, variable.type).length > 0 ? 1 : 2 + this.surchargeOn([variable]);
      add(variable.type, {
        cost,
        params: [],
        uses: bitOf(at),
        apply: (env) => env[at],
        build: () => build.local(variable),
      });
    }
    for (const { expr, cost } of this.quotes.over(variables))
      add(expr.type, { ...this.atomOf(expr, cost + this.surchargeOn(freeLocals(expr)), variables), isQuoted: true });
    const calls = [...this.applications(variables), ...(this.isRun ? this.recursiveCalls(variables) : [])];
    for (const [type, operation] of calls) add(type, operation);
    return atoms;
  }

  operationsFor(type: Type): Operation[] {
    const { stage, universe } = this;
    const key = typeKey(type);
    const known = this.operations.get(key);
    if (known || key.startsWith("$")) return known ?? [];
    const empty = emptyOf(type);
    const constants = [...this.constants, ...(empty ? [{ expr: empty, cost: 2 }] : [])];
    const calls = callsFor(stage, type, this.callees, universe).filter(
      ({ params }) => !this.isRun || params.length < 3 || params.every(({ kind }) => kind !== "function"),
    );
    const called = calls.filter(({ params }) => params.length > 0);
    const operators = operatorsFor(type, universe);
    const operations = [
      // A named constant comes before a literal of its value.
      ...calls.filter(({ params }) => params.length === 0).map(once),
      ...constants
        .filter(({ expr }) => isSame(expr.type, type))
        .map(({ expr, cost }) => once(this.atomOf(expr, cost, []))),
      ...bareVariantsOf(stage, type).map(once),
      ...readersFor(stage, type, universe),
      // Of two terms of one cost the earlier stays: `max(a - b, 0)` before `max(a, b) - b`, but `==` before `starts_with`.
      ...(type.kind === "bool" ? [...operators, ...called] : [...called, ...operators]),
      ...(type.kind === "bool" ? thresholdsIn(this.sightings) : []),
      ...(this.built.has(key) ? constructorsOf(stage, type) : []),
      ...(this.isRun && type.kind !== "bool" && isSame(type, stage.place.hole.type) ? [conditional(type)] : []),
    ];
    this.operations.set(key, operations);
    return operations;
  }

  /** Some values of a type, for where the true ones can't be known. */
  samplesOf(type: Type): Value[] {
    const { stage } = this;
    const known = this.samples.get(typeKey(type));
    if (known) return known;
    const concrete = (it: Type): Type => (it.kind === "parameter" ? INT : mapInnerTypes(it, concrete));
    const random = new Random(7);
    const samples = Array.from({ length: SAMPLES }).flatMap((_, at): Value[] => {
      const expr =
        type.kind === "int"
          ? build.int(random.between(-2, 20))
          : generateValue(stage.program, concrete(type), random, 2 + (at % 3), {});
      const value = expr ? stage.prepare([], expr)([]) : new Failure();
      return value instanceof Failure ? [] : [value];
    });
    this.samples.set(typeKey(type), samples);
    return samples;
  }

  /** Going through a whole collection again for each of its items may fit, and is seldom meant. */
  private surchargeOn(variables: Local[]): number {
    return variables.some(({ id }) => this.stage.place.traversed.includes(id)) ? TRAVERSED_COST : 0;
  }

  private atomOf(expr: Expr, cost: number, variables: Local[]): Operation {
    const read = new Set(freeLocals(expr).map(({ id }) => id));
    const uses = variables.reduce((bits, { id }, at) => (read.has(id) ? bits | bitOf(at) : bits), 0);
    return { cost, params: [], uses, apply: this.stage.prepare(variables, expr), build: () => expr };
  }

  /** Calls of the variables that are pure functions. */
  private applications(variables: Local[]): [Type, Operation][] {
    return variables.flatMap((variable) => {
      const { type } = variable;
      if (type.kind !== "function" || type.effects.length + type.errors.length > 0 || type.params.length > 3) return [];
      const call = interpreted(this.stage, 1, [type, ...type.params], ([callee, ...args]) => ({
        kind: "apply",
        callee: callee as Expr,
        args,
        type: type.result,
        span: build.NOWHERE,
      }));
      return pinned(call, 0, type.result, this.atomOf(build.local(variable), 1, variables), `${variable.id}`);
    });
  }

  /** The function on a smaller value: with its other arguments as they are, and with any. */
  private recursiveCalls(variables: Local[]): [Type, Operation][] {
    const { owner, stage } = this;
    const { type } = owner.result;
    const typeArgs = owner.typeParams.map((name): Type => ({ kind: "parameter", name }));
    const results = stage.place.smaller.length > 0 ? this.samplesOf(type) : [];
    if (results.length === 0) return [];
    const imagined = (operation: Operation, seed: number): Operation => ({
      ...operation,
      uses: (operation.uses ?? 0) | RECURSES,
      imagine: (values) => results[(hashAll(seed, values) >>> 8) % results.length],
    });
    const make = (args: Expr[]) => callExpr(owner, typeArgs, args);
    return stage.place.smaller.flatMap(({ param, value }, at) => {
      const others = owner.params.toSpliced(param, 1);
      const cost = value.kind === "local" ? 2 : 3;
      const calls: [Type, Operation][] = [];
      if (others.every(({ id }) => variables.some((variable) => variable.id === id))) {
        calls.push([
          type,
          imagined(this.atomOf(make(owner.params.map(build.local).with(param, value)), cost, variables), at),
        ]);
      }
      if (others.length > 0 && others.length <= 2 && others.every((other) => other.type.kind !== "function")) {
        const call = interpreted(
          stage,
          cost - 1,
          owner.params.map((it) => it.type),
          make,
        );
        calls.push(...pinned(imagined(call, at), param, type, this.atomOf(value, 1, variables), `smaller${at}`));
      }
      return calls;
    });
  }
}

/** Fixes one argument of an operation to an atom, by giving the two a type that nothing else has. */
function pinned(operation: Operation, param: number, result: Type, atom: Operation, name: string): [Type, Operation][] {
  const own: Type = { kind: "parameter", name: `$${name}` };
  return [
    [own, atom],
    [result, { ...operation, params: operation.params.with(param, own) }],
  ];
}

/** A constant is evaluated once. */
function once(operation: Operation): Operation {
  let known: { value: Outcome } | undefined;
  const apply = () => {
    known ??= { value: operation.apply([]) };
    return known.value;
  };
  return { ...operation, apply };
}
