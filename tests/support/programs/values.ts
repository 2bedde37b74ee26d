// Writes a value of a type by its constructor, with any expressions as its parts.
import { INT, listOf, STRING, shortName, type Type } from "../../../src/tree/types.ts";
import {
  block,
  braces,
  declare,
  deeper,
  type Generator,
  isSame,
  pure,
  type Scope,
  type Signature,
  spell,
  times,
} from "./context.ts";
import { fieldsOf, named, QUEUES, variantsOf } from "./types.ts";

const EDGE_INTS = [2n ** 53n, 2n ** 53n, 2n ** 52n, 94_906_266n, 2n ** 31n, 2n ** 32n, 2n ** 63n, 2n ** 64n, 255n];
const FLOATS = "0.0 1.0 0.5 1.5 2.5 0.1 3.0 100.0 1e21 1e-7 1e308 5e-324 9007199254740992.0 nan inf".split(" ");
const CHARACTERS = [..."aabbcAZ019 ,-éßİ😀𝒳", "\\n", "\\t", '\\"', "\\\\", "\\$", "`", "\\u{FFFF}", "\\u{10FFFF}"];
const WORDS = ["12", "-7", "1.5", "a b", "a,b", "__proto__", "length", "\\${x}", "*/", "'"];

export function intLiteral({ random }: Generator): string {
  const size = random.chance(0.12) ? random.pick(EDGE_INTS) + BigInt(random.between(-2, 1)) : random.below(7);
  return size > 0 && random.chance(0.25) ? `(-${size})` : `${size}`;
}

export function stringLiteral({ random }: Generator): string {
  return `"${random.chance(0.2) ? random.pick(WORDS) : times(random.below(5), () => random.pick(CHARACTERS)).join("")}"`;
}

/** A count, an index or a bound: from -4 to 6. */
export function smallInt(g: Generator, scope: Scope): string {
  const { random } = g;
  if (random.chance(0.4)) return `${random.below(5)}`;
  const value = g.expression(INT, deeper(scope));
  return random.pick([`(${value} % 5)`, `mod(${value}, 6)`, `clamp(${value}, -1, 6)`]);
}

/** Gives its type to a value that doesn't show it, such as `[]`. */
export function annotated(g: Generator, type: Type, text: string): string {
  const name = g.freshName();
  return `({ let ${name}: ${spell(type)} = ${text}; ${name} })`;
}

export function lambda(g: Generator, type: Type & { kind: "function" }, scope: Scope): string {
  const params = type.params.map((param) => ({ name: g.freshName(), type: param }));
  const inner = declare({ ...scope, returns: type.result }, ...params);
  const head = `(${params.map(({ name, type }) => `${name}: ${spell(type)}`).join(", ")})`;
  const isBlock = type.result.kind === "unit" || (scope.depth > 0 && g.random.chance(0.25));
  return `(${head} => ${isBlock ? block(g, type.result, inner, 1) : g.expression(type.result, inner)})`;
}

export function construct(g: Generator, type: Type, scope: Scope): string {
  const { random } = g;
  const part = (inner: Type) => g.expression(inner, deeper(scope));
  const count = random.chance(0.12) ? 0 : random.between(1, scope.depth < -1 ? 2 : 4);
  switch (type.kind) {
    case "int":
      return intLiteral(g);
    case "float":
      return random.chance(0.25) ? `(-${random.pick(FLOATS)})` : random.pick(FLOATS);
    case "bool":
      return `${random.chance(0.5)}`;
    case "string":
      return stringLiteral(g);
    case "unit":
      return "()";
    case "duration":
      return `${random.pick(["ms", "seconds", "days"])}(${random.between(-3, 2000)})`;
    case "datetime":
      return `Time.from_ms(${random.between(-1e12, 2e12)})`;
    case "list":
      return count === 0 ? annotated(g, type, "[]") : `[${times(count, () => part(type.item)).join(", ")}]`;
    case "set":
      return `${construct(g, listOf(type.item), scope)}.to_set()`;
    case "map":
      if (count === 0) return annotated(g, type, "{}");
      return `({${times(count, () => `(${part(type.key)}): ${part(type.value)}`).join(", ")}})`;
    case "optional":
      return random.chance(0.3) ? annotated(g, type, "none") : `some(${part(type.inner)})`;
    case "tuple":
      return `(${type.items.map(part).join(", ")})`;
    case "record":
      return `({${type.fields.map((field) => `${field.name}: ${part(field.type)}`).join(", ")}})`;
    case "function":
      return (random.chance(0.5) && functionNamed(g, type)) || lambda(g, type, pure(deeper(scope)));
    case "named":
      if (QUEUES.includes(type.id))
        return `${construct(g, listOf(type.args[0]), scope)}.to_${shortName(type.id).toLowerCase()}()`;
      return variantsOf(type).length > 0 ? variant(g, type, scope) : struct(g, type, scope);
    default:
      // A generic function has a parameter of each of its types.
      return scope.variables.find((variable) => isSame(variable.type, type)).name;
  }
}

function functionNamed(g: Generator, type: Type): string | undefined {
  const fits = ({ params, result, errors, effects, isRecursive }: Signature) =>
    !isRecursive &&
    isSame(type, { kind: "function", params: params.map((param) => param.type), result, errors, effects });
  return g.random.pick(g.functions.filter((each) => each.typeParams.length === 0 && fits(each)))?.name;
}

function variant(g: Generator, type: Type & { kind: "named" }, scope: Scope): string {
  const variants = variantsOf(type);
  const [name, fields] = type.id === "Tree" && scope.depth < -1 ? variants[0] : g.random.pick(variants);
  if (fields.length === 0) return type.args.length > 0 ? annotated(g, type, name) : `${type.id}.${name}`;
  return `${name}(${fields.map((field) => g.expression(field, deeper(scope))).join(", ")})`;
}

function struct(g: Generator, type: Type & { kind: "named" }, scope: Scope): string {
  const { random } = g;
  const part = (inner: Type) => g.expression(inner, deeper(scope));
  if (scope.depth >= 0 && !random.chance(g.features.risk)) {
    const low = g.freshName();
    if (type.id === "Span") {
      return `(${braces([`let ${low} = ${part(INT)}`, `Span { low: ${low}, high: ${low} + abs(${part(INT)}) }`])})`;
    }
    if (type.id === "Bag") {
      return `(Bag { label: ${part(STRING)}, items: ${part(listOf(INT))}.take(5), span: ${part(named("Span"))} })`;
    }
  }
  if (type.id === "Span" && scope.depth < 0)
    return `(Span { low: ${random.between(-3, 2)}, high: ${random.between(2, 9)} })`;
  const fields = fieldsOf(type);
  const written = (field) => `${field.name}: ${part(field.type)}`;
  if (scope.depth > 0 && random.chance(0.3)) return `(${type.id} { ..${part(type)}, ${written(random.pick(fields))} })`;
  return `(${type.id} { ${(random.chance(0.3) ? fields.toReversed() : fields).map(written).join(", ")} })`;
}
