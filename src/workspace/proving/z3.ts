import { setFlagsFromString } from "node:v8";
import { init } from "z3-solver";
import type { Solver } from "../../verify/smt/solver.ts";

/**
 * How much of a function V8 runs before it optimises it. By default it takes on much of Z3 during the first proofs, and
 * that work slows them more than it helps.
 */
const TIERING_BUDGET = 40_000_000;

/** The parts of the WebAssembly module that are used here. */
interface Module {
  _malloc(bytes: number): number;
  _free(pointer: number): void;
  HEAPU8: Uint8Array;
  ccall(name: string, result: "string", types: "number"[], args: unknown[]): string;
}

/**
 * Z3 on the calling thread. The package's own wrapper starts a thread for each call, so as not to block; here the
 * caller is a worker that has nothing else to do, and that can be ended from outside.
 */
export async function loadZ3(): Promise<Solver> {
  setFlagsFromString(`--wasm-tiering-budget=${TIERING_BUDGET}`);
  const { Z3, em } = await init();
  const module: Module = em;
  return {
    open() {
      // `set-option` is global in Z3, so one question's options would otherwise decide another's verdict.
      Z3.global_param_reset_all();
      const config = Z3.mk_config();
      const context = Z3.mk_context(config);
      Z3.del_config(config);
      return {
        send(commands) {
          // `ccall` would copy the text onto the module's stack, which a long query can overflow.
          const bytes = Buffer.from(`${commands}\0`);
          const pointer = module._malloc(bytes.length);
          module.HEAPU8.set(bytes, pointer);
          try {
            return module.ccall("Z3_eval_smtlib2_string", "string", ["number", "number"], [context, pointer]);
          } finally {
            module._free(pointer);
          }
        },
        close: () => Z3.del_context(context),
      };
    },
  };
}
