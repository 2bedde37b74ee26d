/** What a worker sends to its pool. The pool sends it nothing but jobs, one at a time. */
export type WorkerMessage<Result, Note> =
  { kind: "ready" } | { kind: "progress"; note: Note } | { kind: "done"; result: Result };
