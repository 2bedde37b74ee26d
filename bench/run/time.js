// Usage: time.js MODULE NAME SIZE. Times one call in a fresh process, so the time includes warming up.
import { pathToFileURL } from "node:url";

const [file, name, size] = process.argv.slice(2);
const workloads = await import(pathToFileURL(file).href);
const before = process.memoryUsage.rss();
const began = performance.now();
const answer = workloads[name](Number(size));
const ms = performance.now() - began;
console.log(JSON.stringify({ answer, ms, mb: (process.resourceUsage().maxRSS * 1024 - before) / 2 ** 20 }));
