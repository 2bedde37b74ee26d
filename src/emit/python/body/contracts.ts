// Checking contracts. A false clause is reported with the values of the variables that it mentions.
import type { Expr } from "../../../tree/expr.ts";
import { freeLocals } from "../../../tree/names.ts";
import { sourceOf } from "../../../tree/program.ts";
import { oneLine } from "../../../tree/source.ts";
import { atom, not, string } from "../text/code.ts";
import { clause } from "../text/lines.ts";
import type { Body } from "./body.ts";

export function writeChecks(
  body: Body,
  kind: "requires" | "ensures" | "invariant" | "assert",
  conditions: Expr[],
): void {
  const { definition } = body;
  for (const condition of conditions) {
    const holds = body.value(condition);
    const shown = freeLocals(condition).filter(({ name }) => !name.startsWith("$"));
    const values = shown.map((local) => atom(`${body.variables.nameOf(local)}=${body.read(local).text}`));
    const source = oneLine(sourceOf(definition, condition.span));
    const fault = body.call("_broken", string(kind), string(definition.name), string(source), ...values);
    body.write(clause(`if ${not(holds).text}`, [`raise ${fault.text}`]));
  }
}
