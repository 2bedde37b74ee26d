// Runs a program as metered JavaScript, with the interpreter's limits and outcomes. Each run emits and loads only what
// its expression reaches. The text is the emitter's alone (see text.ts), and is handed all that it uses as values.
import { Evaluator, type Input } from "../../interpret/evaluator.ts";
import type { Result } from "../../runtime/effects/wait.ts";
import { fromJson } from "../../runtime/json-read.ts";
import type { Descriptor, Value } from "../../runtime/values.ts";
import { reachableFrom } from "../../tree/dependencies.ts";
import type { Expr, Local } from "../../tree/expr.ts";
import { ENTRY, type FunctionDefinition, type Program } from "../../tree/program.ts";
import type { Id } from "../../tree/types.ts";
import { nodesOf } from "../../tree/walk.ts";
import { valueOfImport } from "./imports.ts";
import { Meter } from "./meter.ts";
import { GIVEN, METER, Module } from "./module.ts";
import { closedDescriptor } from "./shapes.ts";
import { setHost } from "./support/host.ts";
import { WRITERS } from "./writers.ts";

interface Loaded {
  start(...inputs: Value[]): Result;
  /** Of the result, and then of each input. */
  types: [Descriptor, ...Descriptor[]];
}

function entryOf(body: Expr, params: Local[]): FunctionDefinition {
  const { span, type } = body;
  // Whatever it calls, it may do.
  const effects = nodesOf(body).flatMap((node) => ("effects" in node ? node.effects : []));
  const applied = nodesOf(body).flatMap((node) =>
    "type" in node && node.type.kind === "function" ? node.type.effects : [],
  );
  return {
    ...{ kind: "function", role: "test", id: ENTRY, name: "start", module: "", isPublic: false, broken: false },
    ...{ text: "", span, nameSpan: span, signature: span, typeParams: [], params, defaults: [], attributes: [] },
    ...{ requires: [], ensures: [], examples: [], decreases: [], errors: [], body },
    effects: [...effects, ...applied, "Spawn"],
    result: { id: -1, name: "result", type, mutable: false },
  };
}

export class Engine extends Evaluator {
  protected readonly machine: Meter;

  /** `mayWait` tells which of the world's operations may give a promise. */
  constructor(
    readonly program: Program,
    private readonly options: { mayWait?(operation: Id): boolean } = {},
  ) {
    super();
    this.machine = new Meter(program);
  }

  private load(expr: Expr, params: Local[]): Loaded {
    const program = reachableFrom(new Map(this.program).set(ENTRY, entryOf(expr, params)), [ENTRY]);
    const module = new Module(program, { ...this.options, metered: true, proved: new Set() });
    const start = WRITERS.routine(module, ENTRY);
    const types = [expr, ...params].map(({ type }) => closedDescriptor(module, WRITERS, type));
    const { code } = module.finish();
    const given = module.given.map((_, index) => `$${index}`);
    for (const wanted of module.imports.values()) given[module.given.push(valueOfImport(wanted)) - 1] = wanted.as;
    const head = given.map((name, index) => `const ${name} = ${GIVEN}[${index}];`).join("\n");
    const text = `"use strict";\n${head}\n${code}\nreturn { start: ${start}, types: [${types.join(", ")}] };`;
    return new Function(METER, GIVEN, text)(this.machine, module.given);
  }

  protected begin(expr: Expr, inputs: Input[]) {
    const params = inputs.map(({ local }) => local);
    const { start, types } = this.load(expr, params);
    const [type, ...inputTypes] = types;
    setHost(this.machine, this.machine);
    const values = inputs.map(({ local, json }, at) => fromJson(json, inputTypes[at] as Descriptor, local.name));
    return { type, result: start(...values) };
  }

  protected override end(): void {
    super.end();
    setHost(undefined);
  }
}
