import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { mortise } from "../support/binary.ts";

/** A piece of text from each heavy part, which survives bundling. */
const MARKS = {
  sdk: "notifications/initialized",
  commander: "commander.unknownCommand",
  zod: "unrecognized_keys",
  compiler: "type/not-exhaustive",
};

/** Node's module loader names each file that it loads when asked to debug. */
function partsLoadedBy(args, input = "") {
  const { status, stderr } = mortise(args, { input, env: { NODE_DEBUG: "esm" } });
  expect(status).toBe(0);
  const chunks = new Set(stderr.match(/(?<=Storing )file:\S+\/dist\/[\w.-]+\.js/g));
  expect(chunks.size).toBeGreaterThan(1);
  const code = [...chunks].map((url) => readFileSync(new URL(url), "utf8")).join("");
  return Object.keys(MARKS).filter((part) => code.includes(MARKS[part]));
}

test("the hook before a write loads nothing heavy", () => {
  const event = { hook_event_name: "PreToolUse", tool_name: "Write", tool_input: { file_path: "a.txt" } };
  expect(partsLoadedBy(["hook"], JSON.stringify(event))).toEqual([]);
});

test("only the server loads the SDK", () => {
  expect(partsLoadedBy(["check", "--source", "fn f() {}"])).toEqual(["commander", "zod", "compiler"]);
  expect(partsLoadedBy(["mcp"])).toContain("sdk");
});
