// Runs the real Claude Code CLI against a model that only follows a script. It needs no key and talks only to loopback.
import { execFile, execFileSync } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { folderWith } from "../tests/support/binary.ts";

const VERSION = "2.1.353";

/** The binary that CLAUDE_CODE_BINARY names, or else a copy from npm, kept in an ignored folder. */
export function claudeBinary() {
  if (process.env.CLAUDE_CODE_BINARY) return process.env.CLAUDE_CODE_BINARY;
  const prefix = fileURLToPath(new URL(`../.mortise/claude-code-${VERSION}`, import.meta.url));
  const platformPackage = `claude-code-${process.platform}-${process.arch}`;
  const binary = join(prefix, "node_modules", "@anthropic-ai", platformPackage, "claude");
  if (!existsSync(binary)) {
    const flags = ["--prefix", prefix, "--ignore-scripts", "--no-audit", "--no-fund"];
    execFileSync("npm", ["install", ...flags, `@anthropic-ai/claude-code@${VERSION}`], { stdio: "inherit" });
  }
  return binary;
}

const partsOf = (content) => (typeof content === "string" ? [{ type: "text", text: content }] : (content ?? []));
const wordsOf = (content) => partsOf(content).flatMap((part) => part.text ?? []);

/** One assistant turn as the Messages API streams it: a call of a tool, or a last word. */
function turn(model, id, toolCall) {
  const usage = { input_tokens: 0, output_tokens: 0 };
  const [content_block, delta, stop_reason] = toolCall
    ? [
        { type: "tool_use", id, name: toolCall[0], input: {} },
        { type: "input_json_delta", partial_json: JSON.stringify(toolCall[1]) },
        "tool_use",
      ]
    : [{ type: "text", text: "" }, { type: "text_delta", text: "Finished." }, "end_turn"];
  return [
    {
      type: "message_start",
      message: { id: `message_${id}`, type: "message", role: "assistant", model, content: [], usage },
    },
    { type: "content_block_start", index: 0, content_block },
    { type: "content_block_delta", index: 0, delta },
    { type: "content_block_stop", index: 0 },
    { type: "message_delta", delta: { stop_reason }, usage },
    { type: "message_stop" },
  ]
    .map((event) => `event: ${event.type}\ndata: ${JSON.stringify(event)}\n\n`)
    .join("");
}

/**
 * `script` maps a label to a `[tool, input]` call; the model makes them in order, then says that it has finished.
 * Gives what the model was shown: each call's `results` by label, all `text`, and how often it tried to `stop`.
 */
export async function converse(project, script, flags = []) {
  const calls = Object.entries(script);
  const results = {};
  let latest = [];
  let stops = 0;
  const model = createServer(async (request, response) => {
    if (new URL(request.url, "http://model").pathname !== "/v1/messages") return response.writeHead(404).end();
    const body = await json(request);
    // Requests without tools are the CLI's own errands, such as naming the conversation.
    const isConversation = body.tools?.length > 0;
    if (isConversation) latest = body.messages.flatMap(({ content }) => partsOf(content));
    for (const part of latest.filter(({ type }) => type === "tool_result")) {
      results[part.tool_use_id] = { isError: part.is_error === true, text: wordsOf(part.content).join("\n") };
    }
    const [label, toolCall] = (isConversation && calls.find(([label]) => !results[label])) || [`end${stops}`];
    if (isConversation && !toolCall) stops++;
    return response.writeHead(200, { "content-type": "text/event-stream" }).end(turn(body.model, label, toolCall));
  }).listen(0, "127.0.0.1");
  await once(model, "listening");
  const trusted = { projects: { [project]: { hasTrustDialogAccepted: true } } };
  const env = {
    PATH: process.env.PATH,
    HOME: folderWith({ ".claude.json": JSON.stringify(trusted) }),
    ANTHROPIC_BASE_URL: `http://127.0.0.1:${model.address().port}`,
    ANTHROPIC_API_KEY: "none",
    CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: "1",
  };
  try {
    const args = ["--print", "Finish the project.", "--permission-mode", "acceptEdits", ...flags];
    const running = promisify(execFile)(claudeBinary(), args, { cwd: project, env, timeout: 300_000 });
    running.child.stdin.end();
    await running;
  } finally {
    model.close();
  }
  const text = latest.flatMap((part) => part.text ?? wordsOf(part.content)).join("\n");
  return { results, text, stops };
}
