// How values look at run time, to the interpreter and to compiled code alike. Nothing in this folder imports Node or
// the compiler, so it can be bundled for a browser.
//
//   Int, Duration, DateTime   a number while it is a safe integer, and a bigint only beyond that (integers.ts)
//   Float                     a number; a -0 may be stored, but no operation lets it show
//   Bool, String, Unit        a boolean, a string (text.ts), null
//   T?                        none is undefined and some(x) is x, except for some(none) and deeper: see `Nested`
//   tuple                     an array
//   struct, record, variant   `{ $: shape, ...fields }`, so each has one hidden class
//   List, Map and Set         `List` and `Table`
//
// A value doesn't say whether it is an Int or a Float, so printing and JSON take a `Descriptor` of its type.
//
// Values never alias, and yet change in place. A list, table or struct starts out shared, and a shared value never
// changes. To change a `var`, each container on the way down is made owned (`own`), which copies it unless it is owned
// already. Reading an owned value only borrows it, so indexing it or passing it to a function costs nothing later.
// Whoever holds on to a value calls `keep`, which makes it shared again, and its owned parts with it: that is done to
// all that goes into a variable, another value or a closure, and to what is still in use while its `var` changes.
// So a shared value has only shared parts, and an owned one can be reached from one variable at most.

export type Int = number | bigint;
export type Tuple = Value[];
export type Callback = (...args: Value[]) => Value;
/** A thing with no parts that a program can see, such as a task. */
export interface Opaque {
  readonly opaque: true;
}
export type Value =
  Int | string | boolean | null | undefined | Nested | Tuple | Data | List | Table | Callback | Opaque;

export type Descriptor =
  | { kind: "int" | "float" | "bool" | "unit" | "string" | "duration" | "datetime" | "opaque" }
  | { kind: "list" | "set"; item: Descriptor }
  | { kind: "map"; key: Descriptor; value: Descriptor }
  | { kind: "optional"; inner: Descriptor }
  | { kind: "tuple"; items: Descriptor[] }
  /** A struct or record has one shape, and an enum one for each variant. A record's `args` are its fields' types. */
  | { kind: "data"; shapes: Shape[]; args: Descriptor[] };

/** `none` inside `depth` times `some`. There is one for each depth, so `===` compares them. */
export class Nested {
  deeper: Nested | undefined;
  constructor(
    readonly depth: number,
    readonly inner: Nested | undefined,
  ) {}
}

const SOME_NONE = /* @__PURE__ */ new Nested(1, undefined);

/** Needed only where the value's own type may be optional. */
export function some(value: Value): Value {
  if (value === undefined) return SOME_NONE;
  if (!(value instanceof Nested)) return value;
  value.deeper ??= new Nested(value.depth + 1, value);
  return value.deeper;
}

/** The `x` of `some(x)`. */
export const unwrap = (value: Value): Value => (value instanceof Nested ? value.inner : value);

export interface Layout {
  kind: "struct" | "record" | "variant";
  /** Tells types apart, where values of several can meet: in a caught error. */
  id: string;
  name: string;
  /** A variant's position in its enum. */
  tag: number;
  /** In declared order; a variant's are `_0`, `_1` and so on. */
  fields: string[];
  fieldTypes(args: Descriptor[]): Descriptor[];
  /** It only wraps a value from JavaScript, and is written as its one field. See boundary/foreign.ts. */
  isBox?: true;
  /** For reading from outside: a field's default, where it has one. */
  defaultOf?(field: string, args: Descriptor[]): { value: Value } | undefined;
  /** For reading from outside: describes the first invariant that is false. */
  brokenInvariant?(value: Data, args: Descriptor[]): string | undefined;
}

/** Shapes come in pairs, and a struct is marked as owned by giving it the twin. That costs it no field. */
export interface Shape extends Layout {
  /** The property for each field. */
  keys: string[];
  owned: boolean;
  twin: Shape;
}

export type Data = { $: Shape } & { [key: string]: Value | Shape };

/** Assigning to `__proto__` wouldn't make a property, and a promise would call `then`. No name has a `$`. */
export const keyOf = (field: string): string => (field === "__proto__" ? "$proto" : field === "then" ? "$then" : field);

export function shapeOf(layout: Layout): Shape {
  const keys = layout.fields.map(keyOf);
  const shared = { ...layout, keys, owned: false } as Shape;
  shared.twin = { ...layout, keys, owned: true, twin: shared };
  return shared;
}

/** The values, in the shape's order, must be kept already. */
export function dataOf(shape: Shape, values: Value[]): Data {
  const data: Data = { $: shape };
  shape.keys.forEach((key, position) => {
    data[key] = values[position];
  });
  return data;
}

export const fieldValues = (data: Data): Value[] => data.$.keys.map((key) => data[key] as Value);

/** A window on an array, which other lists may look at too. That makes `tail` free. See lists.ts. */
export class List {
  owned = false;
  /** No other list looks at `items`, and the window is the whole of it. Only an owned list is exclusive. */
  exclusive = false;
  /** Some item may be owned. */
  ownsParts = false;
  constructor(
    public items: Value[],
    public start: number,
    public length: number,
  ) {}
}

/** A Map, or a Set as the map from its items to Unit. See tables.ts. */
export class Table {
  owned = false;
  ownsParts = false;
  /** The keys in ascending order, from when they were last asked for until one comes or goes. Never changed. */
  sorted: Value[] | undefined = undefined;
  constructor(
    /** By the key's hash. */
    readonly values: Map<Value, Value>,
    /** The keys that aren't their own hash. */
    public keys: Map<Value, Value> | undefined,
  ) {}
}

/** Gives up the right to change `value` in place. The walk is paid for by the copies that made its parts owned. */
export function keep<T extends Value>(value: T): T {
  if (typeof value === "object" && value !== null) share(value);
  return value;
}

function share(value: object): void {
  if (value instanceof List) {
    if (!value.owned) return;
    if (value.ownsParts) value.items.forEach(keep);
    value.owned = value.exclusive = value.ownsParts = false;
  } else if (value instanceof Table) {
    if (value.ownsParts) value.values.forEach(keep);
    value.owned = value.ownsParts = false;
  } else if (Array.isArray(value)) {
    // A tuple has no mark: it is copied at each change, and its type bounds this walk.
    for (const item of value) keep(item);
  } else if ((value as Partial<Data>).$?.owned) {
    const data = value as Data;
    data.$ = data.$.twin;
    for (const key of data.$.keys) keep(data[key] as Value);
  }
}

/** A struct or record whose fields may be assigned. */
export const ownData = (data: Data): Data => (data.$.owned ? data : { ...data, $: data.$.twin });
