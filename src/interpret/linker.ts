// Compiles a program's functions and invariants, each when it is first needed.
import type { Site } from "../diagnostics/diagnostic.ts";
import { type Data, type Descriptor, fieldValues, keep, type Layout, type Value } from "../runtime/values.ts";
import type { Expr } from "../tree/expr.ts";
import { functionOf, type Program, type StructDefinition, sourceOf } from "../tree/program.ts";
import type { Id } from "../tree/types.ts";
import { compileCheck } from "./contracts.ts";
import { Descriptors } from "./descriptors.ts";
import { frameOf } from "./flow.ts";
import { compileRoutine } from "./functions.ts";
import { Faulted, Machine } from "./machine.ts";
import { compileNode } from "./nodes.ts";
import { Ownership } from "./ownership.ts";
import { type Check, type Linker, type Routine, Scope } from "./scope.ts";

type InvariantCheck = (value: Value, typeArgs: Descriptor[], at: Site) => void;

export class ProgramLinker implements Linker {
  readonly machine = new Machine();
  readonly descriptors: Descriptors;
  readonly ownership: Ownership;
  readonly compile = compileNode;
  private readonly routines = new Map<Id, Routine>();
  private readonly invariants = new Map<Id, { frameSize: number; check: Check | undefined }>();

  constructor(
    readonly program: Program,
    readonly checkLibraryContracts: boolean,
    readonly deciding?: WeakSet<Expr>,
  ) {
    this.ownership = new Ownership(program);
    this.descriptors = new Descriptors(program, (struct) => this.checksOnInput(struct));
  }

  routine(id: Id): Routine {
    let routine = this.routines.get(id);
    if (!routine) {
      routine = compileRoutine(this, functionOf(this.program, id));
      this.routines.set(id, routine);
    }
    return routine;
  }

  invariantsOf(id: Id): InvariantCheck | undefined {
    const struct = this.program.get(id);
    if (struct?.kind !== "struct" || struct.invariants.length === 0) return undefined;
    return (value, typeArgs, at) => {
      const { frameSize, check } = this.invariants.get(id) ?? this.compileInvariants(struct);
      const frame = frameOf(frameSize, typeArgs);
      fieldValues(value as Data).forEach((field, position) => {
        frame[position + 1] = field;
      });
      this.machine.step(0, at);
      check?.(frame, at);
    };
  }

  private compileInvariants(struct: StructDefinition) {
    const scope = new Scope(this, struct, struct.fields);
    const check = compileCheck(scope, "invariant", struct.invariants);
    const compiled = { frameSize: scope.frameSize, check };
    this.invariants.set(struct.id, compiled);
    return compiled;
  }

  private checksOnInput(struct: StructDefinition): Pick<Layout, "defaultOf" | "brokenInvariant"> {
    const { machine } = this;
    return {
      defaultOf: (field, typeArgs) => {
        const preset = struct.defaults.find(({ name }) => name === field);
        if (!preset) return undefined;
        const scope = new Scope(this, struct, []);
        const code = scope.code(preset.value);
        return { value: keep(code(frameOf(scope.frameSize, typeArgs))) };
      },
      brokenInvariant: (value, typeArgs) => {
        const { at, checking } = machine;
        try {
          this.invariantsOf(struct.id)?.(value, typeArgs, at);
          return undefined;
        } catch (error) {
          const fault = error instanceof Faulted ? error.fault : undefined;
          if (fault?.at !== at || fault.clause?.definition !== struct.id) throw error;
          machine.checking = checking;
          return `\`${sourceOf(struct, fault.clause.span)}\` (${fault.observed})`;
        }
      },
    };
  }
}
