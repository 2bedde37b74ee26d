// Checks the declarations of one chunk against a module's names. The result depends on nothing else.
import { type Finding, isError, type Span } from "../../diagnostics/diagnostic.ts";
import * as say from "../../diagnostics/wording/type-declarations.ts";
import type * as Ast from "../../syntax/ast.ts";
import type { Definition } from "../../tree/program.ts";
import { rootsOf } from "../../tree/walk.ts";
import { infer } from "../body/expressions.ts";
import type { Context } from "../infer/context.ts";
import { type Finished, finish, isIncomplete } from "../infer/finish.ts";
import { solve } from "../infer/passes.ts";
import { selectMember } from "../names/paths.ts";
import { dotted, importName, type NamedDeclaration, symbolFor } from "../names/scope.ts";
import { type DeclaredSymbol, isOpaque, type Scope } from "../names/symbols.ts";
import { signatureOf, withoutRepeats } from "../names/written-types.ts";
import { checkAlias, checkEnum, checkStruct, mentions } from "./data.ts";
import { checkAttributes, checkConstant, checkFreeStanding, checkFunction } from "./functions.ts";

export interface CheckedDefinition extends Omit<Finished, "isBroken"> {
  definition: Definition;
}

export interface CheckedChunk {
  chunk: Ast.Chunk;
  definitions: CheckedDefinition[];
  findings: Finding[];
  /** The names in it that an earlier declaration has taken, by their position among its names. */
  taken: number[];
}

/** The names that a declaration adds to its module. */
export function namesOf(declaration: Ast.Declaration): Ast.Name[] {
  if (declaration.kind === "broken") return [];
  if (declaration.kind === "test")
    return [
      {
        text: `test ${JSON.stringify(declaration.title)}`,
        span: { start: declaration.span.start, end: declaration.body.span.start },
      },
    ];
  if (declaration.kind !== "import") return [declaration.name];
  return [importName(declaration) ?? [], declaration.names?.map(({ name, alias }) => alias ?? name) ?? []].flat();
}

export interface Place {
  scope: Scope;
  text: string;
  span: Span;
  typeParams: readonly string[];
}

/** Runs `check` until the types are settled, and finishes the definition that it gives. */
export function define(
  { scope, text, typeParams, span }: Place,
  findings: Finding[],
  check: (cx: Context) => Definition | undefined,
): CheckedDefinition | undefined {
  try {
    const { cx, value: definition } = solve({ scope, text, typeParams, infer }, check);
    const defaults = !definition || definition.kind === "enum" ? [] : definition.defaults.map(({ value }) => value);
    const { isBroken, compared, instances } = finish(cx, definition ? [...rootsOf(definition, true), ...defaults] : []);
    for (const finding of cx.findings) findings.push(finding);
    if (!definition) return undefined;
    const isDamaged =
      definition.kind === "enum" &&
      definition.variants.some(({ fields }) => fields.some(({ type }) => isIncomplete(type)));
    definition.broken = isBroken || isDamaged;
    return { definition, compared, instances };
  } catch (error) {
    if (!(error instanceof RangeError && error.message.includes("call stack"))) throw error;
    findings.push(say.tooDeep(span));
    // Other code still needs the definition, so it is made again without its expressions.
    const { cx, value: definition } = solve(
      { scope, text, typeParams, infer: (inner, node) => inner.invalid(node.span) },
      check,
    );
    const { compared, instances } = finish(cx, []);
    return definition && { definition: { ...definition, broken: true }, compared, instances };
  }
}

function checkSymbol(cx: Context, symbol: DeclaredSymbol): Definition | undefined {
  const { declaration } = symbol;
  const typeParams = "typeParams" in declaration ? declaration.typeParams : [];
  withoutRepeats(
    cx,
    typeParams.map((name) => ({ name })),
    "type parameter",
  );
  if (declaration.kind !== "function" && declaration.kind !== "constant")
    checkAttributes(cx, declaration.attributes, isOpaque(symbol) ? ["opaque"] : []);
  switch (symbol.kind) {
    case "function":
      return checkFunction(cx, symbol);
    case "constant":
      return checkConstant(cx, symbol);
    case "struct":
      return checkStruct(cx, symbol);
    case "enum":
      return checkEnum(cx, symbol);
    case "alias":
      checkAlias(cx, symbol);
      return undefined;
    case "effect":
      withoutRepeats(cx, symbol.declaration.operations, "operation");
      for (const operation of symbol.operations.values()) {
        const { params, result } = signatureOf(operation);
        // An arm could then hand out a function that performs the operation again, for ever.
        const isCircular = [result, ...params.map(({ type }) => type)].some((type) =>
          mentions(cx.scope, type, symbol.id),
        );
        if (isCircular) cx.report(say.selfPerforming(operation.declaration.signature, symbol.name));
      }
      return undefined;
  }
}

function checkNamed(
  scope: Scope,
  text: string,
  declaration: NamedDeclaration,
  findings: Finding[],
): CheckedDefinition[] {
  const symbol = symbolFor(declaration, text, scope);
  const check = (each: DeclaredSymbol) =>
    define({ scope, text, span: each.declaration.name.span, typeParams: each.typeParams }, findings, (cx) =>
      checkSymbol(cx, each),
    ) ?? [];
  const count = findings.length;
  const own = check(symbol);
  if (symbol.kind !== "effect") return [own].flat();
  const isBroken = findings.slice(count).some(isError);
  const operations = [...symbol.operations.values()].flatMap(check);
  for (const { definition } of operations) definition.broken ||= isBroken;
  return operations;
}

function checkImport(scope: Scope, declaration: Ast.ImportDeclaration, findings: Finding[]): void {
  const module = scope.reachable.get(dotted(declaration.module));
  const reader = { scope, report: (finding: Finding) => findings.push(finding) };
  if (!module) return;
  for (const { name } of declaration.names ?? []) selectMember(reader, { kind: "module", scope: module }, name);
}

function checkTest(cx: Context, { title, body, span }: Ast.Declaration & { kind: "test" }): Definition {
  return checkFreeStanding(cx, "test", `${cx.scope.name}.test ${JSON.stringify(title)}`, title, body, span);
}

export function checkChunk(scope: Scope, chunk: Ast.Chunk, taken: number[]): CheckedChunk {
  const { text } = chunk;
  const findings = [...chunk.findings];
  const hasSyntaxError = findings.some(isError);
  let position = 0;
  const definitions = chunk.declarations.flatMap((declaration) => {
    const repeated = namesOf(declaration).filter(() => taken.includes(position++));
    for (const name of repeated) findings.push(say.declaredTwice(name));
    if (declaration.kind === "import") checkImport(scope, declaration, findings);
    if (declaration.kind === "import" || declaration.kind === "broken") return [];
    const { span } = declaration;
    const checked =
      declaration.kind === "test"
        ? [define({ scope, text, span, typeParams: [] }, findings, (cx) => checkTest(cx, declaration)) ?? []].flat()
        : checkNamed(scope, text, declaration, findings);
    return repeated.length === 0 ? checked : [];
  });
  for (const { definition } of definitions) definition.broken ||= hasSyntaxError;
  return { chunk, definitions, findings, taken };
}
