// Infers the bound of a function, or of a group that call each other.
import type { FunctionDefinition } from "../tree/program.ts";
import type { Id } from "../tree/types.ts";
import { blamed, greatest, NOTHING, rewrite, substituted, unknown } from "./algebra/bound.ts";
import { withFacts } from "./algebra/facts.ts";
import { formOf, minus, now, replaceAtoms, soleAtom, totalOf, ZERO } from "./algebra/linear.ts";
import { olderThan, Projection, setLimit } from "./algebra/project.ts";
import type { Atom, Bound, Obstacle, Sign } from "./algebra/terms.ts";
import { type Edge, measuresFor } from "./cycles/descent.ts";
import { limitGrowth } from "./cycles/growth.ts";
import { depthOf, Recurrence, type Way } from "./cycles/recurrence.ts";
import { atomsIn, boundResult, callsOn, claimedOf, provedClaims, readSupposing } from "./cycles/results.ts";
import { substitutionOf } from "./flow/calls.ts";
import type { ResultSummary } from "./flow/context.ts";
import { peek } from "./flow/contracts.ts";
import { isCounter } from "./flow/measures.ts";
import { atomFor, EMPTY, intOf, type Value, weightOf } from "./flow/values.ts";
import { enter, parametersOf, readBody, type Setting, summariseResult } from "./read.ts";

export interface Inference {
  params: Value[];
  cost: Bound;
  result(): ResultSummary | undefined;
}

export function inferAlone(setting: Setting, definition: FunctionDefinition): Inference {
  const params = parametersOf(setting, definition);
  const horizon = now();
  const { ends, returns } = readBody(...enter(setting, definition, params));
  const cost = greatest(...ends.map(({ facts, cost }) => new Projection(facts, olderThan(horizon), true).bound(cost)));
  return { params, cost, result: () => summariseResult(returns, horizon) };
}

export function inferTogether(setting: Setting, members: readonly FunctionDefinition[]): Map<Id, Inference> {
  const entries = new Map(members.map((member) => [member.id, parametersOf(setting, member)]));
  const horizon = now();
  const heads = new Map(members.map((member) => [member.id, parametersOf(setting, member)]));
  const headsOf = (id: Id) => heads.get(id) ?? [];
  const entryOf = (id: Id) => entries.get(id) ?? [];
  const starts = new Map(members.flatMap(({ id }) => [...substitutionOf(headsOf(id), entryOf(id))]));

  const readings = readSupposing(heads, (supposed) =>
    members.map((member) => {
      const { id } = member;
      const [cx, start] = enter(setting, member, headsOf(id));
      cx.supposed = supposed;
      const written = member.decreases.map((expr) => intOf(peek(cx, expr, start) ?? EMPTY));
      const hints = [...written, totalOf(headsOf(id).map(weightOf))].filter(({ parts }) =>
        parts.every(([atom]) => starts.has(atom)),
      );
      return { id, hints, counters: atomsIn(headsOf(id), isCounter), ...readBody(cx, start) };
    }),
  );
  const calls = readings.flatMap(({ id, ends }) =>
    [...new Set(ends.flatMap(callsOn))].map((call) => ({ from: id, call })),
  );
  const edges = calls.map(
    ({ from, call }): Edge => ({
      from,
      to: call.callee,
      facts: call.facts,
      next: substitutionOf(headsOf(call.callee), call.args),
    }),
  );
  const measures = measuresFor(readings, edges);
  // What no call raises is never above what it was at first.
  const ceilings = measures.flatMap(({ ranks }) => {
    const [form, other] = [...ranks.values()].flat();
    return form && !other ? [minus(replaceAtoms(form, starts), form)] : [];
  });
  const claims = provedClaims(readings, heads);
  const ways = readings.flatMap(({ id, ends }) =>
    ends.map(
      (end): Way => ({ ...end, owner: id, facts: withFacts(end.facts, ...ceilings, ...claimedOf(claims, heads, end)) }),
    ),
  );

  const obstacle: Obstacle = { kind: "recursion", span: calls[0]?.call.span };
  /** The bound of a call that starts at `id`. */
  const startingAt = (id: Id, bound: Bound): Bound => {
    const others = members.filter((member) => member.id !== id).flatMap((member) => atomsIn(entryOf(member.id)));
    return others.length === 0 ? bound : substituted(bound, new Map(others.map((atom) => [atom, ZERO])));
  };
  let solved: Recurrence | undefined;
  const results = new Map<string, Bound>();
  const resultBound = (key: string, sign: Sign): Bound => {
    const name = `${sign}${key}`;
    if (!solved) return unknown(obstacle);
    if (!results.has(name)) {
      results.set(name, unknown({ ...obstacle, kind: "size" }));
      results.set(name, boundResult(solved, readings, ceilings, horizon, key, sign));
    }
    return results.get(name) as Bound;
  };
  for (const { call } of calls) {
    for (const [key, form] of call.result.sizes) {
      const by = substitutionOf(entryOf(call.callee), call.args);
      setLimit(soleAtom(form) as Atom, (sign) => substituted(startingAt(call.callee, resultBound(key, sign)), by));
    }
  }
  const group = { heads, starts, horizon, ways, edges, measures, obstacle };
  const depth = depthOf(group);
  limitGrowth({ starts, changes: edges, length: depth, horizon });
  solved = new Recurrence(group, depth);
  const total = solved.total(ways);

  return new Map(
    members.map((member) => {
      const { id } = member;
      const [, { facts }] = enter(setting, member, entryOf(id));
      const own = calls.find(({ from }) => from === id)?.call.span;
      const cost = new Projection(facts, olderThan(horizon), true).bound(startingAt(id, total));
      const result = (): ResultSummary => {
        const returns = readings.find((reading) => reading.id === id)?.returns ?? [];
        const keys = [...new Set(returns.flatMap(([, value]) => [...value.sizes.keys()]))];
        const atoms = keys.map((key) => [key, atomFor(key, { kind: "size" })] as const);
        const limit = (key: string, atom: Atom, sign: Sign) =>
          sign < 0 && atom.least >= 0 ? NOTHING : startingAt(id, resultBound(key, sign));
        return {
          value: { sizes: new Map(atoms.map(([key, atom]) => [key, formOf(atom)])) },
          facts: atoms.flatMap(([key, atom]) =>
            claims
              .filter((claim) => claim.owner === id && claim.key === key)
              .map(({ most }) => minus(replaceAtoms(most, starts), formOf(atom))),
          ),
          limits: new Map(atoms.map(([key, atom]) => [atom, { 1: limit(key, atom, 1), [-1]: limit(key, atom, -1) }])),
        };
      };
      return [id, { params: entryOf(id), cost: placed(cost, own, members.length > 1), result }];
    }),
  );
}

/** In a group, a place may be in another function's text. So there the blame goes to this one's first inner call. */
function placed(cost: Bound, span: Obstacle["span"], isMutual: boolean): Bound {
  if (!isMutual) return cost.map((term) => ({ ...term, at: term.at ?? span }));
  const own = rewrite(cost, (leaf) =>
    leaf.kind === "unknown" && leaf.obstacle.kind !== "hole" ? unknown({ kind: "recursion", span }) : undefined,
  );
  return blamed(own, span);
}
