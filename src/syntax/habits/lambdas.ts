// Other languages' ways to write a function as a value.
import { foreign } from "../../diagnostics/wording/syntax-foreign.ts";
import { isName, startsLine } from "../tokens.ts";
import type { Recogniser } from "./scene.ts";

const headOf = (parameters: string) =>
  /^[\p{L}_][\p{L}\d_]*$/u.test(parameters) ? `${parameters} =>` : `(${parameters}) =>`;

const bars: Recogniser = (scene) => {
  const { found, previous, index } = scene;
  if (!scene.expectsExpression && previous.text !== "move") return undefined;
  const first = previous.text === "move" ? index - 1 : index;
  if (found.kind === "||" && /^[(,=:]$/.test(scene.at(first - 1).kind))
    return scene.rewrite("lambda", first, index, "() =>");
  const closer = scene.forth(index, (token) => token.kind === "|" || startsLine(token)) + 1;
  if (found.kind !== "|" || scene.at(closer).kind !== "|") return undefined;
  return scene.rewrite("lambda", first, closer, headOf(scene.source(index + 1, closer - 1).replaceAll("&", "")));
};

const python: Recogniser = (scene) => {
  const { previous, index } = scene;
  if (previous.text !== "lambda") return undefined;
  const colon = scene.forth(index - 1, (token) => token.kind === ":" || startsLine(token)) + 1;
  return scene.at(colon).kind === ":"
    ? scene.rewrite("lambda", index - 1, colon, headOf(scene.source(index, colon - 1)))
    : undefined;
};

/** `x -> x`, and a lambda with a result type: `(x: Int) -> Int => x`, `(x: Int): Int => x`. */
const arrow: Recogniser = (scene) => {
  const { found, previous, index } = scene;
  // `(x: Int)` stops at its colon, since only a lambda's parameters have types.
  const closer = found.kind === ":" && previous.kind !== ")" ? scene.at(scene.opener).partner : index - 1;
  const mark = scene.at(closer + 1).kind;
  if (!scene.expectsOperator || closer < 0 || (mark !== "->" && mark !== ":")) return undefined;
  const isParameters = scene.at(closer).kind === ")" && !scene.endsOperand(scene.at(closer).partner - 1);
  if (!isParameters && mark !== "->") return undefined;
  const typed = /^(?:->|:) *[\p{Lu}a-z][\w[\], ?<>]*(?:=>|(?=\{))/u.exec(
    scene.source(closer + 1, Math.min(closer + 20, scene.tokens.length - 1)),
  );
  if (typed && isParameters && !/^\S+ *(?:if|match) /.test(typed[0])) {
    const span = { start: scene.at(closer).end, end: scene.at(closer + 1).start + typed[0].trimEnd().length };
    return foreign("lambdaResult", scene.at(closer + 1), [{ span, text: " =>" }]);
  }
  if (mark !== "->") return undefined;
  const isArgument = /^[(,=:]$/.test(scene.at(scene.operandStart(closer) - 1).kind);
  return isArgument
    ? scene.rewrite("lambda", closer + 1, closer + 1, "=>")
    : scene.rewrite("implication", index, index, "==>");
};

/** `function (x) { ... }`, and a named function inside a body. */
const functionExpression: Recogniser = (scene) => {
  const { index } = scene;
  const isKeyword = (at: number) => at > 0 && /^(?:fn|function|func|fun|def)$/.test(scene.at(at).text);
  const candidates = [index, index - 1, scene.previous.partner - 1, scene.opener - 1];
  const keyword =
    candidates.find((at) => isKeyword(at) && /^(?:\{|\(|,|=|:|;|\}|return)$/.test(scene.at(at - 1).kind)) ??
    candidates.find((at) => isKeyword(at) && scene.at(at).gap === "break");
  if (keyword === undefined || !(scene.expectsExpression || scene.expectsOperator)) return undefined;
  const name = isName(scene.at(keyword + 1)) ? scene.at(keyword + 1).text : undefined;
  const opener = keyword + (name ? 2 : 1);
  const brace = scene.forth(opener, (token) => token.text === "{" || token.text === "=>" || startsLine(token)) + 1;
  const habit = name ? "nestedFunction" : "lambda";
  const body = scene.tokens.slice(brace, Math.max(brace, scene.at(brace).partner));
  const hasBody = scene.at(opener).text === "(" && /^(?:\{|=>)$/.test(scene.at(brace).text);
  if (!hasBody || body.some((token) => token.text === name))
    return name ? foreign(habit, scene.at(keyword)) : undefined;
  const head = `${name ? `let ${name} = ` : ""}${scene.source(opener, scene.at(opener).partner)}`;
  return scene.rewrite(habit, keyword, brace - 1, scene.at(brace).text === "{" ? `${head} =>` : head);
};

/** Kotlin's and Swift's `xs.map { x -> x }`. */
const trailingClosure: Recogniser = (scene) => {
  const { found, previous, index } = scene;
  if (found.text !== "{" || !scene.expectsOperator || scene.mismatch.atLineEnd) return undefined;
  const method = previous.kind === ")" ? previous.partner - 1 : index - 1;
  if (scene.at(method - 1).kind !== ".") return undefined;
  const inside = scene.source(index + 1, found.partner - 1);
  const [, parameters, body] = /^\(?([\w, ]+?)\)? *(?:->|=>|\bin\b)\s*(.*)$/s.exec(inside) ?? [];
  const implicit = inside.includes("$1") ? "a, b" : "it";
  const code = body ?? inside.replace(/\$([01])/g, (_, at) => implicit.split(", ")[Number(at)] ?? "");
  const lambda = `${headOf(parameters ?? implicit)} ${/[\n;]/.test(code) ? `{ ${code} }` : code}`;
  const hasArguments = previous.kind === ")" && previous.partner < index - 2;
  const start = previous.kind === ")" ? previous.start : previous.end;
  const text = `${previous.kind !== ")" ? "(" : hasArguments ? ", " : ""}${lambda})`;
  return foreign("trailingClosure", found, [{ span: { start, end: scene.at(found.partner).end }, text }]);
};

export const FUNCTION_VALUES = [bars, python, functionExpression, arrow, trailingClosure];
