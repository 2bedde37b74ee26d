// The one way in which a tool is called, by the server and by the command line alike.
import { Refusal } from "../workspace/refusal.ts";
import { pageOf } from "./page.ts";
import { type Fields, withoutEmptyFields } from "./prune.ts";
import type { Tool, ToolContext } from "./tool.ts";
import { validate } from "./validate.ts";

export type Answer =
  /** `output` is what the tool gave, for its `render`; `result` is what a client gets. */
  | { kind: "served"; output: Fields; result: Fields }
  | { kind: "refused"; message: string }
  /** A bug of ours. */
  | { kind: "failed"; message: string; error: unknown };

/** Short enough for the size limit in any script. */
const MAX_MESSAGE_LENGTH = 2400;

export const flagOf = (field: string): string => `--${field.replaceAll("_", "-")}`;

/** Never rejects. An agent gets one page of the result, a person all of it. */
export async function invoke(tool: Tool, given: Fields, context: ToolContext): Promise<Answer> {
  const isAgent = context.caller === "agent";
  try {
    const input = validate(tool, given, isAgent ? (field) => `\`${field}\`` : flagOf);
    const output = await tool.call(input, context);
    const whole = withoutEmptyFields(output);
    const offset = typeof input.offset === "number" ? input.offset : 0;
    return { kind: "served", output, result: isAgent ? pageOf(whole, tool.paged, offset) : whole };
  } catch (error) {
    if (error instanceof Refusal) return { kind: "refused", message: clipped(error.message) };
    if (context.signal.aborted) return { kind: "refused", message: "The call was cancelled." };
    const message =
      `Internal error in ${tool.name}: ${clipped(error instanceof Error ? error.message : String(error))}\n` +
      "This is a bug in Mortise, and says nothing about whether the program is right. " +
      "A smaller target, or the same code written another way, may get past it.";
    return { kind: "failed", message, error };
  }
}

/** The end of a refusal says what to send instead, so it is the middle that goes. */
function clipped(message: string): string {
  const half = MAX_MESSAGE_LENGTH / 2;
  return message.length > MAX_MESSAGE_LENGTH ? `${message.slice(0, half)} … ${message.slice(-half)}` : message;
}
