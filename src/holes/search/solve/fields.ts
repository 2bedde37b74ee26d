// A struct, a tuple, a variant or a `some` is solved part by part, so its cost adds up instead of multiplying.
// A part's goal is the same part of each expected value, and the clauses that speak of that part alone.
import { type Data, unwrap, type Value } from "../../../runtime/values.ts";
import * as build from "../../../tree/build.ts";
import type { Expr, Local } from "../../../tree/expr.ts";
import { freeLocals } from "../../../tree/names.ts";
import { variantsOf } from "../../../tree/program.ts";
import { rewriteExpr } from "../../../tree/rewrite.ts";
import { assemble, mayBuild, type Part, partsOf } from "../grammar/data.ts";
import { isSame } from "../grammar/universe.ts";
import type { Env, Stage } from "../stage.ts";
import { bitOf } from "../term.ts";
import { Clauses, mentions, splitClause } from "./clauses.ts";
import {
  composed,
  exactPoints,
  type Goal,
  isExact,
  type Solution,
  type Solving,
  type Strategy,
  startAll,
} from "./goal.ts";
import { Want } from "./want.ts";

interface Shape {
  parts: (Pick<Part, "type" | "of"> & Partial<Part>)[];
  make(values: Expr[]): Expr;
}

export function byFields(solving: Solving): Strategy | undefined {
  const { goal, propose } = solving;
  const shape = mayBuild(goal.bank.grammar.stage, goal.type) ? shapeOf(goal) : undefined;
  const goals = shape?.parts.map((part) => goalOf(goal, part));
  if (!shape || !goals?.every((it) => it !== undefined)) return undefined;
  const solvers = startAll(solving, goals, (parts) =>
    propose(composed(shape.make(parts.map(({ expr }) => expr)), 2, parts)),
  );
  return { advance: (level) => solvers.forEach((solver) => void solver.advance(level)) };
}

function shapeOf(goal: Goal): Shape | undefined {
  const { type } = goal;
  const { program } = goal.bank.grammar.stage;
  const parts = partsOf(program, type);
  if (parts.length > 0) return { parts, make: (values) => assemble(type, parts, values) };
  const values = isExact(goal) ? exactPoints(goal).map(({ value }) => value) : [];
  if (values.length === 0 || values.includes(undefined)) return undefined;
  if (type.kind === "optional")
    return { parts: [{ type: type.inner, of: unwrap }], make: ([inner]) => build.some(inner as Expr) };
  const [tag, other] = type.kind === "named" ? new Set(values.map((value) => (value as Data).$?.tag)) : [];
  const variant = other === undefined ? variantsOf(program, type)[tag ?? -1] : undefined;
  if (!variant?.fields.length) return undefined;
  return {
    parts: variant.fields.map((field, at) => ({ type: field, of: (value) => (value as Data)[`_${at}`] as Value })),
    make: (args) => build.variant(type, variant.name, args),
  };
}

function goalOf(whole: Goal, part: Shape["parts"][number]): Omit<Goal, "depth"> | Solution | undefined {
  const { bank } = whole;
  const { stage } = bank.grammar;
  const subject = stage.newLocal("part", part.type);
  const reader = new Clauses(stage, subject);
  const narrowed = new Map<Expr, Expr[]>();
  const narrow = (clause: Expr) => {
    const own = narrowed.get(clause) ?? (whole.subject ? aboutPart(clause, whole.subject, part, subject) : []);
    narrowed.set(clause, own);
    return own;
  };
  const wants = whole.wants.map((want) => {
    if (!want) return undefined;
    const { role, expected, clauses = [], env = [] } = want.wish;
    if (expected) return new Want({ role, expected: { value: part.of(expected.value) } });
    const own = clauses.flatMap(narrow);
    return new Want(own.length > 0 ? reader.wishOf(role, own, env) : { role: "probe" });
  });
  const isConstrained = wants.some((want) => want?.binds);
  return isConstrained
    ? { type: part.type, bank, wants, subject, needed: 0, isBranch: whole.isBranch }
    : carriedOver(whole, part);
}

/** The clause in terms of one part of its subject, unless it says nothing of that part or needs another. */
function aboutPart(clause: Expr, whole: Local, { name }: Partial<Part>, part: Local): Expr[] {
  const isWhole = (expr: Expr) => expr.kind === "local" && expr.local.id === whole.id;
  const rewritten = rewriteExpr(clause, {
    expr(expr) {
      const read = expr.kind === "field" ? expr.name : expr.kind === "item" ? String(expr.position) : undefined;
      return "target" in expr && isWhole(expr.target) && read === name ? build.local(part) : undefined;
    },
  });
  return mentions(rewritten, part) && !mentions(rewritten, whole) ? [rewritten] : [];
}

/** Tells where the clauses fix a field to a value that its struct's invariant forbids. */
export function forbiddenFields(stage: Stage, whole: Local, clauses: Expr[]): (env: Env) => boolean {
  const struct =
    whole.type.kind === "named" && whole.type.args.length === 0 ? stage.program.get(whole.type.id) : undefined;
  if (struct?.kind !== "struct" || stage.place.hole.errors.length === 0) return () => false;
  const checks = struct.fields.map((field) => {
    const subject = stage.newLocal("part", field.type);
    const reader = new Clauses(stage, subject);
    const invariants = struct.invariants
      .flatMap(splitClause)
      .filter((invariant) => freeLocals(invariant).every(({ id }) => id === field.id))
      .map((invariant) => rewriteExpr(invariant, { local: (local) => (local.id === field.id ? subject : local) }));
    const own = [
      ...clauses.flatMap((clause) => aboutPart(clause, whole, field, subject)).filter((it) => reader.canRead(it)),
      ...invariants,
    ];
    return (env: Env) => reader.wishOf("contract", own, env).mustThrow === true;
  });
  return (env) => checks.some((isForbidden) => isForbidden(env));
}

/** For a field that nothing constrains: the variable of its name, or its value in the only struct of its type. */
function carriedOver({ bank, type }: Goal, part: Shape["parts"][number]): Solution | undefined {
  const namesake = bank.variables.find((it) => it.name === part.name && isSame(it.type, part.type));
  const [base, rival] = bank.variables.filter((it) => isSame(it.type, type));
  const source = namesake ?? (rival || type.kind === "tuple" ? undefined : base);
  const expr = source && (source === namesake ? build.local(source) : part.read?.(build.local(source)));
  return source && expr && { expr, cost: 1, uses: bitOf(bank.variables.indexOf(source)), doubt: 0 };
}
