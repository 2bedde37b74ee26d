// What is wanted of a value at one point: that it equals a known one, that it meets some clauses, or only that a run
// goes well with it. The more that is known, the more a goal can be taken apart.
import { equal } from "../../../runtime/order.ts";
import type { Value } from "../../../runtime/values.ts";
import type { Expr } from "../../../tree/expr.ts";
import type { Env } from "../stage.ts";
import { bitsOf, Failure, hashOf, type Outcome } from "../values.ts";

export interface Wish {
  /** A `probe` comes from a generated input where there is no contract: it only mustn't fault. */
  role: "example" | "contract" | "probe";
  expected?: { value: Value };
  /** Conditions on the goal's subject, which may read `env`. They needn't be all that is wanted. */
  clauses?: Expr[];
  env?: Env;
  /** How much an example says, where `expected` doesn't tell. */
  bits?: number;
  /** The contract fixes a value that it also forbids, so only an error will do. */
  mustThrow?: boolean;
  /** Asked once for each value, and not at all for one that `expected` decides. */
  judge?(outcome: Outcome): boolean;
}

export class Want {
  readonly role: Wish["role"];
  readonly expected: Wish["expected"];
  private readonly answers = new Map<number, boolean>();
  private accepted = 0;

  constructor(readonly wish: Wish) {
    this.role = wish.role;
    this.expected = wish.expected;
  }

  get binds(): boolean {
    return this.role !== "probe";
  }

  get bits(): number {
    return this.role !== "example" ? 0 : this.expected ? bitsOf(this.expected.value) : (this.wish.bits ?? 4);
  }

  /** Of the values tried so far, one at most was good. */
  get isTight(): boolean {
    return this.binds && (this.expected !== undefined || this.accepted <= 1);
  }

  accepts(outcome: Outcome): boolean {
    const { expected, wish } = this;
    if (outcome instanceof Failure) return outcome.isThrown && (wish.judge?.(outcome) ?? !this.binds);
    if (expected)
      return outcome === expected.value || (typeof outcome === typeof expected.value && equal(outcome, expected.value));
    if (!wish.judge) return true;
    const hash = hashOf(outcome);
    const known = this.answers.get(hash);
    if (known !== undefined) return known;
    const answer = wish.judge(outcome);
    this.answers.set(hash, answer);
    this.accepted += +answer;
    return answer;
  }
}
