// Other languages' conditional expressions, slices, spreads and numbers.
import { foreign } from "../../diagnostics/wording/syntax-foreign.ts";
import { isName } from "../tokens.ts";
import type { Recogniser } from "./scene.ts";

const ternary: Recogniser = (scene) => {
  const { index } = scene;
  const start = scene.back(
    Math.max(0, index - 1),
    (token, before) => token.gap === "break" || /^[,;]$/.test(before.kind),
  );
  const isMark = (at: number) => scene.at(at).kind === "?" && (scene.at(at).gap !== "none" || at === index - 1);
  const mark = scene.level(start, index).find(isMark);
  if (mark === undefined || mark === 0 || !(scene.expectsOperator || scene.expectsExpression)) return undefined;
  const last = scene.expressionEnd(mark);
  let open = 0;
  const colon = scene.level(mark, last).find((at) => {
    if (isMark(at)) open++;
    return scene.at(at).kind === ":" && --open === 0;
  });
  if (colon === undefined || colon === last || colon === mark + 1) return undefined;
  const first = scene.expressionStart(mark - 1);
  const text = `if ${scene.bare(first, mark - 1)} { ${scene.bare(mark + 1, colon - 1)} } else { ${scene.bare(colon + 1, last)} }`;
  return foreign("ternary", scene.at(mark), [scene.replace(first, last, text)]);
};

/** `[f(x) for x in xs if p(x)]` */
const comprehension: Recogniser = (scene) => {
  const { found, index, opener } = scene;
  const { kind, partner } = scene.at(opener);
  if (found.kind !== "for" || !scene.expectsOperator || !/^(?:[[(]|\{fields)$/.test(kind)) return undefined;
  const parts = scene.level(index + 1, partner - 1).filter((at) => /^(?:for|in|if)$/.test(scene.at(at).kind));
  const [within = 0, filter = partner] = parts;
  if (kind === "{fields" || !/^in(?:,if(?:,in)*)?$/.test(parts.map((at) => scene.at(at).kind).join()))
    return foreign("comprehension", found);
  const names = scene.bare(index + 1, within - 1);
  const head = within === index + 2 ? names : names.startsWith("(") ? `(${names})` : `((${names}))`;
  const item = scene.source(opener + 1, index - 1);
  const filtered = filter < partner ? `.filter(${head} => ${scene.source(filter + 1, partner - 1)})` : "";
  const text = `${scene.receiver(within + 1, filter - 1)}${filtered}${item === names ? "" : `.map(${head} => ${item})`}`;
  return kind === "["
    ? scene.rewrite("comprehension", opener, partner, text)
    : scene.rewrite("comprehension", opener + 1, partner - 1, text);
};

/** `a if c else b` */
const conditionalSuffix: Recogniser = (scene) => {
  const { found, index } = scene;
  if (found.kind !== "if" || !scene.expectsOperator || scene.mismatch.atLineEnd) return undefined;
  const last = scene.expressionEnd(index);
  const level = scene.level(index, last);
  const otherwise = level.find((at) => scene.at(at).kind === "else");
  if (!otherwise || scene.at(otherwise - 1).kind === "}") return undefined;
  const first = scene.expressionStart(index - 1);
  const end = (level.find((at) => scene.at(at).kind === "for") ?? last + 1) - 1;
  const text = `if ${scene.source(index + 1, otherwise - 1)} { ${scene.source(first, index - 1)} } else { ${scene.source(otherwise + 1, end)} }`;
  return scene.rewrite("ternary", first, end, text);
};

const slice: Recogniser = (scene) => {
  const { found, previous, index, opener } = scene;
  const { kind, partner } = scene.at(opener);
  if (kind !== "[" || scene.at(opener).gap !== "none" || !scene.endsOperand(opener - 1)) return undefined;
  const mark = /^(?::|::|\.\.)$/.test(found.kind)
    ? index
    : previous.kind === ".." && index === partner
      ? index - 1
      : -1;
  if (mark < 0) return undefined;
  if (scene.source(opener, partner) === "[::-1]") return scene.rewrite("slice", opener, partner, ".reverse()");
  if (found.kind === "::" || scene.split(opener + 1, partner - 1, ":").length > 2) return foreign("slice", found);
  const target = scene.source(scene.operandStart(opener - 1), opener - 1);
  const [from, to] = [scene.source(opener + 1, mark - 1), scene.source(mark + 1, partner - 1)].map((end) =>
    end.startsWith("-") ? `${target}.len() - ${end.slice(1)}` : end,
  );
  const call = from && to ? `.slice(${from}, ${to})` : from ? `.drop(${from})` : to ? `.take(${to})` : "";
  return scene.rewrite("slice", opener, partner, call);
};

const spread: Recogniser = (scene) => {
  const { found, index, opener } = scene;
  if (!/^(?:\.\.\.?|\*)$/.test(found.kind) || !/^(?:[[(,]|\{|\{fields)$/.test(scene.previous.kind)) return undefined;
  const { kind, partner } = scene.at(opener);
  if (kind === "{fields" && scene.at(opener - 1).kind === "<Name>") return scene.rewrite("spread", index, index, "..");
  if (found.kind === "*" && kind !== "[")
    return isName(scene.next) ? scene.rewrite("reference", index, index, "") : undefined;
  if (kind !== "[") return foreign("spread", found);
  const parts = scene.split(opener + 1, partner - 1, ",").filter(([from, to]) => from <= to);
  const lists = parts.map(([from, to]) =>
    scene.at(from).kind === found.kind ? scene.receiver(from + 1, to) : `[${scene.source(from, to)}]`,
  );
  const joined = lists.join(" + ").replace(/^(\[[^[\]]*)\] \+ \[/, "$1, ");
  return scene.rewrite(
    "spread",
    opener,
    partner,
    lists.length > 1 && /^[.[]$/.test(scene.at(partner + 1).kind) ? `(${joined})` : joined,
  );
};

const number: Recogniser = (scene) => {
  const { found, previous, next, index } = scene;
  if (found.kind === "." && next.kind === "<int>" && scene.expectsExpression)
    return scene.rewrite("decimalPoint", index, index, "0.");
  if (previous.kind === "." && scene.at(index - 2).kind === "<int>")
    return scene.rewrite("decimalPoint", index - 1, index - 1, ".0");
  if (!/^<(?:int|float)>$/.test(previous.kind) || found.gap !== "none" || !isName(found)) return undefined;
  if (/^(?:ms|(?:second|minute|hour|day|week)s?)$/.test(found.text))
    return scene.rewrite("duration", index, index, `.${found.text}`);
  if (!/^(?:[nLlUuFfd]|[iu](?:\d+|size)|f(?:32|64))$/.test(found.text)) return undefined;
  const digits = previous.text.replace(/_$/, "");
  return scene.rewrite(
    "numberSuffix",
    index - 1,
    index,
    previous.kind === "<int>" && /^[Ffd]/.test(found.text) ? `${digits}.0` : digits,
  );
};

export const VALUES = [ternary, comprehension, conditionalSuffix, slice, spread, number];
