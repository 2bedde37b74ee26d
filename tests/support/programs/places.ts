// The parts of the variables in scope, to read and to change.
import type { Type } from "../../../src/tree/types.ts";
import type { Generator, Scope, Variable } from "./context.ts";
import { fieldsOf } from "./types.ts";

export interface Path {
  text: string;
  type: Type;
  /** What has to hold for the path to exist, in order. */
  guards: string[];
  /** It goes into a struct with an invariant. */
  isChecked?: boolean;
}

const DEEPEST = 3;

export function pathsOf(g: Generator, variables: Variable[], scope: Scope): Path[] {
  const simple = (type: Type) => g.expression(type, { ...scope, depth: -2 });
  const from = (path: Path, depth: number): Path[] => {
    const { text, type, guards } = path;
    const step = (suffix: string, inner: Type, guard?: string) => {
      const isChecked = path.isChecked || (type.kind === "named" && type.id !== "Pair");
      return from(
        { text: text + suffix, type: inner, guards: guard ? [...guards, guard] : guards, isChecked },
        depth + 1,
      );
    };
    if (depth === DEEPEST) return [path];
    switch (type.kind) {
      case "list": {
        const at = g.random.below(3);
        return [
          path,
          ...step(g.random.chance(0.7) ? `[${at}]` : `[${text}.len() - ${at + 1}]`, type.item, `${text}.len() > ${at}`),
        ];
      }
      case "map":
        if (g.random.chance(0.5)) return [path, ...step(`[${text}.keys()[0]]`, type.value, `!${text}.is_empty()`)];
        return [path, ...[simple(type.key)].flatMap((key) => step(`[${key}]`, type.value, `${text}.contains(${key})`))];
      case "optional":
        return [path, ...step("!", type.inner, `${text} != none`)];
      case "tuple":
        return [path, ...type.items.flatMap((item, at) => step(`.${at}`, item))];
      default:
        return [path, ...fieldsOf(type).flatMap((field) => step(`.${field.name}`, field.type))];
    }
  };
  return variables.flatMap(({ name, type }) => from({ text: name, type, guards: [] }, 0));
}

/** A `var` or a part of one. */
export function placeIn(g: Generator, scope: Scope, chosen?: Variable): Path | undefined {
  const variable = chosen ?? g.random.pick(scope.variables.filter(({ mutable }) => mutable));
  const places = variable ? pathsOf(g, [variable], scope) : [];
  // A change that may break an invariant is a risk like any other.
  const breaks = ({ isChecked, type }: Path) =>
    isChecked && type.kind === "int" && !g.random.chance(3 * g.features.risk);
  return g.random.pick(places.filter((place) => !place.text.endsWith("!") && !breaks(place)));
}

/** Undefined where there is no need of one, or where the risk is taken. */
export function guardOf(g: Generator, { guards }: Path): string | undefined {
  return guards.length > 0 && !g.random.chance(g.features.risk) ? guards.join(" && ") : undefined;
}

/** Int expressions that say something about a variable, and can't fault. */
export function numbersOf({ name, type }: Variable): string[] {
  if (type.kind === "int") return [name];
  if (type.kind === "bool") return [`(if ${name} { 1 } else { 0 })`];
  if (type.kind === "optional") return type.inner.kind === "int" ? [`(${name} ?? -1)`] : [];
  if (type.kind === "list" && type.item.kind === "int") return [`${name}.len()`, `${name}.sum()`];
  if (["list", "set", "map", "string"].includes(type.kind)) return [`${name}.len()`];
  const parts = type.kind === "tuple" ? type.items.map((item, at) => ({ name: at, type: item })) : fieldsOf(type);
  return parts.flatMap((part) => numbersOf({ name: `${name}.${part.name}`, type: part.type }));
}
