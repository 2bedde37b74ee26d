// `Json.decode` evaluates the default of each field that its text leaves out, and those steps count.
import type { Span } from "../../diagnostics/diagnostic.ts";
import { type Id, innerTypes, type Type } from "../../tree/types.ts";
import { sum } from "../algebra/bound.ts";
import { now } from "../algebra/linear.ts";
import type { Bound } from "../algebra/terms.ts";
import { runBody, worstCase } from "../flow/closures.ts";
import type { Context } from "../flow/context.ts";
import type { Path } from "../flow/paths.ts";

/** The most that the defaults of one decoded object take. */
export function defaultsIn(cx: Context, path: Path, type: Type, span: Span): Bound {
  const reached = new Set<Id>();
  const visit = (each: Type): void => {
    if (each.kind === "named") reached.add(each.id);
    innerTypes(each).forEach(visit);
  };
  visit(type);
  const costs: Bound[] = [];
  for (const id of reached) {
    const definition = cx.program.get(id);
    if (definition?.kind === "enum")
      for (const field of definition.variants.flatMap(({ fields }) => fields)) visit(field.type);
    if (definition?.kind !== "struct") continue;
    for (const field of definition.fields) visit(field.type);
    const call = cx.frame.call ?? { span, name: definition.name };
    const frame = { ...cx.frame, types: new Map(), volatile: new Set<number>(), call };
    for (const { value } of definition.defaults) {
      costs.push(worstCase(cx, path, now(), call.span, (start) => runBody(cx, start, value, frame, new Map())));
    }
  }
  return sum(...costs);
}
