// Other languages' operators, where the repair must find the operands.
import { foreign } from "../../diagnostics/wording/syntax-foreign.ts";
import { startsLine } from "../tokens.ts";
import type { Recogniser } from "./scene.ts";

const membership: Recogniser = (scene) => {
  const { found, previous, next, index } = scene;
  // In `x !in xs` the match has taken the `!` for that of `x!`.
  const start = previous.kind === "!" && previous.gap !== "none" && found.kind === "in" ? index - 1 : index;
  const keyword = /^(?:not|!)$/.test(found.text) && next.kind === "in" ? index + 1 : index;
  const negated = start < keyword;
  if (scene.at(keyword).kind !== "in" || !scene.expectsOperator || !scene.startsOperand(keyword + 1)) return undefined;
  const [first, last] = [scene.chainStart(start - 1, "??"), scene.chainEnd(keyword + 1, "??")];
  const text = `${negated ? "!" : ""}${scene.receiver(keyword + 1, last)}.contains(${scene.source(first, start - 1)})`;
  return scene.rewrite("membership", first, last, text);
};

const not: Recogniser = (scene) => {
  const { found, previous, index } = scene;
  const keyword = found.kind === "<not>" ? index : previous.text === "not" ? index - 1 : -1;
  if (keyword < 0 || !scene.startsOperand(keyword + 1)) return undefined;
  // It binds more loosely than `!` does.
  const last = scene.chainEnd(keyword + 1, "==");
  return scene.rewrite("not", keyword, last, `!${scene.receiver(keyword + 1, last)}`);
};

const increment: Recogniser = (scene) => {
  const { found, index } = scene;
  if (found.kind !== "++" && found.kind !== "--") return undefined;
  const isPrefix = scene.expectsExpression;
  const [from, to] = isPrefix ? [index + 1, scene.operandEnd(index + 1)] : [scene.operandStart(index - 1), index - 1];
  const [first, last] = isPrefix ? [index, to] : [from, index];
  const isStatement =
    (scene.statementStart(first) === first || scene.at(first - 1).text === "=>") &&
    (/^[;},]$/.test(scene.at(last + 1).kind) || startsLine(scene.at(last + 1)));
  if (!isStatement || !scene.expects(isPrefix ? "let" : "+=")) return foreign("increment", found);
  return scene.rewrite("increment", first, last, `${scene.source(from, to)} ${found.kind.charAt(0)}= 1`);
};

const power: Recogniser = (scene) => {
  const { found, index } = scene;
  if (found.kind !== "**") return undefined;
  if (scene.expects("^")) return scene.rewrite("costPower", index, index, "^");
  if (!scene.expectsOperator || !scene.startsOperand(index + 1)) return undefined;
  const first = scene.operandStart(index - 1);
  let last = scene.operandEnd(index + 1);
  while (scene.at(last + 1).kind === "**") last = scene.operandEnd(last + 2);
  return scene.rewrite("power", first, last, `pow(${scene.bare(first, index - 1)}, ${scene.bare(index + 1, last)})`);
};

/** Tightest first, as in Rust and Python. */
const BIT_FUNCTIONS = new Map([
  ["<<", "shift_left"],
  [">>", "shift_right"],
  ["&", "bit_and"],
  ["^", "bit_xor"],
  ["|", "bit_or"],
]);

const bitwise: Recogniser = (scene) => {
  const { found, previous, index } = scene;
  // `>>` is two tokens, so that it can close two `<`.
  const operatorAt = (at: number) =>
    scene.at(at).kind === ">" && scene.at(at + 1).kind === ">" ? ">>" : scene.at(at).kind;
  const start = found.kind === ">" && previous.kind === ">" && found.gap === "none" ? index - 1 : index;
  const operator = operatorAt(start);
  const name = BIT_FUNCTIONS.get(operator);
  if (!name || (start === index && !scene.expectsOperator) || !scene.startsOperand(index + 1)) return undefined;
  const first = scene.chainStart(start - 1, "+");
  const tighter =
    operator.length === 2 ? [] : [...BIT_FUNCTIONS.keys()].slice(0, [...BIT_FUNCTIONS.keys()].indexOf(operator));
  let last = scene.chainEnd(index + 1, "+");
  while (tighter.includes(operatorAt(last + 1)))
    last = scene.chainEnd(last + (operatorAt(last + 1) === ">>" ? 3 : 2), "+");
  const [left, right] = [scene.bare(first, start - 1), scene.bare(index + 1, last)];
  // `x ^ 2` is far more often a square.
  if (operator === "^" && /^[23]$/.test(scene.next.text)) return foreign("caret", found);
  const joinsTests =
    operator.length === 1 && operator !== "^" && [left, right].every((side) => /[^<>=][<>] |[=!<>]=/.test(side));
  const joinsComparisons =
    /^(?:[<>]=?|[=!]=)$/.test(scene.at(first - 1).kind) && /^(?:[<>]=?|[=!]=)$/.test(scene.at(last + 1).kind);
  if (joinsTests || (joinsComparisons && /^[&|]$/.test(operator)))
    return scene.rewrite(operator === "&" ? "and" : "or", index, index, operator + operator);
  return scene.rewrite("bitwise", first, last, `${name}(${left}, ${right})`);
};

const compoundAssignment: Recogniser = (scene) => {
  const { found, index } = scene;
  if (!/^(?:&&?|\|\|?|\^|\*\*|\?\?)=$/.test(found.kind) || !scene.expects("+=") || !scene.startsOperand(index + 1))
    return undefined;
  const last = scene.expressionEnd(index + 1);
  const target = scene.source(scene.operandStart(index - 1), index - 1);
  return scene.rewrite(
    "compoundAssignment",
    index,
    last,
    `= ${target} ${found.kind.slice(0, -1)} ${scene.receiver(index + 1, last)}`,
  );
};

const CONVERSIONS: [RegExp, string][] = [
  [/^(?:Float|Double|f32|f64|float)$/, "to_float"],
  [/^(?:Int|[iu](?:\d+|size)|int)$/, "to_int"],
  [/^(?:String|string)$/, "to_string"],
];

const cast: Recogniser = (scene) => {
  const { found, next } = scene;
  if (found.text !== "as" || !scene.expectsOperator) return undefined;
  const conversion = CONVERSIONS.find(([type]) => type.test(next.text))?.[1];
  if (!conversion) return foreign("cast", found);
  return foreign("cast", found, [{ span: { start: scene.previous.end, end: next.end }, text: `.${conversion}()` }]);
};

const prefix: Recogniser = (scene) => {
  const { found, next, index } = scene;
  if (!scene.expectsExpression || next.gap !== "none" || !scene.startsOperand(index + 1)) return undefined;
  if (found.kind === "+" && !startsLine(found)) return scene.rewrite("unaryPlus", index, index, "");
  const last = scene.operandEnd(index + 1);
  return found.kind === "~"
    ? scene.rewrite("bitwise", index, last, `bit_xor(${scene.bare(index + 1, last)}, -1)`)
    : undefined;
};

export const OPERATORS = [membership, not, increment, power, bitwise, compoundAssignment, cast, prefix];
