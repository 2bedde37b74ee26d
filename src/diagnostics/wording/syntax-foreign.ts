import type { Finding, Span, SpanEdit } from "../diagnostic.ts";
import { type Advice, error } from "./syntax.ts";

const HABITS = {
  alternatives: ["The alternatives of a pattern are joined by `|`.", "Write `1 | 2 => ...`."],
  and: ["Mortise writes logical and as `&&`.", "Write `a && b`."],
  angleBrackets: [
    "Type arguments go in square brackets.",
    "Write `List[Int]`, `Map[String, Int]` or `fn first[T](...)`.",
  ],
  armArrow: ["An arm's arrow is `=>`.", "Write `pattern => value`."],
  assertMessage: ["`assert` takes a condition and no message.", "Remove the message: a failure shows the condition."],
  assignmentInCondition: ["`=` assigns, and is no expression.", "To compare, write `==`."],
  async: [
    "Functions are not marked as asynchronous.",
    "Remove the word. To run calls at once, use `parallel_scope` with `spawn`.",
  ],
  backticks: ["Strings go in double quotes, not backticks.", 'Write `"total: ${n}"`: every string can interpolate.'],
  bareList: ["Errors and effects are listed in square brackets.", "Write `! [Timeout]` and `uses [Console]`."],
  bareTuple: [
    "A tuple needs its parentheses.",
    "Write `(a, b)`, as in `let (a, b) = pair`. Assign to one variable at a time.",
  ],
  bitwise: [
    "Mortise has no bit operators.",
    "Call `bit_and`, `bit_or`, `bit_xor`, `shift_left` or `shift_right`. For Bool, use `&&` and `||`.",
  ],
  bound: [
    "Type parameters have no bounds.",
    "Write just `[T]`: any type without functions in it can be compared and printed.",
  ],
  braces: ["A branch or a loop's body always stands in braces.", "Write `if c { a } else { b }`."],
  caret: [
    "`^` is not an operator outside a cost bound.",
    "For a power write `pow(x, 2)`; for exclusive or, `bit_xor(x, 2)`.",
  ],
  cast: [
    "Mortise has no casts.",
    "Convert with `x.to_float()`, `x.to_int()` or `x.to_string()`. From a Float or a String, `to_int` gives `Int?`.",
  ],
  catch: [
    "A `catch` names its variable, then the error, without parentheses.",
    "Write `catch e: NetError { ... }`, or `catch e { ... }` for every error.",
  ],
  clauseColon: ["A clause has no colon.", "Write `requires n > 0`."],
  colonBlock: ["A block stands in braces, not after a colon.", "Write `{ ... }` around the indented lines."],
  comparison: ["Mortise writes at most as `<=`.", "Write `a <= b`."],
  compoundAssignment: [
    "The compound assignments are `+=`, `-=`, `*=`, `/=` and `%=`.",
    "Write this one out: `x = x || y`.",
  ],
  comprehension: [
    "Mortise has no comprehensions.",
    "Write `xs.filter(x => ...).map(x => ...)`; `flat_map` nests, and `to_map` makes a map of pairs.",
  ],
  concatenation: ["Strings and lists are joined with `+`.", "Write `a + b`."],
  costBound: ["A cost clause uses `<=`.", "Write `cost <= O(n)` or `cost <= 1000`."],
  costPower: ["In a cost bound a power is written with `^`.", "Write `O(n^2)`."],
  countingLoop: [
    "Mortise has no `for` with three parts.",
    "Loop over a range, `for i in 0..n { ... }`, or use `while` with a `var`.",
  ],
  decimalPoint: ["A Float has digits on both sides of its point.", "Write `0.5` or `1.0`."],
  defaultArm: ["The arm that matches the rest has the pattern `_`.", "Write `_ => value`."],
  derive: [
    "Mortise has no `#[...]` attributes.",
    'Remove it: every type can be compared, copied and printed. A test is `test "name" { ... }`.',
  ],
  doWhile: ["Mortise has no loop that tests at its end.", "Write `while true { ...; if !condition { break } }`."],
  duration: ["A duration has a dot before its unit.", "Write `250.ms` or `5.minutes`."],
  elseIf: ["Mortise writes this as `else if`.", "Write `} else if condition {`."],
  elvis: ["The fallback for an optional is `??`.", "Write `x ?? fallback`."],
  enumCase: ["An enum just lists its variants.", "Write `enum Color { Red, Green }`."],
  equality: ["Mortise compares with `==` and `!=`.", "Write `a == b` or `a != b`: both compare by value."],
  expressionBody: ["A function's body stands in braces.", "Write `fn double(x: Int) -> Int { x * 2 }`."],
  finally: [
    "Mortise has no `finally`.",
    "Put these statements after the `try`, and catch every error that it can throw.",
  ],
  fn: ["A function is declared with `fn`.", "Write `fn name(x: Int) -> Int { ... }`."],
  forEach: [
    "A loop over a collection reads `for x in xs { ... }`.",
    "Write `for (k, v) in map` for pairs, and `for (i, x) in xs.enumerate()` for indexes.",
  ],
  formatString: [
    "Mortise has no f-strings: every string can interpolate.",
    'Write `"total: ${n}"`. To format, call `to_fixed` or `pad_start` inside the braces.',
  ],
  functionType: ["A function type starts with `fn`.", "Write `fn(Int, Int) -> Bool`."],
  guard: ["An arm's guard starts with `if`.", "Write `n if n > 0 => ...`."],
  guardElse: [
    "Mortise has no `guard` and no `let ... else`.",
    "Write `if !condition { return ... }`, or `let x = optional ?? { return ... }`.",
  ],
  hashComment: ["A comment starts with `//`, not `#`.", "Write `// ...`, or `/// ...` to document a declaration."],
  implication: ["Implication is written `==>`.", "Write `a ==> b`. A lambda is `x => ...`."],
  import: [
    "An import names the module first, with dots.",
    "Write `import billing.invoice`, or `import billing.types.{Order, Item}` to bring names in. The library needs no import.",
  ],
  increment: ["Mortise has no `++` or `--`.", "Write `i += 1` or `i -= 1`, as a statement of its own."],
  invisible: ["There is an invisible character here.", "Remove it."],
  lambda: ["A lambda is written with `=>`.", "Write `x => x + 1`, `(a, b) => a + b` or `() => { ... }`."],
  lambdaResult: ["A lambda's result type is inferred, not written.", "Write `(x: Int) => x + 1`."],
  letMut: ["A variable that changes is declared with `var`.", "Write `var n = 0`."],
  listType: ["A list's type is written `List[T]`.", "Write `List[Int]`."],
  localConst: [
    "Inside a function, a value that doesn't change is declared with `let`.",
    "Write `let n = 0`. `const` is for the top level.",
  ],
  loop: [
    "An endless loop is written `while true`.",
    "Write `while true { ... }`, and leave it with `break` or `return`.",
  ],
  macro: [
    "Mortise has no macros.",
    'Write `println("total: ${n}")`, `[1, 2]`, `assert a == b`, `unreachable()` or a hole, `?todo`.',
  ],
  mapType: ["A map's type is written `Map[K, V]`.", "Write `Map[String, Int]`."],
  memberModifier: [
    "A field or parameter is just a name and a type.",
    "Write `name: String`. To change a parameter, copy it: `var n = n`.",
  ],
  membership: ["`in` is not an operator.", "Write `xs.contains(x)`."],
  messaging: ["Agents are not supported yet, so there is nothing to send a message to.", "Call a function instead."],
  methods: [
    "Mortise has no classes, traits or methods inside a type.",
    "Declare a `struct` for the fields, and top-level functions that take it first: `fn area(shape: Shape)` is called as `shape.area()`.",
  ],
  modifier: [
    "The only modifier of a declaration is `pub`.",
    "Remove this one: a declaration without `pub` is private.",
  ],
  namedValue: ["A named argument or a field takes a colon, not `=`.", 'Write `f(tone: "warm")` or `Point { x: 1 }`.'],
  nestedFunction: [
    "A function can't be declared inside another.",
    "Bind a lambda, `let f = (x: Int) => ...`, or move the function to the top level, where it can be recursive.",
  ],
  new: [
    "Mortise has no `new`.",
    "Build a struct or an error as `Point { x: 1, y: 2 }`, a variant as `Circle(1.0)`, and an empty map as `{}`.",
  ],
  not: ["Mortise writes logical not as `!`.", "Write `!done`, or `!(a == b)`."],
  null: ["The absent value is `none`.", "Write `none`. Its type is an optional, such as `Int?`."],
  numberSuffix: ["A number has no suffix.", "Write `10` for an Int, which has no size limit, or `10.0` for a Float."],
  optionalType: ["An optional type is written `T?`.", "Write `Int?`. Its values are `none` and any Int."],
  or: ["Mortise writes logical or as `||`.", "Write `a || b`."],
  package: ["A file doesn't declare its module: its path names it.", "Remove this line."],
  path: ["The parts of a name are joined by `.`, not `::`.", "Write `Shape.Circle` or `invoice.total(x)`."],
  patternPrefix: ["A pattern has no such prefix.", "Write the pattern alone, as in `Circle(r) => ...`."],
  power: ["Mortise has no `**`.", "Write `pow(x, y)`."],
  pub: ["A declaration is made visible with `pub`.", "Write `pub fn`, `pub struct` and so on."],
  range: ["A range is written `a..b`, or `a..=b` to include `b`.", "Write `0..n` or `1..=n`."],
  rangePattern: ["A pattern can't be a range.", "Use a guard: `n if 1 <= n <= 5 => ...`."],
  reference: [
    "Mortise has no references or pointers.",
    "Pass the value itself: it is not copied. To change it, return the new value.",
  ],
  resultArrow: ["A function's result type follows `->`.", "Write `fn f(x: Int) -> Int`."],
  resultType: [
    "Mortise has no `Result`: a signature lists its errors.",
    "Write `-> Int ! [ParseError]`, `throw` the error, and return the plain value.",
  ],
  selfParameter: [
    "A function has no `self` parameter.",
    "Give it a name and a type: `fn area(shape: Shape)` is called as `shape.area()`.",
  ],
  setLiteral: ["Mortise has no set literal.", "Make the set from a list: `[1, 2].to_set()`."],
  signatureOrder: [
    "A signature gives its result, then its errors, then its effects.",
    "Write `-> Int ! [Timeout] uses [Clock]`.",
  ],
  singleQuotes: ["Strings go in double quotes, and a character is a String too.", 'Write `"text"`.'],
  slice: [
    "Mortise has no slice syntax.",
    "Write `xs.slice(from, to)`, `xs.take(n)`, `xs.drop(n)`, `xs.step_by(n)` or `xs.reverse()`.",
  ],
  smartQuotes: ["These are typographic quotes.", 'Use plain ones: `"text"`.'],
  spread: [
    "Mortise has no spread operator.",
    "Join lists with `+`, match the rest as `[x, ..rest]`, and copy a struct as `Point { ..p, x: 3 }`.",
  ],
  struct: ["A type with fields is declared with `struct`.", "Write `struct Point { x: Int, y: Int }`."],
  switch: [
    "Mortise chooses with `match`, and has no `switch` or `case`.",
    "Write `match x { 1 => a, 2 | 3 => b, _ => c }`. No arm falls through.",
  ],
  ternary: ["Mortise has no conditional operator: `if` is an expression.", "Write `if condition { a } else { b }`."],
  throw: ["An error is thrown with `throw`.", "Write `throw NotFound { id }`."],
  throws: ["A signature lists its errors after `!`.", "Write `-> Int ! [Timeout, NetError]`."],
  topLevelLet: [
    "A value at the top level is declared with `const`.",
    "Write `const LIMIT: Int = 100`, or move this into a function.",
  ],
  topLevelVar: ["There are no global variables.", "Declare it inside a function and pass it on, or make it a `const`."],
  trailingClosure: ["A lambda goes inside the call's parentheses.", "Write `xs.map(x => x + 1)`."],
  tryPrefix: ["A call that can fail is marked with `?` after it.", "Write `fetch(url)?`."],
  tupleStruct: ["A struct's fields have names, and stand in braces.", "Write `struct Point { x: Int, y: Int }`."],
  tupleType: ["A tuple's type goes in parentheses.", "Write `(Int, String)`."],
  typeArguments: [
    "A call's type arguments are inferred, not written.",
    "Leave them out. Where needed, give the variable a type: `let xs: List[Int] = []`.",
  ],
  typedName: ["A name comes first, then a colon and its type.", "Write `count: Int`."],
  typeLabels: [
    "The parts of a function type or a tuple type have no names.",
    "Write `fn(Int) -> Int` or `(Int, Int)`. For named parts use a record: `{x: Int}`.",
  ],
  typeTest: [
    "Mortise has no type tests.",
    "Ask for a variant with `match` or `if let Circle(r) = shape`, and compare with `==`.",
  ],
  unaryPlus: ["Mortise has no prefix `+`.", "Remove it."],
  union: [
    "Mortise has no union or literal types.",
    "Declare an enum, `enum Status { Open, Closed(String) }`, or write `T?` for a value that may be absent.",
  ],
  variantFields: ["A variant's fields stand in parentheses.", "Write `Circle(radius: Float)`."],
  variantValue: [
    "A variant has no number or text of its own.",
    "List the names alone, and write a function that maps them with `match`.",
  ],
  walrus: ["Mortise has no `:=`.", "Declare with `var x = 1`, or with `let` if it doesn't change."],
  wrapper: [
    "This wrapper type is not needed.",
    "Write the type inside it alone: types may be recursive, and calls wait for their result.",
  ],
} satisfies Record<string, Advice>;

export type Habit = keyof typeof HABITS;

export const foreign = (habit: Habit, span: Span, edits?: SpanEdit[]): Finding =>
  error("foreign", HABITS[habit], span, edits);

export const reservedWord = (word: string, renamed: string, span: Span, edits: SpanEdit[]): Finding =>
  error(
    "foreign",
    [`\`${word}\` is a reserved word, so it can't be a name.`, `Choose another, such as \`${renamed}\`.`],
    span,
    edits,
  );
