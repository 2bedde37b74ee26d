// Writes orders: as they are, and as the nearest that a `cost` clause can say.
import type { FunctionDefinition } from "../tree/program.ts";
import {
  type Growth,
  grows,
  isInTotal,
  kindOf,
  type Order,
  type Product,
  productTimes,
  simplified,
  TOTAL,
  UNIT,
} from "./order.ts";

/** `xs.len()`, `order.items.len()`, `max(rows[i].len())`, `size(tree)`. */
export function variableText(variable: string, { params }: FunctionDefinition): string {
  const kind = kindOf(variable);
  if (kind === TOTAL) return "n";
  if (kind === "opaque") return variable.slice(kind.length + 1);
  const [, param, key = "int"] = variable.split(" ");
  let text = params[Number(param)]?.name ?? "";
  const steps = key.split("/");
  const indexes = ["i", "j", "k"];
  for (const step of steps) {
    if (step.startsWith(".")) text += step;
    else if (["max", "min", "sum"].includes(step)) text += `[${indexes.shift() ?? "_"}]`;
    else if (step === "len") text += ".len()";
    else if (step === "size") text = `size(${text})`;
  }
  if (indexes.length === 3) return text;
  return steps.includes("max") || steps.includes("min") ? `max(${text})` : `sum(${text})`;
}

/** Rounded up. */
const numberText = (value: number): string => String(Math.ceil(value * 100 - 1e-6) / 100);

function productText(product: Product, definition: FunctionDefinition): string {
  const factors = [...product].sort(([a], [b]) =>
    (a.split(" ")[1] ?? "").localeCompare(b.split(" ")[1] ?? "", "en", { numeric: true }),
  );
  const raised = (text: string, exponent: number) =>
    numberText(exponent) === "1" ? text : `${text}^${numberText(exponent)}`;
  const texts = (write: (name: string, growth: Growth) => string | false) =>
    factors.flatMap(([variable, growth]) => write(variableText(variable, definition), growth) || []);
  const plain = [
    ...texts((name, [, power]) => power > 1e-9 && raised(name, power)),
    ...texts((name, [base]) => base > 1 && `${numberText(base)}^${name}`),
  ].join(" * ");
  const logs = texts(
    (name, [, , logs]) =>
      logs > 1e-9 && (numberText(logs) === "1" && !/[ ^]/.test(name) ? `log ${name}` : raised(`log(${name})`, logs)),
  );
  return (
    [plain, ...logs].filter((text) => text !== "").join(/^\w$/.test(plain) && logs.length === 1 ? " " : " * ") || "1"
  );
}

export function orderText(order: Order, definition: FunctionDefinition): string {
  const firstParameter = (product: Product) =>
    Math.min(...[...product.keys()].map((name) => Number(name.split(" ")[1]) || 0));
  const texts = simplified(order)
    .toSorted((a, b) => firstParameter(a) - firstParameter(b))
    .map((product) => productText(product, definition));
  return [...new Set(texts)].join(" + ") || "1";
}

/** With `prefersTotal`, lengths too are written as `n`. Undefined where a clause can't name what it grows with. */
export function writable(order: Order, definition: FunctionDefinition, prefersTotal: boolean): Order | undefined {
  const hasTotal = !definition.params.some(({ name }) => name === "n");
  const isLength = (variable: string) => {
    const type = definition.params[Number(variable.split(" ")[1])]?.type;
    return /^size \d+ len$/.test(variable) && ["list", "string", "map", "set"].includes(type?.kind ?? "");
  };
  const whole = (value: number) => Math.ceil(value - 1e-9);
  const products: Product[] = [];
  for (const product of order) {
    let written = UNIT;
    for (const [variable, [base, power, logs]] of product) {
      const isNamed = kindOf(variable) === "magnitude" || (isLength(variable) && !(prefersTotal && hasTotal));
      if (!Number.isFinite(base) || !(isNamed || (isInTotal(variable) && hasTotal))) return undefined;
      const growth: Growth = [whole(base), Math.max(0, whole(power)), Math.max(0, whole(logs))];
      if (grows(growth)) written = productTimes(written, new Map([[isNamed ? variable : TOTAL, growth]]));
    }
    products.push(written);
  }
  return products;
}
