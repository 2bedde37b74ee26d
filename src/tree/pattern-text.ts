import type { Expr, Pattern } from "./expr.ts";
import type { Names, Spell } from "./names.ts";
import { innerTypes, type Type, UNKNOWN } from "./types.ts";

interface Style {
  spell: Spell;
  names: Names;
  value(expr: Expr): string;
}

/** The types of fields aren't at hand, so below a field a variant or struct is known by its place alone. */
export function patternText(pattern: Pattern, type: Type, style: Style): string {
  const inner = (part: Pattern, at = 0) => patternText(part, innerTypes(type)[at] ?? UNKNOWN, style);
  const untyped = (part: Pattern) => patternText(part, UNKNOWN, style);
  switch (pattern.kind) {
    case "wildcard":
      return "_";
    case "none":
      return "none";
    case "bind":
      return style.names.declare(pattern.local);
    case "equals":
      return style.value(pattern.value);
    case "some":
      return `some(${inner(pattern.inner)})`;
    case "tuple":
      return `(${pattern.items.map(inner).join(", ")})`;
    case "or":
      return pattern.options.map((option) => patternText(option, type, style)).join(" | ");
    case "variant": {
      const name = type.kind === "named" ? style.spell(type.id, pattern.variant) : pattern.variant;
      return pattern.args.length > 0 ? `${name}(${pattern.args.map(untyped).join(", ")})` : name;
    }
    case "fields": {
      const fields = pattern.fields.map((field) => `${field.name}: ${untyped(field.pattern)}`).join(", ");
      return `${type.kind === "named" ? `${style.spell(type.id)} ` : ""}{ ${fields} }`;
    }
    case "list": {
      const rest = pattern.rest
        ? [`..${pattern.rest.kind === "wildcard" ? "" : patternText(pattern.rest, type, style)}`]
        : [];
      const items = (parts: Pattern[]) => parts.map((part) => inner(part));
      return `[${[...items(pattern.before), ...rest, ...items(pattern.after)].join(", ")}]`;
    }
  }
}
