import type { ProgressToken, ServerNotification } from "@modelcontextprotocol/sdk/types.js";
import type { Progress } from "../toolkit/tool.ts";

const HEARTBEAT_MS = 1000;
/** The protocol demands that progress grows with every notification, also while one piece of work goes on. */
const NUDGE = 2 ** -10;

export interface ProgressReporter {
  report(progress: Progress): void;
  stop(): void;
}

/** Passes a tool's progress on, and repeats it while the tool is silent, so that the client doesn't give up. */
export function reportProgress(
  progressToken: ProgressToken,
  toolName: string,
  send: (notification: ServerNotification) => void,
): ProgressReporter {
  let latest: Progress = { done: 0, message: `${toolName} is working` };
  let progress = -NUDGE;
  let isStopped = false;
  const heartbeat = setInterval(() => report(latest), HEARTBEAT_MS);

  function report(news: Progress): void {
    if (isStopped) return;
    latest = news;
    progress = Math.max(news.done, progress + NUDGE);
    const total = news.total === undefined ? undefined : Math.max(news.total, progress);
    send({ method: "notifications/progress", params: { progressToken, progress, total, message: news.message } });
    heartbeat.refresh();
  }

  function stop(): void {
    isStopped = true;
    clearInterval(heartbeat);
  }

  return { report, stop };
}
