// Floats known by their order alone. Deciding them bit by bit is exact, but slow, and hopeless under a quantifier; most
// obligations only compare them.
//
// The commands are the same, with Float64 as a sort of its own. Each value has a `key`: its bit pattern as an Int, turned
// round for the negative ones so that keys ascend as values do. Arithmetic is some function about which nothing is known.
// Real doubles satisfy these axioms, so whatever is proved from them is true of real doubles.
import { integerIn, type SExpr } from "./sexpr.ts";

const INFINITY = 0x7ffn << 52n;
const NAN = INFINITY + 1n;
const number = (n: bigint): string => (n < 0n ? `(- ${-n})` : `${n}`);
const isKey = (n: string): string => `(<= ${number(-NAN)} ${n} ${NAN})`;

const ARITHMETIC = ["add", "sub", "mul", "div"].map((name) => `(declare-fun fl.${name}.RNE (Fl Fl) Fl)`);
const ROUNDING = ["sqrt.RNE", "roundToIntegral.RTN", "roundToIntegral.RTP", "roundToIntegral.RNA"].map(
  (name) => `(declare-fun fl.${name} (Fl) Fl)`,
);

export const FLOAT_ORDER = [
  "(declare-sort Fl 0)(declare-fun key (Fl) Int)(declare-fun fl (Int) Fl)",
  `(assert (forall ((x Fl)) (! (and (= (fl (key x)) x) ${isKey("(key x)")}) :pattern ((key x)))))`,
  `(assert (forall ((n Int)) (! (=> ${isKey("n")} (= (key (fl n)) n)) :pattern ((fl n)))))`,
  `(define-fun fl.isNaN ((x Fl)) Bool (= (key x) ${NAN}))`,
  "(define-fun fl.isZero ((x Fl)) Bool (<= (- 1) (key x) 0))",
  "(define-fun fl.leq ((a Fl) (b Fl)) Bool (and (not (fl.isNaN a)) (not (fl.isNaN b)) (or (<= (key a) (key b)) (and (fl.isZero a) (fl.isZero b)))))",
  "(define-fun fl.lt ((a Fl) (b Fl)) Bool (and (fl.leq a b) (not (fl.leq b a))))",
  "(define-fun fl.neg ((x Fl)) Fl (ite (fl.isNaN x) x (fl (- (- 1) (key x)))))",
  ...ARITHMETIC,
  ...ROUNDING,
].join("");

/** No text of a program reaches the solver, so these spellings are ours wherever they stand. */
export function byOrder(commands: string): string {
  return commands
    .replace(/\(fp #b([01]) #b([01]+) #b([01]+)\)/g, (_, sign, exponent, fraction) => {
      const magnitude = BigInt(`0b${exponent}${fraction}`);
      return `(fl ${number(sign === "1" ? -magnitude - 1n : magnitude)})`;
    })
    .replaceAll("(_ NaN 11 53)", `(fl ${NAN})`)
    .replace(/\(fp\.(\w+)(?: (R[A-Z]{2})(?= ))?/g, (_, name, mode) => `(fl.${name}${mode ? `.${mode}` : ""}`)
    .replace(/(?<!\w)Float64/g, "Fl");
}

export const hasFloatArithmetic = (op: string): boolean => /^fp\.\w+ R/.test(op);

/** As the solver would give that float. */
export function floatWithKey(value: SExpr): SExpr {
  const key = integerIn(value) ?? 0n;
  const bits = (key < 0n ? -key - 1n : key).toString(2).padStart(63, "0");
  return ["fp", key < 0n ? "#b1" : "#b0", `#b${bits.slice(0, 11)}`, `#b${bits.slice(11)}`];
}
