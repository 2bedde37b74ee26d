import type { Finding, Span, SpanEdit } from "../diagnostic.ts";

export type Advice = readonly [message: string, suggestion: string];

export function error(slug: string, [message, suggestion]: Advice, { start, end }: Span, edits?: SpanEdit[]): Finding {
  return {
    severity: "error",
    code: `syntax/${slug}`,
    message,
    span: { start, end },
    suggestion,
    ...(edits && { edits }),
  };
}

export const replace = ({ start, end }: Span, text: string): SpanEdit[] => [{ span: { start, end }, text }];

const oneOf = (items: readonly string[]): string =>
  items.length > 1 ? `${items.slice(0, -1).join(", ")} or ${items.at(-1)}` : items.join("");

const MISPLACED = {
  agent: ["Agents are not supported yet.", "Write the agent's handlers as functions, and its state as a struct."],
  clauseInBody: [
    "A clause can't stand inside a body.",
    "Put it before the `{` of its function or loop. To state a fact here, use `assert`.",
  ],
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

type Written = Span & { text: string };

export function strayCloser(closer: Written): Finding {
  const advice = [
    `I found a \`${closer.text}\` that closes nothing.`,
    "Remove it, or add the bracket that it should close.",
  ] as const;
  return error("unexpected", advice, closer, replace(closer, ""));
}

export function wrongCloser(closer: Written, opener: Written, right: string): Finding {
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

/** Another language's word or sign, for which Mortise has its own. */
export const respell = (found: string, right: string, span: Span): Finding =>
  error(
    "foreign",
    [`Mortise writes \`${found}\` as \`${right.trim()}\`.`, `Write \`${right.trim()}\`.`],
    span,
    replace(span, right),
  );

export const misspelt = (found: string, right: string, span: Span): Finding =>
  error(
    "unexpected",
    [`I found \`${found}\`, which is no keyword.`, `Did you mean \`${right}\`?`],
    span,
    replace(span, right),
  );

export function leadingOperator(operator: Written, edits: SpanEdit[]): Finding {
  const message = `I found \`${operator.text}\` at the start of a line, but the statement above has already ended.`;
  return error("unexpected", [message, `Put the \`${operator.text}\` at the end of the line above.`], operator, edits);
}

/** What was expected, and what to do. */
const EXPECTATIONS = {
  annotation: ["`:` and a type", "Parameters and fields have written types: `name: String`."],
  arm: [
    "the pattern of an arm",
    "Write each arm as `pattern => value`, and the last as `_ => value` to match the rest.",
  ],
  arrow: [
    "`=>`",
    "Write each arm as `pattern => value`, or `pattern if guard => value`. A pattern holds no calculation.",
  ],
  block: ["`{`", "Put the body in braces, even when it is one line."],
  body: [
    "a clause or the body's `{`",
    "A signature reads `fn f(x: Int) -> Int ! [E] uses [X]`. Clauses such as `requires` follow, then the body in braces.",
  ],
  brace: ["`}`", "Put one expression between `${` and `}`."],
  bracket: ["`,` or `]`", "Separate the items with commas, or put an operator between them."],
  catch: ["`catch`", "Follow `try { ... }` with `catch e: SomeError { ... }` or `catch e { ... }`."],
  colon: ["`:`", "A quantifier reads `forall i in 0..n: condition`. For two variables, nest two quantifiers."],
  cost: [
    "a cost bound",
    "Write `cost <= 1000`, or a formula of parameters, `xs.len()`, `log`, `+`, `*` and `^`: `cost <= O(n log n)`.",
  ],
  declaration: [
    "a declaration",
    "Start with `fn`, `struct`, `enum`, `error`, `type`, `const`, `effect`, `test` or `import`. Statements go inside a function, such as `fn main() { ... }`.",
  ],
  declarationEnd: ["the end of the declaration", "Remove it, or move it into a function."],
  expression: [
    "an expression",
    "Write a value, such as a name, a literal or a call. A hole, `?todo`, will do for now.",
  ],
  in: ["`in`", "Write `for x in xs { ... }` or `forall x in xs: condition`. A quantifier always has a range."],
  list: ["a list in square brackets", "Write `! [SomeError]` or `uses [Console]`."],
  more: ["something else", "Compare this with the examples that `explain lang` gives."],
  name: ["a name", "A name starts with a letter or `_`, and is not a reserved word."],
  parameters: ["`(`", "List the parameters in parentheses, even when there are none: `fn main() { ... }`."],
  parenthesis: ["`,` or `)`", "Separate the items with commas, or put an operator between them."],
  pattern: ["a name or a pattern", "Write a name, `_`, a literal, or a shape such as `(a, b)` or `some(x)`."],
  separator: ["`,`, a line end or `}`", "Separate fields, variants and arms with a comma or a line end."],
  statement: ["a statement", "Start it with `let`, `var`, `if`, `for`, `while`, `return` or a value, or remove this."],
  statementEnd: [
    "an operator or the end of the statement",
    "Join the two parts with an operator, or separate them with a line end or `;`.",
  ],
  title: ["the test's title", 'Write `test "what it shows" { ... }`.'],
  type: ["a type", "Write one, such as `Int`, `List[String]`, `Int?` or `(Int, Bool)`."],
  value: ["`=` and a value", "A variable or constant gets its value where it is declared: `var total = 0`."],
  with: ["`with`", "Write `handle { ... } with { Log.write(line) => ... }`."],
} satisfies Record<string, Advice>;

export type Expectation = keyof typeof EXPECTATIONS;

function quoted({ text }: Written): string {
  const [line = ""] = text.slice(0, 100).split("\n");
  const code = (text.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
  if (/^[\p{C}\p{M}]/u.test(text)) return `the character U+${code}`;
  const shown = [...line].slice(0, 30).join("");
  return `\`${shown}${shown === text ? "" : "..."}\``;
}

/** Without `found`, the line ends too early. */
export function unexpected(mistake: {
  found?: Written;
  previous: Written;
  expectation: Expectation;
  edits?: SpanEdit[];
}): Finding {
  const { found, previous, expectation, edits } = mistake;
  const [expected, suggestion] = EXPECTATIONS[expectation];
  const message = found
    ? `I found ${quoted(found)} where I expected ${expected}.`
    : `I expected ${expected} after ${quoted(previous)}, but the line ends there.`;
  return error("unexpected", [message, suggestion], found ?? previous, edits);
}
