// Blocks, `let`, `if` and `try`.
import { changesAfterEach, changesOf, factsOf, NO_VARIABLES, overlap } from "../../interpret/facts.ts";
import { unit } from "../../tree/build.ts";
import type { Expr, ExprOf, Statement } from "../../tree/expr.ts";
import { type Body, dropping, type Sink } from "./body.ts";
import { METER } from "./module.ts";
import { isTame, Paths } from "./paths.ts";
import { destructure } from "./patterns.ts";
import { braces, choice, constant, type Js, NULL, primary, quoted } from "./text.ts";

const needsStatements = (expr: Expr): boolean =>
  ["match", "try", "handle", "scope"].includes(expr.kind) ||
  (expr.kind === "if" &&
    [expr.body, expr.otherwise].some(
      (branch) => branch && (needsStatements(branch) || (branch.kind === "block" && branch.statements.length > 0)),
    ));

/** `later` are the variables that change while the `let` is in scope. */
export function writeLet(body: Body, { pattern, value }: Statement & { kind: "let" }, later = NO_VARIABLES): void {
  if (pattern.kind !== "bind") {
    destructure(body, pattern, body.value(value), value.type, overlap(factsOf(value).reads, later));
    return;
  }
  const { local } = pattern;
  // A branch may give what was borrowed elsewhere in the value, so the whole decides whether a `let` keeps.
  const fit = (js: Js, branch: Expr) =>
    local.mutable ? body.take(js, branch) : overlap(factsOf(value).reads, later) ? body.keep(js, branch) : js;
  if (needsStatements(value)) {
    const name = body.name(local.name);
    body.line(`let ${name};`);
    body.into(value, { put: (js, branch) => body.line(`${name} = ${fit(js, branch).code};`) });
    body.declare(local, local.mutable, name);
  } else {
    const { code } = fit(body.value(value), value);
    body.line(`${local.mutable ? "let" : "const"} ${body.declare(local)} = ${code};`);
  }
}

/** Writes all but the expression that gives the block's value. */
function writeStatements(body: Body, { statements, result }: ExprOf<"block">): Expr | undefined {
  const later = changesAfterEach(statements, changesOf([result]));
  const last = statements.at(-1);
  // A last statement of type Unit gives what the block does, so it can be a tail call.
  const gives = last?.kind === "expression" && (last.value.type.kind === "unit" || last.value.type.kind === "never");
  const ending = result ?? (gives ? last.value : undefined);
  const tame = statements.map(isTame);
  let paths: Paths | undefined;
  (ending === result ? statements : statements.slice(0, -1)).forEach((statement, index) => {
    if (!tame[index]) paths = undefined;
    else paths ??= new Paths(statements.slice(index, [...tame, false].indexOf(false, index)));
    body.within({ paths, isConditional: false }, () => {
      if (statement.kind === "let") body.from(statement.span, () => writeLet(body, statement, later[index]));
      else body.into(statement, dropping(body));
    });
  });
  return ending;
}

export function writeBlock(body: Body, node: ExprOf<"block">, sink: Sink): void {
  const ending = writeStatements(body, node);
  if (ending) body.into(ending, node.result || ending.type.kind === "unit" ? sink : dropping(body));
  else sink.put(NULL, unit());
}

export function blockValue(body: Body, node: ExprOf<"block">): Js {
  const ending = writeStatements(body, node);
  return ending ? body.value(ending) : NULL;
}

function conditional(condition: Js, yes: string[], no: string[]): string {
  const [only] = no;
  const head = `if (${condition.code}) ${braces(yes)}`;
  if (only === undefined) return head;
  // biome-ignore lint/suspicious/noControlCharactersInRegex: a mark may stand before the `if`.
  return `${head} else ${no.length === 1 && /^(\u0001\d+\u0001)?if \(/.test(only) ? only : braces(no)}`;
}

export function writeIf(body: Body, node: ExprOf<"if">, sink: Sink): void {
  const condition = body.value(node.condition);
  const branch = (expr: Expr) => body.within({ isConditional: true }, () => body.linesOf(() => body.into(expr, sink)));
  const yes = branch(node.body);
  body.line(conditional(condition, yes, sink.exits ? [] : branch(node.otherwise ?? unit())));
  if (sink.exits) body.into(node.otherwise ?? unit(), sink);
}

export function ifValue(body: Body, node: ExprOf<"if">): Js {
  const condition = body.value(node.condition);
  const yes = body.branch(node.body);
  const no = body.branch(node.otherwise ?? unit());
  if (yes.lines.length + no.lines.length === 0) return choice(condition, yes.result, no.result);
  const name = body.temporary("value");
  const giving = ({ lines, result }: typeof yes) => [...lines, `${name} = ${result.code};`];
  body.line(`let ${name};`);
  body.line(conditional(condition, giving(yes), giving(no)));
  return constant(name);
}

export function writeTry(body: Body, node: ExprOf<"try">, outer: Sink): void {
  const sink = { ...outer, tail: false };
  const marks = body.metered ? ["depth", "checking"].map((field) => body.fixed(primary(`${METER}.${field}`)).code) : [];
  body.enclosed(() => {
    const attempt = body.block(() => body.into(node.body, sink));
    const rescue = body.scoped(() => {
      const thrown = body.name("thrown");
      const clauses = node.catches.map(({ error, local, body: handling }) => {
        const lines = body.block(() => {
          if (body.metered) body.line(`${METER}.unwind(${marks.join(", ")});`);
          if (local) body.line(`const ${body.declare(local)} = ${thrown}.value;`);
          body.into(handling, sink);
        });
        return `if (${body.helper("isError", thrown, error && quoted(error)).code}) ${lines}`;
      });
      return `catch (${thrown}) ${braces([[...clauses, braces([`throw ${thrown};`])].join(" else ")])}`;
    });
    body.line(`try ${attempt} ${rescue}`);
  });
}
