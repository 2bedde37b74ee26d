// Parts of a definition, as its author wrote them.
import { type FunctionDefinition, sourceOf } from "./program.ts";

/** Drops comments, line breaks and a last comma, but nothing inside a string. */
export const oneLine = (text: string) =>
  text.replace(
    /("(?:[^"\\]|\\.)*")|([([])?(,)?(?:\s|\/\/.*|\/\*[\s\S]*?\*\/)+([)\]])?/g,
    (_, string, open, comma = "", close) => string ?? (open || close ? `${open ?? ""}${close ?? ""}` : `${comma} `),
  );

export function declaredCost(definition: FunctionDefinition): string | undefined {
  if (definition.attributes.includes("unbounded")) return "unbounded";
  return definition.cost && oneLine(sourceOf(definition, definition.cost.span)).replace(/^cost\s*(<=|≤)\s*/, "");
}
