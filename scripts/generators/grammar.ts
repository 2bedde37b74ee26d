// Compiles mortise.ohm to a recipe over one-character token codes. Applying a rule is what costs time in Ohm, so
// the rules that only abbreviate are written out where they are used.
import { readFileSync } from "node:fs";
import { grammar } from "ohm-js";

/** An operator, its source position, and its operands. */
type Recipe = [string, unknown, ...unknown[]];
type Rule = [operation: string, position: unknown, description: unknown, parameters: string[], body: Recipe];

const ABBREVIATIONS = new Set(
  "commas lines name brace separator operator primary statement clause option costFactor".split(" "),
);
const FIRST_CODE = 33;

export function generate(): string {
  const source = readFileSync(new URL("../../src/syntax/mortise.ohm", import.meta.url), "utf8");
  const checked = grammar(source) as unknown as { toRecipe(): string };
  const [, , name, parent, start, ruleTable] = JSON.parse(checked.toRecipe());
  const rules = new Map(Object.entries<Rule>(ruleTable));
  const codes = new Map<string, string>();

  function compile([operator, , ...operands]: Recipe, actuals: Recipe[]): Recipe {
    const [first, second] = operands;
    if (operator === "terminal") {
      const terminal = String(first);
      if (!codes.has(terminal)) codes.set(terminal, String.fromCharCode(FIRST_CODE + codes.size));
      return [operator, null, codes.get(terminal)];
    }
    if (operator === "param") return actuals[Number(first)] as Recipe;
    if (operator !== "app") return [operator, null, ...operands.map((operand) => compile(operand as Recipe, actuals))];
    const rule = rules.get(String(first));
    if (!rule || !ABBREVIATIONS.has(String(first))) return [operator, null, first, []];
    return compile(
      rule[4],
      (second as Recipe[]).map((actual) => compile(actual, actuals)),
    );
  }

  const compiled = [...rules]
    .filter(([rule]) => !ABBREVIATIONS.has(rule))
    .map(([rule, [operation, , , , body]]) => [rule, [operation, {}, null, [], compile(body, [])]]);
  const recipe = ["grammar", {}, name, parent, start, Object.fromEntries(compiled)];
  return `export const RECIPE = ${JSON.stringify(JSON.stringify(recipe))};
export const CODES: ReadonlyMap<string, string> = new Map(${JSON.stringify([...codes])});
`;
}
