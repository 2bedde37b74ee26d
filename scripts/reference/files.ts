// The committed files that are made from the tools' definitions and the library's signatures.
import { libraryReference } from "../../src/explain/library.ts";
import { describeTool, type FieldSchema } from "../../src/toolkit/json-schema.ts";
import type { Tool } from "../../src/toolkit/tool.ts";
import { tools } from "../../tools/index.ts";

const NOTICE = "<!-- Written by `npm run schemas`. -->\n\n";

const TOOLS_OPENING = `# Tools

The MCP server offers these tools, and each is also a [command](cli.md). Their JSON Schemas are in \`schemas/\`.

## What they share

| Input | Meaning |
| --- | --- |
| \`path\` | A \`.mort\` file or a folder, inside the server's root. Default: the project. Files are read at the time of the call. |
| \`source\` | Program text. With \`path\`, it stands in for that file, unsaved. |
| \`offset\` | Where a page starts: the last result's \`next_offset\`. |

| Output | Meaning |
| --- | --- |
| \`ok\` | True only when the work was done and found no error. |
| \`diagnostics\` | Each has \`severity\`, \`code\`, \`message\`, \`file\`, \`line\`, \`column\`, \`end_line\` and \`end_column\` (from 1, in code points, end exclusive), and may have \`excerpt\`, \`labels\`, \`notes\`, \`suggestion\`, \`edits\` and \`trace\`. Applied together, the \`edits\` remove the error. |
| \`omitted\`, \`next_offset\` | A result stays under 8,000 tokens. These say how many items or lines are left, and where they start. |
| \`shortened\` | The fields that are incomplete because they were too large even for a page of their own. The command line cuts nothing. |

Empty fields are left out, except \`value\`, \`stdout\` and an edit's \`text\`. A program with errors is a normal result.
\`isError\` marks a call that couldn't be served, such as one with an unknown input, and its text says what to send instead.
`;
const SHARED = new Set(["path", "source", "offset", "ok", "diagnostics", "omitted", "next_offset", "shortened"]);

function typeOf({ type = "any", enum: choices, items }: FieldSchema): string {
  return choices?.map((choice) => `\`${choice}\``).join(", ") ?? (items ? `list of ${typeOf(items)}` : type);
}

/** Nested fields get rows of their own, down to the diagnostics, which are described once. */
function rows({ properties = {}, required = [] }: FieldSchema, isInput: boolean, prefix = ""): string[] {
  return Object.entries(properties).flatMap(([name, field]) => {
    if (SHARED.has(prefix + name)) return [];
    const type = typeOf(field) + (isInput && required.includes(name) ? ", required" : "");
    const row = `| \`${prefix}${name}\` | ${type} | ${field.description?.replaceAll("|", "\\|") ?? ""} |`;
    if (name === "diagnostics") return [row];
    return [row, ...rows(field.items ?? field, isInput, `${prefix}${name}${field.items ? "[]" : ""}.`)];
  });
}

function section(tool: Tool): string {
  const { inputSchema, outputSchema } = describeTool(tool);
  const table = (heading: string, lines: string[]) =>
    lines.length > 0 ? [[`| ${heading} | Type | Meaning |`, "| --- | --- | --- |", ...lines].join("\n")] : [];
  const usage = ["mortise", tool.command.name ?? tool.name, ...tool.command.positionals.map((name) => `[${name}]`)];
  return [
    `## ${tool.name}`,
    tool.description,
    `Command: \`${usage.join(" ")}\``,
    ...table("Input", rows(inputSchema, true)),
    ...table("Output", rows(outputSchema, false)),
  ].join("\n\n");
}

/** By path from the repository's root. */
export function referenceFiles(): Map<string, string> {
  return new Map([
    ...tools.map(
      (tool) => [`schemas/${tool.name}.json`, `${JSON.stringify(describeTool(tool), undefined, 2)}\n`] as const,
    ),
    ["docs/tools.md", `${NOTICE}${TOOLS_OPENING}\n${tools.map(section).join("\n\n")}\n`],
    ["docs/library.md", NOTICE + libraryReference()],
  ]);
}
