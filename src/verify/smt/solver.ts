/** An SMT solver, handed in from outside. */
export interface Solver {
  /** A context that knows nothing of any other, so that no answer depends on what was asked before. */
  open(): SolverContext;
}

export interface SolverContext {
  /** Runs SMT-LIB commands and returns what they print. */
  send(commands: string): string;
  close(): void;
}

/** The solver refused a command. Nothing that it says afterwards can be trusted. */
export class SolverError extends Error {}
