// The typed tree: what the checker hands to every later phase. It is plain data, so it can be sent to a worker.
//
// Sugar is gone. Method calls and `|>` are calls. Named and default arguments are positional, behind `let`s where
// their order matters. A comparison chain is an `&&`. `?.`, `if let` and `while let` are matches, `where` is an `if`.
// A `T` used as a `T?` is a `some`, a narrowed optional an `unwrap`, a struct passed as a record a `record`, and
// a function or constructor used as a value a lambda. Children are listed in the order in which they are evaluated.
import type { Span } from "../diagnostics/diagnostic.ts";
import type { Id, Type } from "./types.ts";

/** One variable. Shadowing makes a new one. */
export interface Local {
  /** Unique within its definition. */
  id: number;
  /** Starts with `$` where the checker made the variable up. */
  name: string;
  type: Type;
  mutable: boolean;
}

export type ArithmeticOperator = "+" | "-" | "*" | "/" | "%";
export type ComparisonOperator = "==" | "!=" | "<" | "<=" | ">" | ">=";
/** These evaluate their right side only when it is needed. */
export type LazyOperator = "&&" | "||" | "==>" | "??";
export type BinaryOperator = ArithmeticOperator | ComparisonOperator | LazyOperator;

export type Pattern =
  | { kind: "wildcard" }
  | { kind: "bind"; local: Local }
  /** Matches what is `==` to a literal or a constant. */
  | { kind: "equals"; value: Expr }
  /** One pattern for each field, in declared order. */
  | { kind: "variant"; variant: string; args: Pattern[] }
  /** Of a struct, an error or a record: only the fields that were named. */
  | { kind: "fields"; fields: { name: string; pattern: Pattern }[] }
  | { kind: "tuple"; items: Pattern[] }
  | { kind: "list"; before: Pattern[]; rest?: Pattern; after: Pattern[] }
  | { kind: "none" }
  | { kind: "some"; inner: Pattern }
  /** Every option binds the same locals. */
  | { kind: "or"; options: Pattern[] };

/** A `var`, and the way down to the part of it that changes. Each step has the type of the part that it reaches. */
export interface Place {
  local: Local;
  steps: PlaceStep[];
}

export type PlaceStep = { type: Type; span: Span } & (
  | { kind: "field"; name: string }
  | { kind: "item"; position: number }
  /** Into a list or a map. As the last step of an assignment, it may add a key. */
  | { kind: "index"; index: Expr }
  /** Into an optional: `x!.f = v`, or a narrowed `x.f = v`. */
  | { kind: "unwrap" }
);

export interface FieldValue {
  name: string;
  value: Expr;
}

export interface MatchArm {
  pattern: Pattern;
  guard?: Expr;
  body: Expr;
}

export interface Catch {
  /** Absent for `catch e`, which takes every error. */
  error?: Id;
  local?: Local;
  body: Expr;
}

export interface HandlerArm {
  operation: Id;
  /** One for each of the operation's parameters, also those that the arm left out. */
  params: Local[];
  body: Expr;
  span: Span;
}

/** What a call may do: its callee's own, plus, for the library's higher-order functions, its arguments'. */
export interface Behaviour {
  errors: Id[];
  effects: Id[];
}

export type Expr = { type: Type; span: Span } & (
  | { kind: "int"; value: bigint }
  /** Never -0. `pi`, `inf` and `nan` are floats too. */
  | { kind: "float"; value: number }
  | { kind: "bool"; value: boolean }
  | { kind: "string"; value: string }
  | { kind: "unit" }
  /** An interpolated string: `to_string` of each part, joined. */
  | { kind: "template"; parts: Expr[] }
  | { kind: "local"; local: Local }
  | { kind: "none" }
  | { kind: "some"; value: Expr }
  | { kind: "list" | "set" | "tuple"; items: Expr[] }
  | { kind: "map"; entries: { key: Expr; value: Expr }[] }
  | { kind: "range"; from: Expr; to: Expr; inclusive: boolean }
  /** Every field is given. A struct's or error's id is in `type`, and its invariants are checked here. */
  | { kind: "struct" | "record"; fields: FieldValue[] }
  | { kind: "variant"; variant: string; args: Expr[] }
  | { kind: "field"; target: Expr; name: string }
  | { kind: "item"; target: Expr; position: number }
  /** Into a list, a string or a map. */
  | { kind: "index"; target: Expr; index: Expr }
  /** `narrowed` where no `!` was written. */
  | { kind: "unwrap"; value: Expr; narrowed: boolean }
  | { kind: "unary"; operator: "-" | "!"; operand: Expr }
  /** The operands' types say which `+` is meant. */
  | { kind: "binary"; operator: BinaryOperator; left: Expr; right: Expr }
  /** Of a function, an operation or a constant. An `as: T` argument is only in `typeArgs`. */
  | ({ kind: "call"; callee: Id; typeArgs: Type[]; args: Expr[]; isConstant?: true } & Behaviour)
  /** Of a function value. */
  | { kind: "apply"; callee: Expr; args: Expr[] }
  /**
   * A library function marked `@mutates`, with the place as its first argument: the place's indexes are evaluated,
   * then `args`, then the change is made to the value that the place has by then. `+=` on a list or a string is
   * `@list.extend` or `@string.extend`, unless the right side changes the variable.
   */
  | { kind: "mutate"; callee: Id; typeArgs: Type[]; place: Place; args: Expr[] }
  /** `forwards` where it stands for a named function or constructor: it then adds no step and no frame. */
  | { kind: "lambda"; params: Local[]; body: Expr; forwards: boolean }
  /** Over a range, a list, a set, a string's characters or a map's `(key, value)` pairs. It stops once decided. */
  | { kind: "forall" | "exists"; pattern: Pattern; source: Expr; body: Expr }
  /** Where an expression of type Unit has a last part, branch or arm with a value, that value is dropped by a block. */
  | { kind: "block"; statements: Statement[]; result?: Expr }
  | { kind: "if"; condition: Expr; body: Expr; otherwise?: Expr }
  | { kind: "match"; subject: Expr; arms: MatchArm[] }
  | { kind: "try"; body: Expr; catches: Catch[] }
  | { kind: "throw"; value: Expr }
  /** From the nearest lambda or function. No `return`, `break` or `continue` leaves a contract, a quantifier, a handler's arm or a `spawn`. */
  | { kind: "return"; value: Expr }
  | { kind: "break" | "continue" }
  | { kind: "unreachable" }
  | { kind: "handle"; body: Expr; arms: HandlerArm[] }
  | { kind: "scope"; body: Expr }
  /** Captures by value, as a lambda does. */
  | { kind: "spawn"; body: Expr }
  | { kind: "await"; task: Expr }
  /** `scope` is what can be named there, oldest first. The errors and effects are those that a filling may have. */
  | ({ kind: "hole"; name: string; scope: Local[] } & Behaviour)
  /** Its error is already reported. */
  | { kind: "invalid" }
);

export type ExprOf<Kind extends Expr["kind"]> = Expr & { kind: Kind };

interface LoopParts {
  invariants: Expr[];
  decreases: Expr[];
  body: Expr;
  /** The variables that an invariant can name, oldest first, without the loop's own. */
  scope: Local[];
  span: Span;
}

/**
 * In a `for`, `counter` is the next index, which invariants can read. It is the variable of a loop over a range;
 * where that is `_`, and over a collection, it is called `loop_index`.
 */
export type Loop = LoopParts &
  (
    | { kind: "while"; condition: Expr }
    | { kind: "forRange"; counter: Local; from: Expr; to: Expr; inclusive: boolean }
    | { kind: "forEach"; counter: Local; pattern: Pattern; source: Expr }
  );

export type Statement =
  | Loop
  /** The pattern always matches. */
  | { kind: "let"; pattern: Pattern; value: Expr; span: Span }
  /** The place's indexes, then the value, then the store with its bounds checks, then the invariants of each struct on the way, innermost first. */
  | { kind: "assign"; place: Place; value: Expr; span: Span }
  | { kind: "assert"; condition: Expr; span: Span }
  | { kind: "expression"; value: Expr; span: Span };
