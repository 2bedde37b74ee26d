// Other languages' branches, loops and blocks.
import { foreign } from "../../diagnostics/wording/syntax-foreign.ts";
import { between, indentationAt, isName, lineEnd, startsLine } from "../tokens.ts";
import type { Recogniser, Scene } from "./scene.ts";

/** The nearest of the words before the mismatch on its line, or -1. */
function wordOnLine(scene: Scene, word: RegExp): number {
  for (let index = scene.index; index >= 0 && index > scene.index - 200; index--) {
    if (word.test(scene.at(index).text) && scene.at(index - 1).kind !== ".") return index;
    if (startsLine(scene.at(index)) && index < scene.index) break;
  }
  return -1;
}

const braceAfter = (scene: Scene, from: number) => scene.forth(from, (token) => token.text === "{") + 1;

function countingLoop(scene: Scene, parts: string[], brace: number): string | undefined {
  const [start = "", test = "", step = ""] = parts;
  const [, name, from] = /^(?:let mut |\w+ )?(\w+)(?:: \w+)? *:?= *(.+)$/.exec(start) ?? [];
  const [, tested, comparison, limit] = /^(\w+) *([<>]=?) *([^&|<>=]+)$/.exec(test) ?? [];
  if (!name || tested !== name || /&&|,/.test(from ?? "")) return undefined;
  const stride = step
    .replaceAll(" ", "")
    .replace(name, "")
    .replace(/^([+-])\1$/, "$1=1");

  // A range is fixed before the loop starts, so a body that moves the counter means something else.
  const body = scene.source(brace, scene.at(brace).partner);
  if (new RegExp(`\\b${name} *(?:[-+*/]?=[^=]|\\+\\+|--)`).test(body)) return undefined;
  if (comparison?.startsWith(">")) {
    return stride === "-=1"
      ? `${name} in (${limit}${comparison === ">" ? " + 1" : ""}..=${from}).reverse()`
      : undefined;
  }
  const range = `${from}${comparison === "<" ? ".." : "..="}${limit}`;
  if (stride === "+=1") return `${name} in ${range}`;
  return /^\+=\w+$/.test(stride) ? `${name} in (${range}).step_by(${stride.slice(2)})` : undefined;
}

const forLoop: Recogniser = (scene) => {
  const keyword = wordOnLine(scene, /^for$/);
  if (keyword < 0) return undefined;
  const first = scene.at(keyword + 1);
  const wrapped =
    first.text === "(" && scene.at(first.partner + 1).kind !== "in" && scene.at(first.partner + 1).text !== "of";
  const last = wrapped
    ? first.partner
    : scene.forth(keyword, (token) => token.text === "{" || token.kind === ":" || startsLine(token));
  if (scene.index > last + (wrapped ? 1 : 0) || last === keyword) return undefined;
  const [from, to] = wrapped ? [keyword + 2, last - 1] : [keyword + 1, last];
  const parts = scene.split(from, to, ";").map((range) => scene.source(...range));
  if (parts.length === 3) {
    const head = countingLoop(scene, parts, last + 1);
    return head
      ? scene.rewrite("countingLoop", keyword, last, `for ${head}`)
      : foreign("countingLoop", scene.at(keyword));
  }
  const written = /^(?:(?:const|let|var|val) +)?(.+?)(?: +(?:in|of) +| *(:= *range) +| +: +)(.+)$/s.exec(
    scene.source(from, to),
  );
  if (!written) return undefined;
  const [, names = "", isGo, source] = written;
  const bound = names.replace(/^\[(.*)\]$/, "$1").replace(isGo ? /^_, */ : /^$/, "");
  const isPair = bound.includes(",") && !/^[({\p{Lu}]/u.test(bound);
  const head = `for ${isPair ? `(${bound})` : bound} in ${source}`;
  if (isGo && !names.startsWith("_")) return foreign("forEach", scene.at(keyword));
  return head === scene.source(keyword, last) ? undefined : scene.rewrite("forEach", keyword, last, head);
};

/** Each `case` or `default` in the braces, with the index of its `:` or arrow. */
function caseLabels(scene: Scene, brace: number): [label: number, mark: number][] {
  return scene
    .level(brace + 1, scene.at(brace).partner - 1)
    .filter((index) => /^(?:case|default)$/.test(scene.at(index).text) && scene.at(index - 1).kind !== ".")
    .map((label) => [label, scene.forth(label, (token) => /^(?::|->|=>)$/.test(token.text)) + 1]);
}

function armsOf(scene: Scene, brace: number): string | undefined {
  const labels = caseLabels(scene, brace);
  const closer = scene.at(brace).partner;
  if (labels[0]?.[0] !== brace + 1) return undefined;
  const arms: string[] = [];
  let patterns: string[] = [];
  for (const [at, [label, mark]] of labels.entries()) {
    const options = scene
      .split(label + 1, mark - 1, ",")
      .map((range) => scene.source(...range).replace(/^\.|\blet /g, ""));
    patterns.push(...(scene.at(label).text === "default" ? ["_"] : options));
    let last = (labels[at + 1]?.[0] ?? closer) - 1;
    if (last === mark && at < labels.length - 1) continue;
    while (last > mark && /^(?:;|,|break)$/.test(scene.at(last).kind)) last--;
    const body = scene.source(mark + 1, last);
    // In a `match`, a `break` would leave the loop around it.
    if (/\bbreak\b/.test(body)) return undefined;
    const isBare = body !== "" && scene.statementEnd(mark + 1) >= last;
    arms.push(`${patterns.join(" | ")} => ${isBare ? body : `{ ${body} }`}`);
    patterns = [];
  }
  const margin = indentationAt(scene.text, scene.at(brace).start);
  return `{\n${arms.map((arm) => `${margin}  ${arm}\n`).join("")}${margin}}`;
}

const switchStatement: Recogniser = (scene) => {
  const keyword = wordOnLine(scene, /^(?:switch|when)$/);
  const brace = braceAfter(scene, keyword);
  if (keyword < 0 || scene.at(brace).text !== "{" || scene.index > brace || scene.at(keyword + 1).kind === "=")
    return undefined;
  const span = scene.at(keyword);
  const head = scene.replace(keyword, brace - 1, `match ${scene.bare(keyword + 1, brace - 1)}`);
  if (brace === keyword + 1) return foreign("switch", span);
  if (span.text === "when") return foreign("switch", span, [head]);
  const arms = armsOf(scene, brace);
  return foreign("switch", span, arms ? [head, scene.replace(brace, scene.at(brace).partner, arms)] : undefined);
};

/** Python's block: from the `:` to the last line that is indented under the head. */
function indentedBlock(scene: Scene, head: number, colon: number, opening: string) {
  const margin = indentationAt(scene.text, scene.at(head).start);
  const isInline = !startsLine(scene.at(colon + 1));
  const last = scene.forth(
    colon,
    (token) => startsLine(token) && (isInline || indentationAt(scene.text, token.start).length <= margin.length),
  );
  const end = scene.at(last).end;
  const rest = scene.text.slice(end, lineEnd(scene.text, end));
  const at = !isInline && rest.trimStart().startsWith("//") && last < scene.tokens.length - 1 ? end + rest.length : end;
  return [
    scene.replace(colon, colon, opening),
    { span: { start: at, end: at }, text: isInline ? " }" : `\n${margin}}` },
  ];
}

const colonBlock: Recogniser = (scene) => {
  const { found, next, index } = scene;
  if (found.kind !== ":" || !scene.expectsBody || next.kind === "<end>") return undefined;
  // `fn f(): Int` gives a result type.
  if (scene.expects("->") && !startsLine(next) && next.kind !== "return") return undefined;
  if (next.text === "{") return scene.rewrite("colonBlock", index, index, "");
  return foreign("colonBlock", found, indentedBlock(scene, scene.back(index, startsLine), index, " {"));
};

const exceptClause: Recogniser = (scene) => {
  const keyword = wordOnLine(scene, /^except$/);
  const colon = scene.forth(keyword, (token) => token.kind === ":") + 1;
  const [whole, error, name = "_"] =
    /^except(?: +([\w.]+)(?: +as +(\w+))?)?:$/.exec(scene.source(keyword, colon)) ?? [];
  if (keyword < 0 || !whole) return undefined;
  const head = scene.replace(keyword, colon - 1, `catch ${name}${error && error !== "Exception" ? `: ${error}` : ""}`);
  return foreign("catch", scene.at(keyword), [head, ...indentedBlock(scene, keyword, colon, " {")]);
};

const armSyntax: Recogniser = (scene) => {
  const { found, previous, index, opener } = scene;
  if (!scene.expects("=>arm")) return undefined;
  if (previous.text === "case" || (previous.text === "default" && found.kind !== "=>arm")) {
    const colon = scene.forth(index - 1, (token) => token.kind === ":" || token.text === "=>") + 1;
    const arms = armsOf(scene, opener);
    if (arms) return foreign("switch", previous, [scene.replace(opener, scene.at(opener).partner, arms)]);
    return foreign("switch", between(previous, scene.at(Math.min(colon, index))));
  }
  if (found.kind === "->" || found.kind === ":")
    return foreign("armArrow", found, [scene.replaceWithGap(index, " =>")]);
  if (found.kind === "," || found.kind === "||" || found.text === "or") {
    return foreign("alternatives", found, [scene.replaceWithGap(index, " |")]);
  }
  if (found.text === "where") return scene.rewrite("guard", index, index, "if");
  if (found.kind !== ".." && found.kind !== "..=") return undefined;
  const [first, last] = [scene.chainStart(index - 1, "*"), scene.operandEnd(index + 1)];
  const [low, high] = [scene.source(first, index - 1), scene.source(index + 1, last)];
  const isText = high.startsWith('"');
  const isWhole =
    scene.at(last + 1).kind === "=>arm" && !/[|\n]/.test(scene.at(first - 1).text) && (isText || /^-?\d/.test(high));
  const body = scene.source(last, scene.statementEnd(last));
  const name = [isText ? "c" : "n", "value", "matched"].find((each) => !new RegExp(`\\b${each}\\b`).test(body));
  if (!isWhole || !name) return foreign("rangePattern", found);
  const guard = `${name} if ${low} <= ${name} ${found.kind === ".." ? "<" : "<="} ${high}`;
  return scene.rewrite("rangePattern", first, last, guard);
};

const guardStatement: Recogniser = (scene) => {
  const keyword = scene.statementStart(scene.index - 1);
  const otherwise = scene.forth(keyword, (token) => token.kind === "else" || startsLine(token)) + 1;
  if (scene.at(otherwise).kind !== "else" || scene.index > otherwise) return undefined;
  const binding = /^(?:guard +let +(\w+)|let +[Ss]ome\((\w+)\)) *= *(.*)$/s.exec(scene.source(keyword, otherwise - 1));
  if (binding)
    return scene.rewrite("guardElse", keyword, otherwise, `let ${binding[1] ?? binding[2]} = ${binding[3]} ??`);
  if (scene.at(keyword).text !== "guard") return undefined;
  return scene.rewrite("guardElse", keyword, otherwise, `if !${scene.receiver(keyword + 1, otherwise - 1)}`);
};

const thenBranch: Recogniser = (scene) => {
  const { found, index } = scene;
  if (found.text !== "then" || !scene.expectsBody) return undefined;
  const last = scene.expressionEnd(index + 1);
  const otherwise = scene.level(index, last).find((at) => scene.at(at).kind === "else");
  const branch = (from: number, to: number) =>
    scene.at(from).kind === "if" ? scene.source(from, to) : `{ ${scene.source(from, to)} }`;
  const text = otherwise
    ? `{ ${scene.source(index + 1, otherwise - 1)} } else ${branch(otherwise + 1, last)}`
    : branch(index + 1, last);
  return scene.rewrite("braces", index, last, text);
};

/** `if (x) return 1`, `else y`. */
const bareBranch: Recogniser = (scene) => {
  const { found, previous, index } = scene;
  const head = scene.at(previous.partner - 1).kind;
  const followsHead = previous.kind === "else" || (previous.kind === ")" && (head === "if" || head === "while"));
  const isJump = /^(?:return|throw|break|continue)$/.test(found.kind) && !startsLine(found) && scene.expectsOperator;
  if (!scene.expectsBody || !(followsHead || isJump) || /^(?:and|or|is|as|not)$/.test(found.text)) return undefined;
  if (!scene.startsOperand(index) && !/^(?:return|throw|break|continue|match)$/.test(found.kind)) return undefined;
  const last = scene.forth(index, (token, at) => /^(?:;|,|else)$/.test(token.kind) || scene.startsStatement(at));
  const hasElse = scene.at(last + 1).kind === ";" && scene.at(last + 2).kind === "else";
  return scene.rewrite("braces", index, hasElse ? last + 1 : last, `{ ${scene.source(index, last)} }`);
};

const assignmentInCondition: Recogniser = (scene) => {
  const { found, index } = scene;
  if (found.kind !== "=" || !scene.expectsOperator) return undefined;
  const opener = scene.at(scene.opener);
  const isArgument = opener.kind === "(" && scene.endsOperand(scene.opener - 1) && isName(scene.previous);
  const isField = opener.kind === "{fields" && scene.expects(":");
  if (isField || (isArgument && scene.expects(":"))) {
    const colon = scene.next.gap === "none" ? ": " : ":";
    return foreign("namedValue", found, [scene.replaceWithGap(index, colon)]);
  }
  const before = scene.at(scene.expressionStart(index - 1) - 1).kind;
  return scene.expects("+=") || before === "=" ? undefined : scene.rewrite("assignmentInCondition", index, index, "==");
};

const swiftTry: Recogniser = (scene) => {
  const { previous, index } = scene;
  if (previous.kind !== "try" || !isName(scene.found)) return undefined;
  const last = scene.operandEnd(index);
  return scene.rewrite("tryPrefix", index - 1, last, `${scene.source(index, last)}?`);
};

/** A statement goes on after a comma: `assert x, "why"`, `return a, b`. */
const statementComma: Recogniser = (scene) => {
  const { found, index } = scene;
  if (found.kind !== "," || !scene.expects(";") || !scene.startsOperand(index + 1) || startsLine(scene.next))
    return undefined;
  const [first, last] = [scene.statementStart(index - 1), scene.statementEnd(index)];
  if (scene.at(first).kind === "assert") return scene.rewrite("assertMessage", index, last, "");
  const start = scene.expressionStart(index - 1);
  if (start === first) return foreign("bareTuple", found);
  return scene.rewrite("bareTuple", start, last, `(${scene.source(start, last)})`);
};

export const CONTROL = [
  forLoop,
  switchStatement,
  exceptClause,
  armSyntax,
  colonBlock,
  guardStatement,
  thenBranch,
  bareBranch,
  assignmentInCondition,
  swiftTry,
  statementComma,
];
