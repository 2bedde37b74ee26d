// What both transports say about a message that never reaches the server.

/** Room for the largest source file, even when JSON escapes every character of it. */
export const MAX_MESSAGE_BYTES = 16 * 1024 * 1024;

export const TOO_LARGE = "The message is over 16 MiB. Save the program to a file and send its `path`.";

export function errorResponse(code: number, message: string, id?: unknown) {
  return { jsonrpc: "2.0", id: typeof id === "string" || typeof id === "number" ? id : null, error: { code, message } };
}
