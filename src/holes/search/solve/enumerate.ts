// The plain strategy: every term of the goal's type, cheapest first. A term of the newest cost isn't stored, and is
// evaluated only until some point turns it down, which is mostly the first.
import type { Env } from "../stage.ts";
import { valueAt } from "../term.ts";
import { fingerprintOf, literalOf } from "../values.ts";
import { believableCost, exactPoints, hasContract, isPinned, type Solving, type Strategy, solutionOf } from "./goal.ts";
import type { Want } from "./want.ts";

export function enumerating({ goal, propose }: Solving): Strategy {
  const { bank, type, wants } = goal;
  const { stage } = bank.grammar;
  const order = wants
    .flatMap((want, point) => (want ? [{ want, point }] : []))
    .sort((a, b) => b.want.bits - a.want.bits);
  const bits = order.reduce((sum, { want }) => sum + want.bits, 0);
  const dearest = believableCost(bits, goal.isBranch) - goal.depth + 3 * +hasContract(goal);
  /** How the accepted ones behave. A dearer way to write one of them is no news. */
  const accepted = new Set<number>();
  return {
    advance(level) {
      if (level > dearest && !isPinned(goal)) return;
      bank.each(type, level, (operation, args) => {
        stage.meter.tried++;
        for (let at = 0; at < order.length; at++) {
          const entry = order[at] as { want: Want; point: number };
          const value = valueAt(operation, args, entry.point, bank.points[entry.point] as Env);
          stage.rest(2);
          if (entry.want.accepts(value)) continue;
          if (at > 0) order.splice(at >> 1, 0, ...order.splice(at, 1));
          return;
        }
        const term = bank.termOf(operation, args);
        const fingerprint = fingerprintOf(term.values);
        if (!accepted.has(fingerprint) && propose(solutionOf(term))) accepted.add(fingerprint);
      });
    },
  };
}

const LITERAL_COST = 4;

/** The literal of the one value that is wanted everywhere. */
export function copying({ goal, propose }: Solving): Strategy {
  const exact = exactPoints(goal);
  const [first] = exact;
  const expr = first && literalOf({ type: goal.type, value: first.value });
  return {
    advance(level) {
      if (level !== LITERAL_COST || !expr || !goal.wants.every((want) => want?.accepts(first.value) ?? true)) return;
      propose({ expr, cost: LITERAL_COST, uses: 0, doubt: exact.length > 1 ? 0 : 2 });
    },
  };
}
