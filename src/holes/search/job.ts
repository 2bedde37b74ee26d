// What a search takes and gives. It is plain data, so it can cross to a worker and back.
import type { Expr, ExprOf } from "../../tree/expr.ts";
import type { Program } from "../../tree/program.ts";
import type { Id } from "../../tree/types.ts";

/** A hole, with what its module lets a filling name. */
export interface Place {
  owner: Id;
  /** Its scope is only what can be named. */
  hole: ExprOf<"hole">;
  /** Its value is what the function returns. */
  isResult: boolean;
  /** One call may evaluate it more than once: in a loop, a lambda or a recursive function. */
  isRepeated: boolean;
  /** Values that the function may call itself on, each with the position of the parameter that it is smaller than. */
  smaller: { param: number; value: Expr }[];
  /** The ids of the collections that a loop or a lambda around it goes through. It is there to look at one item. */
  traversed: number[];
  /** The written conditions that are checked after it. */
  contracts: Expr[];
  /** The functions whose examples may run it, besides the owner. */
  callers: Id[];
  /** The program's own pure functions and constants that it may use. */
  callable: Id[];
  /** The structs, enums and errors that it may build. */
  buildable: Id[];
  /** The library functions that a declaration of the same name hides. */
  hidden: Id[];
  /** Its budget doesn't grow with the input. */
  isConstantTime: boolean;
}

export interface SearchJob {
  /** A worker has the library already, so this may leave it out. */
  program: Program;
  place: Place;
  /** Calls that broke earlier answers. */
  counterexamples: Expr[];
  /** Earlier answers, by `keyOf`. */
  rejected: string[];
  timeoutMs: number;
}

export interface SearchProgress {
  /** How many expressions it has tried. */
  tried: number;
}

export type SearchResult = SearchProgress & { elapsedMs: number } & (
    | { kind: "found"; expr: Expr; doubt?: Doubt }
    /** Nothing says what is right; every run needs another hole; or nothing fits. */
    | { kind: "unspecified" | "blocked" | "exhausted" | "timeout" }
  );

/** Why an answer that fits may still not be what was meant. */
export type Doubt = "weak-contract" | "few-examples";
