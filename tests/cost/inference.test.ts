import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { libraryDefinitions } from "../../src/check/check.ts";
import { inferredCost } from "../../src/cost/index.ts";
import { showType } from "../../src/tree/types.ts";
import { generateProgram } from "../support/programs/index.ts";
import { countingProgram } from "./counting-programs.ts";
import { Audit, checked, functionsOf } from "./support.ts";

const SLOW = 120_000;

/** Audits each function that has a bound, and tells which have none. */
async function audited(source, calls) {
  const compiled = checked(source);
  const audit = new Audit(compiled);
  const functions = functionsOf(compiled).filter(({ effects }) => effects.every((effect) => effect === "Spawn"));
  const unknown = functions.filter(({ id }) => inferredCost(compiled.program, id) === "unknown");
  for (const each of functions) if (!unknown.includes(each)) await audit.generated(each.id, calls);
  expect(audit.tooLow, source).toEqual([]);
  return { compared: audit.compared, functions: functions.length, unknown: unknown.map(({ name }) => name) };
}

describe("programs.mort", () => {
  const source = readFileSync(new URL("programs.mort", import.meta.url), "utf8");
  const compiled = checked(source);

  test.for(functionsOf(compiled).map(({ id, name, doc }) => ({ id, name, doc })))("$name is $doc", ({ id, doc }) => {
    expect(inferredCost(compiled.program, id)).toBe(doc);
  });

  test("no run takes more than its bound", { timeout: SLOW }, async () => {
    expect((await audited(source, 20)).compared).toBeGreaterThan(1000);
  });
});

test("the defaults that decoding fills in count", async () => {
  const audit = new Audit(
    checked(`struct Padded { items: List[Int] = 0..500 }
fn f(text: String) -> List[Padded] ! [ParseError] { Json.decode(text, as: List[Padded])? }`),
  );
  await audit.written('f("[{},{},{}]")');
  expect([audit.compared, audit.tooLow]).toEqual([1, []]);
});

test("nine in ten of the verified examples get a bound, and no run takes more", { timeout: SLOW }, async () => {
  const folder = new URL("../../examples/verified/", import.meta.url);
  const reports = [];
  for (const name of readdirSync(folder).filter((file) => file.endsWith(".mort"))) {
    reports.push(await audited(readFileSync(new URL(name, folder), "utf8"), 10));
  }
  const functions = reports.reduce((total, report) => total + report.functions, 0);
  expect(reports.flatMap(({ unknown }) => unknown).length).toBeLessThanOrEqual(functions / 10);
  expect(reports.reduce((total, { compared }) => total + compared, 0)).toBeGreaterThan(5 * functions);
});

test("no run of a generated program takes more than its bound", { timeout: SLOW }, async () => {
  let compared = 0;
  for (let seed = 0; seed < 16; seed++) compared += (await audited(generateProgram(seed).source, 4)).compared;
  expect(compared).toBeGreaterThan(50);
});

test("no run of a program of counters takes more than its bound, or fails to end", { timeout: SLOW }, async () => {
  let compared = 0;
  for (let seed = 0; seed < 12; seed++) {
    const { source, calls } = countingProgram(seed);
    const audit = new Audit(checked(source));
    for (const call of calls) await audit.written(call);
    expect(audit.tooLow, source).toEqual([]);
    compared += audit.compared;
  }
  expect(compared).toBeGreaterThan(100);
});

/** Spends a step on each unit of each measure of a value, so that a measure that is too low makes the bound too low. */
function spending(value, type, depth = 0) {
  const each = `each${depth}`;
  switch (type.kind) {
    case "int":
      return `for _ in 0..${value} {}\n for _ in ${value}..0 {}`;
    case "string":
    case "parameter":
      return `for _ in ${value} {}`;
    case "optional":
      return `if let some(${each}) = ${value} { ${spending(each, type.inner, depth + 1)} }`;
    case "tuple":
      return type.items.map((item, index) => spending(`(${value}).${index}`, item, depth)).join("\n");
    case "list":
    case "set":
      return `for ${each} in ${value} { ${spending(each, type.item, depth + 1)} }`;
    case "map":
      return `for ${each} in ${value} { ${spending(each, { kind: "tuple", items: [type.key, type.value] }, depth + 1)} }`;
    default:
      return type.args?.length === 1 ? spending(`${value}.to_list()`, { kind: "list", item: type.args[0] }, depth) : "";
  }
}

/** A function that calls the native, with strings for its type parameters, and then spends what it gives. */
function userOf({ id, name, params, result, errors, attributes }, index) {
  const written = (type) => showType(type).replace(/\b[A-Z]\b/g, "String");
  const lambda = ({ params: own, result: answer }) => {
    const body = { bool: "x.len() > 1", unit: "{ let _ = x + x }", list: "[x, x + x]" }[answer.kind] ?? "x + x";
    return own.length === 2 ? "(all, x) => all + x" : `x => ${body}`;
  };
  const given = params.filter(({ type }) => type.kind !== "function");
  const args = params.map(({ type }, at) => (type.kind === "function" ? lambda(type) : `p${at}`));
  const mutates = attributes.includes("mutates");
  const call = name === "extend" ? "own += p1" : `${/^@[A-Z]/.test(id) ? id.slice(1) : name}(${args.join(", ")})`;
  const body = mutates
    ? [
        "var own = p0",
        name === "extend" ? call : `let _ = own.${name}(${args.slice(1).join(", ")})`,
        spending("own", params[0].type),
      ]
    : [`let given = ${call}${errors.length > 0 ? "?" : ""}`, spending("given", result.type)];
  const head = `fn use${index}_${name}(${given.map((param) => `p${params.indexOf(param)}: ${written(param.type)}`).join(", ")})`;
  return `${head}${errors.length > 0 ? " ! [ParseError]" : ""} {\n${body.join("\n")}\n}`;
}

test("no call of the library takes more than its bound, or gives more than is tracked", { timeout: SLOW }, async () => {
  const natives = [...libraryDefinitions().values()].filter(
    ({ id, role, effects }) => role === "native" && effects.length === 0 && id !== "@Json.decode",
  );
  const { compared, unknown } = await audited(natives.map(userOf).join("\n"), 12);
  expect(compared).toBeGreaterThan(4 * natives.length);
  expect(unknown.length, unknown.join(" ")).toBeLessThan(natives.length / 5);
});
