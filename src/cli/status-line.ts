import { printable } from "../diagnostics/cells.ts";
import type { Progress } from "../toolkit/tool.ts";

/** A quick call shows nothing, and a slow one doesn't flicker. */
const TICK_MS = 400;
const CLEAR_LINE = "\r\x1b[K";

/** One line on a terminal's stderr that says what a long call is doing. Elsewhere it is silent. */
export function statusLine(stream: NodeJS.WriteStream = process.stderr) {
  let text = "";
  let isDrawn = false;
  const draw = () => {
    if (text === "" || !stream.isTTY || process.env.TERM === "dumb") return;
    stream.write(CLEAR_LINE + text.slice(0, (stream.columns || 80) - 1));
    isDrawn = true;
  };
  const timer = setInterval(draw, TICK_MS).unref();
  return {
    show({ done, total, message }: Progress): void {
      text = (total === undefined ? "" : `[${done}/${total}] `) + printable(message).replace(/\s+/g, " ");
    },
    /** For good: the terminal now belongs to the report, or to the program's own output. */
    close(): void {
      clearInterval(timer);
      if (isDrawn) stream.write(CLEAR_LINE);
      isDrawn = false;
    },
  };
}
