// The reference meaning of a program. Functions are compiled to closures on first use (flow.ts says how they fit
// together), so an interpreter is cheap to make and cheap to use again.
import { fromJson } from "../runtime/json-read.ts";
import type { Expr } from "../tree/expr.ts";
import { ENTRY, type Program } from "../tree/program.ts";
import { Evaluator, type Input } from "./evaluator.ts";
import { frameOf } from "./flow.ts";
import { compileBody } from "./functions.ts";
import { ProgramLinker } from "./linker.ts";
import type { Machine } from "./machine.ts";
import { Moves } from "./ownership.ts";
import { Scope } from "./scope.ts";

export type { Input };

export class Interpreter extends Evaluator {
  private readonly linker: ProgramLinker;
  protected readonly machine: Machine;

  constructor(
    readonly program: Program,
    options: { checkLibraryContracts?: boolean; showsSides?: boolean } = {},
  ) {
    super();
    const deciding = options.showsSides ? new WeakSet<Expr>() : undefined;
    this.linker = new ProgramLinker(program, options.checkLibraryContracts ?? false, deciding);
    this.machine = this.linker.machine;
  }

  protected begin(expr: Expr, inputs: Input[]) {
    const params = inputs.map(({ local }) => local);
    const scope = new Scope(this.linker, { id: ENTRY, typeParams: [] }, params);
    scope.moves = new Moves(this.linker.ownership, [expr]);
    const body = compileBody(scope, expr);
    const frame = frameOf(scope.frameSize, []);
    for (const { local, json } of inputs) {
      frame[scope.slotOf(local)] = fromJson(json, this.linker.descriptors.of(local.type), local.name);
    }
    return { result: body(frame), type: this.linker.descriptors.of(expr.type) };
  }
}
