#!/usr/bin/env node
const [{ main }, { tools }] = await Promise.all([import("../src/cli/main.ts"), import("../tools/index.ts")]);
await main(tools, process.argv.slice(2));
