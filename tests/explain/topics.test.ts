import { expect, test } from "vitest";
import { libraryEntry } from "../../src/explain/library.ts";
import { explainDeclarations } from "../../src/explain/program.ts";
import { explainTopic } from "../../src/explain/topics.ts";
import { librarySyntax } from "../../src/generated/library.ts";
import { LANGUAGE } from "../../src/generated/texts.ts";
import { parseFile } from "../../src/syntax/parse.ts";
import { connect } from "../support/binary.ts";

test("every library declaration is explained whole, under its name", () => {
  const declarations = librarySyntax().flatMap(({ syntax }) =>
    syntax.chunks.flatMap(({ chunk }) =>
      chunk.declarations.map((declaration) => ({ ...declaration, text: chunk.text })),
    ),
  );
  expect(declarations.length).toBeGreaterThan(100);
  for (const { name, doc, span, text } of declarations) {
    const qualified = librarySyntax()
      .map((file) => libraryEntry(`${file.name}.${name.text}`))
      .join("");
    expect(qualified).toContain(`${doc.split("\n").at(-1)}\n${text.slice(span.start, span.end)}`);
  }
});

test("a name gives all its overloads, and a qualified one only its type's", () => {
  expect(explainTopic("len").match(/^## .*/gm)).toEqual(
    expect.arrayContaining(["## List", "## Map", "## Set", "## String"]),
  );
  expect(explainTopic("String.len").match(/^## .*/gm)).toEqual(["## String"]);
  expect(explainTopic("sort")).toMatch(/\/\/\/ .*\nfn sort.*ensures.*cost <= O/s);
});

test.for([
  ["error[syntax/foreign]", "# syntax/foreign"],
  ["too-deep", "# syntax/too-deep"],
  ["syntax", "- `syntax/foreign`: "],
  ["`.sort()`", "fn sort[T]"],
  ["println", "fn println("],
  ["Random.int", "fn int(low"],
  ["lang/contracts", "## Contracts"],
  ["Optionals", "### Optionals"],
  ["ai", "# Mortise\n"],
])("the topic %s", ([topic, text]) => {
  expect(explainTopic(topic)).toContain(text);
});

test.for([
  ["syntax/foriegn", "syntax/foreign"],
  ["run/foreign", "syntax/foreign"],
  ["flatmap", "flat_map"],
  ["length", "len"],
  ["forall", "lang/"],
])("%s gets a did-you-mean", ([topic, meant]) => {
  expect(() => explainTopic(topic)).toThrow(new RegExp(`Did you mean [^?]*"${meant}`));
});

test("the reference arrives whole, in pages", async () => {
  const { call } = await connect();
  let text = "";
  for (let page = { next_offset: 0 }; page.next_offset !== undefined; text += page.text) {
    page = await call("explain", { topic: "lang", offset: page.next_offset });
  }
  expect(text).toBe(LANGUAGE);
  expect((await call("explain", { topic: "ai" })).omitted).toBeUndefined();
});

test("a program in plain words", () => {
  const source = `
struct Range { low: Int, high: Int, invariant low <= high }
enum Sign { Minus, Plus(Int) }
error Empty

/// Finds the place of \`x\`.
fn find(xs: List[Int], x: Int, from: Int = 0) -> Int ! [Empty] uses [Console]
  requires 0 <= from < xs.len()
  requires forall i in 1..xs.len(): xs[i - 1] <= xs[i]
  ensures result >= 0 ==> xs[result] == x && !xs.is_empty()
  ensures result == -1 || xs.contains(x) && result != 7
  cost <= O(log n)
{ ?found }`;
  expect(explainDeclarations(parseFile(source)).join("\n\n")).toMatchInlineSnapshot(`
    "## Range

    - A struct with \`low\` (\`Int\`) and \`high\` (\`Int\`).
    - In every value of it, \`low\` is at most \`high\`.

    ## Sign

    - An enum: each value is \`Minus\` or \`Plus(Int)\`.

    ## Empty

    - An error with no fields.

    ## find

    \`fn find(xs: List[Int], x: Int, from: Int = 0) -> Int ! [Empty] uses [Console]\`

    Finds the place of \`x\`.

    - It takes \`xs\` (\`List[Int]\`), \`x\` (\`Int\`) and \`from\` (\`Int\`, by default \`0\`), and returns \`Int\`.
    - It may throw \`Empty\`.
    - It may use \`Console\`, and no other effect.
    - The caller must make sure that \`0\` is at most \`from\` and \`from\` is less than \`xs.len()\`.
    - The caller must make sure that for every \`i\` in \`1..xs.len()\`, \`xs[i - 1]\` is at most \`xs[i]\`.
    - It promises that, when it returns, if \`result\` is at least \`0\`, then (\`xs[result]\` equals \`x\` and \`xs.is_empty()\` is false).
    - It promises that, when it returns, \`result\` equals \`-1\` or (\`xs.contains(x)\` is true and \`result\` differs from \`7\`).
    - Its steps may grow no faster than \`log n\`."
  `);
});
