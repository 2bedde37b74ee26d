// Who runs the emitted code. In a built module that is `Unmetered`, and in a run it is a `Meter`.
import type { Site } from "../../../diagnostics/diagnostic.ts";
import type { BugKind } from "../../../interpret/outcome.ts";
import type { World } from "../../../interpret/world.ts";
import { Cancellation } from "../../../runtime/effects/cancellation.ts";
import type { Context, Host } from "../../../runtime/effects/host.ts";
import { literalOf } from "../../../runtime/show.ts";
import type { Descriptor, Value } from "../../../runtime/values.ts";

/** Metered code gives a site where built code gives none, and a clause as its site where built code gives its text. */
export interface Reporter {
  fault(kind: BugKind | "hole" | "denied", at: Site | undefined, observed: string, clause?: Site | string): unknown;
  show(value: Value, type: Descriptor): string;
  /** Runs the check of a struct's invariants, and describes the one that is false. */
  brokenBy(check: (at?: Site) => void, struct: string): string | undefined;
}

/** A bug in a built program. `kind` is as in `run/...`, and `clause` is the text of the condition that was false. */
export class Fault extends Error {
  override name = "Fault";
  constructor(
    readonly kind: string,
    readonly observed: string,
    readonly clause?: string,
  ) {
    super(clause === undefined ? `${kind}: ${observed}` : `${kind} \`${clause}\` is false: ${observed}`);
  }
}

const OBSERVED_CHARACTERS = 200;

const BUILT: Reporter = {
  fault: (kind, _, observed, clause) => new Fault(kind, observed, clause as string | undefined),
  show: (value, type) => literalOf(value, type, OBSERVED_CHARACTERS),
  brokenBy(check) {
    try {
      check();
      return undefined;
    } catch (error) {
      if (!(error instanceof Fault) || error.kind !== "invariant") throw error;
      return `\`${error.clause}\` (${error.observed})`;
    }
  },
};

/** One call into a built module. */
export class Unmetered implements Host {
  depth = 0;
  readonly root = new Cancellation();
  context: Context = { handler: undefined, group: undefined, cancellation: this.root };

  constructor(readonly world: World) {}

  enter(): void {}

  fault(kind: "denied", _: Site, observed: string): Fault {
    return new Fault(kind, observed);
  }

  explain(error: unknown): unknown {
    return error;
  }

  suspend(): () => void {
    const { context } = this;
    return () => {
      this.context = context;
      setHost(this);
    };
  }
}

let host: Host | undefined;
export let reporter = BUILT;

/** A pure function may handle effects, and is called in no world. */
export function currentHost(): Host {
  host ??= new Unmetered(new Map());
  return host;
}

export function setHost(next: Host | undefined, reportingTo = BUILT): void {
  host = next;
  reporter = reportingTo;
}
