// The Python runtime (runtime/*.py), cut into its top-level definitions so that a module carries only those that it
// needs. A definition needs every other whose name it mentions outside strings and comments. Imports among the
// runtime's files are there for type checkers, and are dropped.
import { PYTHON_RUNTIME } from "../../generated/python.ts";
import type { Id } from "../../tree/types.ts";

interface Piece {
  name: string;
  text: string;
  isImport: boolean;
}

/** The built-in names that the runtime or generated code may use. A program's public name can hide one. */
export const BUILTINS: ReadonlySet<string> = new Set(
  `abs all any bool bytes callable chr dict divmod enumerate float format frozenset getattr hasattr hash int isinstance
  iter len list map max min next object open ord pow print property range repr reversed round set setattr slice sorted
  str sum tuple type zip ArithmeticError BaseException Exception IndexError KeyError LookupError MemoryError OSError
  OverflowError RecursionError RuntimeError SystemExit TypeError UnicodeError UnicodeDecodeError ValueError
  BrokenPipeError ZeroDivisionError`.split(/\s+/),
);

/** What must be there when the program's classes and functions are defined. The rest comes after them, out of the way. */
const BASIS = new Set(
  "Duration DateTime _Layout _layout _Data _Flat MortiseError _made_by _required _ABSENT".split(" "),
);

const TOKEN = /#.*|"""[\s\S]*?"""|\w*"(?:[^"\\\n]|\\.)*"|\w*'(?:[^'\\\n]|\\.)*'| {2}def \w+|\.?\w+/g;

/** Replaces each name in a text, also those in the braces of an f-string. Attributes and methods are left alone. */
function mapNames(text: string, change: (name: string) => string): string {
  return text.replace(TOKEN, (token) => {
    if (/^f["']/.test(token)) return token.replace(/\{([^{}]+)\}/g, (_, inner) => `{${mapNames(inner, change)}}`);
    return /^[A-Za-z_]\w*$/.test(token) ? change(token) : token;
  });
}

function piecesIn(file: string): Piece[] {
  const pieces: Piece[] = [];
  // A piece starts at a line that isn't indented, and takes the comments and decorators above it.
  const PIECE =
    /^(?:[#@].*\n)*(?:(?:def|class) (\w+)|(\w+)(?=:| =)|(?:from (\w\S*) )?import (.+))(?:.*\n)(?:\n*[ )\]}].*\n)*/gm;
  for (const [text, defined, assigned, from, imported] of file.replace(/^"""[\s\S]*?"""/, "").matchAll(PIECE)) {
    if (imported === undefined)
      pieces.push({ name: (defined ?? assigned) as string, text: text.trimEnd(), isImport: false });
    for (const name of imported?.split(", ") ?? []) {
      pieces.push({ name, text: `${from ? `from ${from} ` : ""}import ${name}`, isImport: true });
    }
  }
  return pieces;
}

let known: Map<string, Piece> | undefined;

function allPieces(): Map<string, Piece> {
  known ??= new Map(PYTHON_RUNTIME.flatMap(piecesIn).map((piece) => [piece.name, piece]));
  return known;
}

export const isRuntimeName = (name: string): boolean => BUILTINS.has(name) || allPieces().has(name);

/** What the runtime calls a function or an operation of the library: `@Json.encode` is `_json_encode`. */
export const twinOf = (id: Id): string => `_${id.slice(1).replace(".", "_").toLowerCase()}`;

/** Undefined where the runtime has no such function. */
export function parameterCount(name: string): number | undefined {
  const params = /^def \w+\(([\s\S]*?)\) ->/m.exec(allPieces().get(name)?.text ?? "")?.[1];
  return params === undefined ? undefined : (params.match(/\w: /g) ?? []).length;
}

/** The imports and definitions that `used` need. `spell` gives another name to one that the program has taken. */
export function runtimeFor(used: Iterable<string>, spell: (name: string) => string) {
  const ordered: Piece[] = [];
  const seen = new Set<string>();
  const visit = (name: string): string => {
    if (seen.has(name)) return name;
    seen.add(name);
    const piece = allPieces().get(name);
    if (piece && !piece.isImport) mapNames(piece.text, visit);
    if (!piece && BUILTINS.has(name) && spell(name) !== name) {
      ordered.push({ name, text: `from builtins import ${name}`, isImport: true });
    }
    return name;
  };
  for (const name of used) visit(name);
  ordered.push(...[...allPieces().values()].filter(({ name }) => seen.has(name)));
  const imports = ordered
    .filter(({ isImport }) => isImport)
    .map(({ name, text }) => (spell(name) === name ? text : `${text} as ${spell(name)}`));
  const respell = (name: string) => (isRuntimeName(name) ? spell(name) : name);
  const definitions = (isBasis: boolean) =>
    ordered
      .filter(({ name, isImport }) => !isImport && BASIS.has(name) === isBasis)
      .map(({ text }) => mapNames(text, respell));
  return { imports: groupImports(imports), basis: definitions(true), support: definitions(false), names: seen };
}

function groupImports(imports: string[]): string[] {
  const groups = new Map<string, string[]>();
  for (const line of imports.toSorted()) {
    const [, from, name] = /^(from \S+ import) (.*)/.exec(line) ?? [];
    groups.set(from ?? line, name ? [...(groups.get(from as string) ?? []), name] : []);
  }
  const lines = [...groups].map(([start, names]) => `${start} ${names.join(", ")}`.trimEnd());
  return [...lines.filter((line) => line.startsWith("import")), ...lines.filter((line) => line.startsWith("from"))];
}
