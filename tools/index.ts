// Every tool, in the order in which clients and `mortise help` list them. After a change, run `npm run schemas`.
import type { Tool } from "../src/toolkit/tool.ts";
import { explain } from "./explain.ts";

export const tools: Tool[] = [explain];
