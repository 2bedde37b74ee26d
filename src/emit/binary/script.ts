// A program as one script, runtime included, for a worker thread: only a worker can be given a stack deep enough for
// the language's 100,000 frames.
import type { Site } from "../../diagnostics/diagnostic.ts";
import type { Place } from "../../runtime/command/launch.ts";
import { type FunctionDefinition, sourceOf } from "../../tree/program.ts";
import { oneLine } from "../../tree/source.ts";
import { GENERATED } from "../generated.ts";
import type { BuiltEmitter } from "../js/index.ts";
import { objectOf } from "../module/boundary.ts";
import { defaultId, emitterFor, originalId, worldFileOf } from "../module/compilation.ts";
import { piecesFor, runtimeName } from "../module/runtime.ts";
import { quoted } from "../module/spelling.ts";
import { declarationsIn } from "../module/split.ts";
import { operationsOf, type Surface } from "../module/surface.ts";

export interface ScriptBuild extends Omit<Surface, "exports" | "ints" | "asynchronous"> {
  /** The functions that a first word can name. */
  commands: FunctionDefinition[];
  /** What gets the words otherwise. */
  main?: FunctionDefinition;
  /** What is done with the program and the worker's data: a file of src/runtime/command, and its export. */
  driver: "launch" | "measure";
  /** `file:line`; undefined in the library. */
  placeOf(site: Site): string | undefined;
}

/** Stack that isn't reached is never touched. Each minor collection walks all of it, so they had better be rare. */
export const WORKER_LIMITS = { stackSizeMb: 256, maxYoungGenerationSizeMb: 96, maxOldGenerationSizeMb: 4096 };

/** What each part of the real world is made with. */
const WORLD_ARGUMENTS = new Map([
  ["Console", "write"],
  ["Env", "words"],
]);

function commandOf(definition: FunctionDefinition, emitter: BuiltEmitter): string {
  const { name, params, result, effects, defaults } = definition;
  const routine = emitter.routine(definition.id);
  const parameters = params.map(({ name, type }) =>
    objectOf({
      name: quoted(name),
      type: emitter.descriptor(type),
      preset: defaults.some((preset) => preset.name === name) && emitter.routine(defaultId(definition, name)).name,
    }),
  );
  return objectOf({
    id: quoted(definition.id),
    name: quoted(name),
    signature: quoted(oneLine(sourceOf(definition, definition.signature))),
    params: `[${parameters.join(", ")}]`,
    result: emitter.descriptor(result.type),
    run: routine.name,
    requires: routine.requires,
    perform: effects.length > 0 && emitter.use(routine.waits ? "awaitIn" : "callIn"),
    readsWords: effects.includes("Env") && "true",
  });
}

/** The worker's exit code is the program's. */
export function emitScript(build: ScriptBuild): string {
  const { program, commands, main, driver } = build;
  const exports = [...commands, ...(main ? [main] : [])];
  const emitter = emitterFor({ ...build, exports, ints: "auto", asynchronous: [] });
  const parts = exports
    .flatMap((each) => operationsOf(program, each))
    .flatMap(({ group, operation }) => {
      const file = worldFileOf(operation.id);
      return file ? `...${emitter.use("operations", file)}(${WORLD_ARGUMENTS.get(group) ?? ""})` : [];
    });
  const launched = objectOf({
    commands: `[${commands.map((each) => commandOf(each, emitter)).join(", ")}]`,
    main: main && commandOf(main, emitter),
    world: `(words, write) => [${[...new Set(parts)].join(", ")}]`,
  });
  const drive = emitter.use(driver, `runtime/command/${driver}.ts`);
  const emitted = emitter.finish();

  // Each in a scope of its own, so that the program's names hide no global from the runtime.
  const lines = [
    '"use strict";',
    "Error.stackTraceLimit = 100;",
    "const $runtime = (() => {",
    ...piecesFor(emitted.imports.map(runtimeName)).flatMap(({ code }) => code.split("\n")),
    `return [${emitted.imports.map(runtimeName).join(", ")}];`,
    "})();",
    "(($data) => {",
    `const [${emitted.imports.map(({ as }) => as).join(", ")}] = $runtime;`,
  ];
  const places: Place[] = [];
  for (const declaration of declarationsIn(emitted, () => undefined)) {
    places.push([lines.length + 1, 0, ""]);
    for (const { line, column, site } of declaration.mappings) {
      const definition = originalId(site.definition);
      const place = build.placeOf({ ...site, definition });
      const source = place ? `${program.get(definition)?.name} (${place})` : "";
      if (source !== places.at(-1)?.[2]) places.push([lines.length + line + 1, column, source]);
    }
    for (const text of declaration.lines) lines.push(text);
  }
  places.push([lines.length + 1, 0, ""]);
  return [
    ...lines,
    `return ${drive}(${launched}, $data, ${JSON.stringify(places)});`,
    '})(require("node:worker_threads").workerData).then((code) => process.exit(code));',
  ].join("\n");
}

/** What an executable starts with. */
export const starterOf = (script: string): string => `// ${GENERATED}.
const { Worker } = require("node:worker_threads");
const options = { eval: true, workerData: process.argv.slice(2), resourceLimits: ${JSON.stringify(WORKER_LIMITS)} };
new Worker(${quoted(script)}, options)
  .on("error", (error) => console.error(\`error\${error.code === "ERR_WORKER_OUT_OF_MEMORY" ? "[run/memory]" : ""}: \${error.message}\`))
  .on("exit", (code) => { process.exitCode = code; });
`;
