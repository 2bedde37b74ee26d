// Patterns, and the matches that use them.
import { BOOL, type Type } from "../../../src/tree/types.ts";
import { braces, choose, declare, deeper, type Generator, pure, type Scope, times, type Variable } from "./context.ts";
import { dataType, fieldsOf, variantsOf } from "./types.ts";
import { stringLiteral } from "./values.ts";

/** One that always matches. What it binds is added to `bound`. */
export function binding(g: Generator, type: Type, bound: Variable[]): string {
  if (type.kind === "tuple" && g.random.chance(0.7)) {
    return `(${type.items.map((item) => binding(g, item, bound)).join(", ")})`;
  }
  if (g.random.chance(0.1)) return "_";
  bound.push({ name: g.freshName(), type });
  return bound.at(-1).name;
}

/** One that can fail, where the type has any. */
export function refutable(g: Generator, type: Type, bound: Variable[], depth = 2): string | undefined {
  const { random } = g;
  const part = (inner: Type) =>
    (depth > 0 && random.chance(0.3) ? refutable(g, inner, bound, depth - 1) : undefined) ?? binding(g, inner, bound);
  const parts = (types: Type[]) => types.map(part).join(", ");
  switch (type.kind) {
    case "int":
      return random.chance(0.3) ? `${random.between(-2, 0)} | ${random.between(1, 4)}` : `${random.between(-1, 3)}`;
    case "bool":
      return `${random.chance(0.5)}`;
    case "string":
      return stringLiteral(g);
    case "optional":
      return random.chance(0.25) ? "none" : `some(${part(type.inner)})`;
    case "list": {
      const items = () => times(random.between(1, 2), () => part(type.item)).join(", ");
      const rest = () => {
        bound.push({ name: g.freshName(), type });
        return `..${bound.at(-1).name}`;
      };
      return choose(random, [
        [1, () => "[]"],
        [1, () => `[${items()}]`],
        [3, () => `[${items()}, ${rest()}]`],
        [1, () => `[${rest()}, ${items()}]`],
        [1, () => `[${items()}, .., ${items()}]`],
      ]);
    }
    case "tuple": {
      const first = refutable(g, type.items[0], bound, depth - 1);
      return first && `(${first}, ${parts(type.items.slice(1))})`;
    }
    case "named": {
      const [name, fields] = random.pick(variantsOf(type)) ?? [];
      if (name) return fields.length > 0 ? `${name}(${parts(fields)})` : name;
      const [one, other] = fieldsOf(type);
      if (!one) return undefined;
      const first = refutable(g, one.type, bound, depth - 1);
      return first && `${type.id} { ${one.name}: ${first}, ${other.name}: ${part(other.type)} }`;
    }
    default:
      return undefined;
  }
}

export function match(g: Generator, scope: Scope, body: (scope: Scope) => string): string | undefined {
  const type = dataType(g, scope);
  const inner = deeper(scope);
  const arms: string[] = [];
  for (let left = g.random.between(1, 3); left > 0; left--) {
    const bound: Variable[] = [];
    const pattern = refutable(g, type, bound);
    if (pattern === undefined) return undefined;
    const armScope = declare(inner, ...bound);
    // Only the last has no guard, so that none is unreachable.
    const guard = left > 1 ? ` if ${g.expression(BOOL, pure(armScope))}` : "";
    arms.push(`${pattern}${guard} => ${body(armScope)}`);
  }
  const bound: Variable[] = [];
  arms.push(`${binding(g, type, bound)} => ${body(declare(inner, ...bound))}`);
  return `match ${g.expression(type, inner)} ${braces(arms)}`;
}
