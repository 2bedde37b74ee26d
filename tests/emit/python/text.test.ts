// Text that the library reads: whatever it is, all that a program can see of the outcome is the same.
import fc from "fast-check";
import { expect, test } from "vitest";
import { quote } from "../../../src/runtime/show.ts";
import { interpret } from "../../support/evaluate.ts";
import { compareWithInterpreter } from "./support.ts";

const interpreted = interpret(`
struct Line { sku: String, quantity: Int = 1, tags: Set[String] = ["a"].to_set(), note: Float??, invariant quantity > 0 }
enum Event { Start, At(DateTime, Duration), Lines(Map[Int, Line]) }
fn tried[T](read: fn() -> T ! [ParseError]) -> String { try { let value = read(); "\${value} \${Json.encode(value)}" } catch e: ParseError { e.message } }
fn json(texts: List[String]) -> List[(String, String, String)] {
  texts.map(t => (tried(() => Json.decode(t, as: JsonValue)?), tried(() => Json.decode(t, as: Line)?), tried(() => Json.decode(t, as: List[Event])?)))
}
fn csv(texts: List[String]) -> List[(String, String, String)] {
  texts.map(t => (tried(() => Csv.parse(t)?), tried(() => Csv.parse(t, " ", true)?), tried(() => Csv.format(Csv.parse(t, ragged: true)?, ";"))))
}
fn times(texts: List[String]) -> List[List[String]] {
  texts.map(t => ["", "%Y-%m-%d", "%a, %d %b %Y %H:%M:%S.%f %z", "%Y%m%d%%"].map(f => tried(() => Time.format(Time.parse(t, f)?, "%A %B %Y %f" + f))))
}
fn patterns(all: List[String]) -> List[List[(List[String]?, List[String], String)]] {
  all.map(p => if Regex.is_valid(p) { ["", "aab A\\nb😀-a"].map(t => (Regex.groups(p, t), Regex.split(p, t), Regex.replace(p, t, "<$1$$$0$3>"))) } else { [] })
}`);

const COUNT = 10 * Number(process.env.MORTISE_TEST_COUNT ?? 15);

/** The samples, and changes of them in which pieces are put in or stretches taken out. */
function near(samples: string[], pieces: string): string[] {
  const edit = fc.tuple(fc.nat(200), fc.nat(2), fc.constantFrom("", ...pieces.split("·")));
  const changed = fc
    .tuple(fc.constantFrom(...samples), fc.array(edit, { minLength: 1, maxLength: 3 }))
    .map(([sample, edits]) => {
      const chars = [...sample];
      for (const [at, cut, piece] of edits) chars.splice(at % (chars.length + 1), cut, piece);
      return chars.join("");
    });
  return [...samples, ...fc.sample(fc.noBias(changed), { seed: 3, numRuns: COUNT })];
}

const TEXTS = {
  json: near(
    [
      '{"sku": "a\\n\\ud83d\\ude00", "quantity": 20e-1, "note": {"some": "NaN"}}',
      '{"sku": "", "quantity": 0}',
      '["Start", {"At": ["2030-01-31T12:00:00+01:00", 1.0e3]}, {"Lines": [[["7", {"sku": "b"}]]]}]',
      "[12345678901234567890, -0.0, 1e400, null, true]",
    ],
    "\"·\\·,·[·]·{·}·:·0·-·.·e·null· ·\n·\t·'·/·é·😀·\\ud800·\uFEFF",
  ),
  csv: near(['a,b\r\n"1""x",  "2\r\n" \n', "sep=;\na;b\n;\n1;2", "\uFEFFa\tb c\n1\t2"], '"·""·,·;·\t· ·\n·\r·😀·sep='),
  times: near(
    ["2024-02-29T23:30:01.25-0130", "-000001-12-31", "thu, 1 FEB 2024 02:00:59.1234 +02", "20240201%"],
    "0·1·9·-·+·:·Z· ·T·٣",
  ),
  patterns: near(
    ["(a|b*?)+\\b", "(?im)^[^a-c\\s]{1,2}$", "(?:(a)|.)*(\\W)?", "(a*)*|[\\d-]\\B"],
    "(·)·[·]·|·*·+·?·{2}·{·}·\\·-·^·$·.·a·A·😀·\\n·[:·(?s)",
  ),
};

test("JSON, CSV, times and patterns are read, and refused, as the interpreter does it", async () => {
  const expressions = Object.entries(TEXTS).flatMap(([reader, texts]) =>
    texts.map((text) => `${reader}([${quote(text)}])`),
  );
  const { compared, differences } = await compareWithInterpreter([{ interpreted, expressions }]);
  expect(differences).toEqual([]);
  expect(compared).toBe(expressions.length);
}, 600_000);
