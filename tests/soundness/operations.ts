// Every library function and operator as a function of its own, with types put in for its type parameters.
import { libraryDefinitions } from "../../src/check/check.ts";
import type { Random } from "../../src/inputs/index.ts";
import { type FunctionDefinition, sourceOf } from "../../src/tree/program.ts";
import { shortName, showType } from "../../src/tree/types.ts";

export interface Operation {
  title: string;
  /** Each may use `T`, `U` and so on. */
  params: [name: string, type: string][];
  result: string;
  requires: string[];
  body: string;
  typeParams: string[];
}

export const DECLARATIONS = `
struct Point { y: Int, x: Float }
enum Shape { Dot, Line(Int), Named(String, Int?) }
enum Tree { Leaf, Node(Tree, Int, Tree) }
`;

const TYPES = [
  ...["Int", "Float", "String", "Bool", "Duration", "List[Int]", "List[Float]", "Set[Int]", "Map[String, Int]"],
  ...["Int?", "(Int?)?", "Float?", "(Float, String)", "{b: Int, a: Bool}", "Point", "Shape", "Tree"],
];

function ofLibrary(definition: FunctionDefinition): Operation {
  const { id, name, module, typeParams, attributes } = definition;
  const params = definition.params.map((param): [string, string] => [param.name, showType(param.type)]);
  const [first, ...rest] = params.map(([param]) => param);
  const requires = definition.requires.map(({ span }) => sourceOf(definition, span));
  const result = showType(definition.result.type);
  const base = { title: id, params, requires, typeParams };
  if (attributes.includes("mutates")) {
    const body = `var changed = ${first}; let given = changed.${name}(${rest.join(", ")}); (changed, given)`;
    return { ...base, result: `(${params[0][1]}, ${result})`, body };
  }
  const typeArgs = typeParams.filter((each) => !params.some(([, type]) => new RegExp(`\\b${each}\\b`).test(type)));
  const args = [...rest, ...typeArgs.map((each) => `as: ${each}`)];
  const call = /^@[A-Z]/.test(module)
    ? `${module.slice(1)}.${name}(${[first, ...args].join(", ")})`
    : `${first}.${name}(${args.join(", ")})`;
  if (definition.errors.length === 0) return { ...base, result, body: call };
  const catches = definition.errors.map((error) => `catch _: ${shortName(error)} { [] }`);
  return { ...base, result: `List[${result}]`, body: `try { [${call}?] } ${catches.join(" ")}` };
}

export const LIBRARY: Operation[] = [...libraryDefinitions().values()]
  .filter((each) => each.kind === "function" && each.effects.length === 0 && each.params.length > 0)
  .map(ofLibrary);

/** `a: Int; b: Int -> Int if b != 0 = a / b` */
function written(line: string): Operation {
  const [, params, result, requires, body] = line.match(/^(.*?) -> (.*?)(?: if (.*?))? = (.*)$/);
  const typeParams = [...new Set(params.match(/\b[TU]\b/g))];
  const named = params.split("; ").map((param) => param.split(/: (.*)/).slice(0, 2));
  return { title: `${params}: ${body}`, params: named, result, requires: requires ? [requires] : [], body, typeParams };
}

const each = (items: string, write: (item: string) => string) => items.split(" ").map(write);

export const OPERATORS: Operation[] = [
  ...each("+ - *", (op) => `a: Int; b: Int -> Int = a ${op} b`),
  ...each("/ %", (op) => `a: Int; b: Int -> Int if b != 0 = a ${op} b`),
  ...each("/ %", (op) => `a: Int -> List[Int] = [a ${op} 3, a ${op} -3, 7 ${op} (2 * a + 1)]`),
  ...each("div_floor mod", (name) => `a: Int -> List[Int] = [${name}(a, 3), ${name}(a, -3)]`),
  ...each("+ - * / %", (op) => `a: Float; b: Float -> Float = a ${op} b`),
  "a: Float -> Float = 1.0 / -a",
  "a: Float; b: Float -> Float = 1.0 / (a * b)",
  ...each("== != < <= > >=", (op) => `a: Float; b: Float -> Bool = a ${op} b`),
  ...each("== < <=", (op) => `a: String; b: String -> Bool = a ${op} b`),
  ...TYPES.flatMap((type) => each("== <", (op) => `a: ${type}; b: ${type} -> Bool = a ${op} b`)),
  ...each("+ -", (op) => `a: Duration; b: Duration -> Duration = a ${op} b`),
  "a: DateTime; b: Duration -> DateTime = a + b",
  "a: DateTime; b: DateTime -> Duration = a - b",
  "a: Duration; b: Int -> Duration = a * b",
  "a: Duration; b: Int -> Duration if b != 0 = a / b",
  "a: String; b: String -> String = a + b",
  'a: T; b: Int -> Int = "${a}${b}".len()',
  "a: String; i: Int -> String if 0 <= i < a.len() = a[i]",
  "a: List[T]; b: List[T] -> List[T] = a + b",
  "a: List[T]; i: Int; x: T -> List[T] if 0 <= i < a.len() = var b = a; b[i] = x; b",
  "a: Int; b: Int -> Int = (a % 9..=b % 9).len() + (a % 9..b % 9).sum()",
  "a: T?; b: T -> T = a ?? b",
  "a: (T?)?; b: T? -> T? = a ?? b",
  "a: T; b: T; c: U; d: U -> Map[T, U] = {(a): c, (b): d}",
  "m: Map[T, List[U]]; k: T; x: U -> Map[T, List[U]] if m.contains(k) = var n = m; n[k].push(x); n",
  "m: Map[T, Int] -> List[Int] = var r = [0]; for (_, v) in m { r.push(v) }; r",
  "a: List[Int] -> Bool = forall x in a: exists y in a: y >= x + 1 || y == 0",
  'a: String -> Bool = exists c in a: c > "\\u{FFFF}"',
  "a: List[T] -> List[T] = match a { [x, ..r, y] => [y] + r + [x], [..r, _] => r, _ => a }",
  "a: Float -> Int = match a { 0.0 => 1, -1.0 | 1.0 => 2, _ => 3 }",
].map(written);

/** The first choice is Int throughout. */
export function instanceOf(operation: Operation, random: Random | undefined): Operation {
  const types = new Map(operation.typeParams.map((name) => [name, random?.pick(TYPES) ?? "Int"]));
  const put = (text: string) => text.replace(/\b[A-Z]\b/g, (name) => types.get(name)?.replace(/.*\?$/, "($&)") ?? name);
  const params = operation.params.map(([name, type]): [string, string] => [name, put(type)]);
  return { ...operation, params, result: put(operation.result), body: put(operation.body), typeParams: [] };
}

export function functionText(
  name: string,
  { params, result, requires, body }: Operation,
  ...clauses: string[]
): string {
  const head = `fn ${name}(${params.map(([param, type]) => `${param}: ${type}`).join(", ")}) -> ${result}`;
  return [head, ...requires.map((clause) => `  requires ${clause}`), ...clauses, `{ ${body} }\n`].join("\n");
}
