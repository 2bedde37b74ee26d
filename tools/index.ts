// Every tool, in the order in which clients and `mortise help` list them. After a change, run `npm run schemas`.
import type { Tool } from "../src/toolkit/tool.ts";
import { analyze } from "./analyze.ts";
import { build } from "./build.ts";
import { explain } from "./explain.ts";
import { fill } from "./fill.ts";
import { holes } from "./holes.ts";
import { parse } from "./parse.ts";
import { run } from "./run.ts";
import { test } from "./test.ts";
import { typecheck } from "./typecheck.ts";
import { verify } from "./verify.ts";

export const tools: Tool[] = [typecheck, verify, holes, fill, run, test, analyze, parse, build, explain];
