import { admit } from "../text.ts";
import type { Value } from "../values.ts";
import type { Operations } from "./operation.ts";

function writeStandard(text: string): void {
  if (globalThis.process?.stdout) process.stdout.write(text);
  else console.log(text.replace(/\n$/, ""));
}

/** Reads standard input only when a line is asked for. A browser has none. */
function standardLines(): () => Value {
  const fs = globalThis.process?.getBuiltinModule("node:fs");
  const decoder = new TextDecoder();
  let [text, offset, hasEnded] = ["", 0, false];
  const readMore = (bytes: Uint8Array): number => {
    for (;;) {
      try {
        return fs?.readSync(0, bytes) ?? 0;
      } catch (error) {
        // Input that can't be read has ended, unless there is just none yet.
        if ((error as { code?: string }).code !== "EAGAIN") return 0;
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
      }
    }
  };
  return () => {
    while (!hasEnded && !text.includes("\n", offset)) {
      const bytes = new Uint8Array(1 << 16);
      const count = readMore(bytes);
      hasEnded = count === 0;
      text = text.slice(offset) + admit(decoder.decode(bytes.subarray(0, count), { stream: !hasEnded }));
      offset = 0;
    }
    const [start, end] = [offset, text.indexOf("\n", offset)];
    offset = end < 0 ? text.length : end + 1;
    return end < 0 ? text.slice(start) || undefined : text.slice(start, end).replace(/\r$/, "");
  };
}

export function operations(
  write: (text: string) => void = writeStandard,
  readLine: () => Value | Promise<Value> = standardLines(),
): Operations {
  const print = (text: string) => {
    write(text);
    return null;
  };
  return [
    ["@Console.print", ([text]) => print(text as string)],
    ["@Console.println", ([text]) => print(`${text as string}\n`)],
    ["@Console.read_line", () => readLine()],
  ];
}
