/** A call that can't be served. The message says what to send instead; over MCP it is the `isError` text. */
export class Refusal extends Error {}
