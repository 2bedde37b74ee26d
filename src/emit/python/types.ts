// Types as Python sees them: as hints, as descriptors for the runtime, and by what Python's own operators get right.
import { fieldsOf, type Program, typeDefinitionOf, variantsOf } from "../../tree/program.ts";
import { type Id, innerTypes, shortName, type Type } from "../../tree/types.ts";
import type { Globals } from "./globals.ts";
import { atom, type Code, call, list } from "./text/code.ts";
import { identifier } from "./text/identifiers.ts";

const isOneOf = (type: Type, ...kinds: Type["kind"][]): boolean => kinds.includes(type.kind);

export const isInteger = (type: Type): boolean => isOneOf(type, "int", "duration", "datetime");
const isPlain = (type: Type): boolean => isInteger(type) || isOneOf(type, "bool", "string", "never", "unknown");
const isClass = (type: Type): boolean => isOneOf(type, "named", "record", "caught");

export const isGeneric = (type: Type): boolean => type.kind === "parameter" || innerTypes(type).some(isGeneric);

/** A value of the type may be `None` or a `Some`, so that `some` of it has to wrap it. */
export const mayBeNone = (type: Type): boolean => isOneOf(type, "optional", "unit", "parameter");

/** It has no part that can change in place, and keeps none. */
export const isScalar = (type: Type): boolean =>
  isPlain(type) ||
  isOneOf(type, "float", "unit") ||
  (isOneOf(type, "optional", "tuple") && innerTypes(type).every(isScalar));

/** The library's `Heap` and `Deque`, which the runtime defines. */
export function opaqueKind(program: Program, type: Type): string | undefined {
  const definition = type.kind === "named" ? typeDefinitionOf(program, type.id) : undefined;
  return definition?.kind === "struct" && definition.opaque ? shortName(definition.id).toLowerCase() : undefined;
}

/** `==` is right. It isn't for NaN, which a generic value may hold; classes define their own. */
export function hasNativeEquality(program: Program, type: Type): boolean {
  if (isOneOf(type, "float", "parameter") || opaqueKind(program, type)) return false;
  return isClass(type) || innerTypes(type).every((inner) => hasNativeEquality(program, inner));
}

/** A value is a key of a `dict` as it is. */
export function isNativeKey(program: Program, type: Type): boolean {
  if (isOneOf(type, "optional", "tuple")) return innerTypes(type).every((inner) => isNativeKey(program, inner));
  return isPlain(type) || type.kind === "unit" || (isClass(type) && !opaqueKind(program, type));
}

export function holdsFunction(program: Program, type: Type, seen = new Set<Id>()): boolean {
  const parts = innerTypes(type);
  if (type.kind === "named" && !seen.has(type.id)) {
    seen.add(type.id);
    parts.push(
      ...fieldsOf(program, type).map((field) => field.type),
      ...variantsOf(program, type).flatMap(({ fields }) => fields),
    );
  }
  return type.kind === "function" || parts.some((part) => holdsFunction(program, part, seen));
}

/** `<` is the total order. */
export const hasNativeOrder = (type: Type): boolean =>
  isPlain(type) || (type.kind === "tuple" && type.items.every(hasNativeOrder));

export function hintOf(globals: Globals, type: Type): string {
  const hint = (inner: Type) => hintOf(globals, inner);
  const applied = (name: string, args = innerTypes(type)) =>
    args.length > 0 ? `${name}[${args.map(hint).join(", ")}]` : name;
  const own = (name: string) => globals.runtime(name);
  switch (type.kind) {
    case "int":
    case "float":
    case "bool":
      return own(type.kind);
    case "string":
      return own("str");
    case "unit":
      return "None";
    case "duration":
      return own("Duration");
    case "datetime":
      return own("DateTime");
    case "list":
    case "set":
    case "tuple":
      return applied(own(type.kind));
    case "map":
      return applied(own("dict"));
    case "optional": {
      const inner = hint(type.inner).replace(/( \| )?None$/, "");
      const isNested = isOneOf(type.inner, "optional", "unit");
      return [inner, isNested && !inner.endsWith(`| ${own("Some")}`) ? own("Some") : "", "None"]
        .filter(Boolean)
        .join(" | ");
    }
    case "record":
      return applied(globals.recordName(type.fields.map(({ name }) => name)));
    case "named": {
      const opaque = opaqueKind(globals.program, type);
      return applied(opaque ? own(opaque === "heap" ? "Heap" : opaque) : globals.className(type.id));
    }
    case "function":
      return `${own("Callable")}[[${type.params.map(hint).join(", ")}], ${hint(type.result)}]`;
    case "parameter":
      return globals.typeVariable(type.name);
    case "task":
      return own("_Task");
    case "caught":
      return own("MortiseError");
    case "never":
    case "unknown":
      return own("Any");
  }
}

/** The parameter in which a generic function is given the descriptor of a type argument. */
export const descriptorParam = (globals: Globals, param: string): string =>
  globals.unique(`descriptor ${param}`, `_type_${identifier(param)}`);

/** `known` are the type parameters that have a descriptor here. The runtime goes by the value for any other. */
export function descriptorOf(globals: Globals, type: Type, known: readonly string[]): Code {
  const inner = () => innerTypes(type).map((part) => descriptorOf(globals, part, known));
  const made = (kind: string, ...first: Code[]) => call(globals.runtime(`_${kind}_of`), ...first, ...inner());
  switch (type.kind) {
    case "list":
    case "set":
    case "map":
    case "tuple":
    case "optional":
      return made(type.kind);
    case "function": {
      const parts = inner();
      // Whoever passes or is given the function may need these.
      for (const error of type.errors) globals.className(error);
      const acts = type.effects.length > 0 ? [atom("acts=True")] : [];
      return call(globals.runtime("_function_of"), list(parts.slice(0, -1)), ...parts.slice(-1), ...acts);
    }
    case "record":
      return made("class", atom(globals.recordName(type.fields.map(({ name }) => name))));
    case "named": {
      const opaque = opaqueKind(globals.program, type);
      return opaque ? made(opaque) : made("class", atom(globals.className(type.id)));
    }
    case "parameter":
      return atom(known.includes(type.name) ? descriptorParam(globals, type.name) : globals.runtime("_ANY"));
    case "task":
    case "caught":
    case "never":
    case "unknown":
      return atom(globals.runtime("_ANY"));
    default:
      return atom(globals.runtime(`_${type.kind.toUpperCase()}`));
  }
}
