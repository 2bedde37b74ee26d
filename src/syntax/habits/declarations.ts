// Other languages' signatures and type declarations.
import { foreign } from "../../diagnostics/wording/syntax-foreign.ts";
import { keywordIndex } from "../pieces.ts";
import { isName, startsLine } from "../tokens.ts";
import type { Recogniser } from "./scene.ts";

const classDeclaration: Recogniser = (scene) => {
  const { found, index } = scene;
  if (!scene.expectsDeclaration || !/^(?:class|interface|record)$/.test(found.text) || !isName(scene.next))
    return undefined;
  const opener =
    scene.forth(index, (token) => /^[({:]$/.test(token.text) || /^(?:extends|implements)$/.test(token.text)) + 1;
  const { text, partner } = scene.at(opener);
  const last = text === ":" ? scene.tokens.length - 1 : partner;
  const hasCode = scene.level(opener + 1, last).some((at) => scene.at(at).text === "(" && isName(scene.at(at - 1)));
  if (last < scene.tokens.length - 2 || hasCode) return foreign("methods", found);
  const fields = text === "(" ? [scene.replace(opener, opener, " { "), scene.replace(partner, partner, " }")] : [];
  return foreign("struct", found, [scene.replace(index, index, "struct"), ...fields]);
};

/** What stands in place of `->`. */
const resultType: Recogniser = (scene) => {
  const { found, next, index } = scene;
  if (!scene.expects("->") || startsLine(found)) return undefined;
  if (found.kind === ":" || (found.kind === "=>" && /^[\p{L}([]/u.test(next.text))) {
    return foreign("resultArrow", found, [scene.replaceWithGap(index, next.gap === "none" ? " -> " : " ->")]);
  }
  const isType = found.kind === "<Name>" || /^(?:int|string|bool|float64|\[|\()$/.test(found.text);
  return isType ? foreign("resultArrow", found, [scene.insertAfter(index - 1, " ->")]) : undefined;
};

const expressionBody: Recogniser = (scene) => {
  const { found, index } = scene;
  const last = scene.tokens.length - 1;
  if (!/^=>?$/.test(found.kind) || !scene.expects("requires") || scene.expectsOperator || index === last)
    return undefined;
  const isBlock = scene.next.text === "{" && scene.next.partner === last;
  const body = scene.source(index + 1, last);
  return foreign("expressionBody", found, [scene.replace(index, last, isBlock ? body : `{ ${body} }`)]);
};

/** `x Int`, `Int x`, `x?: Int`. */
const typedName: Recogniser = (scene) => {
  const { found, previous, next, index } = scene;
  if (!scene.expects(":") || scene.mismatch.expected.size > 1 || !isName(previous) || startsLine(found))
    return undefined;
  if (found.kind === "?" && next.kind === ":") {
    const last = scene.forth(index + 1, (token) => /^[,;=]$/.test(token.kind) || startsLine(token));
    return scene.rewrite("optionalType", index, last, `: ${scene.source(index + 2, last)}? = none`);
  }
  if (found.kind === "(" && scene.at(scene.opener).text === "{") return foreign("methods", previous);
  if (next.kind === ":" || !(isName(found) || (found.kind === "[" && found.gap !== "none"))) return undefined;
  if (
    found.kind === "<name>" &&
    (previous.kind === "<Name>" || /^(?:int|double|float|bool|boolean|long)$/.test(previous.text))
  ) {
    return scene.rewrite("typedName", index - 1, index, `${found.text}: ${previous.text}`);
  }
  return foreign("typedName", found, [scene.insertAfter(index - 1, ":")]);
};

const method: Recogniser = (scene) => {
  const isInStruct = scene.expects("invariant") && scene.expects("}");
  const keyword = /^(?:pub|func|def|fun)$/.test(scene.found.text) ? scene.next : scene.found;
  return isInStruct && keyword.kind === "fn" ? foreign("methods", scene.found) : undefined;
};

const variant: Recogniser = (scene) => {
  const { found, index } = scene;
  if (scene.at(keywordIndex(scene.tokens)).kind !== "enum" || scene.at(scene.opener).text !== "{") return undefined;
  if (found.kind === "=") return foreign("variantValue", found);
  if (found.kind === "|") return foreign("enumCase", found, [scene.replaceWithGap(index, ",")]);
  if (found.text !== "{") return undefined;
  const span = { start: scene.previous.end, end: scene.at(found.partner).end };
  const inside = scene.source(index + 1, found.partner - 1).replace(/,?\s*\n\s*/g, ", ");
  return foreign("variantFields", found, inside.includes("//") ? undefined : [{ span, text: `(${inside})` }]);
};

export const DECLARATIONS = [classDeclaration, resultType, expressionBody, typedName, method, variant];
