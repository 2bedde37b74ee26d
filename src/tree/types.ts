/**
 * An id names a definition across the program: `billing.invoice.total`. The library's start with `@`, which no
 * module name can: `@list.map`, `@Random.int`, `@errors.ParseError`. A built-in effect's id is its bare name.
 */
export type Id = string;

export interface FieldType {
  name: string;
  type: Type;
}

export interface FunctionType {
  kind: "function";
  params: Type[];
  result: Type;
  errors: Id[];
  effects: Id[];
}

/** Aliases are already expanded. */
export type Type =
  | { kind: "int" | "float" | "bool" | "unit" | "string" | "duration" | "datetime" }
  | { kind: "list" | "set"; item: Type }
  | { kind: "map"; key: Type; value: Type }
  | { kind: "optional"; inner: Type }
  | { kind: "tuple"; items: Type[] }
  /** Fields are sorted by name, so that equal records behave alike. */
  | { kind: "record"; fields: FieldType[] }
  /** A struct, an error, an enum, or one of the library's opaque types. */
  | { kind: "named"; id: Id; args: Type[] }
  | FunctionType
  | { kind: "parameter"; name: string }
  /** What `spawn` gives. */
  | { kind: "task"; result: Type; errors: Id[] }
  /** The `e` of `catch e`: one of these errors. */
  | { kind: "caught"; errors: Id[] }
  /** Of an expression that never gives a value, such as `return`. It may stand wherever a value is expected. */
  | { kind: "never" }
  /** Left by an error that is already reported. `variable` is the checker's own, and gone from what it returns. */
  | { kind: "unknown"; variable?: number };

export const INT: Type = { kind: "int" };
export const FLOAT: Type = { kind: "float" };
export const BOOL: Type = { kind: "bool" };
export const UNIT: Type = { kind: "unit" };
export const STRING: Type = { kind: "string" };
export const NEVER: Type = { kind: "never" };
export const UNKNOWN: Type = { kind: "unknown" };

export const listOf = (item: Type): Type => ({ kind: "list", item });
export const optionalOf = (inner: Type): Type => ({ kind: "optional", inner });

export const isLibraryId = (id: Id): boolean => id.startsWith("@");
export const shortName = (id: Id): string => id.slice(id.lastIndexOf(".") + 1);

/** The types directly inside `type`. */
export function innerTypes(type: Type): Type[] {
  const found: Type[] = [];
  mapInnerTypes(type, (inner) => {
    found.push(inner);
    return inner;
  });
  return found;
}

export function mapInnerTypes(type: Type, change: (inner: Type) => Type): Type {
  switch (type.kind) {
    case "list":
    case "set":
      return { kind: type.kind, item: change(type.item) };
    case "map":
      return { kind: "map", key: change(type.key), value: change(type.value) };
    case "optional":
      return { kind: "optional", inner: change(type.inner) };
    case "tuple":
      return { kind: "tuple", items: type.items.map((item) => change(item)) };
    case "record":
      return { kind: "record", fields: type.fields.map(({ name, type }) => ({ name, type: change(type) })) };
    case "named":
      return type.args.length === 0 ? type : { kind: "named", id: type.id, args: type.args.map((arg) => change(arg)) };
    case "function":
      return { ...type, params: type.params.map((param) => change(param)), result: change(type.result) };
    case "task":
      return { ...type, result: change(type.result) };
    default:
      return type;
  }
}

export type TypeBindings = ReadonlyMap<string, Type>;

export function bindTypes(params: readonly string[], args: readonly Type[]): TypeBindings {
  return new Map(params.map((name, index) => [name, args[index] ?? UNKNOWN]));
}

export function substitute(type: Type, bindings: TypeBindings): Type {
  if (bindings.size === 0) return type;
  if (type.kind === "parameter") return bindings.get(type.name) ?? type;
  return mapInnerTypes(type, (inner) => substitute(inner, bindings));
}

/** A type as it is written. `spell` names a definition. */
export function showType(type: Type, spell: (id: Id) => string = shortName, parameterMark = ""): string {
  const show = (inner: Type) => showType(inner, spell, parameterMark);
  const all = (types: Type[]) => types.map(show).join(", ");
  const ids = (mark: string, list: Id[]) =>
    list.length > 0 ? ` ${mark} [${list.map((id) => spell(id)).join(", ")}]` : "";
  switch (type.kind) {
    case "list":
      return `List[${show(type.item)}]`;
    case "set":
      return `Set[${show(type.item)}]`;
    case "map":
      return `Map[${all([type.key, type.value])}]`;
    case "optional":
      return type.inner.kind === "function" ? `(${show(type.inner)})?` : `${show(type.inner)}?`;
    case "tuple":
      return `(${all(type.items)})`;
    case "record":
      return `{${type.fields.map((field) => `${field.name}: ${show(field.type)}`).join(", ")}}`;
    case "named":
      return type.args.length > 0 ? `${spell(type.id)}[${all(type.args)}]` : spell(type.id);
    case "function": {
      const result = type.result.kind === "function" ? `(${show(type.result)})` : show(type.result);
      return `fn(${all(type.params)}) -> ${result}${ids("!", type.errors)}${ids("uses", type.effects)}`;
    }
    case "parameter":
      return parameterMark + type.name;
    case "task":
      return `Task[${show(type.result)}]`;
    default:
      return PLAIN_NAMES[type.kind];
  }
}

const PLAIN_NAMES = {
  int: "Int",
  float: "Float",
  bool: "Bool",
  unit: "Unit",
  string: "String",
  duration: "Duration",
  datetime: "DateTime",
  caught: "Error",
  never: "Never",
  unknown: "_",
};

/** Equal for equal types, and for no others: a type parameter may be called `Unit`. */
export const typeKey = (type: Type): string => showType(type, (id) => id, "'");
