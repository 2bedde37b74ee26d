// The syntax tree: what was written, sugar included. It is plain JSON, so it can be cached on disk.
import type { Finding, Span } from "../diagnostics/diagnostic.ts";

export interface Name {
  text: string;
  span: Span;
}

/** `Order`, `types.Order`, `Shape.Circle`. */
export interface Path {
  names: Name[];
  span: Span;
}

/** The list after `!` or `uses`. The span runs from that mark to the closing bracket. */
export interface PathList {
  items: Path[];
  span: Span;
}

export type TypeNode = { span: Span } & (
  | { kind: "named"; path: Path; args: TypeNode[] }
  | { kind: "optional"; inner: TypeNode }
  /** With no items, Unit. */
  | { kind: "tuple"; items: TypeNode[] }
  | { kind: "record"; fields: { name: Name; type: TypeNode }[] }
  | { kind: "function"; params: TypeNode[]; result?: TypeNode; errors?: PathList; effects?: PathList }
);

export type Pattern = { span: Span } & (
  | { kind: "wildcard" }
  /** A name that doesn't start with a capital. */
  | { kind: "bind"; name: Name }
  /** A number (perhaps negated), Bool, `()` or string without interpolation. */
  | { kind: "literal"; value: Expr }
  /** A variant or a constant; `args` is absent where there are no parentheses. */
  | { kind: "variant"; path: Path; args?: { name?: Name; pattern: Pattern }[] }
  /** Without a path, a record. `{ x }` arrives as `{ x: x }`. Fields may be left out, with or without `..`. */
  | { kind: "struct"; path?: Path; fields: { name: Name; pattern: Pattern }[] }
  | { kind: "tuple"; items: Pattern[] }
  /** `[a, ..rest, z]`. A bare `..` is a wildcard `rest`; `after` is empty when there is no `rest`. */
  | { kind: "list"; before: Pattern[]; rest?: Pattern; after: Pattern[] }
  | { kind: "none" }
  | { kind: "some"; inner: Pattern }
  | { kind: "or"; options: Pattern[] }
);

export type ArithmeticOperator = "+" | "-" | "*" | "/" | "%";
export type ComparisonOperator = "==" | "!=" | "<" | "<=" | ">" | ">=";
export type BinaryOperator = ArithmeticOperator | "&&" | "||" | "==>" | "??" | "|>" | ".." | "..=";

export interface Argument {
  name?: Name;
  value: Expr;
}

/** `{ x }` in a struct literal arrives as `{ x: x }`, both with one span. */
export interface FieldValue {
  name: Name;
  value: Expr;
}

/** What `if` and `while` test: `value`, or `let pattern = value`. */
export interface Condition {
  pattern?: Pattern;
  value: Expr;
}

export interface MatchArm {
  pattern: Pattern;
  guard?: Expr;
  body: Expr;
  span: Span;
}

export interface Catch {
  /** May be `_`. */
  name: Name;
  error?: Path;
  body: Block;
  span: Span;
}

export interface HandlerArm {
  operation: Path;
  /** Each may be `_`. */
  params: Name[];
  body: Expr;
  span: Span;
}

/** `{}` is always an empty block here: only the checker knows whether a map or a set is expected. */
export interface Block {
  kind: "block";
  statements: Statement[];
  span: Span;
}

export type Expr =
  | Block
  | ({ span: Span } & (
      | /** Decimal, without separators or sign. */ { kind: "int"; digits: string }
      | { kind: "float"; digits: string }
      | { kind: "bool"; value: boolean }
      | { kind: "unit" }
      | { kind: "none" }
      /** Escapes are already resolved. */
      | { kind: "text"; parts: (string | Expr)[]; raw: boolean }
      /** `some` and `self` are names too. */
      | { kind: "name"; name: string }
      | { kind: "hole"; name: string }
      | { kind: "group"; inner: Expr }
      | { kind: "list"; items: Expr[] }
      | { kind: "tuple"; items: Expr[] }
      /** Braces in which some key isn't a bare name. */
      | { kind: "map"; entries: { key: Expr; value: Expr }[] }
      | { kind: "record"; fields: FieldValue[] }
      | { kind: "struct"; path: Path; base?: Expr; fields: FieldValue[] }
      /** `x.f`, `pair.0`, `module.item`, `Shape.Empty`, `5.minutes`; `optional` for `?.`. */
      | { kind: "member"; target: Expr; name: Name; optional: boolean }
      /** `x.f(a)` is a call of a member. */
      | { kind: "call"; callee: Expr; args: Argument[] }
      | { kind: "index"; target: Expr; index: Expr }
      /** Postfix `?`. */
      | { kind: "mark"; operand: Expr }
      /** Postfix `!`. */
      | { kind: "force"; operand: Expr }
      | { kind: "unary"; operator: "-" | "!"; operand: Expr }
      | { kind: "binary"; operator: BinaryOperator; operatorSpan: Span; left: Expr; right: Expr }
      | {
          kind: "comparison";
          first: Expr;
          links: { operator: ComparisonOperator; operatorSpan: Span; operand: Expr }[];
        }
      | { kind: "lambda"; params: { pattern: Pattern; type?: TypeNode }[]; body: Expr }
      | { kind: "quantifier"; quantifier: "forall" | "exists"; pattern: Pattern; source: Expr; body: Expr }
      /** `otherwise` is a block or another `if`. */
      | { kind: "if"; condition: Condition; body: Block; otherwise?: Expr }
      | { kind: "match"; subject: Expr; arms: MatchArm[] }
      | { kind: "try"; body: Block; catches: Catch[] }
      | { kind: "throw"; value: Expr }
      | { kind: "return"; value?: Expr }
      | { kind: "break" }
      | { kind: "continue" }
      | { kind: "handle"; body: Block; arms: HandlerArm[] }
      | { kind: "perform"; operand: Expr }
      | { kind: "scope"; body: Block }
      | { kind: "spawn"; operand: Expr }
      | { kind: "await"; operand: Expr }
      /** Text whose syntax error is already reported. */
      | { kind: "invalid" }
    ));

/** A clause's span includes its keyword. */
export type Clause = { span: Span } & (
  | { kind: "requires" | "ensures" | "example" | "invariant"; condition: Expr }
  | { kind: "decreases"; measures: Expr[] }
  | { kind: "cost"; bound: CostBound }
);

export type CostBound = { kind: "steps"; digits: string } | { kind: "order"; term: CostTerm };

export type CostTerm = { span: Span } & (
  | { kind: "number"; digits: string }
  | { kind: "name"; name: string }
  /** `xs.len()` */
  | { kind: "size"; name: string }
  | { kind: "log"; operand: CostTerm }
  /** `n log n` is a product. */
  | { kind: "sum" | "product" | "power"; left: CostTerm; right: CostTerm }
);

/** An arm or lambda whose body is a bare statement, as in `x => total += x`, gets a block around it. */
export type Statement = { span: Span } & (
  | { kind: "let"; mutable: boolean; pattern: Pattern; type?: TypeNode; value: Expr }
  /** `operator` is the `+` of `+=`. */
  | { kind: "assign"; target: Expr; operator?: ArithmeticOperator; value: Expr }
  | { kind: "assert"; condition: Expr }
  | { kind: "while"; condition: Condition; clauses: Clause[]; body: Block }
  | { kind: "for"; pattern: Pattern; source: Expr; filter?: Expr; clauses: Clause[]; body: Block }
  | { kind: "expression"; value: Expr }
);

/** A parameter, or a field of a struct or an error. */
export interface Parameter {
  name: Name;
  type: TypeNode;
  default?: Expr;
  doc?: string;
  span: Span;
}

export interface Variant {
  name: Name;
  fields: { name?: Name; type: TypeNode }[];
  doc?: string;
  span: Span;
}

interface Declared {
  name: Name;
  isPublic: boolean;
  doc?: string;
  /** `@unbounded` is the name `unbounded`. */
  attributes: Name[];
  /** From the first attribute or keyword; the doc comment lies before it. */
  span: Span;
}

export interface FunctionDeclaration extends Declared {
  kind: "function";
  typeParams: Name[];
  params: Parameter[];
  result?: TypeNode;
  errors?: PathList;
  effects?: PathList;
  /** From `pub` or `fn` to the end of the result, errors or effects, whichever comes last. */
  signature: Span;
  clauses: Clause[];
  /** Absent in the library and in an effect's operations; elsewhere its absence is a syntax error and it is `invalid`. */
  body?: Expr;
}

export interface ImportDeclaration {
  kind: "import";
  module: Path;
  alias?: Name;
  names?: { name: Name; alias?: Name }[];
  span: Span;
}

export type Declaration =
  | FunctionDeclaration
  | ImportDeclaration
  | (Declared & { kind: "struct" | "error"; typeParams: Name[]; fields: Parameter[]; clauses: Clause[] })
  | (Declared & { kind: "enum"; typeParams: Name[]; variants: Variant[] })
  | (Declared & { kind: "alias"; typeParams: Name[]; type: TypeNode })
  | (Declared & { kind: "constant"; type?: TypeNode; value: Expr })
  | (Declared & { kind: "effect"; operations: FunctionDeclaration[] })
  | { kind: "test"; title: string; body: Expr; span: Span }
  /** Too damaged to read. The names that it seems to declare are kept, so that their uses cause no more errors. */
  | { kind: "broken"; names: Name[]; span: Span };

/** The text of one top-level declaration, doc comment included, and what it parses to. Spans count from its start. */
export interface Chunk {
  text: string;
  declarations: Declaration[];
  findings: Finding[];
}

export interface ParsedFile {
  /** Unchanged text yields the same `Chunk` object, so later phases can cache by identity. */
  chunks: { offset: number; chunk: Chunk }[];
}
