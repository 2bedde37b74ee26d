// Other languages' names for what Mortise has under another.
import type { Name } from "../../syntax/ast.ts";
import type { Finding, Span } from "../diagnostic.ts";
import { error, quote, replace, tight } from "./phrases.ts";

/** From lines of `native: foreign foreign ...`. */
function table(lines: string): Map<string, string[]> {
  const natives = new Map<string, string[]>();
  for (const line of lines.trim().split(/\s*\n\s*/)) {
    const [native = "", names = ""] = line.split(": ");
    for (const name of names.split(" ")) natives.set(name, [...(natives.get(name) ?? []), native]);
  }
  return natives;
}

const single = (lines: string) => new Map([...table(lines)].map(([name, [native = ""]]) => [name, native]));

export const FOREIGN_TYPES = single(`
  Int: int integer Integer number Number bigint BigInt long Long short byte i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize Int32 Int64 UInt int32 int64 uint Nat nat
  Float: float double Double f32 f64 float32 float64 Float32 Float64 Real Decimal
  String: string str Str Text char Char Character
  Bool: bool boolean Boolean
  Unit: void Void unit None
  List: list Vec Vector Array array ArrayList Seq ReadonlyArray
  Map: map dict Dict Dictionary HashMap BTreeMap TreeMap Record
  Set: set HashSet BTreeSet TreeSet
  DateTime: Date Instant
  ?: Option Optional Maybe Nullable
  (): Tuple tuple Pair
  !: Result Either
  async: Promise Future
  Box: Box Rc Arc
  never: Never never NoReturn
  generic: any Any unknown object Object
`);

export const FOREIGN_VALUES = single(`
  none: null nil undefined None Nothing NULL Nil nullptr
  true: True TRUE
  false: False FALSE
  nan: NaN
  inf: Infinity
  pi: PI
  some: Some Just
`);

export const FOREIGN_EFFECTS = single(`
  Console: IO Io Print Stdout Stdin
  NetRead: Net Network Http
  FileRead: File FileSystem Fs
  Clock: Time
  Spawn: Async
  Db: Database
`);

/** Several natives for one name are tried in turn. */
export const FOREIGN_METHODS = table(`
  len: length size count Count Length
  contains: includes has has_key hasKey contains_key containsKey contain elem member
  is_empty: empty isempty
  push: add append push_back
  add: push
  insert: set put
  remove: delete del erase discard remove_at removeAt
  pop: pop_back popLast removeLast
  push_back: push append enqueue add
  push_front: unshift appendleft
  pop_front: shift popleft dequeue
  peek: top first min
  extend: add_all addAll push_str
  to_upper: toUpperCase to_uppercase upper uppercase uppercased toUpper upcase
  to_lower: toLowerCase to_lowercase lower lowercase lowercased toLower downcase
  trim: strip
  starts_with: startswith hasPrefix
  ends_with: endswith hasSuffix
  replace: replaceAll replace_all
  slice: substring sublist subList
  times: repeat
  words: split split_whitespace
  lines: splitlines
  pad_start: padLeft pad_left rjust
  pad_end: padRight pad_right ljust
  is_digit: isdigit is_numeric is_ascii_digit isnumeric
  is_letter: isalpha is_alpha is_alphabetic
  is_space: isspace is_whitespace
  code_point: ord
  from_code_point: chr
  index_of: index find position
  each: forEach for_each foreach
  any: some exists
  all: every
  filter: where select
  filter_map: compactMap mapNotNull map_not_null
  flatten: flat concat
  drop: skip
  drop_while: skip_while
  sort: sorted toSorted
  sort_by: sort_by_key sortedBy sorted_by
  min_by: min_by_key
  max_by: max_by_key
  reverse: reversed rev toReversed
  unique: distinct dedup uniq
  enumerate: enumerated entries with_index
  entries: items pairs
  to_list: toArray to_vec values keys
  intersect: intersection
  join: joined
  get: at nth
  to_string: str show stringify
  to_int: parse_int parseInt
  to_float: parse_float parseFloat toDouble as_float
  is_nan: isNaN isnan
  pow: powi powf power
  log: ln
  println: puts writeln print_line
  read_line: input readline
`);

const foreign = (span: Span, written: string, native: string, edits = replace(span, native)): Finding =>
  error("syntax/foreign", span, `Mortise has no ${quote(written)} here.`, {
    suggestion: `Write ${quote(native)}.`,
    edits,
  });

const advise = (span: Span, written: string, suggestion: string): Finding =>
  error("syntax/foreign", span, `Mortise has no ${quote(written)}.`, { suggestion });

export const foreignName = ({ text, span }: Name, native: string) => foreign(span, text, native);

export const repeatForTimes = (name: Span) =>
  error("syntax/foreign", name, "`repeat` makes a list, but a String is wanted here.", {
    suggestion: "To repeat text, write `times`.",
    edits: replace(name, "times"),
  });

const TYPE_ADVICE = new Map([
  ["!", "A function lists its errors after its result: `-> Int ! [ParseError]`."],
  ["never", "A function that always throws can promise any result: `fn fail[T](why: String) -> T ! [Failed]`."],
  ["generic", "Name the type, or use a type parameter: `fn f[T](x: T)`."],
]);

export function foreignType(span: Span, written: string, native: string, args: string[], arity?: number): Finding {
  const [only, more] = args;
  if (args.length === arity) return foreign(span, written, arity === 0 ? native : `${native}[${args.join(", ")}]`);
  if (native === "()" && more) return foreign(span, written, `(${args.join(", ")})`);
  if (only && !more && native === "?") return foreign(span, written, only.startsWith("fn") ? `(${only})?` : `${only}?`);
  if (only && !more && (native === "Box" || native === "async")) return foreign(span, written, only);
  if (arity === undefined && !TYPE_ADVICE.has(native))
    return error("type/unknown-name", span, `I can't find a type called \`${written}\`.`, {
      suggestion: "Declare it with `struct`, `enum` or `type`, or import it.",
    });
  return advise(
    span,
    written,
    TYPE_ADVICE.get(native) ?? `Write \`${native}\`${arity ? ", with its type arguments in square brackets" : ""}.`,
  );
}

export const propertyForMethod = ({ text, span }: Name, method: string) =>
  error(
    "syntax/foreign",
    span,
    text === method ? `\`${text}\` is a function, so it needs parentheses.` : `Mortise has no \`.${text}\`.`,
    {
      suggestion: `Write \`.${method}()\`.`,
      edits: replace(span, `${method}()`),
    },
  );

/** In a template, `$0` is the first argument as it is, and `@0` the same made safe to stand before a dot. */
const fill = (template: string, args: string[]): string =>
  template.replace(/([$@])(\d)/g, (_, mark: string, index: string) =>
    mark === "@" ? tight(args[Number(index)] ?? "") : (args[Number(index)] ?? ""),
  );

/** By `name/number of arguments`, then perhaps `/kind of the first`. */
function idiom(idioms: Map<string, string>, name: string, args: string[], kind?: string): string | undefined {
  const template = idioms.get(`${name}/${args.length}/${kind}`) ?? idioms.get(`${name}/${args.length}`);
  return template && fill(template, args);
}

const METHOD_IDIOMS = single(`
  $0: iter/1 into_iter/1 collect/1 clone/1 copy/1 cloned/1 copied/1 to_owned/1 as_str/1 stream/1 to_list/1/list toList/1/list to_vec/1/list to_float/1/float to_int/1/int
  @0!: unwrap/1/optional expect/2/optional get/1/optional
  (@0 ?? @1): unwrap_or/2/optional getOrElse/2/optional or_else/2/optional orElse/2/optional value_or/2/optional or/2/optional
  (@0 != none): is_some/1/optional isPresent/1/optional
  (@0 == none): is_none/1/optional
  (@0.get($1) ?? @2): get_or/3/map getOrDefault/3/map get_or_default/3/map
  @0.fold($2, $1): reduce/3/list
  (@0 + @1): concat/2/string
  (@0 == @1): equals/2 eq/2
  @0[$1]: charAt/2/string char_at/2/string
  @0[$1].code_point(): charCodeAt/2/string codePointAt/2/string
  @0.drop($1): substring/2/string substr/2/string
  @0.insert(0, $1): unshift/2/list push_front/2/list
  @0.remove(0): shift/1/list pop_front/1/list
  @0.extend($1): push/2/string
`);

const METHOD_ADVICE = single(`
  Write \`xs.fold(start, (acc, x) => ...)\`.: reduce foldl inject
  Write \`text.to_int()\` or \`text.to_float()\`, which give optionals.: parse
  Write \`text.strip_prefix(prefix) ?? text\`.: removeprefix removePrefix delete_prefix
  Write \`text.strip_suffix(suffix) ?? text\`.: removesuffix removeSuffix delete_suffix
  Assign an empty value, as in \`xs = []\`.: clear
`);

export function foreignIdiom({ text, span }: Name, call: Span, args: string[], kind: string): Finding | undefined {
  const native = idiom(METHOD_IDIOMS, text, args, kind);
  if (native) return foreign(span, `.${text}()`, native, replace(call, native));
  const advice =
    kind === "optional" && ["map", "and_then", "flat_map"].includes(text)
      ? "Use `x?.f()`, `if let some(v) = x` or `match`."
      : METHOD_ADVICE.get(text);
  return advice ? advise(span, `.${text}()`, advice) : undefined;
}

const FUNCTION_IDIOMS = single(`
  some($0): Some/1 Just/1
  $0: Ok/1 int/1/int float/1/float list/1/list Int/1/int Float/1/float
  throw $0: Err/1
  @0.to_string(): str/1 String/1
  @0.to_float(): float/1/int Float/1/int Double/1/int
  @0.to_float()!: float/1/string Float/1/string
  @0.to_int()!: int/1/string int/1/float Int/1/string Int/1/float Number/1/string
  @0.to_set(): set/1/list Set/1/list
  @0.to_list(): list/1/set list/1/map
  @0.chars(): list/1/string
  {}: Map/0 Set/0 dict/0 set/0 HashMap/0 HashSet/0
  []: List/0 list/0 Array/0 Vec/0
  unreachable(): panic/0 panic/1 unreachable/1 fatalError/1 abort/0
  ?todo: todo/0 todo/1 unimplemented/0
`);

export function foreignFunction({ text, span }: Name, call: Span, args: string[], kind?: string): Finding | undefined {
  if (text === "old")
    return advise(
      span,
      "old(...) outside an agent",
      "Parameters never change, so an `ensures` names them as they are.",
    );
  const native = idiom(FUNCTION_IDIOMS, text, args, kind);
  return native ? foreign(span, `${text}(...)`, native, replace(call, native)) : undefined;
}

const QUALIFIED = single(`
  println: console.log console.error console.info console.warn System.out.println fmt.Println Console.WriteLine io.println
  print: System.out.print fmt.Print process.stdout.write
  pi: Math.PI math.pi Float.pi
  inf: Number.POSITIVE_INFINITY math.inf Float.infinity Float.INFINITY f64.INFINITY
  nan: Number.NaN math.nan Float.nan Float.NAN f64.NAN
  Random.float: Math.random random.random
  Random.int: random.randint
  to_int: Int.parse Number.parseInt Integer.parseInt
  to_float: Float.parse Number.parseFloat Float.from
  to_string: String.valueOf String.from
  Json.encode: JSON.stringify JSON.encode json.dumps Json.stringify Json.to_string
  Json.decode: JSON.parse JSON.decode json.loads Json.parse Json.from_string
  Csv.parse: CSV.parse Csv.decode Csv.read
  Csv.format: CSV.format Csv.encode Csv.stringify Csv.write
  Clock.now: Date.now Time.now DateTime.now Instant.now datetime.now
  Clock.sleep: Time.sleep time.sleep Thread.sleep
  Time.parse: Date.parse DateTime.parse
  File.read: fs.readFileSync fs.readFile fs.read_to_string File.read_to_string File.read_text
  File.write: fs.writeFileSync fs.writeFile fs.write File.write_text
  File.remove: File.delete
  Regex.test: Regex.is_match Regex.matches
  Regex.groups: Regex.captures Regex.match Regex.exec
  Regex.find_all: re.findall
  Regex.replace: Regex.replace_all
  from_code_point: String.fromCharCode String.fromCodePoint
`);

const EMPTY = single(`
  []: List Vec Array
  {}: Map Set HashMap HashSet BTreeMap BTreeSet
  "": String
`);

const LIBRARY_PREFIXES = new Set(
  "Math math Object Number List list String string Map Set Int Float Array Duration".split(" "),
);

export function foreignQualified(
  { text, span }: Name,
  call: Span | undefined,
  args: string[] | undefined,
  isLibrary: (name: string) => boolean,
): Finding | undefined {
  const native = QUALIFIED.get(text);
  if (native && call && args && args.length > 1 && native.startsWith("print")) {
    const parts = args.map((arg) => (/^"[^"]*"$/.test(arg) ? arg.slice(1, -1) : `\${${arg}}`));
    return foreign(span, text, native, replace(call, `${native}("${parts.join(" ")}")`));
  }
  if (native === "Json.decode" && call && args?.length === 1) {
    const read = `${native}(${args[0]}, as: JsonValue)`;
    const suggestion = `Write ${quote(read)}, or better, put a type of yours after \`as:\`. It can throw a \`ParseError\`.`;
    return { ...foreign(span, text, native, replace(call, read)), suggestion };
  }
  if (native) return foreign(span, text, native);
  const [owner = "", member = "", more] = text.split(".");
  if (more || !(LIBRARY_PREFIXES.has(owner) || EMPTY.has(owner))) return undefined;
  const empty = member === "new" || member === "empty" ? EMPTY.get(owner) : undefined;
  if (empty && !args?.length) return foreign(span, text, empty, replace(call ?? span, empty));
  if (/^(max|min)(_value|_safe_integer)?$/i.test(member) && !call)
    return advise(span, text, "An Int is unbounded. Start from `none` or from the first item; a Float has `inf`.");
  return isLibrary(member) ? foreign(span, text, member) : undefined;
}

export function structCall(
  span: Span,
  name: string,
  fields: { name: string; default?: unknown }[],
  args: { name?: string; source: string }[],
) {
  const names = args.map((arg, index) => arg.name ?? fields[index]?.name);
  const isComplete =
    names.every((each) => fields.some((field) => field.name === each)) &&
    fields.every((field) => field.default || names.includes(field.name));
  const values = isComplete
    ? args.map(({ source }, index) => (source === names[index] ? source : `${names[index]}: ${source}`))
    : fields.map((field) => `${field.name}: ...`);
  const literal = values.length > 0 ? `${name} { ${values.join(", ")} }` : `${name} {}`;
  return error("syntax/foreign", span, `\`${name}\` is built with braces and the names of its fields, not called.`, {
    suggestion: `Write ${quote(literal)}.`,
    edits: isComplete ? replace(span, literal) : undefined,
  });
}

export function variantBraces(
  span: Span,
  name: string,
  fields: (string | undefined)[],
  given: { name: string; source: string }[],
) {
  const isNamed = given.every((each) => fields.includes(each.name));
  const call =
    given.length > 0
      ? `${name}(${given.map((each) => (isNamed ? `${each.name}: ${each.source}` : each.source)).join(", ")})`
      : name;
  return error("syntax/foreign", span, `\`${name}\` is a variant, so its fields stand in parentheses.`, {
    suggestion: `Write ${quote(call)}.`,
    edits: given.length === fields.length ? replace(span, call) : undefined,
  });
}
