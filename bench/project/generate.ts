// One program in Mortise and in TypeScript, line for line. Each module declares a struct, an enum and an error, and
// has functions drawn from the shapes in functions.ts, with its own names, fields, operators and constants.
import { type Choices, SHAPES, type Twin } from "./functions.ts";

const LINES = 10_000;
const MODULE_LINES = 200;
const AREAS = ["billing", "stock", "travel", "school", "clinic", "garden", "harbor", "studio"];
const THINGS = ["order", "ticket", "parcel", "lesson", "permit", "rental", "sample", "voucher"];
const QUANTITIES = ["price", "weight", "score", "stock", "hours", "points", "volume", "rank"];
const QUALIFIERS = ["daily", "open", "net", "gross", "early", "late", "local", "rough", "final", "spare", "peak"];

export interface GeneratedProject {
  /** Files by path. */
  mortise: Map<string, string>;
  typescript: Map<string, string>;
  /** The same declarations in a single module. */
  oneFile: Map<string, string>;
  modules: number;
}

interface Module extends Twin {
  area: string;
  thing: string;
  /** A function from Int to Int, which later modules import. */
  helper: string;
}

const capital = (word: string) => word.charAt(0).toUpperCase() + word.slice(1);
const lineCount = (text: string) => text.split("\n").length - 1;

/** Park and Miller's generator: the program is the same on every run. */
function seeded(): (below: number) => number {
  let state = 20_240_229;
  return (below) => {
    state = (state * 48_271) % 2_147_483_647;
    return state % below;
  };
}

function declarations({ item, stage, failure, amount, size, number }: Choices, helper: string): Twin {
  const [base, factor] = [number(), number()];
  return {
    mortise: `pub struct ${item} {
  label: String
  ${amount}: Int
  ${size}: Int
  tags: List[String]
  note: String?
}

pub enum ${stage} {
  Waiting${item}
  Active${item}(Int)
  Closed${item}(String, Int)
}

pub error ${failure} { missing: Int }

pub fn ${helper}(value: Int) -> Int {
  if value < ${base} { value * ${factor} } else { value + ${base} }
}
`,
    typescript: `export interface ${item} {
  label: string;
  ${amount}: number;
  ${size}: number;
  tags: string[];
  note: string | undefined;
}

export type ${stage} =
  | { kind: "waiting" }
  | { kind: "active"; days: number }
  | { kind: "closed"; reason: string; days: number }
;

export class ${failure} { constructor(readonly missing: number) {} }

export function ${helper}(value: number): number {
  return value < ${base} ? value * ${factor} : value + ${base};
}
`,
  };
}

function generateModule(earlier: Module[], lines: number, random: (below: number) => number): Module {
  const pick = <T>(options: readonly T[]) => options[random(options.length)] as T;
  const area = AREAS[earlier.length % AREAS.length] ?? "";
  const thing = THINGS[Math.floor(earlier.length / AREAS.length)] ?? "";
  const item = capital(area) + capital(thing);
  const helper = `adjust_${area}_${thing}`;
  const amount = pick(QUANTITIES);
  const imported = [...new Set(earlier.length > 0 ? [earlier[0], pick(earlier), pick(earlier)] : [])].flatMap(
    (m) => m ?? [],
  );
  const helpers = [...imported.map((module) => module.helper), helper];
  const names = new Set<string>();
  let calls = 0;
  const choices: Choices = {
    item,
    stage: `${item}Stage`,
    failure: `${item}Short`,
    amount,
    size: pick(QUANTITIES.filter((name) => name !== amount)),
    number: () => 2 + random(500),
    pick,
    helper: () => helpers[calls++ % helpers.length] ?? helper,
    name(verb) {
      let name = `${verb}_${pick(QUALIFIERS)}_${area}_${thing}`;
      while (names.has(name)) name += "s";
      names.add(name);
      return name;
    },
  };
  const parts = [
    {
      mortise: imported.map((m) => `import ${m.area}.${m.thing}.{${m.helper}}\n`).join(""),
      typescript: imported.map((m) => `import { ${m.helper} } from "../${m.area}/${m.thing}.js";\n`).join(""),
    },
    declarations(choices, helper),
  ];
  const joined = (language: keyof Twin) => parts.map((part) => part[language]).join("\n");
  while (lineCount(joined("mortise")) < lines) parts.push(pick(SHAPES)(choices));
  return { area, thing, helper, mortise: joined("mortise"), typescript: joined("typescript") };
}

export function generateProject(): GeneratedProject {
  const random = seeded();
  const modules: Module[] = [];
  const withoutImports = () => modules.map(({ mortise }) => mortise.replace(/^import .*/gm, "")).join("");
  for (let left = LINES; left > 0; left = LINES - lineCount(withoutImports())) {
    modules.push(generateModule(modules, Math.min(left, MODULE_LINES), random));
  }
  const manifest = ["mortise.toml", '[package]\nname = "bench"\n'] as const;
  const files = (language: keyof Twin, extension: string) =>
    modules.map((module) => [`src/${module.area}/${module.thing}.${extension}`, module[language]] as const);
  return {
    mortise: new Map([manifest, ...files("mortise", "mort")]),
    typescript: new Map([["package.json", '{ "type": "module" }\n'], ...files("typescript", "ts")]),
    oneFile: new Map([manifest, ["src/main.mort", withoutImports()]]),
    modules: modules.length,
  };
}
