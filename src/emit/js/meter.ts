// The interpreter's machine, as metered code drives it. That code adds to `steps` itself, and calls `overrun` only when
// they pass `due`. It counts the same way inside a contract, whose steps are moved over to the work afterwards.
import type { Site } from "../../diagnostics/diagnostic.ts";
import { Faulted, Machine } from "../../interpret/machine.ts";
import { INT_OPERATIONS, sizeOf } from "../../interpret/operators.ts";
import { rangeLength, rangeList } from "../../runtime/lists.ts";
import { textOf } from "../../runtime/show.ts";
import { concat } from "../../runtime/text.ts";
import type { Descriptor, Int, List, Value } from "../../runtime/values.ts";
import type { ArithmeticOperator } from "../../tree/expr.ts";
import { type Definition, type Program, sourceOf } from "../../tree/program.ts";
import { byZero } from "./support/checks.ts";
import { type Reporter, setHost } from "./support/host.ts";

export class Meter extends Machine implements Reporter {
  /** The steps when the outermost contract began. */
  private stepsBefore = 0;
  readonly sizeOf = sizeOf;

  constructor(private readonly program: Program) {
    super();
  }

  /** Those that count, which a fault inside a contract would otherwise overstate. */
  override get counted(): number {
    return this.checking > 0 ? this.stepsBefore : this.steps;
  }

  overrun(site: Site): void {
    this.at = site;
    if (this.checking > 0) this.settle();
    else this.poll();
  }

  private settle(): void {
    const extra = this.steps - this.stepsBefore;
    this.steps = this.stepsBefore;
    this.work(extra);
  }

  beginCheck(): void {
    if (this.checking++ === 0) this.stepsBefore = this.steps;
  }

  endCheck(): void {
    if (this.checking === 1) this.settle();
    this.checking--;
  }

  protected override poll(): void {
    if (this.checking > 0) {
      this.worked += this.steps - this.stepsBefore;
      this.steps = this.stepsBefore;
    }
    super.poll();
  }

  /** An error has been caught, here. */
  unwind(depth: number, checking: number): void {
    this.depth = depth;
    while (this.checking > checking) this.endCheck();
  }

  /** What the inlined arithmetic on safe integers leaves over. */
  arithmetic(a: Int, operator: ArithmeticOperator, b: Int, site: Site): Int {
    if (b === 0 && (operator === "/" || operator === "%")) byZero(a, operator, site);
    this.at = site;
    return INT_OPERATIONS[operator](a, b);
  }

  range(from: Int, to: Int, site: Site): List {
    this.at = site;
    const list = rangeList(from, to);
    this.step(rangeLength(from, to), site);
    return list;
  }

  template(values: Value[], types: Descriptor[], site: Site): string {
    this.at = site;
    let text = "";
    for (let index = 0; index < values.length; index++) {
      text = concat(text, textOf(values[index], types[index] as Descriptor));
    }
    this.work(text.length >> 4);
    return text;
  }

  constant(site: Site, compute: () => Value): Value {
    this.beginCheck();
    this.enter(site);
    const value = compute();
    this.depth--;
    this.endCheck();
    return value;
  }

  /** Marks a function value that adds no step and no frame. */
  forwarding(closure: { forwards?: true }): unknown {
    closure.forwards = true;
    return closure;
  }

  brokenBy(check: (at: Site) => void, struct: string): string | undefined {
    const { at, checking, depth } = this;
    try {
      check(at);
      return undefined;
    } catch (error) {
      const fault = error instanceof Faulted ? error.fault : undefined;
      if (fault?.at !== at || fault.clause?.definition !== struct) throw error;
      this.unwind(depth, checking);
      return `\`${sourceOf(this.program.get(struct) as Definition, fault.clause.span)}\` (${fault.observed})`;
    }
  }

  override suspend(): () => void {
    const resume = super.suspend();
    return () => {
      resume();
      setHost(this, this);
    };
  }
}
