import type { Finding, Span, SpanEdit } from "../diagnostic.ts";

type Advice = readonly [message: string, suggestion: string];

function error(slug: string, [message, suggestion]: Advice, { start, end }: Span, edits?: SpanEdit[]): Finding {
  return {
    severity: "error",
    code: `syntax/${slug}`,
    message,
    span: { start, end },
    suggestion,
    ...(edits && { edits }),
  };
}

const replace = ({ start, end }: Span, text: string): SpanEdit[] => [{ span: { start, end }, text }];

export const oneOf = (items: readonly string[]): string =>
  items.length > 1 ? `${items.slice(0, -1).join(", ")} or ${items.at(-1)}` : items.join("");

const MISPLACED = {
  agent: ["Agents are not supported yet.", "Write the agent's handlers as functions, and its state as a struct."],
  costGroup: ["These parentheses must hold exactly one cost formula.", "Write one, as in `O(1)` or `O(rows * cols)`."],
  indexCount: [
    "Square brackets after a value must hold exactly one index.",
    "Write `xs[i]`, or `grid[row][column]` for a list of lists.",
  ],
  interpolatedPattern: [
    "A string pattern can't hold `${...}`.",
    'Compare in a guard instead: `text if text == "..." => ...`.',
  ],
  interpolatedTitle: ["A test's title can't hold `${...}`.", "Use plain text, or write the dollar sign as `\\$`."],
  keyWithoutValue: ["This key of a map has no value.", 'Write each entry as `key: value`, as in `{"a": 1}`.'],
  namelessBase: [
    "`..` copies the fields of a struct, so the struct's name must come first.",
    "Write `Point { ..p, x: 3 }`. To join two maps, use `a.merge(b)`.",
  ],
  noExpression: ["I expected an expression, but the text is empty.", "Write one, such as `1 + 2` or `main()`."],
  operationBody: [
    "An effect's operation has no body.",
    "Remove it. An arm of `handle { ... } with { ... }` says what the operation does.",
  ],
  renamedNames: [
    "An import either renames a module or brings in names, not both.",
    "Rename a name inside the braces: `import a.b.{Order as Purchase}`.",
  ],
  secondBase: ["A struct literal can copy from only one value.", "Keep one `..value`, and name the other fields."],
  secondRest: ["A list pattern can have only one `..`.", "Keep one, as in `[first, ..middle, last]`."],
  someArity: ["`some` holds exactly one pattern.", "Write `some(x)`, or `some((a, b))` for a pair."],
  structName: [
    "Only a struct's name can stand before these braces.",
    "Write `Point { x: 1 }` or `shapes.Point { x: 1 }`.",
  ],
  unnamedField: ["I expected a field's name here.", "Name each field, without quotes: `Point { x: 1, y: 2 }`."],
} satisfies Record<string, Advice>;

export const misplaced = (what: keyof typeof MISPLACED, span: Span): Finding =>
  error("unexpected", MISPLACED[what], span);

export function misplacedClause(word: string, owner: string, allowed: string[], span: Span): Finding {
  const clauses = oneOf(allowed.map((clause) => `\`${clause}\``));
  return error("unexpected", [`A ${owner} can't have the clause \`${word}\`.`, `Use ${clauses} here.`], span);
}

export const needlessPreamble = (kind: string, span: Span): Finding =>
  error("unexpected", [`\`${kind}\` takes no \`pub\` and no attribute.`, "Remove it."], span, replace(span, ""));

export function needsCapital(name: string, span: Span): Finding {
  const capital = name.replace(/(?:^_*|_)(\p{Ll})/gu, (_, letter: string) => letter.toUpperCase());
  const right = /^[\p{Lu}\p{Lt}]/u.test(capital) ? capital : `T${name}`;
  const message = `The name of a type, variant, error or effect starts with a capital, and \`${name}\` doesn't.`;
  return error("unexpected", [message, `Call it \`${right}\`, here and where it is used.`], span, replace(span, right));
}

export function missingBody(name: { text: string; span: Span }, place: Span): Finding {
  const advice = [
    `The function \`${name.text}\` has no body.`,
    "Add one. A hole will do for now: `{ ?body }`.",
  ] as const;
  return error("missing-body", advice, name.span, replace(place, " { ?body }"));
}

export function badEscape(written: string, span: Span): Finding {
  const units = /^\\[ux][\da-f]/i.test(written) ? written.split(/\\[ux]/).slice(1) : [];
  const [character = "", ...more] = String.fromCharCode(...units.map((unit) => Number.parseInt(unit, 16)));
  if (written.startsWith("\\u{") || more.length > 0 || /\p{Cs}/u.test(character)) {
    const suggestion =
      "Write the whole character's code point, as in `\\u{1F600}`: at most 10FFFF, and not D800 to DFFF.";
    return error("bad-escape", [`\`${written}\` is not a Unicode character.`, suggestion], span);
  }
  if (character) return respell(written, `\\u{${character.codePointAt(0)?.toString(16).toUpperCase()}}`, span);
  if (written === "\\{" || written === "\\}") return respell(written, written.slice(1), span);
  const suggestion =
    'For a backslash write `\\\\`, or use a raw string: `r"\\d+"`. The escapes are \\n \\t \\r \\0 \\" \\\\ \\$ and \\u{...}.';
  return error(
    "bad-escape",
    [`\`${written.trim()}\` is not an escape.`, suggestion],
    span,
    replace(span, `\\${written}`),
  );
}

export function unclosedText(opening: string, span: Span, edits?: SpanEdit[]): Finding {
  const advice: Advice =
    opening === "/*"
      ? ["This comment is never closed.", "End it with `*/`."]
      : opening === "${"
        ? ["A `${` in this string is never closed.", "End it with `}`, or write `\\$` for a plain dollar sign."]
        : opening.endsWith('"""')
          ? ["This string is never closed.", 'End it with `"""`.']
          : ["This string is not closed before the end of its line.", 'End it with `"`. For several lines, use `"""`.'];
  return error("unterminated", advice, span, edits);
}

export const unclosedBracket = (opener: string, closer: string, span: Span, edit: SpanEdit): Finding =>
  error("unterminated", [`This \`${opener}\` is never closed.`, `Add the missing \`${closer}\`.`], span, [edit]);

type Bracket = Span & { text: string };

export function strayCloser(closer: Bracket, removable: boolean): Finding {
  const advice = [
    `I found a \`${closer.text}\` that closes nothing.`,
    "Remove it, or add the bracket that it should close.",
  ] as const;
  return error("unexpected", advice, closer, removable ? replace(closer, "") : undefined);
}

export function wrongCloser(closer: Bracket, opener: Bracket, right: string): Finding {
  const message = `I found \`${closer.text}\` where I expected \`${right}\`.`;
  const finding = error(
    "unexpected",
    [message, `Close the \`${opener.text}\` with \`${right}\`.`],
    closer,
    replace(closer, right),
  );
  return { ...finding, labels: [{ span: { start: opener.start, end: opener.end }, message: "opened here" }] };
}

export function tooDeep(what: "nesting" | "chain", { start }: Span): Finding {
  const advice: Advice =
    what === "nesting"
      ? ["This is nested more than 200 levels deep.", "Name the inner parts with `let`, or move them into functions."]
      : [
          "This chain of operators or branches is too long: its tree would nest too deep.",
          "Split it with `let`, or use a list or a `match`.",
        ];
  return error("too-deep", advice, { start, end: start + 1 });
}

export const unexpected = (found: string, expected: string, span: Span): Finding =>
  error("unexpected", [`I found ${found} where I expected ${expected}.`, ""], span);

/** Another language's word or sign, for which Mortise has its own. */
export const respell = (found: string, right: string, span: Span): Finding =>
  error("foreign", [`Mortise writes \`${found}\` as \`${right}\`.`, `Write \`${right}\`.`], span, replace(span, right));

const HABITS = {
  setLiteral: ["Mortise has no set literal.", "Make the set from a list: `[1, 2].to_set()`."],
} satisfies Record<string, Advice>;

export const foreign = (habit: keyof typeof HABITS, span: Span, edits?: SpanEdit[]): Finding =>
  error("foreign", HABITS[habit], span, edits);
