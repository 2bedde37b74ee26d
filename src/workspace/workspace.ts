import type { Snapshot, Target } from "./snapshot.ts";

/** A project root with its caches and workers. One lives as long as a server or a command does. */
export interface Workspace {
  readonly root: string;
  /** Reads the files as they are now. Throws a `Refusal` for a path outside the root. */
  load(target: Target): Snapshot;
  /** Stops the workers. */
  close(): Promise<void>;
}
