// Where a value can change hands without `keep` (see src/runtime/values.ts), so that `m = f(m)` copies nothing.
//
// A value is *unique* if no one else can still reach an owned part of it. A variable that holds such a value is an
// *owner*: every `var`, a `let` of a unique value, and a parameter that its function *consumes*. Reading an owner for
// the last time *moves* its value, which is then unique again. A function consumes a parameter that it moves into a
// `var` and whose type it returns; its callers pass a unique or a kept value there. Every answer errs towards `keep`.
import type { Expr, ExprOf, Local } from "../tree/expr.ts";
import { type FunctionDefinition, functionOf, type Program } from "../tree/program.ts";
import { type Id, type Type, typeKey } from "../tree/types.ts";
import { changedLocals, childrenOf, isLoop, localsOf, type Node, nodesOf, rootsOf } from "../tree/walk.ts";
import { mayBeOwned } from "./facts.ts";

/** A chain of calls can be longer than JavaScript's stack. */
const DEEPEST = 40;

/** The expressions whose value is the value of `expr`, or undefined if it makes its own. */
export function branchesOf(expr: Expr): Expr[] | undefined {
  if (expr.kind === "block") return expr.result ? [expr.result] : [];
  if (expr.kind === "if") return expr.otherwise ? [expr.body, expr.otherwise] : [];
  if (expr.kind === "match") return expr.arms.map((arm) => arm.body);
  return expr.kind === "some" ? [expr.value] : undefined;
}

/** These keep their parts and give a shared value. */
export const isLiteral = ({ kind }: Expr): boolean =>
  ["list", "set", "map", "range", "struct", "record", "variant", "none"].includes(kind);

const declaredBy = (node: Node): Local[] => (node.kind === "let" ? localsOf(node.pattern) : []);
const repeats = (node: Node): boolean => isLoop(node) || ["lambda", "spawn", "forall", "exists"].includes(node.kind);
const resumes = ({ kind }: Node): boolean => kind === "try" || kind === "handle" || kind === "scope";
const leavesEarly = (node: Node): boolean =>
  node.kind === "throw" ||
  node.kind === "apply" ||
  node.kind === "await" ||
  (node.kind === "call" && node.errors.length + node.effects.length > 0);

/** A read or a change of a variable, with the nodes from the root down to it. */
type Path = Node[];

function usesIn(roots: Node[]): Map<number, Path[]> {
  const uses = new Map<number, Path[]>();
  const visit = (node: Node, above: Path): void => {
    above.push(node);
    for (const child of childrenOf(node)) visit(child, above);
    const local = node.kind === "local" ? node.local : "place" in node ? node.place.local : undefined;
    if (local && mayBeOwned(local.type)) {
      if (!uses.has(local.id)) uses.set(local.id, []);
      uses.get(local.id)?.push([...above]);
    }
    above.pop();
  };
  for (const root of roots) visit(root, []);
  return uses;
}

/** Whether another use can neither see nor hold the value once `read` has moved it. */
function isHarmless(other: Path, read: Path, comesBefore: boolean): boolean {
  const fork = read.findIndex((node, depth) => node !== other[depth]);
  const meeting = read[fork - 1];
  const branches = meeting?.kind === "if" || meeting?.kind === "match" ? (branchesOf(meeting) as Node[]) : [];
  if ([read[fork], other[fork]].every((node) => node && branches.includes(node))) return true;
  // A task can still call an arm after its `handle` has ended.
  if (other.slice(fork).some(({ kind }) => kind === "handle")) return false;
  const isSpent = other.slice(fork).some((node) => ("type" in node ? !mayBeOwned(node.type) : node.kind !== "let"));
  // A later argument is evaluated before the call is made.
  if (comesBefore || (meeting?.kind === "call" && fork === read.length - 1)) return isSpent;
  return read.slice(fork).some(({ kind }) => kind === "return") && !read.some(resumes) && meeting !== undefined;
}

const resultsOf = (body: Expr): Expr[] => [
  body,
  ...nodesOf(body).flatMap((node) => (node.kind === "return" ? [node.value] : [])),
];

/** The immutable variables that `node` declares and that may be owners, each with all that it can be given. */
function sourcesIn(node: Node): [number, Expr[]][] {
  if (node.kind === "let" && node.value.kind === "call") {
    const parts = node.pattern.kind === "tuple" ? node.pattern.items : [node.pattern];
    return parts.flatMap((part): [number, Expr[]][] => (part.kind === "bind" ? [[part.local.id, [node.value]]] : []));
  }
  const [, start, combine] = node.kind === "call" && node.callee === "@list.fold" ? node.args : [];
  if (!start || !isLiteral(start) || combine?.kind !== "lambda" || !combine.params[0]) return [];
  return [[combine.params[0].id, resultsOf(combine.body)]];
}

/** What is known of the variables of one function. */
export class Moves {
  private knownUses: Map<number, Path[]> | undefined;
  private knownSources: Map<number, Expr[]> | undefined;
  /** An accumulator is an owner if, given that it is, each round hands on a unique value. */
  private readonly assumed = new Set<number>();

  constructor(
    private readonly ownership: Ownership,
    private readonly roots: Node[],
    private readonly definition?: FunctionDefinition,
  ) {}

  usesOf(local: Local): Path[] {
    this.knownUses ??= usesIn(this.roots);
    return this.knownUses.get(local.id) ?? [];
  }

  /** With `atExit`, the function ends with this value, so none of its variables is read again. */
  isUnique(expr: Expr, atExit = false): boolean {
    if (!mayBeOwned(expr.type) || isLiteral(expr)) return true;
    if (expr.kind === "local") return (atExit || this.isLastUse(expr)) && this.isOwner(expr.local);
    if (expr.kind === "call") return this.ownership.givesUnique(expr.callee, this.definition?.id);
    // Not `atExit`, since two items could be one variable.
    if (expr.kind === "tuple") return expr.items.every((item) => this.isUnique(item));
    return branchesOf(expr)?.every((branch) => this.isUnique(branch, atExit)) ?? false;
  }

  private isOwner(local: Local): boolean {
    if (local.mutable || this.assumed.has(local.id)) return true;
    const position = this.definition?.params.findIndex(({ id }) => id === local.id) ?? -1;
    if (this.definition && position >= 0) return this.ownership.consumes(this.definition.id, position);
    this.knownSources ??= new Map(this.roots.flatMap(nodesOf).flatMap(sourcesIn));
    const sources = this.knownSources.get(local.id);
    this.assumed.add(local.id);
    const isOwner = sources?.every((source) => this.isUnique(source)) ?? false;
    this.assumed.delete(local.id);
    return isOwner;
  }

  isLastUse(node: ExprOf<"local">): boolean {
    const { id } = node.local;
    const uses = this.usesOf(node.local);
    const [read, twin] = uses.filter((path) => path.at(-1) === node);
    if (!read || twin) return false;
    // A contract that is false shows its variables afterwards.
    if (read.some(({ kind }) => kind === "assert") || (this.definition && read[0] !== this.definition.body))
      return false;
    const overwrites = (above: Node) =>
      above.kind === "assign" && above.place.local.id === id && above.place.steps.length === 0;
    const declares = (above: Node) =>
      (above.kind === "lambda"
        ? above.params
        : above.kind === "block"
          ? above.statements.flatMap(declaredBy)
          : []
      ).some((local) => local.id === id);
    // The value's life ends at an assignment around the read, or else where the variable's does.
    const start = read.findLastIndex((above) => overwrites(above) || declares(above));
    const end = read[start];
    const inside = read.slice(start + 1);
    if (inside.some((above) => repeats(above) || above.kind === "handle")) return false;
    if (end && overwrites(end)) {
      const isCutShort = (part: Node) =>
        part.kind === "break" ||
        part.kind === "continue" ||
        (read.some(resumes) && (leavesEarly(part) || part.kind === "return"));
      if (nodesOf(end).some(isCutShort)) return false;
    }
    const position = uses.indexOf(read);
    return uses.every(
      (other, index) =>
        other === read ||
        (end && (other[start] !== end || other.at(-1) === end)) ||
        isHarmless(other, read, index < position),
    );
  }
}

export class Ownership {
  private readonly moves = new Map<Id, Moves>();
  private readonly answers = new Map<string, boolean>();
  private readonly deciding: Id[] = [];
  private depth = 0;

  /** `checksEnsures` tells whether a function's `ensures` is run, which may read its parameters last of all. */
  constructor(
    private readonly program: Program,
    private readonly checksEnsures: (id: Id) => boolean = () => true,
  ) {}

  movesOf(definition: FunctionDefinition): Moves {
    let moves = this.moves.get(definition.id);
    if (!moves) {
      const roots = rootsOf(this.checksEnsures(definition.id) ? definition : { ...definition, ensures: [] });
      moves = new Moves(this, roots, definition);
      this.moves.set(definition.id, moves);
    }
    return moves;
  }

  /** A question that is met again while it is being answered gets a no. */
  private ask(question: string, answer: () => boolean): boolean {
    const known = this.answers.get(question);
    if (known !== undefined) return known;
    this.answers.set(question, false);
    const found = ++this.depth < DEEPEST && answer();
    this.depth--;
    this.answers.set(question, found);
    return found;
  }

  consumes(id: Id, position: number): boolean {
    const definition = functionOf(this.program, id);
    const param = definition.params[position];
    if (!param || !definition.body || !mayBeOwned(param.type)) return false;
    return this.ask(`${id} consumes ${position}`, () => {
      const { type } = definition.result;
      const isLikeParam = (other: Type) => typeKey(other) === typeKey(param.type);
      if (!(type.kind === "tuple" ? [type, ...type.items] : [type]).some(isLikeParam)) return false;
      // What it passes to itself may come back, and be changed then.
      const changesOne = rootsOf(definition)
        .flatMap(changedLocals)
        .some((local) => isLikeParam(local.type));
      const moves = this.movesOf(definition);
      return moves.usesOf(param).some((path) => {
        const [taker, read] = path.slice(-2);
        if (!taker || read?.kind !== "local") return false;
        const isTaken =
          taker.kind === "let"
            ? taker.pattern.kind === "bind" && taker.pattern.local.mutable
            : taker.kind === "call" &&
              (taker.callee === id ? changesOne : this.consumes(taker.callee, taker.args.indexOf(read)));
        return isTaken && moves.isLastUse(read);
      });
    });
  }

  /** While that is being decided for `caller`, its calls of itself are taken to: they end in its other results. */
  givesUnique(id: Id, caller?: Id): boolean {
    if (id === caller && this.deciding.at(-1) === id) return true;
    const definition = functionOf(this.program, id);
    const { body, role } = definition;
    if (!body || role === "constant") return role === "constant";
    return this.ask(`${id} gives`, () => {
      this.deciding.push(id);
      const gives = resultsOf(body).every((value) => this.movesOf(definition).isUnique(value, true));
      this.deciding.pop();
      return gives;
    });
  }
}
