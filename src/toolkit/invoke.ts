// The one way in which a tool is called, by the server and by the command line alike.
import { Refusal } from "../workspace/refusal.ts";
import { type Fields, withoutEmptyFields } from "./prune.ts";
import type { Tool, ToolContext } from "./tool.ts";

/** Throws a `Refusal` for input that the tool doesn't take. */
export async function invoke(tool: Tool, input: Fields, context: ToolContext): Promise<Fields> {
  const parsed = tool.input.strict().safeParse(input);
  if (!parsed.success) throw new Refusal(parsed.error.message);
  return withoutEmptyFields(await tool.call(parsed.data, context));
}
