// A program's standard input. Only the main thread can read the real one, and it does so only when the program asks.
import { randomUUID } from "node:crypto";
import type { Readable } from "node:stream";
import { BroadcastChannel } from "node:worker_threads";
import { admit } from "../../runtime/text.ts";
import type { RunJob } from "./job.ts";

/** The main thread's side: sends one piece of a stream each time it is asked, and null at the end. */
export class InputFeed {
  readonly name = `mortise-input-${randomUUID()}`;
  private readonly channel = new BroadcastChannel(this.name);
  private pieces: AsyncIterator<string> | undefined;
  private closed = false;

  constructor(private readonly open: () => Readable) {}

  async send(): Promise<void> {
    this.pieces ??= this.open().setEncoding("utf8")[Symbol.asyncIterator]();
    // Input that can't be read has ended.
    const piece = await this.pieces.next().catch(() => undefined);
    if (!this.closed) this.channel.postMessage(piece?.value ?? null);
  }

  close(): void {
    this.closed = true;
    this.channel.close();
  }
}

/** The worker's side. */
export class LineReader {
  private text = "";
  private offset = 0;
  private channel: BroadcastChannel | undefined;
  private arriving: Promise<void> | undefined;

  constructor(
    input: RunJob["input"],
    private readonly ask: () => void,
  ) {
    if ("text" in input) this.text = admit(input.text);
    else this.channel = new BroadcastChannel(input.channel);
  }

  /** The next line without its line end; undefined when the input has ended. */
  next(): string | undefined | Promise<string | undefined> {
    const { text, offset, channel } = this;
    const end = text.indexOf("\n", offset);
    if (end < 0 && channel) {
      this.arriving ??= this.receive(channel);
      return this.arriving.then(() => this.next());
    }
    this.offset = end < 0 ? text.length : end + 1;
    if (end < 0) return text.slice(offset) || undefined;
    return text.slice(offset, end > offset && text[end - 1] === "\r" ? end - 1 : end);
  }

  private receive(channel: BroadcastChannel): Promise<void> {
    return new Promise((resolve) => {
      channel.onmessage = (message) => {
        const { data } = message as { data: string | null };
        if (data === null) this.close();
        this.text = this.text.slice(this.offset) + admit(data ?? "");
        this.offset = 0;
        this.arriving = undefined;
        resolve();
      };
      this.ask();
    });
  }

  close(): void {
    this.channel?.close();
    this.channel = undefined;
  }
}
