// The library's own errors. An implementation throws one only where its signature lists that error.
import { currentSite } from "./budget.ts";
import { Thrown } from "./effects/host.ts";
import { admit } from "./text.ts";
import { dataOf, shapeOf } from "./values.ts";

export function libraryError(name: "ParseError" | "IoError", message: string): Thrown {
  const id = `@errors.${name}`;
  const shape = shapeOf({
    kind: "struct",
    id,
    name,
    tag: 0,
    fields: ["message"],
    fieldTypes: () => [{ kind: "string" }],
  });
  return new Thrown(dataOf(shape, [admit(message)]), currentSite() ?? { definition: id, span: { start: 0, end: 0 } });
}
