// Validates mortise.toml, and says on which line it is wrong.
import { isAbsolute, normalize, sep } from "node:path";
import { parse, TomlError } from "smol-toml";
import { z } from "zod";
import { BUILT_IN_EFFECTS } from "../check/names/symbols.ts";
import { type Diagnostic, type Finding, isError, type Span } from "../diagnostics/diagnostic.ts";
import { nearest } from "../diagnostics/nearest.ts";
import { LineIndex, toDiagnostic } from "../diagnostics/positions.ts";
import { manifestEffect, manifestKey, manifestSyntax, manifestValue } from "../diagnostics/wording/input.ts";
import { defaultManifest, type Manifest } from "./manifest.ts";

const text = (example: string) => {
  const error = `text in quotes, such as ${example}`;
  return z.string({ error }).min(1, { error });
};
const texts = (example: string) => {
  const error = `a list of texts in quotes, such as [${example}]`;
  return z.array(z.string({ error }).min(1, { error }), { error });
};
const limit = z.int({ error: "a whole number above 0" }).positive({ error: "a whole number above 0" });
const staysInside = (path: string) =>
  !isAbsolute(path) && !path.includes("\0") && normalize(path).split(sep)[0] !== "..";

const TABLES = {
  package: {
    name: text('"shop"'),
    version: text('"1.0.0"'),
    source: text('"src"').refine(staysInside, { error: 'a folder inside the project, such as "src" or "."' }),
  },
  grants: { effects: texts('"Env"'), folders: texts('"data"'), hosts: texts('"example.com"') },
  limits: { timeout_ms: limit, max_steps: limit, memory_mb: limit, max_depth: limit, max_output_bytes: limit },
  enforce: {
    enabled: z.boolean({ error: "true or false, without quotes" }),
    include: texts('"lib/**"'),
    exclude: texts('"src/ui/**"'),
  },
} satisfies {
  [Table in keyof Manifest]: { [Key in keyof Required<Manifest[Table]>]: z.ZodType<Manifest[Table][Key]> };
};

const isTable = (name: string): name is keyof Manifest => Object.hasOwn(TABLES, name);
const tableSchema = z.record(z.string(), z.unknown());

export interface CheckedManifest {
  manifest: Manifest;
  diagnostics: Diagnostic[];
}

/** The settings that are valid hold, but with an error anywhere the manifest grants nothing and raises no limit. */
export function checkManifest(file: string, source: string): CheckedManifest {
  const lines = new LineIndex(source);
  const manifest = defaultManifest();
  let findings: Finding[];
  try {
    findings = applySettings(manifest, parse(source, { integersAsBigInt: "asNeeded" }), source);
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const start = lines.offset(error.line, 1) + error.column - 1;
    const reason = error.message.replace(/^Invalid TOML document: /, "").replace(/\n.*/s, "");
    findings = [manifestSyntax({ start, end: start + 1 }, reason, lines.excerpt(error.line, error.column))];
  }
  const { grants, limits } = findings.some(isError) ? defaultManifest() : manifest;
  return {
    manifest: { ...manifest, grants, limits },
    diagnostics: findings.map((finding) => toDiagnostic(finding, file, lines)),
  };
}

function applySettings(manifest: Manifest, tables: Record<string, unknown>, source: string): Finding[] {
  const findings: Finding[] = [];
  const unknown = (path: string[], given: object, known: string[]) => {
    const key = path.at(-1) ?? "";
    const span = spanOfKey(source, path);
    const similar = nearest(
      key,
      known.filter((name) => !Object.hasOwn(given, name)),
    );
    const home = Object.entries(TABLES).find(([, settings]) => Object.hasOwn(settings, key))?.[0];
    findings.push(
      manifestKey(span, { key: path.join("."), known, similar, home }, source.slice(span.start, span.end) === key),
    );
  };
  for (const [table, content] of Object.entries(tables)) {
    if (!isTable(table)) {
      unknown([table], tables, Object.keys(TABLES));
      continue;
    }
    const given = tableSchema.safeParse(content).data;
    if (!given) {
      findings.push(manifestValue(spanOfKey(source, [table]), table, `a table: \`[${table}]\` on a line of its own`));
      continue;
    }
    const schemas = new Map<string, z.ZodType>(Object.entries(TABLES[table]));
    for (const [key, value] of Object.entries(given)) {
      const parsed = schemas.get(key)?.safeParse(value);
      const wanted = parsed?.error?.issues[0]?.message;
      if (!parsed) unknown([table, key], given, [...schemas.keys()]);
      else if (wanted) findings.push(manifestValue(spanOfKey(source, [table, key]), `${table}.${key}`, wanted));
      else Object.assign(manifest[table], { [key]: parsed.data });
    }
  }
  return [...findings, ...unknownEffects(manifest.grants.effects, source)];
}

function unknownEffects(effects: string[], source: string): Finding[] {
  const key = spanOfKey(source, ["grants", "effects"]);
  const quoted = [...source.slice(key.end).matchAll(/#.*|(["'])(.*?)\1/g)];
  return effects
    .filter((effect) => !BUILT_IN_EFFECTS.includes(effect))
    .map((effect) => {
      const place = quoted.find((match) => match[2] === effect);
      const start = key.end + (place ? place.index + 1 : 0);
      const span = { start, end: start + (place ? effect.length : 0) };
      return manifestEffect(span, effect, BUILT_IN_EFFECTS, nearest(effect, BUILT_IN_EFFECTS));
    });
}

/** The parser keeps no positions, so each part of a key is looked for after the one before it, outside comments. */
function spanOfKey(source: string, path: string[]): Span {
  const words = source.matchAll(/#.*|(?:"([^"\n]*)"|'([^'\n]*)'|([\w-]+))(?=[ \t]*([=.\]])|)/dg);
  let span = { start: 0, end: 0 };
  let found = 0;
  for (const word of words) {
    const group = [1, 2, 3].find((index) => word[index] === path[found]);
    const place = group && word[4] && word.indices?.[group];
    // `["Env"]` after an `=` is a value, not a table's header.
    if (!place || (word[4] === "]" && group !== 3)) continue;
    span = { start: place[0], end: place[1] };
    if (++found === path.length) break;
  }
  return span;
}
