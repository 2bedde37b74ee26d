// Functions, constants, operations and the checks of invariants, as Python functions.
import type { Expr, Local } from "../../tree/expr.ts";
import { freeLocals } from "../../tree/names.ts";
import type { Definition, FunctionDefinition, StructDefinition } from "../../tree/program.ts";
import { isLibraryId, type Type } from "../../tree/types.ts";
import { type Node, nodesOf, rootsOf } from "../../tree/walk.ts";
import { analyse } from "./body/analysis.ts";
import { Body, DISCARD, type Unit } from "./body/body.ts";
import { literalOf, nativeCall, trustsCallers } from "./body/calls.ts";
import { withoutLastReturn } from "./body/closures.ts";
import { writeChecks } from "./body/contracts.ts";
import { endsInSelfCall } from "./body/forms.ts";
import { Variables } from "./body/variables.ts";
import { functionDoc } from "./docs.ts";
import { isRuntimeName, twinOf } from "./runtime.ts";
import { atom, type Code, call, list, member, NONE, string } from "./text/code.ts";
import { clause, type Line } from "./text/lines.ts";
import { descriptorParam, hintOf } from "./types.ts";

interface Shape {
  name: string;
  params: Local[];
  result: Type;
  roots: Node[];
  isProved?: boolean;
  repeats?: boolean;
  /** False for a function that is never given descriptors. */
  takesTypes?: boolean;
}

/** A variable keeps its name unless the function mentions a global of that name, which shows only once it is written. */
function define(unit: Unit, definition: Definition, shape: Shape, write: (body: Body) => void): Line {
  const { globals } = unit;
  const facts = analyse(unit.program, shape.roots);
  const takesTypes = shape.takesTypes !== false && unit.needsTypes.has(definition.id);
  const owner = takesTypes ? definition : { ...definition, typeParams: [] };
  for (let reserved = new Set<string>(); ; reserved = new Set([...reserved, ...globals.mentioned])) {
    globals.mentioned = new Set();
    const variables = new Variables(reserved);
    variables.repeats = shape.repeats ?? false;
    const body = new Body(unit, owner, variables, facts, shape.isProved ?? false);
    body.returnsUnit = shape.result.kind === "unit";
    const names = shape.params.map((param) => variables.declare(param).name);
    write(body);
    if ([...variables.given].some((name) => globals.mentioned.has(name))) continue;
    const params = shape.params.map(({ type }, position) => `${names[position]}: ${hintOf(globals, type)}`);
    const descriptors = owner.typeParams.map(
      (param) => `${descriptorParam(globals, param)}: ${globals.runtime("_Type")}`,
    );
    const head = `def ${shape.name}(${[...params, ...descriptors].join(", ")}) -> ${hintOf(globals, shape.result)}`;
    return clause(head, withoutLastReturn(body.lines));
  }
}

const ownTypes = ({ typeParams }: Definition): Type[] => typeParams.map((name) => ({ kind: "parameter", name }));
const argumentsOf = (body: Body, { params }: FunctionDefinition): Code[] => params.map((param) => body.read(param));

const shapeOf = (definition: FunctionDefinition, name: string): Shape => ({
  name,
  params: definition.params,
  result: definition.result.type,
  roots: rootsOf(definition),
});

/** `compute` assigns the result to the variable that it is given. */
function writeEnsured(body: Body, definition: FunctionDefinition, compute: (name: string) => void): void {
  const { name } = body.variables.declare(definition.result);
  compute(name);
  writeChecks(body, "ensures", definition.ensures);
  body.write(`return ${name}`);
}

/** With several ways out, each passes its value through one function that checks it. */
function writeEnsuredReturns(body: Body, definition: FunctionDefinition, expr: Expr): void {
  const name = body.variables.temporary("ensured");
  const inner = body.nested();
  writeEnsured(inner, definition, () => {});
  const hint = body.hint(definition.result.type);
  body.write(clause(`def ${name}(${inner.read(definition.result).text}: ${hint}) -> ${hint}`, inner.lines));
  body.ensured = name;
  body.into(expr, { kind: "return", tail: false });
}

/** The `return`s that are the function's own. */
function returnsOf(expr: Expr): Expr[] {
  const nodes = nodesOf(expr);
  const inLambdas = new Set(nodes.flatMap((node) => (node.kind === "lambda" ? nodesOf(node.body) : [])));
  return nodes.flatMap((node) => (node.kind === "return" && !inLambdas.has(node) ? [node.value] : []));
}

function ordinaryFunction(unit: Unit, definition: FunctionDefinition, name: string, doc: Line[]): Line {
  const expr = definition.body as Expr;
  const isProved = unit.proved.has(definition.id);
  const ensures = definition.ensures.length > 0 && !isProved;
  const returns = returnsOf(expr);
  const repeats = !ensures && [expr, ...returns].some((ending) => endsInSelfCall({ definition, unit }, ending));
  const writeBody = (body: Body) => {
    if (!isProved) writeChecks(body, "requires", definition.requires);
    if (ensures && returns.length > 0) writeEnsuredReturns(body, definition, expr);
    else if (ensures) writeEnsured(body, definition, (result) => body.into(expr, { kind: "assign", name: result }));
    else body.into(expr, body.returnsUnit && !repeats ? DISCARD : { kind: "return", tail: repeats });
  };
  return define(unit, definition, { ...shapeOf(definition, name), isProved, repeats }, (body) => {
    body.write(...doc);
    if (!repeats) return writeBody(body);
    const loop: NonNullable<Body["tailLoop"]> = { jumps: 0 };
    body.tailLoop = loop;
    const [lines] = body.apart(() => writeBody(body));
    if (lines.at(-1) === "continue") lines.pop();
    body.write(clause("while True", loop.flag ? [`${loop.flag} = False`, ...lines] : lines));
  });
}

/** As it is called: `Random.int`, `Log.write`. */
export const operationName = ({ id, name }: FunctionDefinition): string => (isLibraryId(id) ? id.slice(1) : name);

function operation(unit: Unit, definition: FunctionDefinition, name: string): Line {
  const { id, effects } = definition;
  return define(unit, definition, shapeOf(definition, name), (body) => {
    writeChecks(body, "requires", definition.requires);
    const real = isLibraryId(id) && isRuntimeName(twinOf(id)) ? atom(unit.globals.runtime(twinOf(id))) : NONE;
    const performed = body.call(
      "_perform",
      string(id),
      list(effects.map(string)),
      real,
      ...argumentsOf(body, definition),
    );
    if (body.returnsUnit && definition.ensures.length === 0) body.deliver(performed, DISCARD);
    else
      writeEnsured(body, definition, (result) =>
        body.write(`${result}: ${body.hint(definition.result.type)} = ${performed.text}`),
      );
  });
}

/** An export's documentation is on its public function. */
export function functionLines(unit: Unit, definition: FunctionDefinition, name: string, isExported: boolean): Line[] {
  if (definition.role === "operation") return [operation(unit, definition, name)];
  const literal = literalOf(definition);
  if (literal)
    return [`${name}: ${unit.globals.runtime("Final")} = ${closedValue(unit, definition, literal, "").code.text}`];
  const doc = isExported ? "" : functionDoc(definition);
  const written = ordinaryFunction(unit, definition, name, doc ? [{ doc }] : []);
  return definition.role === "constant" ? [`@${unit.globals.runtime("functools")}.cache`, written] : [written];
}

/** The way into a function that trusts its callers, for those that it can't. */
export function checkedEntry(unit: Unit, definition: FunctionDefinition, name: string): Line {
  const { id } = definition;
  return define(unit, definition, shapeOf(definition, name), (body) => {
    writeChecks(body, "requires", definition.requires);
    const [args, types] = [argumentsOf(body, definition), ownTypes(definition)];
    const result =
      definition.role === "native"
        ? nativeCall(body, id, args, types, true)
        : call(unit.globals.routine("function", id), ...args, ...body.descriptorsFor(id, types));
    body.deliver(result, body.returnsUnit ? DISCARD : { kind: "return", tail: false });
  });
}

/** The name by which code from outside calls a function. */
export const entryName = (unit: Unit, definition: FunctionDefinition): string =>
  unit.globals.routine(trustsCallers(unit, definition) ? "checked" : "function", definition.id);

export function invariantCheck(unit: Unit, struct: StructDefinition, name: string): Line {
  const type: Type = { kind: "named", id: struct.id, args: ownTypes(struct) };
  const whole: Local = { id: -1, name: "$value", type, mutable: false };
  const read = new Set(struct.invariants.flatMap(freeLocals).map(({ id }) => id));
  return define(unit, struct, { name, params: [whole], result: type, roots: struct.invariants }, (body) => {
    for (const field of struct.fields.filter(({ id }) => read.has(id))) {
      const part = member(body.read(whole), unit.globals.attribute(type, field.name));
      body.write(`${body.variables.declare(field).name} = ${part.text}`);
    }
    writeChecks(body, "invariant", struct.invariants);
    body.write(`return ${body.read(whole).text}`);
  });
}

/** An expression with no free variables. A literal is its own `code`; otherwise that names the function in `lines`. */
export function closedValue(unit: Unit, owner: Definition, expr: Expr, name: string): { code: Code; lines: Line[] } {
  const inner = (part: Expr): Expr =>
    part.kind === "unary"
      ? part.operand
      : part.kind === "some" && part.value.kind !== "none"
        ? inner(part.value)
        : part;
  const isLiteral = /^(int|float|bool|string|none)$/.test(inner(expr).kind);
  let code = atom(name);
  const shape = { name, params: [], result: expr.type, roots: [expr], takesTypes: false };
  const written = define(unit, owner, shape, (body) => {
    if (isLiteral) code = body.value(expr);
    else body.into(expr, { kind: "return", tail: false });
  });
  return { code, lines: isLiteral ? [] : [written] };
}
