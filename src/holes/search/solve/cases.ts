// A `match` on an enum or an optional: the points are sorted by their case, and each case is a goal of its own, with
// the case's fields as more variables. Every case needs a point that says what is right.
import { type Data, fieldValues, unwrap, type Value } from "../../../runtime/values.ts";
import * as build from "../../../tree/build.ts";
import type { Expr, Local, Pattern } from "../../../tree/expr.ts";
import { variantsOf } from "../../../tree/program.ts";
import type { Type } from "../../../tree/types.ts";
import { Bank } from "../bank.ts";
import { mayBuild } from "../grammar/data.ts";
import { freeName, namesOfFields } from "../grammar/naming.ts";
import { isSame } from "../grammar/universe.ts";
import { bitOf, exprOf, type Term } from "../term.ts";
import { mentions } from "./clauses.ts";
import {
  composed,
  type Goal,
  hasContract,
  isTotal,
  type Solution,
  type Solving,
  type Strategy,
  startAll,
} from "./goal.ts";

const DEAREST_SUBJECT = 6;
const MOST_SUBJECTS = 3;

interface Case {
  locals: Local[];
  pattern(fields: Pattern[]): Pattern;
  /** The fields of a value of this case. */
  open(value: Value): Value[] | undefined;
}

export function byCases(solving: Solving): Strategy | undefined {
  const { goal } = solving;
  const { bank } = goal;
  const { stage } = bank.grammar;
  const isMatchable = (type: Type) =>
    type.kind === "optional" || (variantsOf(stage.program, type).length > 1 && mayBuild(stage, type));
  const isRecursive = (type: Type) =>
    variantsOf(stage.program, type).some(({ fields }) => fields.some((it) => isSame(it, type)));
  const types = bank.grammar.universe
    .all()
    .filter((type) => isMatchable(type) && (goal.depth === 0 || !isRecursive(type)));
  if (goal.depth > 1 || goal.isBranch) return undefined;
  const solvers: Strategy[] = [];
  let subjects = 0;
  // What a `match` has already taken out of the value is for a recursive call.
  const smaller = bank.variables.map((local) =>
    stage.place.smaller.some(({ value }) => mentions(value, local) && value.kind === "local"),
  );
  const isOpen = ({ uses }: Term) => uses !== 0 && !smaller.some((is, at) => is && uses & bitOf(at));
  return {
    advance(level) {
      for (const type of level <= DEAREST_SUBJECT ? types : []) {
        for (const subject of bank.terms(type, level)) {
          const started =
            subjects < MOST_SUBJECTS && isOpen(subject) && isTotal(goal, subject) ? split(solving, subject, type) : [];
          subjects += +(started.length > 0);
          solvers.push(...started);
        }
      }
      // They lag, since the `match` around them has its own cost.
      for (const solver of solvers) solver.advance(level - 2);
    },
  };
}

function split(solving: Solving, subject: Term, type: Type): Strategy[] {
  const { goal, propose } = solving;
  const cases = casesOf(goal.bank, type);
  const goals = cases.map((it) => goalOf(goal, subject, it));
  // Some call or other tells any two examples apart, so matching on one needs more of them.
  const least = (at: number) => (isPath(exprOf(subject)) || cases[at]?.locals.length === 0 ? 1 : 2);
  if (!goals.every(({ wants }, at) => wants.filter((want) => want?.binds).length >= least(at))) return [];
  const outer = bitOf(goal.bank.variables.length) - 1;
  return startAll(solving, goals, (bodies) => {
    const arms = cases.map(({ locals, pattern }, at) => {
      const { expr } = bodies[at] as Solution;
      const fields = locals.map(
        (local): Pattern => (mentions(expr, local) ? { kind: "bind", local } : { kind: "wildcard" }),
      );
      return { pattern: pattern(fields), body: expr };
    });
    const expr: Expr = { kind: "match", subject: exprOf(subject), arms, type: goal.type, span: build.NOWHERE };
    const parts = bodies.map((body) => ({ ...body, uses: body.uses & outer }));
    propose(composed(expr, type.kind === "optional" ? 3 : 1, [{ ...subject, doubt: 0 }, ...parts]));
  });
}

const isPath = (expr: Expr): boolean =>
  expr.kind === "local" || ((expr.kind === "field" || expr.kind === "item") && isPath(expr.target));

function casesOf({ grammar: { stage }, variables }: Bank, type: Type): Case[] {
  if (type.kind === "optional") {
    const locals = [stage.newLocal(freeName(["value"], variables), type.inner)];
    return [
      {
        locals,
        pattern: ([inner]) => ({ kind: "some", inner: inner as Pattern }),
        open: (it) => (it === undefined ? it : [unwrap(it)]),
      },
      { locals: [], pattern: () => ({ kind: "none" }), open: (it) => (it === undefined ? [] : undefined) },
    ];
  }
  return variantsOf(stage.program, type).map(({ name, fields }, tag) => ({
    locals: namesOfFields(stage.program, type, name, fields, variables).map((it, at) =>
      stage.newLocal(it, fields[at] as Type),
    ),
    pattern: (args) => ({ kind: "variant", variant: name, args }),
    open: (value) => ((value as Data).$.tag === tag ? fieldValues(value as Data) : undefined),
  }));
}

function goalOf(whole: Goal, subject: Term, { locals, open }: Case): Omit<Goal, "depth"> {
  const { grammar, variables, points } = whole.bank;
  const own = whole.wants.flatMap((want, point) => {
    const fields = want && open(subject.values[point] as Value);
    return fields ? [{ want, env: [...(points[point] ?? []), ...fields] }] : [];
  });
  const needed = hasContract(whole) ? 0 : locals.reduce((bits, _, at) => bits | bitOf(variables.length + at), 0);
  const bank = new Bank(
    grammar,
    [...variables, ...locals],
    own.map(({ env }) => env),
  );
  return {
    type: whole.type,
    bank,
    wants: own.map(({ want }) => want),
    subject: whole.subject,
    needed,
    isBranch: !isPath(exprOf(subject)),
  };
}
