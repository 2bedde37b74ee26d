// Reading a message, and answering one that can't be read, alike on both transports.
import { ErrorCode, type JSONRPCMessage, JSONRPCMessageSchema } from "@modelcontextprotocol/sdk/types.js";
import { isFields } from "../toolkit/prune.ts";

/** Room for the largest source file, even when JSON escapes every character of it. */
export const MAX_MESSAGE_BYTES = 16 * 1024 * 1024;

export const TOO_LARGE = "The message is over 16 MiB. Save the program to a file and send its `path`.";

export function errorResponse(code: number, message: string, id?: unknown) {
  return { jsonrpc: "2.0", id: typeof id === "string" || typeof id === "number" ? id : null, error: { code, message } };
}

type Reading = { message: JSONRPCMessage; fault?: undefined } | { message?: undefined; fault: object };

export function readMessage(text: string): Reading {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    return { fault: errorResponse(ErrorCode.ParseError, `Parse error: ${(error as SyntaxError).message}`) };
  }
  const { data: message } = JSONRPCMessageSchema.safeParse(json);
  if (message) return { message };
  const advice = 'Invalid request: send one object, with "jsonrpc": "2.0", "id", "method" and an object as "params".';
  return { fault: errorResponse(ErrorCode.InvalidRequest, advice, isFields(json) ? json.id : undefined) };
}
