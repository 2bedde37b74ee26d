// Habits that are a matter of names.
import type { Finding } from "../../diagnostics/diagnostic.ts";
import { respell } from "../../diagnostics/wording/syntax.ts";
import { foreign, reservedWord } from "../../diagnostics/wording/syntax-foreign.ts";
import type { Expr, MatchArm, Name, Pattern, TypeNode } from "../ast.ts";
import { NULLS, RESERVED, startsLine, words } from "../tokens.ts";
import type { Recogniser, Scene } from "./scene.ts";

const WHOLE_EXPRESSIONS = words("true false none break continue return");

function isBeingDeclared(scene: Scene, index: number): boolean {
  const [before, after] = [scene.at(index - 1).kind, scene.at(index + 1)];
  if (startsLine(after) || after.kind === "<end>") return false;
  if (before === "fn") return /^[([]$/.test(after.text);
  if (before === "let" || before === "var") return /^[:=]$/.test(after.kind);
  if (before === "for") return after.kind === "in" && scene.at(index).kind !== "in";
  const startsItem = /^[({,]$/.test(scene.at(index - 1).text) || startsLine(scene.at(index));
  return (
    (after.kind === ":" && startsItem && !/^(?:else|try)$/.test(scene.at(index).kind)) ||
    (after.kind === "=>" && /^[(,]$/.test(before))
  );
}

function isUsedAsName(scene: Scene, index: number): boolean {
  const [token, after] = [scene.at(index), scene.at(index + 1)];
  if (token.kind === "<name>" || token.kind === "self" || isBeingDeclared(scene, index)) return true;
  if (WHOLE_EXPRESSIONS.has(token.kind)) return false;
  if (/^(?:in|else|catch)$/.test(token.kind))
    return !scene.endsOperand(index - 1) || (token.kind === "in" && startsLine(token));
  if (startsLine(after)) return true;
  if (after.text === "{") return token.kind !== "try";
  if (/^[([]$/.test(after.text)) return after.gap === "none" && token.kind !== "fn";
  if (after.kind === "-") return scene.at(index + 2).gap !== "none";
  return !scene.startsOperand(index + 1) && !/^(?:let|forall|exists|match|if)$/.test(after.kind);
}

export const reservedName: Recogniser = (scene) => {
  const declared = [scene.index, scene.index - 1].find(
    (at) => RESERVED.has(scene.at(at).kind) && isBeingDeclared(scene, at),
  );
  if (declared === undefined) return undefined;
  const token = scene.at(declared);
  const renamed = `${token.text}_`;
  const uses = scene.tokens.filter(({ text }, index) => text === token.text && isUsedAsName(scene, index));
  const edits = uses.slice(0, 200).map(({ start, end }) => ({ span: { start, end }, text: renamed }));
  return reservedWord(token.text, renamed, token, edits);
};

type Part = Partial<Expr | Pattern | TypeNode | MatchArm> & { name?: Name | string; params?: unknown[] };

function* partsOf(tree: object): Generator<Part> {
  const pending = [tree];
  for (let part = pending.pop(); part; part = pending.pop()) {
    if (!Array.isArray(part)) yield part;
    for (const child of Object.values(part)) if (typeof child === "object" && child !== null) pending.push(child);
  }
}

/** They are ordinary names, so they count only where the declaration binds no such name and doesn't call it. */
export function nullNames(tree: object): Finding[] {
  const parts = [...partsOf(tree)];
  const suspects = new Map<object, Name>();
  const bound = new Set<string>();
  for (const part of parts) {
    const kind = "kind" in part ? part.kind : undefined;
    if (kind === "name" && typeof part.name === "string" && part.span)
      suspects.set(part, { text: part.name, span: part.span });
    const declares = kind === "bind" || "type" in part || (kind === undefined && "body" in part);
    if (declares && typeof part.name === "object") bound.add(part.name.text);
    if ("operation" in part) for (const name of part.params ?? []) bound.add((name as Name).text);
  }
  for (const part of parts) {
    if ("callee" in part && part.callee) suspects.delete(part.callee);
    if ("target" in part && part.target) suspects.delete(part.target);
  }
  return [...suspects.values()]
    .filter(({ text }) => NULLS.has(text) && !bound.has(text))
    .map(({ span }) => foreign("null", span, [{ span, text: "none" }]))
    .reverse();
}

const TYPE_NAMES: [RegExp, string][] = [
  [/^(?:int|long|bigint|number|[iu](?:8|16|32|64|128|size)|u?int(?:32|64))$/, "Int"],
  [/^(?:float|double|f32|f64|float64)$/, "Float"],
  [/^(?:str|string|char)$/, "String"],
  [/^(?:bool|boolean)$/, "Bool"],
  [/^void$/, "Unit"],
  [/^list$/, "List"],
  [/^dict$/, "Map"],
  [/^set$/, "Set"],
];

/** No program can declare these, since they have no capital. */
export function foreignTypeNames(tree: object): Finding[] {
  return [...partsOf(tree)].flatMap((part) => {
    const [name, qualified] = "kind" in part && part.kind === "named" ? (part.path?.names ?? []) : [];
    const right = name && !qualified ? TYPE_NAMES.find(([written]) => written.test(name.text))?.[1] : undefined;
    return name && right ? [respell(name.text, right, name.span)] : [];
  });
}
