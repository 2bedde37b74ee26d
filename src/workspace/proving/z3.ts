import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { init } from "z3-solver";
import type { Solver } from "../../verify/smt/solver.ts";

/** The parts of the WebAssembly module that are used here. */
interface Module {
  _malloc(bytes: number): number;
  _free(pointer: number): void;
  HEAPU8: Uint8Array;
  ccall(name: string, result: "string", types: "number"[], args: unknown[]): string;
}

interface Instance {
  exports: { __indirect_function_table: { length: number; get(index: number): unknown } };
}

/** Node's types leave it out. */
declare const WebAssembly: {
  instantiate(bytes: Uint8Array, imports: object): Promise<{ instance: Instance; module: object }>;
};

/**
 * The package checks each indirect call against the function table, through a slow method of the engine's: a third of
 * all solving time. No callback is ever added to the table here, so its answers are remembered.
 */
async function instantiate(imports: object): Promise<{ instance: Instance; module: object }> {
  const path = createRequire(import.meta.url).resolve("z3-solver/build/z3-built.wasm");
  const made = await WebAssembly.instantiate(readFileSync(path), imports);
  const table = made.instance.exports.__indirect_function_table;
  const [get, known] = [table.get.bind(table), new Array<unknown>(table.length)];
  table.get = (index) => {
    known[index] ??= get(index);
    return known[index];
  };
  return made;
}

function start(): ReturnType<typeof init> {
  return new Promise((resolve, reject) => {
    const instantiateWasm = (imports: object, receive: (instance: Instance, module: object) => void) => {
      instantiate(imports)
        .then(({ instance, module }) => receive(instance, module))
        .catch(reject);
      return {};
    };
    init({ instantiateWasm }).then(resolve, reject);
  });
}

/**
 * Z3 on the calling thread. The package's own wrapper starts a thread for each call, so as not to block; here the
 * caller is a worker that has nothing else to do, and that can be ended from outside.
 */
export async function loadZ3(): Promise<Solver> {
  const { Z3, em } = await start();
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
