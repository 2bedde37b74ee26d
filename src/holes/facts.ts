// What is known at a hole.
//
// It walks from the top of the function down to the hole. Each step adds what reaching that part shows, and drops
// every claim about a variable that may have changed on the way. A hole may be filled with an assignment, so it counts
// as changing each `var` that it can see. At the end, claims about variables that can't be named there are dropped.
import type { Expr, Local, Loop, MatchArm, Pattern, Statement } from "../tree/expr.ts";
import { LEVEL } from "../tree/precedence.ts";
import type { Program } from "../tree/program.ts";
import { changedLocals, childrenOf, isLoop, leaves, localsOf, type Node, nodesOf } from "../tree/walk.ts";
import { type Claim, Claims, isExpression } from "./claims.ts";
import { bindingsOf, type Hole } from "./find.ts";

const LONGEST_EQUALITY = 100;
/** Of a long function's facts, this many of the first and of the last are kept. */
const KEPT_AT_EACH_END = 20;

export function factsAt(program: Program, hole: Hole, inferred: ReadonlyMap<Loop, Expr[]>): string[] {
  const claims = new Claims(hole.definition, hole.module.spell);
  const flow = new Flow(claims, inferred);
  let known = clausesBefore(hole).flatMap((clause) => claims.holds(clause));
  for (const [at, child] of hole.path.entries()) {
    const parent = hole.path[at - 1];
    if (parent) known = flow.into(parent, child, known);
  }
  const bindings = bindingsOf(hole);
  const counters = hole.path.flatMap((node) => (node.kind === "forEach" ? [node.counter] : [])).slice(-1);
  const visible = new Set([...bindings, ...counters].map(({ id }) => id));
  // A handler's arm may assign whenever its operation is performed.
  const arms = hole.path.flatMap((node) => (node.kind === "handle" ? node.arms.map((arm) => arm.body) : []));
  const nameable = without(untouched(known, arms), (local) => !visible.has(local.id));
  const invariants = bindings.flatMap((binding) => invariantsOf(program, binding, claims));
  nameable.splice(KEPT_AT_EACH_END, nameable.length - 2 * KEPT_AT_EACH_END);
  return [...new Set([...nameable, ...invariants].map(({ text }) => text))];
}

const positionOf = (node: Node | undefined, among: (Node | undefined)[]) => among.indexOf(node);

/** Clauses of one kind may assume those before them. */
function clausesBefore({ definition, path }: Hole): Expr[] {
  if (definition.kind === "enum") return [];
  const clauses =
    definition.kind === "struct" ? definition.invariants : [...definition.requires, ...definition.ensures];
  const position = positionOf(path[0], clauses);
  if (position >= 0 || definition.kind === "struct") return clauses.slice(0, Math.max(0, position));
  return [definition.body, ...definition.decreases].some((root) => root === path[0]) ? definition.requires : [];
}

function invariantsOf(program: Program, { name, type }: Local, claims: Claims): Claim[] {
  const struct = type.kind === "named" ? program.get(type.id) : undefined;
  if (struct?.kind !== "struct" || struct.opaque) return [];
  const fields = new Map(struct.fields.map((field) => [field.id, `${name}.${field.name}`]));
  return struct.invariants.flatMap((invariant) => claims.printed(invariant, fields));
}

function without(known: Claim[], isLost: (local: Local) => boolean): Claim[] {
  return known.flatMap((claim) => (claim.locals.some(isLost) ? without(claim.parts ?? [], isLost) : [claim]));
}

/** The claims that running `nodes` can't make false. */
function untouched(known: Claim[], nodes: (Node | undefined)[]): Claim[] {
  const roots = nodes.filter((node) => node !== undefined);
  const open = roots
    .flatMap(nodesOf)
    .flatMap((node) => (node.kind === "hole" ? node.scope.filter((it) => it.mutable) : []));
  const changed = new Set([...roots.flatMap(changedLocals), ...open].map(({ id }) => id));
  return changed.size === 0 ? known : without(known, (local) => changed.has(local.id));
}

class Flow {
  constructor(
    private readonly claims: Claims,
    private readonly inferred: ReadonlyMap<Loop, Expr[]>,
  ) {}

  private inferredOf(loop: Loop): Claim[] {
    return (this.inferred.get(loop) ?? []).flatMap((invariant) => this.claims.printed(invariant));
  }

  /** What is known at the start of `child`, given what is known at the start of `parent`. */
  into(parent: Node, child: Node, known: Claim[]): Claim[] {
    const { claims } = this;
    const siblings = childrenOf(parent);
    const earlier = siblings.slice(0, siblings.indexOf(child));
    if (isLoop(parent)) return this.intoLoop(parent, child, known);
    switch (parent.kind) {
      case "block":
        return earlier.reduce((before, statement) => this.after(statement, before), known);
      case "if":
        return child === parent.condition ? known : this.tested(parent.condition, child === parent.body, known);
      case "binary":
        if (child === parent.left) return known;
        if (parent.operator === "??")
          return untouched([...known, ...claims.matches(parent.left, { kind: "none" })], earlier);
        if (!["&&", "||", "==>"].includes(parent.operator)) break;
        return this.tested(parent.left, parent.operator !== "||", known);
      case "match": {
        const arm = parent.arms.find(({ guard, body }) => child === guard || child === body);
        if (!arm) return known;
        const matched = this.inArm(parent.subject, parent.arms, arm, known);
        return arm.guard && child === arm.body ? this.tested(arm.guard, true, matched) : matched;
      }
      case "forall":
      case "exists":
        if (child === parent.source) return known;
        return untouched([...known, ...this.member(parent.pattern, parent.source)], earlier);
      case "try":
      case "handle":
        return child === parent.body ? known : untouched(known, [parent.body]);
    }
    return untouched(known, earlier);
  }

  /** What is known once `node` has ended normally. */
  private after(node: Node, known: Claim[]): Claim[] {
    const { claims } = this;
    if (isLoop(node)) {
      const breaks = nodesOf(node.body).some(({ kind }) => kind === "break" || kind === "hole");
      if (breaks) return untouched(known, [node]);
      const written = node.invariants.flatMap((invariant) => claims.holds(invariant));
      const atHead = [...untouched(known, [node]), ...written, ...this.inferredOf(node)];
      const ended = node.kind === "while" ? this.tested(node.condition, false, atHead) : atHead;
      return without(ended, (local) => node.kind !== "while" && local.id === node.counter.id);
    }
    switch (node.kind) {
      case "expression":
        return this.after(node.value, known);
      case "assert":
        return this.tested(node.condition, true, known);
      case "let":
        return [...this.after(node.value, known), ...untouched(this.equality(node), [node.value])];
      case "assign": {
        const { place, value } = node;
        const [claim] = place.steps.length === 0 ? untouched(this.equals(place.local.name, value), [node]) : [];
        return [...untouched(known, [node]), ...(claim ? [{ ...claim, locals: [...claim.locals, place.local] }] : [])];
      }
      case "block":
        return childrenOf(node).reduce((before, part) => this.after(part, before), known);
      case "if": {
        if (leaves(node.body) === leaves(node.otherwise)) break;
        const taken = leaves(node.body) ? node.otherwise : node.body;
        const entered = this.tested(node.condition, taken === node.body, known);
        return taken ? this.after(taken, entered) : entered;
      }
      case "match": {
        const [only, ...others] = node.arms.filter((arm) => !leaves(arm.body));
        if (only && others.length === 0) return this.after(only.body, this.into(node, only.body, known));
        break;
      }
    }
    return untouched(known, [node]);
  }

  private tested(condition: Expr, outcome: boolean, known: Claim[]): Claim[] {
    return untouched(
      [...known, ...(outcome ? this.claims.holds(condition) : this.claims.fails(condition))],
      [condition],
    );
  }

  private inArm(subject: Expr, arms: MatchArm[], arm: MatchArm, known: Claim[]): Claim[] {
    const { claims } = this;
    const earlier = arms.slice(0, arms.indexOf(arm));
    // Beside the case that did match, the other variants that didn't say nothing more.
    const isOtherCase = ({ pattern }: MatchArm) =>
      !["bind", "wildcard"].includes(arm.pattern.kind) &&
      !["bind", "wildcard", "or"].includes(pattern.kind) &&
      (pattern.kind !== arm.pattern.kind ||
        pattern.kind === "equals" ||
        (pattern.kind === "variant" && arm.pattern.kind === "variant" && pattern.variant !== arm.pattern.variant));
    const missed = earlier
      .filter((other) => !isOtherCase(other))
      .flatMap((it) => claims.misses(subject, it.pattern, it.guard));
    const all = [...known, ...missed, ...claims.matches(subject, arm.pattern)];
    return untouched(all, [subject, ...earlier.map(({ guard }) => guard)]);
  }

  private intoLoop(loop: Loop, child: Node, known: Claim[]): Claim[] {
    const { claims } = this;
    const bounds: Node[] = loop.kind === "while" ? [] : loop.kind === "forRange" ? [loop.from, loop.to] : [loop.source];
    if (bounds.includes(child)) return untouched(known, bounds.slice(0, bounds.indexOf(child)));
    const position = positionOf(child, loop.invariants);
    const invariants = (position < 0 ? loop.invariants : loop.invariants.slice(0, position)).flatMap((it) =>
      claims.holds(it),
    );
    const atHead = [...untouched(known, [loop]), ...invariants, ...this.inferredOf(loop)];
    if (child !== loop.body) return atHead;
    if (loop.kind === "while") return this.tested(loop.condition, true, atHead);
    if (loop.kind === "forRange") return [...untouched(this.within(loop.counter, loop), [loop]), ...atHead];
    const { pattern, source, counter } = loop;
    const isIndexed =
      source.type.kind === "list" &&
      isExpression(pattern) &&
      invariants.some((it) => it.locals.some(({ id }) => id === counter.id));
    const indexed = `${claims.pattern(source, pattern)} == ${claims.text(source, LEVEL.postfix)}[${counter.name}]`;
    const member = isIndexed
      ? claims.about(indexed, [source], [counter, ...localsOf(pattern)])
      : this.member(pattern, source);
    return [...untouched(member, [loop]), ...atHead];
  }

  private within(variable: Local, { from, to, inclusive }: { from: Expr; to: Expr; inclusive: boolean }): Claim[] {
    const { claims } = this;
    const lower = `${claims.operand(from)} <= ${variable.name}`;
    const upper = `${inclusive ? "<=" : "<"} ${claims.operand(to)}`;
    const parts = [
      ...claims.about(lower, [from], [variable]),
      ...claims.about(`${variable.name} ${upper}`, [to], [variable]),
    ];
    return parts.length < 2
      ? parts
      : [{ text: `${lower} ${upper}`, locals: parts.flatMap(({ locals }) => locals), parts }];
  }

  private member(pattern: Pattern, source: Expr): Claim[] {
    const { claims } = this;
    if (source.kind === "range") return pattern.kind === "bind" ? this.within(pattern.local, source) : [];
    if (!isExpression(pattern)) return [];
    const collection = claims.text(source, LEVEL.postfix) + (source.type.kind === "map" ? ".entries()" : "");
    return claims.about(`${collection}.contains(${claims.pattern(source, pattern)})`, [source], localsOf(pattern));
  }

  private equality({ pattern, value }: Statement & { kind: "let" }): Claim[] {
    if (!isExpression(pattern)) return [];
    const claims = this.equals(this.claims.pattern(value, pattern), value);
    return claims.map((claim) => ({ ...claim, locals: [...claim.locals, ...localsOf(pattern)] }));
  }

  private equals(name: string, value: Expr): Claim[] {
    if (value.type.kind === "function" || nodesOf(value).some(leaves)) return [];
    const text = `${name} == ${this.claims.operand(value)}`;
    return text.length <= LONGEST_EQUALITY ? this.claims.about(text, [value]) : [];
  }
}
