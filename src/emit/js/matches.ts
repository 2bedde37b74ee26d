// A `match` is a chain of `if`s. Where a guard needs its arm's variables, an arm that is taken leaves a labelled block.
import { changesOf, factsOf, overlap } from "../../interpret/facts.ts";
import type { ExprOf, MatchArm } from "../../tree/expr.ts";
import type { Body, Sink } from "./body.ts";
import { allOf, bind, type Match, matchOf } from "./patterns.ts";
import { braces } from "./text.ts";

type Arm = MatchArm & Match & { keeps: boolean };

function asChain(body: Body, arms: Arm[], sink: Sink): void {
  const branches = arms.map((arm, position) => {
    const lines = body.linesOf(() => {
      bind(body, arm.bindings, arm.keeps);
      body.into(arm.body, sink);
    });
    const isLast = position === arms.length - 1;
    return isLast ? braces(lines) : `if (${allOf(arm.tests).code}) ${braces(lines)}`;
  });
  body.line(branches.filter((branch, position) => position === 0 || branch !== "{}").join(" else "));
}

function withGuards(body: Body, arms: Arm[], sink: Sink): void {
  const label = sink.exits ? undefined : body.name("matched");
  const writeArm = (arm: Arm, position: number) => {
    const isLast = position === arms.length - 1;
    const take = () => {
      body.into(arm.body, sink);
      if (label && !isLast) body.line(`break ${label};`);
    };
    const attempt = () => {
      bind(body, arm.bindings, arm.keeps);
      if (arm.guard) body.line(`if (${body.value(arm.guard).code}) ${body.block(take)}`);
      else take();
    };
    if ((isLast && !arm.guard) || arm.tests.length === 0) attempt();
    else body.line(`if (${allOf(arm.tests).code}) ${body.block(attempt)}`);
  };
  if (label) body.line(`${label}: ${body.block(() => arms.forEach(writeArm))}`);
  else arms.forEach(writeArm);
}

export function writeMatch(body: Body, node: ExprOf<"match">, sink: Sink): void {
  const { reads } = factsOf(node.subject);
  const changedByGuards = changesOf(node.arms.map((arm) => arm.guard));
  const value = body.hold(body.value(node.subject), node.subject, changedByGuards);
  const subject = overlap(reads, changedByGuards) ? body.fixed(value, "subject") : body.atom(value, "subject");
  const arms = node.arms.map((arm) => ({
    ...arm,
    ...matchOf(body, arm.pattern, subject, node.subject.type),
    keeps: overlap(reads, changesOf([arm.body])),
  }));
  (sink.exits || arms.some((arm) => arm.guard) ? withGuards : asChain)(body, arms, sink);
}
