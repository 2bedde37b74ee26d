// Checking contracts. A false clause is reported with the values of the variables that it mentions.
import { mentionedIn, witnessesOf } from "../../interpret/contracts.ts";
import type { BugKind } from "../../interpret/outcome.ts";
import type { Expr } from "../../tree/expr.ts";
import { functionOf, type Program, sourceOf } from "../../tree/program.ts";
import { type Id, shortName } from "../../tree/types.ts";
import { type Node, nodesOf } from "../../tree/walk.ts";
import { Body, type Writers } from "./body.ts";
import { METER, type Module } from "./module.ts";
import { braces, commas, fieldPath, not, quoted } from "./text.ts";

/** It runs no code that counts steps, and can't fault, so the machine needn't know that it is being checked. */
function isInert(program: Program, node: Node): boolean {
  if (node.kind === "binary") return node.operator !== "/" && node.operator !== "%" && node.type.kind !== "list";
  if (node.kind !== "call")
    return ["int", "float", "bool", "string", "none", "some", "local", "field", "item", "unary"].includes(node.kind);
  const { role, requires, cost } = functionOf(program, node.callee);
  return role === "native" && requires.length === 0 && !cost;
}

function writeClause(body: Body, kind: BugKind, clause: Expr, blamed: string | undefined): void {
  const witnesses = witnessesOf(clause);
  const shown = [...mentionedIn(clause).filter(({ id }) => body.variables.has(id)), ...witnesses];
  for (const local of witnesses) {
    body.line(`let ${body.declare(local, true)};`);
    body.witnesses.add(local.id);
  }
  const isWatched = body.metered && !nodesOf(clause).every((node) => isInert(body.module.program, node));
  // Where a call is to blame, it is on the stack while the clause runs, but isn't among the calls that led to it.
  const hasFrame = isWatched && kind === "requires";
  if (isWatched) body.line(`${METER}.beginCheck();`);
  if (hasFrame) body.line(`${METER}.enter(${blamed}, 1);`);
  let holds = body.within({ checking: true }, () => body.value(clause));
  if (isWatched) holds = body.atom(holds);
  if (hasFrame) body.line(`${METER}.depth--;`);
  if (isWatched) body.line(`${METER}.endCheck();`);
  const seen = shown
    .filter(({ name }) => !name.startsWith("$"))
    .map((local) => `[${commas([quoted(local.name), body.nameOf(local), body.descriptor(local.type)])}]`);
  const site = body.site(clause.span);
  const text = site ?? quoted(sourceOf(body.definition, clause.span).replace(/\s*\n\s*/g, " "));
  const fault = body.helper("broken", quoted(kind), text, `[${commas([...new Set(seen)])}]`, blamed ?? site);
  body.line(`if (${not(holds).code}) ${braces([`throw ${fault.code};`])}`);
  for (const local of witnesses) body.witnesses.delete(local.id);
}

/** `blamed` is the site to report, where that isn't the clause's own. */
export function writeChecks(body: Body, kind: BugKind, clauses: Expr[], blamed?: string): void {
  for (const clause of clauses) body.from(clause.span, () => writeClause(body, kind, clause, blamed));
}

/** A function that takes a call's arguments, checks `clauses`, and in metered code is told whom to blame. */
function checker(body: Body, name: string, params: string[], write: (blamed: string | undefined) => void): string {
  const types = body.declareTypeArgs();
  const blamed = body.metered ? body.name("at") : undefined;
  return `function ${name}(${commas([...params, ...types, blamed])}) ${body.block(() => write(blamed))}`;
}

/** The function that checks a function's `requires`, or a struct's invariants. It takes every type argument. */
export function guardOf(module: Module, writers: Writers, id: Id): string {
  const definition = module.program.get(id);
  if (!definition || definition.kind === "enum") throw new Error(`${id} has no contract`);
  const isStruct = definition.kind === "struct";
  const write = (name: string) => {
    const body = new Body(module, writers, definition, isStruct ? definition.invariants : definition.requires);
    body.checks = true;
    if (!isStruct) {
      const params = definition.params.map((param) => body.declare(param));
      return checker(body, name, params, (blamed) => writeChecks(body, "requires", definition.requires, blamed));
    }
    const value = body.name(definition.name.toLowerCase());
    const used = new Set(definition.invariants.flatMap(mentionedIn).map((local) => local.id));
    return checker(body, name, [value], (blamed) => {
      for (const field of definition.fields.filter((local) => used.has(local.id))) {
        body.line(`const ${body.declare(field)} = ${value}${fieldPath(field.name)};`);
      }
      writeChecks(body, "invariant", definition.invariants, blamed);
    });
  };
  const wanted = `${shortName(id)}_${isStruct ? "invariant" : "requires"}`;
  return module.declare(`guard ${id}`, "functions", () => module.fresh(wanted), write);
}

/** The function that holds an operation's answer to its `ensures`. It takes the answer after the arguments. */
export function answerCheckOf(module: Module, writers: Writers, id: Id): string {
  const write = (name: string) => {
    const operation = functionOf(module.program, id);
    const body = new Body(module, writers, operation, operation.ensures);
    const params = [...operation.params, operation.result].map((param) => body.declare(param));
    return checker(body, name, params, () => writeChecks(body, "ensures", operation.ensures));
  };
  return module.declare(`answer ${id}`, "functions", () => module.fresh(`${shortName(id)}_ensures`), write);
}
