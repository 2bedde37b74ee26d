// Other languages' strings, comments, macros and typographic characters.
import { respell } from "../../diagnostics/wording/syntax.ts";
import { foreign } from "../../diagnostics/wording/syntax-foreign.ts";
import type { Recogniser, Scene } from "./scene.ts";

const comment: Recogniser = (scene) => {
  const { found, index } = scene;
  if (found.kind !== "<foreign>" || !found.text.startsWith("#")) return undefined;
  if (found.text.startsWith("#[")) return scene.rewrite("derive", index, index, "");
  return foreign("hashComment", found, [{ span: { start: found.start, end: found.start + 1 }, text: "//" }]);
};

function requote(written: string): string {
  const body = written.slice(1, -1);
  if (written.startsWith("`")) {
    const escaped = body.replace(/\$\{(?:[^{}]|\{[^{}]*\})*\}|\\.|["\n]/g, (part) =>
      part === '"' ? '\\"' : part === "\n" ? "\\n" : part,
    );
    return `"${escaped}"`;
  }
  const plain = written.startsWith("'") ? /\\.|"|\$(?=\{)/g : /\\.|"/g;
  return `"${body.replace(plain, (part) => (part === "\\'" ? "'" : part.length === 1 ? `\\${part}` : part))}"`;
}

const quotes: Recogniser = (scene) => {
  const { found, index } = scene;
  if (found.kind !== "<foreign>") return undefined;
  const habit = found.text.startsWith("'") ? "singleQuotes" : found.text.startsWith("`") ? "backticks" : "smartQuotes";
  return scene.rewrite(habit, index, index, requote(found.text));
};

/** Turns `{x}` into `${x}`, and each `{}` into the next of `values`. A format such as `{x:>8}` has no equal. */
function interpolated(literal: string, values: string[]): string | undefined {
  let isFaithful = true;
  const result = literal.replace(/\{\{|\}\}|\$?\{([^{}]*)\}/g, (part, inside?: string) => {
    if (inside === undefined) return part.charAt(0);
    const [, name = "", format, decimals] = /^(.*?)(:\??|:\.(\d+)f?|:[^\]"')]*)?$/s.exec(inside) ?? [];
    const value = name === "" ? values.shift() : name;
    isFaithful &&= value !== undefined && (format === undefined || format === ":?" || decimals !== undefined);
    return `${part.startsWith("$") ? "\\$" : ""}\${${decimals ? `to_fixed(${value}, ${decimals})` : value}}`;
  });
  return isFaithful && values.length === 0 ? result : undefined;
}

const formatString: Recogniser = (scene) => {
  const { found, previous, index } = scene;
  if (found.kind !== "<text>" || found.gap !== "none" || previous.text !== "f") return undefined;
  const last = scene.forth(index, (token) => token.gap !== "none" || !/^(?:\$\{|<text>)$/.test(token.kind));
  const text = interpolated(scene.source(index, last), []);
  return text ? scene.rewrite("formatString", index - 1, last, text) : foreign("formatString", previous);
};

function macroCall(scene: Scene, name: string, values: string[]): string | undefined {
  const [first, second] = values;
  if (name === "assert") return `assert ${first}`;
  if (name === "assert_eq" || name === "assert_ne")
    return `assert ${first} ${name === "assert_eq" ? "==" : "!="} ${second}`;
  if (name === "todo" || name === "unimplemented") return "?todo";
  if (name === "panic" || name === "unreachable") return "unreachable()";
  if (name === "vec") {
    const parts = scene.split(scene.index + 2, scene.next.partner - 1, ";").map((range) => scene.source(...range));
    return parts.length === 2 ? `repeat(${parts.join(", ")})` : scene.source(scene.index + 1, scene.next.partner);
  }
  const text = interpolated(first ?? "", values.slice(1));
  return text === undefined || name === "format" ? text : `${name.replace("eprint", "print")}(${text})`;
}

const macro: Recogniser = (scene) => {
  const { found, previous, next, index } = scene;
  if (found.kind !== "<macro>") return undefined;
  const values = scene.split(index + 2, next.partner - 1, ",").map((range) => scene.source(...range));
  const text = macroCall(scene, previous.text, values.filter(Boolean));
  return text ? scene.rewrite("macro", index - 1, next.partner, text) : foreign("macro", previous);
};

const LOOKALIKES = new Map(
  Object.entries({
    "→": "->",
    "⇒": "=>",
    "⟹": "==>",
    "−": "-",
    "–": "-",
    "—": "-",
    "×": "*",
    "÷": "/",
    "∧": "&&",
    "∨": "||",
    "¬": "!",
    "∈": "in",
    "∀": "forall ",
    "∃": "exists ",
    "…": "..",
    "²": "^2",
    "³": "^3",
    "，": ",",
    "；": ";",
    "：": ":",
  }),
);

const lookalike: Recogniser = (scene) => {
  const { found, index } = scene;
  if (found.kind !== "<stray>") return undefined;
  if (/\p{Cf}/u.test(found.text)) return scene.rewrite("invisible", index, index, "");
  const right = LOOKALIKES.get(found.text);
  return right === undefined ? undefined : respell(found.text, right, found);
};

export const STRINGS = [comment, quotes, formatString, macro, lookalike];
