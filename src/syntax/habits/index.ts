import type { Finding } from "../../diagnostics/diagnostic.ts";
import { CONTROL } from "./control.ts";
import { DECLARATIONS } from "./declarations.ts";
import { FUNCTION_VALUES } from "./lambdas.ts";
import { reservedName } from "./names.ts";
import { OPERATORS } from "./operators.ts";
import { phrase } from "./phrases.ts";
import type { Recogniser, Scene } from "./scene.ts";
import { STRINGS } from "./strings.ts";
import { TYPES } from "./types.ts";
import { VALUES } from "./values.ts";

/** Those that rewrite a whole construct come before those that would mend one word of it. */
const RECOGNISERS: Recogniser[] = [
  ...STRINGS,
  ...CONTROL,
  ...FUNCTION_VALUES,
  phrase,
  ...DECLARATIONS,
  ...TYPES,
  reservedName,
  ...VALUES,
  ...OPERATORS,
];

/** The other language's habit that stopped the match, if it is one. */
export function recogniseHabit(scene: Scene): Finding | undefined {
  for (const recognise of RECOGNISERS) {
    const finding = recognise(scene);
    if (finding) return finding;
  }
  return undefined;
}
