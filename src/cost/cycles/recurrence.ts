// Solves the recurrence of a recursive group: adds up something that each call spends over the whole tree of calls.
//
// The tree's depth comes from a measure. Its size is the depth if no path makes two calls; linear if the calls split a
// measure between them, as in merge sort or over a tree; and otherwise the branching to the power of the depth.
// Work that depends on a measure is then added up level by level, or paid for by the part of it that a call uses up.
import type { Id } from "../../tree/types.ts";
import {
  greatest,
  isKnown,
  least,
  numberOf,
  positive,
  power,
  product,
  raised,
  scaled,
  steps,
  sum,
  unknown,
} from "../algebra/bound.ts";
import { implies, maximum } from "../algebra/facts.ts";
import {
  combine,
  constant,
  minus,
  replaceAtoms,
  type Substitution,
  shift,
  soleAtom,
  totalOf,
} from "../algebra/linear.ts";
import { olderThan, Projection } from "../algebra/project.ts";
import type { Atom, Bound, Linear, Obstacle } from "../algebra/terms.ts";
import { substitutionOf } from "../flow/calls.ts";
import type { CallBatch } from "../flow/paths.ts";
import type { Value } from "../flow/values.ts";
import type { Edge, Measure } from "./descent.ts";
import { changesFrom, euclidsChanges, euclidsDivisor } from "./ranking.ts";
import { type Round, type Shortcuts, totalOver } from "./totals.ts";

/** One way through one function of the group. */
export interface Way extends Round {
  owner: Id;
  calls: readonly CallBatch[];
}

export interface Group {
  /** Each function's parameters in any one of its calls. */
  heads: ReadonlyMap<Id, Value[]>;
  /** From their atoms to those of the first call. */
  starts: Substitution;
  horizon: number;
  ways: Way[];
  edges: Edge[];
  measures: Measure[];
  obstacle: Obstacle;
}

/** A measure, shifted, that the calls on each way share out between them. */
interface Share {
  measure: Measure;
  formOf(id: Id): Linear;
  start: Bound;
}

const hasCalls = ({ calls }: Way): boolean => calls.length > 0;
const isSingle = ({ calls }: Way): boolean => calls.length === 1 && !calls[0]?.isInLoop;

/** How many calls can be open at once, besides the first. */
export function depthOf({ edges, measures, heads, starts, obstacle }: Group): Bound {
  const depths = measures.flatMap((measure) => {
    if (!measure.pace) return [];
    const changes = changesFrom(
      [...measure.ranks.values()].flat().map((form) => replaceAtoms(form, starts)),
      measure.pace,
    );
    return [measure.hasLevelCalls ? scaled(sum(changes, steps(1)), heads.size) : changes];
  });
  const divisor = heads.size === 1 ? euclidsDivisor(edges) : undefined;
  if (divisor) depths.push(euclidsChanges(starts.get(divisor) as Linear));
  return edges.length === 0 ? steps(0) : least(...depths, unknown(obstacle));
}

export class Recurrence {
  /** How many calls there are in all, the first one included. */
  readonly count: Bound;
  private readonly branching: Bound;
  private readonly shares: Share[];

  constructor(
    private readonly group: Group,
    readonly depth: Bound,
  ) {
    const { ways, measures, horizon } = group;
    const timesOn = (way: Way) => new Projection(way.facts, olderThan(horizon)).bound(timesOf(way));
    this.branching = greatest(...ways.map(timesOn));
    this.shares = measures.flatMap((measure) => [0, 1, -1].flatMap((by) => this.shareOf(measure, by) ?? []));
    this.count = isKnown(this.depth) ? this.countCalls() : this.depth;
  }

  /** The sum, over all calls, of what each way costs. */
  total(ways: readonly Way[], count = this.count): Bound {
    if (!isKnown(this.depth)) return this.depth;
    const shortcuts: Shortcuts<Way> = (way, form, exponent) => [
      ...this.shares.flatMap((share) => this.byShare(share, way, form, count)),
      ...this.group.measures.flatMap((measure) => this.byRatio(measure, way, form, exponent, count)),
    ];
    return totalOver(ways, count, this.group.horizon, shortcuts);
  }

  /** What a way's calls are given of a form, all together. */
  private handedOn({ calls }: Way, formOf: (id: Id) => Linear): Linear | undefined {
    const totals = calls.map(({ callee, totals, isInLoop }): Linear | undefined => {
      const form = formOf(callee);
      const params = this.group.heads.get(callee) ?? [];
      if (!isInLoop)
        return replaceAtoms(
          form,
          substitutionOf(
            params,
            totals.map((sizes) => ({ sizes })),
          ),
        );
      // A loop's totals are only upper bounds, and only of some measures.
      const known = new Map<Atom | undefined, Linear | undefined>(
        params.flatMap(({ sizes }, index) => [...sizes].map(([key, own]) => [soleAtom(own), totals[index]?.get(key)])),
      );
      const isCovered = form.constant <= 0 && form.parts.every(([atom, times]) => times > 0 && known.get(atom));
      return isCovered ? replaceAtoms({ ...form, constant: 0 }, known as Substitution) : undefined;
    });
    return totals.includes(undefined) ? undefined : totalOf(totals as Linear[]);
  }

  private shareOf(measure: Measure, by: number): Share | undefined {
    const { ways, heads, starts } = this.group;
    if ([...measure.ranks.values()].some((rank) => rank.length > 1)) return undefined;
    const formOf = (id: Id) => shift(measure.ranks.get(id)?.[0] ?? constant(0), by);
    const isShared = (way: Way): boolean => {
      const handed = this.handedOn(way, formOf);
      const areNatural = way.calls.every(({ callee, calls }) =>
        calls.every(({ facts, args }) =>
          implies(facts, replaceAtoms(formOf(callee), substitutionOf(heads.get(callee) ?? [], args))),
        ),
      );
      return areNatural && !!handed && implies(way.facts, minus(formOf(way.owner), handed));
    };
    const branches = ways.filter((way) => hasCalls(way) && !isSingle(way));
    if ((by !== 0 && branches.length === 0) || !branches.every(isShared)) return undefined;
    const start = greatest(...[...heads.keys()].map((id) => positive(replaceAtoms(formOf(id), starts))));
    return { measure, formOf, start };
  }

  private countCalls(): Bound {
    const { ways, edges, heads } = this.group;
    const most = numberOf(this.branching) ?? Infinity;
    if (most <= 1) return sum(this.depth, steps(1));
    const counts = this.shares.flatMap(({ measure, formOf, start }) => {
      if (!measure.pace) return [];
      const isPositive = ({ from, facts }: Edge) => implies(facts, shift(formOf(from), -1));
      const mayBeZero = !edges.every(isPositive);
      const floor = measure.pace.floor + formOf([...heads.keys()][0] as Id).constant;
      if (mayBeZero && (most === Infinity || floor < 1)) return [];
      // Those that make calls: each has at least 1 of the measure, and hands on less to each, or as much a few times.
      const callers = scaled(start, measure.hasLevelCalls ? 2 * heads.size : 2);
      const made = this.total(
        ways.filter(hasCalls).map((way) => ({ ...way, cost: timesOf(way) })),
        callers,
      );
      return [scaled(sum(made, steps(1)), mayBeZero ? 2 * most ** heads.size : 1)];
    });
    const base = most < Infinity ? steps(Math.max(2, most)) : greatest(this.branching, steps(2));
    const isSplit = counts.some(isKnown) && numberOf(this.depth) === undefined;
    return least(...counts, ...(isSplit ? [] : [scaled(power(base, this.depth), 2)]));
  }

  private byShare(share: Share, way: Way, form: Linear, count: Bound) {
    const own = share.formOf(way.owner);
    const excess = (times: number, over: Linear) => maximum(way.facts, combine(1, form, -times, over));
    const times = [1, 4].find((each) => excess(each, own) < Infinity);
    if (!times) return [];
    const withSlack = (total: Bound, slack: number) => sum(total, scaled(count, Math.max(0, slack)));
    const handed = this.handedOn(way, share.formOf);
    for (const each of [times, 4, 10]) {
      const slack = handed ? Math.max(excess(each, minus(own, handed)), excess(each, own)) : Infinity;
      if (slack < Infinity) return [{ total: withSlack(scaled(share.start, each), slack), exponent: 1 }];
    }
    const whole = scaled(share.start, times);
    return [{ total: withSlack(product(sum(this.depth, steps(1)), whole), excess(times, own)), exponent: 1 }];
  }

  /** The master theorem: level `i` has `branching^i` calls, each with `ratio^i` of the measure. */
  private byRatio({ ranks, pace, hasLevelCalls }: Measure, way: Way, form: Linear, exponent: number, count: Bound) {
    const [rank, other] = ranks.get(way.owner) ?? [];
    const most = numberOf(this.branching);
    if (!pace?.shrinks || !rank || other || hasLevelCalls || ranks.size > 1 || most === undefined) return [];
    const { ratio, offset } = pace.shrinks;
    const times = [1, 4].find((each) => maximum(way.facts, combine(1, form, -each, rank)) < Infinity);
    if (!times) return [];
    const slack = Math.max(0, maximum(way.facts, combine(1, form, -times, rank)) + times * offset);
    const growth = most * ratio ** exponent;
    const levels =
      Math.abs(growth - 1) < 1e-9
        ? sum(this.depth, steps(1))
        : growth < 1
          ? steps(1 / (1 - growth))
          : scaled(power(steps(growth), this.depth), growth / (growth - 1));
    const top = raised(scaled(positive(replaceAtoms(rank, this.group.starts)), times), exponent);
    return [
      { total: scaled(sum(product(top, levels), scaled(count, slack ** exponent)), 2 ** (exponent - 1)), exponent },
    ];
  }
}

const timesOf = ({ calls }: Way): Bound => sum(...calls.map(({ times }) => times));
