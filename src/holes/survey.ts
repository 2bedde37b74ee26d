// The holes of a target, as both tools need them.
import { isError } from "../diagnostics/diagnostic.ts";
import { ambiguousHole, unknownHole } from "../diagnostics/wording/fill.ts";
import { Refusal } from "../workspace/refusal.ts";
import type { Snapshot } from "../workspace/snapshot.ts";
import { type Hole, holesNamed, holesOf } from "./find.ts";
import { FillOrder } from "./order.ts";

export class Survey {
  /** Those in the modules that were asked about, in source order. */
  readonly holes: Hole[];
  /** Of imported modules' holes too, since the target's may wait for them. */
  readonly order: FillOrder;
  private readonly all: Hole[];

  constructor(readonly snapshot: Snapshot) {
    const targets = new Set(snapshot.targets.map(({ name }) => name));
    const imported = [...snapshot.modules.values()].filter(({ name }) => !targets.has(name));
    this.all = holesOf([...snapshot.targets, ...imported]);
    this.holes = this.all.filter(({ module }) => targets.has(module.name));
    this.order = new FillOrder(snapshot.program, this.all);
  }

  /** The names of the target's holes, leaves first. */
  fillOrder(): string[] {
    const own = new Set(this.holes);
    return this.order.holes.filter((hole) => own.has(hole)).map(({ label }) => label);
  }

  /** Input that couldn't be read is why no hole can be found, and its diagnostic is the answer. */
  get isUnreadable(): boolean {
    return (
      this.holes.length === 0 && this.snapshot.diagnostics.some((it) => isError(it) && it.code.startsWith("input/"))
    );
  }

  /** Every hole that `name` may mean; the target's own come before imported ones. Refuses a name that means none. */
  named(name: string): [Hole, ...Hole[]] {
    const own = holesNamed(this.holes, name);
    const [first, ...twins] = own.length > 0 ? own : holesNamed(this.all, name);
    if (first) return [first, ...twins];
    const hiding = this.snapshot.diagnostics.find(({ code }) => code.startsWith("syntax/"));
    throw new Refusal(unknownHole(name, this.fillOrder(), hiding));
  }

  theOne(name: string): Hole {
    const holes = this.named(name);
    if (holes.length > 1)
      throw new Refusal(
        ambiguousHole(
          name,
          holes.map(({ label }) => label),
        ),
      );
    return holes[0];
  }
}
