// Other languages' ways to write a type.
import { foreign } from "../../diagnostics/wording/syntax-foreign.ts";
import { isName, startsLine, words } from "../tokens.ts";
import type { Recogniser, Scene } from "./scene.ts";

const LISTS = words("Array Vec ArrayList MutableList ReadonlyArray list");
const RENAMED = new Map([
  ...[...LISTS].map((name) => [name, "List"] as const),
  ...["HashMap", "BTreeMap", "Record", "Dictionary", "MutableMap"].map((name) => [name, "Map"] as const),
  ...["HashSet", "BTreeSet", "MutableSet"].map((name) => [name, "Set"] as const),
]);

/** The `>` that closes the `<` at `opener`, or -1. */
function closingAngle(scene: Scene, opener: number): number {
  let depth = 0;
  for (const index of scene.level(opener, Math.min(opener + 100, scene.tokens.length - 1))) {
    const token = scene.at(index);
    if (token.text === "<") depth++;
    else if (token.text.startsWith(">")) {
      if (--depth === 0) return index;
    } else if (!isName(token) && !/^(?:[,.?:+|&([{]|\?\?|->|fn|::)$/.test(token.text)) break;
  }
  return -1;
}

const angleBrackets: Recogniser = (scene) => {
  const { found, previous, index } = scene;
  const closer = closingAngle(scene, index);
  if (found.text !== "<" || closer < 0) return undefined;
  if (scene.expectsOperator) return scene.rewrite("typeArguments", index, closer, "");
  const inside = scene.source(index + 1, closer - 1);
  // In `List<Int>= []` the last token is `>=`.
  const rest = scene.at(closer).text.slice(1);
  if (previous.kind === "fn")
    return scene.rewrite("angleBrackets", index, closer + 1, `${scene.at(closer + 1).text}[${inside}]`);
  const isUse = scene.followsType;
  if (isUse && /^Option(?:al)?$/.test(previous.text))
    return scene.rewrite("optionalType", index - 1, closer, `${inside}?${rest}`);
  if (isUse && /^(?:Box|Rc|Promise)$/.test(previous.text))
    return scene.rewrite("wrapper", index - 1, closer, inside + rest);
  if (isUse && previous.text === "Result") return foreign("resultType", previous);
  const name = (isUse && RENAMED.get(previous.text)) || previous.text;
  return scene.rewrite("angleBrackets", index - 1, closer, `${name}[${inside}]${rest}`);
};

const typeEnd = (scene: Scene, from: number) =>
  scene.forth(from, (token) => token.gap !== "none" || !(isName(token) || /^[.[?]$/.test(token.kind)));

const listType: Recogniser = (scene) => {
  const { found, previous, index } = scene;
  if (
    scene.expectsType &&
    found.kind === "]" &&
    previous.kind === "[" &&
    !/^(?:List|Map|Set)$/.test(scene.at(index - 2).text)
  ) {
    const first = scene.operandStart(index - 2);
    return scene.rewrite("listType", first, index, `List[${scene.source(first, index - 2)}]`);
  }
  if (found.kind !== "[") return undefined;
  if (scene.followsType && found.partner === index + 1) {
    const first = scene.operandStart(index - 1);
    return scene.rewrite("listType", first, index + 1, `List[${scene.bare(first, index - 1)}]`);
  }
  if (!scene.expectsType) return undefined;
  if (found.partner === index + 1) {
    const last = typeEnd(scene, index + 2);
    return isName(scene.at(index + 2)) || scene.at(index + 2).kind === "["
      ? scene.rewrite("listType", index, last, `List[${scene.source(index + 2, last)}]`)
      : undefined;
  }
  const parts = (separator: string) =>
    scene.split(index + 1, found.partner - 1, separator).map((range) => scene.source(...range));
  if (parts(":").length === 2) return scene.rewrite("mapType", index, found.partner, `Map[${parts(":").join(", ")}]`);
  if (parts(",").length > 1) return scene.rewrite("tupleType", index, found.partner, `(${parts(",").join(", ")})`);
  return scene.rewrite("listType", index, found.partner, `List[${parts(";")[0]}]`);
};

const goMap: Recogniser = (scene) => {
  const { found, previous, index } = scene;
  if (!scene.followsType || !isName(found) || scene.at(previous.partner - 1).text !== "map") return undefined;
  const last = typeEnd(scene, index);
  const text = `Map[${scene.source(previous.partner + 1, index - 2)}, ${scene.source(index, last)}]`;
  return scene.rewrite("mapType", previous.partner - 1, last, text);
};

/** `(A) -> B`, `(a: A) => B`, `A -> B`, `fn(a: A)`. */
const functionType: Recogniser = (scene) => {
  const { found, index } = scene;
  const isLambdaLike = scene.expectsType && found.kind === "(params";
  if (!scene.followsType && !isLambdaLike) return undefined;
  const isLabel = found.kind === ":" && scene.at(scene.opener).text === "(";
  if (!isLabel && !isLambdaLike && !/^[-=]>$/.test(found.kind)) return undefined;
  const last = isLabel ? scene.at(scene.opener).partner : isLambdaLike ? found.partner : index - 1;
  const first = scene.at(last).kind === ")" ? scene.at(last).partner : scene.operandStart(last);
  const ranges = scene.at(last).kind === ")" ? scene.split(first + 1, last - 1, ",") : [[first, last] as const];
  const types = ranges
    .map(([from, to]) => scene.source(scene.at(from + 1).kind === ":" ? from + 2 : from, to))
    .join(", ");
  if (/^[-=]>$/.test(scene.at(last + 1).kind) && scene.at(first - 1).kind !== "fn") {
    return scene.rewrite("functionType", first, last + 1, `fn(${types}) ->`);
  }
  const isUnchanged = `(${types})` === scene.source(first, last);
  return isLabel && !isUnchanged ? scene.rewrite("typeLabels", first, last, `(${types})`) : undefined;
};

const reference: Recogniser = (scene) => {
  const { found, next, index } = scene;
  const isBorrow =
    found.kind === "&" || (found.kind === "*" && next.gap === "none" && !/^[(,[]$/.test(scene.previous.kind));
  if (!isBorrow || !(scene.expectsType || scene.expectsExpression) || !scene.startsOperand(index + 1)) return undefined;
  if (scene.expectsExpression && (next.gap !== "none" || startsLine(found))) return undefined;
  const { start } = scene.at(next.text === "mut" ? index + 2 : index + 1);
  return foreign("reference", found, [{ span: { start: found.start, end: start }, text: "" }]);
};

/** `[T: Ord]`, `[T extends Comparable]`. */
const bound: Recogniser = (scene) => {
  const { found, previous, index } = scene;
  const isParameter = previous.kind === "<Name>" && scene.expects("]") && !scene.expects(".");
  if (!isParameter || (found.kind !== ":" && found.text !== "extends")) return undefined;
  const { end } = scene.at(scene.forth(index, (token) => token.kind === ","));
  return foreign("bound", found, [{ span: { start: previous.end, end }, text: "" }]);
};

const union: Recogniser = (scene) => {
  const { found } = scene;
  const isLiteral = scene.expectsType && found.kind === "<text>";
  return isLiteral || (found.kind === "|" && (scene.followsType || scene.expectsType))
    ? foreign("union", found)
    : undefined;
};

export const TYPES = [angleBrackets, listType, goMap, functionType, reference, bound, union];
