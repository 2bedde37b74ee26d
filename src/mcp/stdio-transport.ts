// Newline-delimited JSON-RPC. The SDK's own stdio transport never answers a malformed line, closes on a long one
// and doesn't notice the end of its input, which leaves orphans behind.
import type { Readable, Writable } from "node:stream";
import type { Transport } from "@modelcontextprotocol/sdk/shared/transport.js";
import { ErrorCode, type JSONRPCMessage } from "@modelcontextprotocol/sdk/types.js";
import { errorResponse, MAX_MESSAGE_BYTES, readMessage, TOO_LARGE } from "./messages.ts";

const NEWLINE = 0x0a;

export class StdioTransport implements Transport {
  onmessage?: Transport["onmessage"];
  onclose?: () => void;
  private onend?: () => void;
  /** The client has gone, or has said all that it will. */
  readonly ended = new Promise<void>((resolve) => {
    this.onend = resolve;
  });

  private line: Buffer[] = [];
  private lineBytes = 0;
  private readonly unanswered = new Set<unknown>();
  private onidle?: () => void;

  constructor(
    private readonly input: Readable,
    private readonly output: Writable,
  ) {}

  async start(): Promise<void> {
    this.input.on("data", (chunk: Buffer) => this.read(chunk));
    this.input.on("end", () => {
      this.endLine();
      this.onend?.();
    });
    this.input.on("error", () => this.onend?.());
    this.output.on("error", () => this.onend?.());
  }

  async send(message: JSONRPCMessage): Promise<void> {
    await this.write(message);
    if (!("method" in message)) this.settle(message.id);
  }

  /** Resolves once every request so far has been answered or cancelled. */
  idle(): Promise<void> {
    return new Promise((resolve) => {
      this.onidle = resolve;
      if (this.unanswered.size === 0) resolve();
    });
  }

  async close(): Promise<void> {
    this.input.destroy();
    this.onclose?.();
  }

  private settle(id: unknown): void {
    this.unanswered.delete(id);
    if (this.unanswered.size === 0) this.onidle?.();
  }

  private write(message: object): Promise<void> {
    return new Promise((resolve) => this.output.write(`${JSON.stringify(message)}\n`, () => resolve()));
  }

  private read(chunk: Buffer): void {
    let start = 0;
    for (let end = chunk.indexOf(NEWLINE); end >= 0; end = chunk.indexOf(NEWLINE, start)) {
      this.append(chunk.subarray(start, end));
      this.endLine();
      start = end + 1;
    }
    this.append(chunk.subarray(start));
  }

  private append(bytes: Buffer): void {
    this.lineBytes += bytes.length;
    // Of an overlong line only the ends are kept, which is where its id is.
    if (this.lineBytes > MAX_MESSAGE_BYTES) this.line.splice(1, this.line.length - 2);
    if (bytes.length > 0) this.line.push(bytes);
  }

  private endLine(): void {
    const text = Buffer.concat(this.line).toString("utf8").trim();
    const isTooLarge = this.lineBytes > MAX_MESSAGE_BYTES;
    this.line = [];
    this.lineBytes = 0;
    if (isTooLarge) this.write(errorResponse(ErrorCode.InvalidRequest, TOO_LARGE, idAtEitherEnd(text)));
    else if (text !== "") this.receive(text);
  }

  private receive(text: string): void {
    const { message, fault } = readMessage(text);
    if (!message) return void this.write(fault);
    if ("method" in message && "id" in message) this.unanswered.add(message.id);
    this.onmessage?.(message);
    if ("method" in message && message.method === "notifications/cancelled") this.settle(message.params?.requestId);
  }
}

/** So that the client can tell which of its calls was too large, and doesn't wait for it. */
function idAtEitherEnd(text: string): unknown {
  const id = String.raw`"id"\s*:\s*(-?\d+|"[\w .:-]*")`;
  const match =
    new RegExp(`^\\{[^{]*?${id}`).exec(text.slice(0, 500)) ?? new RegExp(`${id}[^{}]*\\}$`).exec(text.slice(-500));
  const found = match?.[1];
  return found?.startsWith('"') ? found.slice(1, -1) : found && Number(found);
}
