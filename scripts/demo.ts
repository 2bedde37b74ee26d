// Walks a copy of examples/billing as an agent would: a real MCP client, talking to the built server.
import assert from "node:assert/strict";
import { cpSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import type { z } from "zod";
import { paintFor } from "../src/cli/format.ts";
import type { Diagnostic } from "../src/diagnostics/diagnostic.ts";
import { renderDiagnostics } from "../src/diagnostics/render.ts";
import type { Tool } from "../src/toolkit/tool.ts";
import { ENTRY_POINT, PACKAGE_ROOT } from "../src/workspace/installation.ts";
import { fill } from "../tools/fill.ts";
import { holes } from "../tools/holes.ts";
import { run } from "../tools/run.ts";
import { verify } from "../tools/verify.ts";

const HOLE = "discounted";
const WRONG = "amount - coupon";
const RIGHT = "if coupon > amount { 0 } else { amount - coupon }";

const paint = paintFor({}, process.stdout);
const project = mkdtempSync(join(tmpdir(), "mortise-demo-"));
const client = new Client({ name: "mortise-demo", version: "1" });
const invoice = () => readFileSync(join(project, "src/billing/invoice.mort"), "utf8");

/** Makes one call, and prints it and its result. */
async function step<Input extends z.ZodObject, Output extends z.ZodObject>(
  story: string,
  tool: Tool<Input, Output>,
  input: z.input<Input>,
): Promise<z.output<Output>> {
  console.log(`\n${paint.bold(story)}\n${paint.dim(`> ${tool.name} ${JSON.stringify(input)}`)}\n`);
  const answer = await client.callTool({ name: tool.name, arguments: input });
  assert(!answer.isError, JSON.stringify(answer.content));
  const result = answer.structuredContent as z.output<Output>;
  const { diagnostics = [], stdout = "" } = result as { diagnostics?: Diagnostic[]; stdout?: string };
  const report = [stdout, renderDiagnostics(diagnostics, { paint }), tool.render(result, paint)].filter(Boolean);
  console.log(
    report
      .join("\n")
      .trimEnd()
      .replace(/^(?=.)/gm, "  "),
  );
  return result;
}

async function walk(): Promise<void> {
  const report = await step("1. One body is missing. The compiler says what it must be.", holes, {});
  assert.deepEqual(report.fill_order, [HOLE]);
  assert.equal(report.holes?.[0]?.expected_type, "Int");

  const before = invoice();
  const guess = await step("2. The obvious answer passes the example, but the compiler breaks it.", fill, {
    hole: HOLE,
    candidates: [WRONG],
    write: true,
  });
  assert.equal(guess.attempts?.[0]?.status, "rejected");
  assert.match(guess.attempts[0].counterexample?.call ?? "", /after_coupon\(/);
  assert.equal(invoice(), before);

  const answer = await step("3. A better one is proved for every input, and written to the file.", fill, {
    hole: HOLE,
    candidates: [RIGHT],
    write: true,
  });
  assert.equal(answer.attempts?.[0]?.status, "proved");
  assert.equal(invoice(), before.replace(`?${HOLE}`, RIGHT));

  const proof = await step("4. Now the whole project is proved.", verify, {});
  assert(
    proof.ok && proof.functions?.length && proof.functions.every(({ status }) => status === "proved"),
    "a function isn't proved",
  );

  const outcome = await step("5. And it runs.", run, {});
  assert(outcome.ok, "the run failed");
  assert.equal(outcome.stdout, "Due: $45.60\nPaid. acme has $4.40 left.\n");
}

try {
  cpSync(join(PACKAGE_ROOT, "examples/billing"), project, { recursive: true });
  const args = [ENTRY_POINT, "mcp", "--log-level", "warn"];
  await client.connect(new StdioClientTransport({ command: process.execPath, args, cwd: project }));
  const { tools } = await client.listTools();
  console.log(
    `Started \`mortise mcp\` on a copy of examples/billing. It offers ${tools.map(({ name }) => name).join(", ")}.`,
  );
  await walk();
  console.log(`\n${paint.good("Every step gave what it should.")}`);
} finally {
  await client.close();
  rmSync(project, { recursive: true, force: true, maxRetries: 3 });
}
