// What a build exports, and which of its checks it may leave out.
import { crossingTypes, typesWithin } from "../../emit/module/surface.ts";
import { needsOf } from "../../tree/dependencies.ts";
import { type Definition, type FunctionDefinition, functionOf, type Program } from "../../tree/program.ts";
import { type Id, innerTypes, isLibraryId, type Type } from "../../tree/types.ts";
import type { Snapshot, SourceModule } from "../snapshot.ts";

const canBeExported = (definition: Definition): boolean =>
  definition.kind !== "function" || definition.role === "function" || definition.role === "constant";

/** What is `pub`, and a target's `main`. Where the targets have nothing `pub`, it is all that they declare. */
export function exportsOf({ targets }: Snapshot, modules: Iterable<SourceModule>): Definition[] {
  const definitionsOf = (module: SourceModule) => module.definitions.map(({ definition }) => definition);
  const isAllPrivate = !targets.flatMap(definitionsOf).some(({ isPublic }) => isPublic);
  return [...modules].flatMap((module) =>
    definitionsOf(module)
      .filter(canBeExported)
      .filter(({ isPublic, name }) => isPublic || (targets.includes(module) && (isAllPrivate || name === "main"))),
  );
}

/** The functions that have checks of their own to leave out. */
export const codeOf = (program: Program): FunctionDefinition[] =>
  [...program.values()].flatMap((each) =>
    each.kind === "function" && canBeExported(each) && !isLibraryId(each.id) ? each : [],
  );

/**
 * A proof assumes that a function value gives equal results for equal arguments, and a callback from outside may not.
 * So where a function can cross the boundary, these are the ones that could be handed it, and they keep their checks.
 */
export function exposedToCallbacks(program: Program, exports: Definition[]): Set<Id> {
  // `typesWithin` looks into the arguments of an opaque type too.
  const holdsFunction = (types: Type[]) => typesWithin(program, types).some(({ kind }) => kind === "function");
  const paramTypes = ({ params }: FunctionDefinition) => params.map(({ type }) => type);
  const answerTypes = (definition: Definition) =>
    needsOf(definition).flatMap((id) => {
      const needed = program.get(id);
      return needed?.kind === "function" && needed.effects.length > 0
        ? [needed.result.type, { kind: "caught" as const, errors: needed.errors }]
        : [];
    });
  const functions = exports.filter((each) => each.kind === "function");
  const canCross = functions.some((each) => {
    const returned = typesWithin(program, [each.result.type]).filter(({ kind }) => kind === "function");
    const others = crossingTypes(program, each).filter((type) => type !== each.result.type);
    return holdsFunction([...paramTypes(each), ...others, ...returned.flatMap(innerTypes)]);
  });
  if (!canCross) return new Set();
  const ids = codeOf(program).map(({ id }) => id);
  return new Set(
    ids.filter((id) => {
      const definition = functionOf(program, id);
      return holdsFunction([...paramTypes(definition), definition.result.type, ...answerTypes(definition)]);
    }),
  );
}
