// The types that terms may have. Generic functions could make ever more, so they are held to those that the hole's
// variables and its own type contain, and the lists, optionals and pairs that lead from one of those to another.
import { fieldsOf, type Program, variantsOf } from "../../../tree/program.ts";
import { BOOL, INT, innerTypes, listOf, optionalOf, type Type, typeKey } from "../../../tree/types.ts";

const MOST = 40;
const UNUSABLE = new Set(["function", "task", "caught", "never", "unknown", "unit"]);

const keys = new WeakMap<Type, string>();

/** `typeKey`, remembered: setting up a search asks for it many thousands of times. */
function keyOf(type: Type): string {
  const key = keys.get(type) ?? typeKey(type);
  keys.set(type, key);
  return key;
}

/** `roots` and the types inside them, nearest first. */
export function typesWithin(program: Program, roots: Type[]): Map<string, Type> {
  const found = new Map(roots.map((type) => [typeKey(type), type]));
  for (const type of found.values()) {
    const definition = type.kind === "named" ? program.get(type.id) : undefined;
    const fields = definition?.kind === "struct" && definition.opaque ? [] : fieldsOf(program, type);
    const parts = [...fields.map((field) => field.type), ...variantsOf(program, type).flatMap((it) => it.fields)];
    for (const inner of [...innerTypes(type), ...parts]) if (found.size < MOST) found.set(typeKey(inner), inner);
  }
  return new Map([...found].filter(([, { kind }]) => !UNUSABLE.has(kind)));
}

export class Universe {
  private readonly types: Map<string, Type>;

  constructor(program: Program, variables: Type[], others: Type[]) {
    this.types = typesWithin(program, [...variables, ...others, INT, BOOL]);
    const given = this.all();
    const hasItems = given.some(({ kind }) => ["list", "set", "map", "string"].includes(kind));
    const items = given.filter(({ kind }) =>
      hasItems ? !["bool", "list", "set", "map", "optional"].includes(kind) : kind === "int",
    );
    const lists = variables.flatMap((type) => (type.kind === "list" ? [type.item] : []));
    const pairs = [
      ...given.flatMap((type) => (type.kind === "map" ? [[type.key, type.value]] : [])),
      ...lists.flatMap((first, at) => [[INT, first], ...lists.slice(at + 1).map((second) => [first, second])]),
    ].map((parts): Type => ({ kind: "tuple", items: parts }));
    for (const type of [...items, ...pairs.slice(0, 6)].flatMap((item) => [item, listOf(item), optionalOf(item)]))
      this.add(type);
    for (const type of given) if (type.kind === "map") this.add(optionalOf(type.value));
  }

  private add(type: Type): void {
    if (!this.has(type)) this.types.set(typeKey(type), type);
  }

  has(type: Type): boolean {
    return this.types.has(keyOf(type));
  }

  all(): Type[] {
    return [...this.types.values()];
  }
}

export const isSame = (a: Type, b: Type): boolean => a === b || (a.kind === b.kind && keyOf(a) === keyOf(b));
export const isNumeric = ({ kind }: Type): boolean => ["int", "float", "duration", "datetime"].includes(kind);
export const isOrdered = (type: Type): boolean =>
  isNumeric(type) || type.kind === "string" || type.kind === "parameter";
