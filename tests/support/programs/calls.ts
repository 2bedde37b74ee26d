// Calls of the program's own functions and of the library's, which are found by their signatures.
import { libraryDefinitions } from "../../../src/check/check.ts";
import { type FunctionDefinition, sourceOf } from "../../../src/tree/program.ts";
import { innerTypes, substitute, type Type } from "../../../src/tree/types.ts";
import { braces, deeper, type Generator, isSame, pure, type Scope, type Signature } from "./context.ts";
import { dataType, hasFunction, QUEUES, typesIn } from "./types.ts";
import { lambda, smallInt } from "./values.ts";

type Bindings = Map<string, Type>;

/** The checker refuses a literal that isn't a valid pattern. */
const PATTERNS = ["a", "a*", "[a-c]+", "\\d+", "^.", "(a)|(b)", "\\s*,?", ".$", "[^a]", "(\\w)(\\w)?", "😀", ""].map(
  (pattern) => `r"${pattern}"`,
);

let library: FunctionDefinition[] | undefined;

/** The pure functions whose types the generator knows. */
function libraryFunctions(g: Generator): FunctionDefinition[] {
  library ??= [...libraryDefinitions().values()].filter(
    (definition) =>
      definition.kind === "function" &&
      (definition.role === "native" || definition.role === "function") &&
      definition.effects.length === 0 &&
      definition.params.length > 0 &&
      definition.typeParams.every((name) => definition.params.some(({ type }) => mentions(type, name))) &&
      signatureTypes(definition).every((type) => type.kind !== "named" || QUEUES.includes(type.id)),
  );
  const { floats, library: isAllowed } = g.features;
  return library.filter(
    (definition) => isAllowed(definition.id) && (floats || !signatureTypes(definition).some(isFloat)),
  );
}

const isFloat = ({ kind }: Type) => kind === "float";
const mentions = (type: Type, name: string) => typesIn(type).some((part) => isSame(part, { kind: "parameter", name }));
const signatureTypes = ({ params, result }: FunctionDefinition) =>
  [...params, result].flatMap(({ type }) => typesIn(type));
const mutates = ({ attributes }: FunctionDefinition) => attributes.includes("mutates");

/** The type arguments that make `general` into `type`, or undefined. */
function unify(general: Type, type: Type, bindings: Bindings = new Map()): Bindings | undefined {
  if (general.kind === "parameter") {
    if (hasFunction(type) || type.kind === "unit" || !isSame(bindings.get(general.name) ?? type, type))
      return undefined;
    return bindings.set(general.name, type);
  }
  if (general.kind !== type.kind || (general.kind === "named" && general.id !== type.id)) return undefined;
  const [ours, theirs] = [general, type].map((each) => (each.kind === "named" ? each.args : innerTypes(each)));
  const fits = ours.length === theirs.length && ours.every((inner, at) => unify(inner, theirs[at], bindings));
  return fits ? bindings : undefined;
}

function complete(g: Generator, typeParams: string[], bindings: Bindings, scope: Scope): Bindings {
  for (const name of typeParams) if (!bindings.has(name)) bindings.set(name, dataType(g, scope, 1));
  return bindings;
}

function marked(call: string, errors: Iterable<string>, scope: Scope): string {
  for (const error of errors) scope.thrown.add(error);
  return [...errors].length > 0 ? `(${call}?)` : call;
}

export function ownCall(g: Generator, type: Type, scope: Scope): string | undefined {
  const callable = ({ result, errors, effects }: Signature) =>
    unify(result, type) &&
    errors.every((error) => scope.errors.includes(error)) &&
    effects.every((effect) => scope.effects.includes(effect));
  const { recursion } = scope;
  const recurs = recursion && isSame(recursion.signature.result, type) && callable(recursion.signature);
  const signature = recurs ? recursion.signature : g.random.pick(g.functions.filter(callable));
  if (!signature) return undefined;
  const bindings = recurs ? new Map() : complete(g, signature.typeParams, unify(signature.result, type), scope);
  const args = argumentsOf(g, signature, bindings, deeper(scope), recurs ? recursion.smaller : undefined);
  const isPiped = signature.errors.length === 0 && !/^[^\s(]+: /.test(args[0]) && g.random.chance(0.1);
  if (isPiped) return `(${args[0]} |> ${signature.name}(${args.slice(1).join(", ")}))`;
  return marked(`${signature.name}(${args.join(", ")})`, signature.errors, scope);
}

export function argumentsOf(g: Generator, signature: Signature, bindings: Bindings, scope: Scope, first?: string) {
  const byName = g.random.chance(0.1);
  const args = signature.params.map(({ name, type }, at) => {
    const isDepth = at === 0 && signature.isRecursive && type.kind === "int";
    const given = at === 0 ? first : undefined;
    const value = given ?? (isDepth ? smallInt(g, scope) : g.expression(substitute(type, bindings), scope));
    return byName ? `${name}: ${value}` : value;
  });
  if (signature.fallback !== undefined && g.random.chance(0.5)) args.pop();
  return byName ? args.toReversed() : args;
}

export function libraryCall(g: Generator, type: Type, scope: Scope): string | undefined {
  const fitting = libraryFunctions(g).filter((each) => !mutates(each) && unify(each.result.type, type));
  const definition = g.random.pick(fitting);
  return definition && callOf(g, definition, unify(definition.result.type, type), scope);
}

/** Of any function, so that those with rare result types are called too. */
export function anyLibraryCall(g: Generator, scope: Scope): { text: string; type: Type } | undefined {
  const definition = g.random.pick(libraryFunctions(g).filter((each) => !mutates(each)));
  if (!definition) return undefined;
  const bindings = complete(g, definition.typeParams, new Map(), scope);
  const text = callOf(g, definition, bindings, scope);
  return text === undefined ? undefined : { text, type: substitute(definition.result.type, bindings) };
}

/** `push`, `pop` and the like on a place of this type, giving `result` if that is set. */
export function mutation(g: Generator, place: { text: string; type: Type }, scope: Scope, result?: Type) {
  const fit = (each: FunctionDefinition) => {
    const bindings = unify(each.params[0].type, place.type);
    return bindings && (!result || isSame(substitute(each.result.type, bindings), result)) ? bindings : undefined;
  };
  const definition = g.random.pick(libraryFunctions(g).filter((each) => mutates(each) && fit(each)));
  return definition && callOf(g, definition, fit(definition), scope, place.text);
}

function callOf(g: Generator, definition: FunctionDefinition, given: Bindings, scope: Scope, place?: string) {
  const { random } = g;
  const { name, module, params, requires } = definition;
  const bindings = complete(g, definition.typeParams, given, scope);
  const errors = new Set(definition.errors.map((id) => id.slice(id.lastIndexOf(".") + 1)));
  const result = substitute(definition.result.type, bindings);
  const inner = deeper(scope);
  const isGuarded = requires.length > 0 && !random.chance(g.features.risk);
  const clauses = [...requires, ...(definition.cost ? [definition.cost] : [])].map(({ span }) =>
    sourceOf(definition, span),
  );
  const args = params.map((param, at) => {
    const type = substitute(param.type, bindings);
    if (at === 0 && place) return place;
    if (module === "@Regex" && param.name === "pattern") return random.pick(PATTERNS);
    if (type.kind === "function") {
      // The library passes on what its function does.
      const within = { ...pure(inner), errors: scope.errors, effects: scope.effects };
      const text = lambda(g, type, within);
      for (const error of within.thrown) errors.add(error);
      return text;
    }
    // An Int that the result's size may depend on is kept small.
    const isSize =
      param.type.kind === "int" && (module !== "@int" || clauses.some((text) => text.includes(`${param.name} >=`)));
    return isSize ? smallInt(g, inner) : g.expression(type, inner);
  });
  const write = ([first, ...rest]: string[]) => {
    const all = [first, ...rest].join(", ");
    const isNamespaced = /^@[A-Z]/.test(module);
    const asMethod = place !== undefined || (!/^\d/.test(first) && random.chance(0.7));
    const call = isNamespaced
      ? `${module.slice(1)}.${name}(${all})`
      : asMethod
        ? `${first}.${name}(${rest.join(", ")})`
        : `${name}(${all})`;
    if (definition.errors.length === 0) return marked(call, errors, scope);
    return `(try { ${call}? } catch _ { ${g.expression(result, inner)} })`;
  };
  if (!isGuarded) return write(args);
  // The parameters' own names are bound, so that the `requires` can be copied as the guard.
  const names = params.map((param) => param.name);
  const guard = requires.map(({ span }) => `(${sourceOf(definition, span)})`).join(" && ");
  const call = write(place ? [place, ...names.slice(1)] : names);
  const lets = names.map((each, at) => `let ${each} = ${args[at]}`);
  return `(${braces([...lets, `if ${guard} { ${call} } else { ${g.expression(result, inner)} }`])})`;
}
