import { expect, test } from "vitest";
import { checkExpression, checkModule } from "../../src/check/check.ts";
import { parseExpression, parseFile } from "../../src/syntax/parse.ts";
import { typeKey } from "../../src/tree/types.ts";
import { applyEdits, checkAll, summary } from "./support.ts";

const SHOP = {
  "shop.types": `pub struct Order { id: Int, status: Status = Open, note: String = fallback() }
pub enum Status { Open, Paid }
pub error Declined
pub effect Audit { fn note(text: String) }
pub const LIMIT = 3
struct Secret { n: Int }
fn fallback() -> String { "" }
pub fn same[T](a: T, b: T) -> Bool { a == b }`,
  "shop.till": `import shop.types.{Order, Declined, same}
pub fn total(order: Order) -> Int { order.id }
pub fn open() -> Order ! [Declined] { Order { id: 1 } }
pub fn twin[T](a: T) -> Bool { same(a, a) }
fn hidden() -> Int { 1 }`,
};

const findingsOf = (source: string) => checkAll({ ...SHOP, main: source }).get("main").findings;

test.each([
  "import shop.till\nimport shop.types\nfn f(o: types.Order) -> Int { till.total(o) + (o |> till.total) + types.LIMIT }",
  'import shop.types as t\nfn f() -> t.Order uses [t.Audit] { t.Audit.note("a"); t.Order { id: 1, status: t.Status.Paid } }',
  "import shop.types.{Order, Status as State}\nimport shop.till.{total}\nfn f(s: State) -> Int { Order { id: 1, status: Paid }.total() }",
  "import shop.types.{Order}\nfn f(o: Order) -> Int { match o.status { Open => 1, Paid => 2 } }",
  "import shop.till\nfn f() -> Int { try { till.open().id } catch e { 0 } }",
])("accepted: %s", (source) => {
  expect(summary(findingsOf(source).map(({ finding }) => finding))).toEqual([]);
});

test.each([
  ["module/private", "import shop.till\nfn f() -> Int { till.hidden() }"],
  ["module/private", "import shop.till.{hidden}\nfn f() -> Int { hidden() + hidden() }"],
  ["module/private", "import shop.types\nfn f(s: types.Secret) -> Int { s.n }"],
  ["type/mismatch", "import shop.till\nfn f() -> Bool { till.twin(f) }"],
  ["type/duplicate", "import shop.till.{total}\nfn total() {}"],
  ["type/unknown-name", "import shop.till.{totla}\nfn f() {}", "{total}"],
  ["type/unknown-name", "import shop.types\nfn f(o: Order) -> Int { o.id }", "import shop.types.{Order}"],
  [
    "type/unknown-name",
    "import shop.till\nimport shop.types\nfn f(o: types.Order) -> Int { o.total() }",
    "import shop.till.{total}",
  ],
  ["type/unknown-name", "import shop.types.{Order}\nfn f() -> Int { types.LIMIT }", "import shop.types\n"],
  ["type/unknown-name", "import shop.types\nfn f() -> Int { shop.types.LIMIT }", "{ types.LIMIT }"],
  ["effect/undeclared-error", "import shop.till\nfn f() -> Int { till.open()?.id }", "! [Declined]"],
])("%s: %s", (code, source, repair) => {
  const findings = findingsOf(source);
  expect(findings.map(({ finding }) => finding.code)).toEqual([code]);
  if (typeof repair !== "string") return;
  const [{ offset, finding }] = findings;
  const moved = finding.edits.map((edit) =>
    edit.inFile ? edit : { ...edit, span: { start: edit.span.start + offset, end: edit.span.end + offset } },
  );
  const repaired = applyEdits(source, moved);
  expect(repaired).toContain(repair);
  expect(findingsOf(repaired)).toEqual([]);
});

test("the names of a module that is missing give no more errors", () => {
  const source =
    "import gone\nimport lost.{Thing, make}\nfn f(t: Thing) -> gone.T ! [gone.E] { gone.g(make(t).a, t.make())? }";
  const module = checkModule(
    "main",
    parseFile(source),
    new Map([
      ["gone", undefined],
      ["lost", undefined],
    ]),
  );
  expect(module.findings).toEqual([]);
  expect(module.definitions[0].definition.broken).toBe(true);
});

test("what is spelled resolves to what was meant", () => {
  const modules = checkAll({
    ...SHOP,
    main: "import shop.till as t\nimport shop.types.{Status}\nenum Door { Open }\nerror Timeout",
  });
  const main = modules.get("main");
  const typeOf = (text: string) => {
    const { definition, findings } = checkExpression(text, parseExpression(text), main, modules);
    expect(summary(findings), text).toEqual([]);
    return typeKey(definition.result.type);
  };
  expect(main.spell("shop.till.total")).toBe("t.total");
  expect(main.spell("shop.types.Status", "Paid")).toBe("Paid");
  expect(main.spell("shop.types.Audit.note")).toBe("shop.types.Audit.note");
  expect(["@list.len", "@Console.println", "@Random.int", "Console"].map((id) => main.spell(id))).toEqual([
    "len",
    "println",
    "Random.int",
    "Console",
  ]);
  for (const id of ["shop.types.Status", "main.Door"]) expect(typeOf(main.spell(id, "Open"))).toBe(id);
  for (const id of ["main.Timeout", "@errors.Timeout", "shop.types.Declined"])
    expect(typeOf(`${main.spell(id)} {}`)).toBe(id);
  expect(typeOf(`${main.spell("shop.types.Secret")} { n: ${main.spell("shop.till.hidden")}() }`)).toBe(
    "shop.types.Secret",
  );
});
