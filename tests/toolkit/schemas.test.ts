import { readdirSync, readFileSync } from "node:fs";
import { countTokens } from "gpt-tokenizer";
import { expect, test } from "vitest";
import { referenceFiles } from "../../scripts/reference/files.ts";
import { describeTool } from "../../src/toolkit/json-schema.ts";
import { tools } from "../../tools/index.ts";

const root = new URL("../..", import.meta.url);
const described = tools.map(describeTool);
const SCALARS = ["string", "integer", "number", "boolean"];

test.for([...referenceFiles()].map(([path, text]) => ({ path, text })))(
  "$path is current: run `npm run schemas`",
  ({ path, text }) => {
    expect(readFileSync(new URL(path, root), "utf8").replaceAll("\r\n", "\n")).toBe(text);
  },
);

test("schemas/ has nothing else", () => {
  expect(readdirSync(new URL("schemas", root)).sort()).toEqual(tools.map(({ name }) => `${name}.json`).sort());
});

test.for(described)("$name has schemas that every client accepts", ({ description, inputSchema, outputSchema }) => {
  expect(description.length).toBeLessThan(2000);
  expect(JSON.stringify([inputSchema, outputSchema])).not.toMatch(/"\$(schema|ref|defs)"/);
  expect(JSON.stringify(inputSchema)).not.toMatch(/"(anyOf|oneOf|allOf)"/);
  expect(Object.keys(inputSchema.properties)).toEqual(expect.arrayContaining(["path", "source", "offset"]));
  for (const field of Object.values(inputSchema.properties)) {
    expect(SCALARS).toContain(field.type === "array" ? field.items.type : field.type);
    expect(field.description).toBeTruthy();
  }
  expect(outputSchema.required).toContain("ok");
  expect(Object.keys(outputSchema.properties)).toEqual(
    expect.arrayContaining(["diagnostics", "omitted", "next_offset"]),
  );
});

test.for(tools)("$name names only fields that it has, and admits to writing", (tool) => {
  for (const name of tool.command.positionals) expect(tool.input.shape).toHaveProperty(name);
  for (const path of tool.paged) expect(tool.output.shape).toHaveProperty(path.split(".")[0]);
  expect(tool.paged).toContain("diagnostics");
  expect(tool.annotations.readOnlyHint && ("write" in tool.input.shape || "allow" in tool.input.shape)).toBe(false);
});

test("names, descriptions and input schemas stay under 4,000 tokens", () => {
  const listing = described.map(({ name, description, inputSchema }) => ({ name, description, inputSchema }));
  expect(countTokens(JSON.stringify(listing))).toBeLessThan(4000);
});
