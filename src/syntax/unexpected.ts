// Puts a mismatch that is no known habit into plain words: what was found, what was expected, and what to do.
import type { Finding, SpanEdit } from "../diagnostics/diagnostic.ts";
import { nearest } from "../diagnostics/nearest.ts";
import * as wording from "../diagnostics/wording/syntax.ts";
import type { Scene } from "./habits/scene.ts";
import { BINARY_OPERATORS, CLAUSE_WORDS, CLOSERS, isName, OPENERS, RESERVED, startsLine } from "./tokens.ts";

const DECLARATION_WORDS = "fn pub struct enum import type const error effect test".split(" ");
const STATEMENT_WORDS = "let var return throw assert while for match if else".split(" ");

function expectationOf(scene: Scene): wording.Expectation {
  const { previous, opener } = scene;
  if (scene.expectsDeclaration) return "declaration";
  if (scene.expectsExpression) return scene.expects("let") && scene.expects("}") ? "statement" : "expression";
  if (scene.expectsPattern) return scene.expects("}") ? "arm" : "pattern";
  if (scene.expectsType) return "type";
  if (scene.expects("=>arm")) return "arrow";
  if (scene.expects("catch") && !scene.expectsOperator) return "catch";
  if (scene.expects("with")) return "with";
  if (scene.expects("in")) return "in";
  if (scene.expects("<=") && !scene.expectsOperator) return "cost";
  if (scene.expects("^") || (scene.expects("<int>") && previous.kind !== "." && previous.kind !== "?.")) return "cost";
  if (scene.expects("<name>")) return "name";
  if (scene.expects("requires") && !scene.expectsOperator && scene.expects("{")) return "body";
  if (scene.expectsBody) return "block";
  if (scene.expects(":") && scene.mismatch.expected.size === 1) return "annotation";
  if (scene.expects(",") && opener >= 0)
    return scene.expects(")") ? "parenthesis" : scene.expects("]") ? "bracket" : "separator";
  if (scene.expects("<line>")) return "statementEnd";
  if (scene.expects("}")) return "brace";
  if (scene.expects("=")) return "value";
  if (scene.expects(":") && scene.expectsOperator) return "colon";
  if (scene.expects("(") && !scene.expectsOperator) return "parameters";
  if (scene.expects("[") && scene.mismatch.expected.size === 1) return "list";
  return scene.expects("<text>") ? "title" : scene.expects(";") ? "declarationEnd" : "more";
}

/** A word that is nearly a keyword which fits there. */
function misspelling(scene: Scene): Finding | undefined {
  const { found, previous, index } = scene;
  const startsStatement = scene.expects("+=") && scene.statementStart(index - 1) === index - 1 && !startsLine(found);
  const [word, keywords] = startsStatement
    ? [previous, STATEMENT_WORDS]
    : [
        found,
        [...DECLARATION_WORDS, ...CLAUSE_WORDS, "uses", "else", "catch", "where"].filter((keyword) =>
          scene.expects(keyword),
        ),
      ];
  if (startsStatement && CLAUSE_WORDS.has(word.text)) return wording.misplaced("clauseInBody", word);
  const right = isName(word) && word.text.length > 2 ? nearest(word.text, keywords) : undefined;
  return right && right !== word.text ? wording.misspelt(word.text, right, word) : undefined;
}

function repairOf(scene: Scene, expectation: wording.Expectation): SpanEdit | undefined {
  const { found, previous, index } = scene;
  const startsItem = scene.startsOperand(index) || RESERVED.has(found.kind) || CLAUSE_WORDS.has(found.kind);
  if (found.kind === previous.kind && /^[,=]$/.test(found.kind)) return scene.replaceWithGap(index, "");
  if (found.kind === "," && expectation === "statementEnd" && startsLine(scene.next))
    return scene.replace(index, index, "");
  if (!startsItem || /^(?:else|catch|in)$/.test(found.kind)) return undefined;
  const isLabelled = isName(found) && scene.next.kind === ":";
  if (
    /^(?:parenthesis|bracket|separator)$/.test(expectation) &&
    (startsLine(found) || isLabelled || previous.kind === "}")
  ) {
    return scene.insertAfter(index - 1, ",");
  }
  const isNewStatement = previous.kind === "}" || /^(?:let|var|return|while|for|assert)$/.test(found.kind);
  return expectation === "statementEnd" && isNewStatement ? scene.insertAfter(index - 1, ";") : undefined;
}

export function explainMismatch(scene: Scene): Finding {
  const { found, previous, index, mismatch } = scene;
  const expectation = expectationOf(scene);
  const typo = misspelling(scene);
  if (typo) return typo;
  if (expectation === "statement" && found.gap === "break" && BINARY_OPERATORS.has(found.kind)) {
    const span = { start: found.start, end: scene.next.start };
    return wording.leadingOperator(found, [scene.insertAfter(index - 1, ` ${found.text}`), { span, text: "" }]);
  }
  // A line that lacks its end is to blame, not the sound line after it.
  const looksSound =
    scene.startsOperand(index) || RESERVED.has(found.kind) || CLOSERS.has(found.kind) || CLAUSE_WORDS.has(found.kind);
  const startsAnew =
    /^(?:declaration|declarationEnd|statement|arm)$/.test(expectation) ||
    OPENERS.has(previous.kind) ||
    previous.kind === ",";
  const lineIsShort = found.text === "" || mismatch.atLineEnd || (startsLine(found) && looksSound && !startsAnew);
  const edit = repairOf(scene, expectation);
  return wording.unexpected({ found: lineIsShort ? undefined : found, previous, expectation, edits: edit && [edit] });
}
