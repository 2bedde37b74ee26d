// Writes a typed expression as one line of source that checks and means the same.
//
// Each node gives its text and how tightly that binds, and its parent adds parentheses where it needs more. The sugar
// that people would write is put back: method calls, comparison chains, `..base`, `?.`, `+=`, `5.ms`,
// and a `T` where a `T?` is declared.
import { isQueue } from "../runtime/queues.ts";
import { range } from "./build.ts";
import { conjunctsOf, isRepeatable } from "./conditions.ts";
import type { Expr, ExprOf, Local, Loop, Pattern, Place, Statement } from "./expr.ts";
import { escapeText, floatLiteral } from "./literals.ts";
import { Names, type Spell } from "./names.ts";
import { patternText } from "./pattern-text.ts";
import { LEVEL, LEVEL_OF } from "./precedence.ts";
import { DECODE } from "./program.ts";
import { innerTypes, isLibraryId, shortName, showType, type Type, typeKey, UNKNOWN } from "./types.ts";
import { localsOf, type Node, nodesOf } from "./walk.ts";

export type { Spell };

export function printExpr(expr: Expr, spell: Spell, nameOf = (local: Local) => local.name): string {
  return new Printer(spell, new Names([expr], nameOf)).text(expr);
}

/** `type` is that of what the pattern matches. */
export function printPattern(pattern: Pattern, type: Type, spell: Spell, nameOf = (local: Local) => local.name) {
  return new Printer(spell, new Names([], nameOf)).pattern(pattern, type);
}

type Printed = [text: string, level: number];

const atom = (text: string): Printed => [text, LEVEL.postfix];
const signed = (text: string): Printed => [text, text.startsWith("-") ? LEVEL.prefix : LEVEL.postfix];
const isGeneric = (type: Type) => type.kind === "named" && type.args.length > 0;
const READ_AS_FUNCTIONS =
  /^@(any\.(min|max|clamp)|list\.(range|repeat)|string\.from_code_point|(int|float)\.(?!to_|is_|sum|product))/;

class Printer {
  constructor(
    private readonly spell: Spell,
    private readonly names: Names,
  ) {}

  text(expr: Expr, needed: number = LEVEL.open): string {
    const [text, level] = this.print(expr);
    return level < needed ? `(${text})` : text;
  }

  private print(expr: Expr): Printed {
    switch (expr.kind) {
      case "int":
      case "bool":
        return signed(String(expr.value));
      case "float":
        return signed(floatLiteral(expr.value));
      case "string":
        return atom(`"${escapeText(expr.value)}"`);
      case "template":
        return atom(`"${this.template(expr.parts)}"`);
      case "unit":
        return atom("()");
      case "none":
        return atom("none");
      case "local":
        return atom(this.names.of(expr.local));
      case "some":
        return atom(`some(${this.text(expr.value)})`);
      case "list":
        return atom(`[${this.all(expr.items)}]`);
      case "set":
        return atom(`[${this.all(expr.items)}].to_set()`);
      case "tuple":
        return atom(`(${this.all(expr.items)})`);
      case "map":
        return atom(expr.entries.length === 0 ? "[].to_map()" : `{${this.entries(expr)}}`);
      case "range": {
        const [from, to] = [expr.from, expr.to].map((end) => this.text(end, LEVEL.sum));
        return [`${from}${expr.inclusive ? "..=" : ".."}${to}`, LEVEL.range];
      }
      case "struct":
      case "record":
        return atom(this.struct(expr));
      case "variant": {
        const name = expr.type.kind === "named" ? this.spell(expr.type.id, expr.variant) : expr.variant;
        return atom(expr.args.length === 0 ? name : `${name}(${this.all(expr.args, !isGeneric(expr.type))})`);
      }
      case "field":
        if (expr.target.type.kind === "named" && isQueue(expr.target.type))
          return atom(`${this.target(expr.target)}.to_list()`);
        return atom(`${this.target(expr.target)}.${expr.name}`);
      case "item":
        return atom(`${this.target(expr.target)}.${expr.position}`);
      case "index":
        return atom(`${this.target(expr.target)}[${this.text(expr.index)}]`);
      case "unwrap":
        return atom(`${this.target(expr.value)}!`);
      case "unary": {
        const operand = this.text(expr.operand, LEVEL.prefix);
        return [operand.startsWith("-") ? `${expr.operator}(${operand})` : expr.operator + operand, LEVEL.prefix];
      }
      case "binary":
        return this.binary(expr);
      case "call":
        return this.call(expr);
      case "apply": {
        const callee = expr.callee.kind === "local" ? this.text(expr.callee) : `(${this.text(expr.callee)})`;
        const fails = expr.callee.type.kind === "function" && expr.callee.type.errors.length > 0;
        return atom(`${callee}(${this.all(expr.args)})${fails ? "?" : ""}`);
      }
      case "mutate":
        return atom(`${this.place(expr.place)}.${shortName(expr.callee)}(${this.all(expr.args)})`);
      case "lambda":
        return this.open(() => {
          const params = expr.params.map((param) => this.names.declare(param)).join(", ");
          return `${expr.params.length === 1 ? params : `(${params})`} => ${this.text(expr.body)}`;
        });
      case "forall":
      case "exists":
        return this.open(() => {
          const source = this.text(expr.source, LEVEL.implication);
          return `${expr.kind} ${this.binder(expr.pattern, expr.source)} in ${source}: ${this.text(expr.body)}`;
        });
      case "block":
        return expr.statements.length === 0 && expr.result ? this.print(expr.result) : this.open(() => this.body(expr));
      case "if":
        return this.open(() => {
          const start = `if ${this.head(expr.condition)} ${this.body(expr.body)}`;
          if (!expr.otherwise) return start;
          return `${start} else ${expr.otherwise.kind === "if" ? this.text(expr.otherwise) : this.body(expr.otherwise)}`;
        });
      case "match":
        return this.chain(expr) ?? this.open(() => `match ${this.head(expr.subject)} { ${this.arms(expr)} }`);
      case "try":
        return this.open(() => `try ${this.body(expr.body)} ${this.catches(expr)}`);
      case "handle":
        return this.open(() => `handle ${this.body(expr.body)} with { ${this.handlers(expr)} }`);
      case "scope":
        return this.open(() => `parallel_scope ${this.body(expr.body)}`);
      case "throw":
        return this.open(() => `throw ${this.text(expr.value).replace(/^([^\s(]+) \{\}$/, "$1")}`);
      case "return":
        return this.open(() => `return ${this.text(expr.value)}`);
      case "break":
      case "continue":
        return [expr.kind, LEVEL.open];
      case "spawn":
        return [`spawn ${this.target(expr.body)}`, LEVEL.open];
      case "await": {
        const fails = expr.task.type.kind === "task" && expr.task.type.errors.length > 0;
        const text = `await ${this.target(expr.task)}`;
        return fails ? atom(`(${text})?`) : [text, LEVEL.prefix];
      }
      case "hole":
        return [`?${expr.name}`, LEVEL.prefix];
      case "unreachable":
      case "invalid":
        return atom("unreachable()");
    }
  }

  private open(print: () => string): Printed {
    return [this.names.scoped(print), LEVEL.open];
  }

  private target(expr: Expr): string {
    return this.text(expr, LEVEL.postfix);
  }

  private all(items: Expr[], typesAreDeclared = false): string {
    return items.map((item) => (typesAreDeclared ? this.declared(item) : this.text(item))).join(", ");
  }

  /** In a place whose type is written out, `some` goes without saying and `{}` knows what it is. */
  private declared(expr: Expr, needed: number = LEVEL.open): string {
    if (expr.kind === "some" && expr.value.type.kind !== "optional") return this.text(expr.value, needed);
    const isEmpty = expr.kind === "map" ? expr.entries.length === 0 : expr.kind === "set" && expr.items.length === 0;
    return isEmpty ? "{}" : this.text(expr, needed);
  }

  private template(parts: Expr[]): string {
    let [text, pending] = ["", ""];
    for (const part of parts) {
      if (part.kind === "string") pending += part.value;
      else [text, pending] = [`${text}${escapeText(pending).replace(/\$$/, "\\$")}\${${this.text(part)}}`, ""];
    }
    return text + escapeText(pending);
  }

  private entries({ entries }: ExprOf<"map">): string {
    const keys = entries.map(({ key }) => this.text(key, LEVEL.implication));
    const readsAsRecord = keys.every((key) => /^(?!(true|false|none)$)[\p{L}_][\p{L}\p{M}\p{N}_]*$/u.test(key));
    return entries
      .map(({ value }, at) => `${readsAsRecord ? `(${keys[at]})` : keys[at]}: ${this.text(value)}`)
      .join(", ");
  }

  private struct({ type, fields }: ExprOf<"struct" | "record">): string {
    const [items] = fields;
    if (type.kind === "named" && isQueue(type) && items)
      return `${this.target(items.value)}.to_${shortName(type.id).toLowerCase()}()`;
    const isDeclared = type.kind === "named" && !isGeneric(type);
    const sources = fields.map(({ name, value }) => {
      const isCopied = isDeclared && value.kind === "field" && value.name === name && value.target.kind === "local";
      return isCopied && typeKey(value.target.type) === typeKey(type) ? this.text(value.target) : undefined;
    });
    const base = sources.find((source) => source !== undefined);
    const own = fields.filter((_, at) => base === undefined || sources[at] !== base);
    const written = own.map(({ name, value }) => `${name}: ${this.all([value], isDeclared)}`);
    const inner = [...(base === undefined ? [] : [`..${base}`]), ...written].join(", ");
    if (type.kind !== "named") return `{${inner}}`;
    return `${this.spell(type.id)} ${inner ? `{ ${inner} }` : "{}"}`;
  }

  private binary({ operator, left, right }: ExprOf<"binary">): Printed {
    const level = LEVEL_OF[operator];
    if (operator === "&&") return this.conjunction([left, right].flatMap(conjunctsOf));
    if (operator === "==" || operator === "!=") {
      const isPlain = right.kind === "some" && !["some", "none"].includes(left.kind);
      const other = isPlain ? this.declared(right, level + 1) : this.text(right, level + 1);
      return [`${this.text(left, level + 1)} ${operator} ${other}`, level];
    }
    const leansRight = operator === "==>" || operator === "??";
    const first = this.text(left, leansRight || level === LEVEL.comparison ? level + 1 : level);
    const endsOpen = operator === "==>" && (right.kind === "forall" || right.kind === "exists");
    const second = this.text(right, endsOpen ? LEVEL.open : leansRight ? level : level + 1);
    return [`${first} ${operator} ${second}`, endsOpen ? LEVEL.open : level];
  }

  private conjunction(conjuncts: Expr[]): Printed {
    const groups: string[] = [];
    const operand = (expr: Expr) => this.text(expr, LEVEL.comparison + 1);
    for (const [at, next] of conjuncts.entries()) {
      const last = conjuncts[at - 1];
      const isAligned =
        last?.kind === "binary" && next.kind === "binary" && /^(<=?<|>=?>)/.test(last.operator + next.operator);
      if (isAligned && isRepeatable(next.left) && operand(last.right) === operand(next.left)) {
        groups.push(`${groups.pop()} ${next.operator} ${operand(next.right)}`);
      } else groups.push(this.text(next, LEVEL.and));
    }
    return [groups.join(" && "), groups.length > 1 ? LEVEL.and : LEVEL.comparison];
  }

  private call({ callee, args, typeArgs, errors, isConstant }: ExprOf<"call">): Printed {
    const [first, ...rest] = args;
    const mark = errors.length > 0 ? "?" : "";
    const isMethod = /^@\p{Ll}/u.test(callee);
    const name = isMethod ? shortName(callee) : this.spell(callee);
    if (callee.startsWith("@duration.") && first?.kind === "int") return signed(`${first.value}.${name}`);
    if (isConstant) return atom(name);
    if (callee === DECODE && typeArgs[0])
      return atom(`${name}(${this.all(args)}, as: ${showType(typeArgs[0], this.spell)})${mark}`);
    if (first && (this.names.isTaken(name) || (isMethod && !READ_AS_FUNCTIONS.test(callee)))) {
      return atom(`${this.target(first)}.${name}(${this.all(rest)})${mark}`);
    }
    return atom(`${name}(${this.all(args, typeArgs.length === 0)})${mark}`);
  }

  private place({ local, steps }: Place): string {
    const path = steps.map((step) => {
      if (step.kind === "index") return `[${this.text(step.index)}]`;
      return step.kind === "unwrap" ? "!" : `.${step.kind === "field" ? step.name : step.position}`;
    });
    return this.names.of(local) + path.join("");
  }

  /** What stands before a `{`, where a brace of its own could be taken for that one. */
  private head(expr: Expr): string {
    const text = this.text(expr);
    return text.includes("{") ? `(${text})` : text;
  }

  private body(expr: Expr): string {
    return this.names.scoped(() => {
      if (expr.kind !== "block") return `{ ${this.text(expr)} }`;
      const parts = expr.statements.map((statement) => this.statement(statement));
      const last = expr.statements.at(-1);
      if (expr.result) parts.push(this.text(expr.result));
      else if (!last || (last.kind === "expression" && last.value.type.kind !== "unit")) parts.push("()");
      return `{ ${parts.join("; ")} }`;
    });
  }

  private statement(statement: Statement): string {
    switch (statement.kind) {
      case "expression":
        return this.text(statement.value);
      case "assert":
        return `assert ${this.text(statement.condition)}`;
      case "assign": {
        const { place, value } = statement;
        const isArithmetic =
          value.kind === "binary" && ["int", "float"].includes(value.type.kind) && value.operator !== "??";
        const isOwn =
          isArithmetic &&
          place.steps.length === 0 &&
          value.left.kind === "local" &&
          value.left.local.id === place.local.id;
        return `${this.place(place)} ${isOwn ? `${value.operator}= ${this.text(value.right)}` : `= ${this.text(value)}`}`;
      }
      case "let": {
        const { pattern, value } = statement;
        const text = this.text(value);
        const keyword = localsOf(pattern).some((local) => local.mutable) ? "var" : "let";
        const annotation = nodesOf(value).some(hidesItsType) ? `: ${showType(value.type, this.spell)}` : "";
        return `${keyword} ${this.pattern(pattern, value.type)}${annotation} = ${text}`;
      }
      default:
        return this.names.scoped(() => {
          const start = this.loopStart(statement);
          const clauses = statement.invariants.map((invariant) => ` invariant ${this.head(invariant)}`);
          const measures = statement.decreases.map((measure) => this.head(measure)).join(", ");
          return `${start}${clauses.join("")}${measures && ` decreases ${measures}`} ${this.body(statement.body)}`;
        });
    }
  }

  private loopStart(loop: Loop): string {
    if (loop.kind === "while") return `while ${this.head(loop.condition)}`;
    const source = loop.kind === "forEach" ? loop.source : range(loop.from, loop.to, loop.inclusive);
    const text = this.head(source);
    return `for ${loop.kind === "forEach" ? this.binder(loop.pattern, source) : this.names.declare(loop.counter)} in ${text}`;
  }

  /** `subject?.field`, for the match that it stands for. */
  private chain({ subject, arms }: ExprOf<"match">): Printed | undefined {
    const [present, absent, other] = arms;
    if (!present || present.guard || other || absent?.body.kind !== "none" || absent.guard) return undefined;
    const { pattern, body } = present;
    const bound = pattern.kind === "some" && pattern.inner.kind === "bind" ? pattern.inner.local : undefined;
    const read = body.kind === "some" && body.value.type.kind !== "optional" ? body.value : undefined;
    const isField = read?.kind === "field" && read.target.kind === "local" && read.target.local.id === bound?.id;
    // After a call that can fail, `?.` would be taken for its mark.
    const fails = nodesOf(subject).some(
      (node) => node.kind === "apply" || (node.kind === "call" && node.errors.length > 0),
    );
    return isField && !fails ? [`${this.target(subject)}?.${read.name}`, LEVEL.prefix] : undefined;
  }

  private arms({ subject, arms }: ExprOf<"match">): string {
    return this.each(arms, ", ", ({ pattern, guard, body }) => {
      const start = this.pattern(pattern, subject.type);
      return `${start}${guard ? ` if (${this.text(guard)})` : ""} => ${this.text(body)}`;
    });
  }

  private catches({ catches }: ExprOf<"try">): string {
    return this.each(catches, " ", ({ error, local, body }) => {
      const name = local ? this.names.declare(local) : "_";
      return `catch ${name}${error ? `: ${this.spell(error)}` : ""} ${this.body(body)}`;
    });
  }

  private handlers({ arms }: ExprOf<"handle">): string {
    return this.each(arms, ", ", ({ operation, params, body }) => {
      const name = isLibraryId(operation) ? operation.slice(1) : this.spell(operation);
      return `${name}(${params.map((param) => this.names.declare(param)).join(", ")}) => ${this.text(body)}`;
    });
  }

  private each<T>(items: T[], separator: string, print: (item: T) => string): string {
    return items.map((item) => this.names.scoped(() => print(item))).join(separator);
  }

  private binder(pattern: Pattern, source: Expr): string {
    const [item = UNKNOWN, value] = innerTypes(source.type);
    return this.pattern(pattern, value ? { kind: "tuple", items: [item, value] } : item);
  }

  pattern(pattern: Pattern, type: Type): string {
    return patternText(pattern, type, { spell: this.spell, names: this.names, value: (expr) => this.text(expr) });
  }
}

function hidesItsType(node: Node): boolean {
  if (node.kind === "list" || node.kind === "set") return node.items.length === 0;
  return node.kind === "map" ? node.entries.length === 0 : node.kind === "none" || node.kind === "lambda";
}
