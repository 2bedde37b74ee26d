// Calls tools in this process, on one workspace whose workers all of a file's tests share.
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll } from "vitest";
import { invoke } from "../../src/toolkit/invoke.ts";
import { Workspace } from "../../src/workspace/workspace.ts";

export function sharedWorkspace() {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "mortise test ")));
  // So that a busy machine can't turn another outcome into a timeout.
  const workspace = new Workspace(root, { confined: true, limits: { timeout_ms: 150_000 } });
  afterAll(async () => {
    await workspace.close();
    rmSync(root, { recursive: true, force: true, maxRetries: 3 });
  });
  const send = (tool, input, more = {}) =>
    invoke(tool, input, { workspace, caller: "agent", signal: new AbortController().signal, progress() {}, ...more });
  return {
    root,
    send,
    /** The whole output of a call that must be served, which must also fit the tool's schema. */
    async call(tool, input, more = {}) {
      const answer = await send(tool, input, more);
      if (answer.kind !== "served") throw new Error(answer.message);
      tool.output.parse(answer.result);
      return answer.output;
    },
    write(files) {
      for (const [name, content] of Object.entries(files)) {
        mkdirSync(dirname(join(root, name)), { recursive: true });
        writeFileSync(join(root, name), content);
      }
    },
  };
}
