// `npm run bench [NAME...]`: runs each NAME.bench.ts of this folder, or all, and prints a Markdown table for each.
import { readdirSync, rmSync } from "node:fs";
import { availableParallelism, cpus, loadavg, totalmem, type } from "node:os";
import { type Benchmark, type Row, writeFolder } from "./harness.ts";

const figure = (value: number, unit: string) => `${value.toFixed(value < 100 ? 1 : 0)} ${unit}`;

function isMet({ value, peer, target }: Row): boolean {
  if (!target) return true;
  if ("atLeast" in target) return value >= target.atLeast;
  return "below" in target ? value < target.below : value <= target.ratio * (peer?.value ?? Number.NaN);
}

function wordsFor(target: NonNullable<Row["target"]>, unit: string): string {
  if ("atLeast" in target) return `at least ${target.atLeast} ${unit}`;
  return "below" in target ? `under ${target.below} ${unit}` : `within ${target.ratio}x`;
}

function cellsOf(row: Row): string[] {
  const { name, value, unit, peer, target } = row;
  const wanted = target && wordsFor(target, unit);
  return [
    name,
    figure(value, unit),
    peer ? `${peer.name}: ${figure(peer.value, unit)}` : "",
    peer ? `${(value / peer.value).toFixed(2)}x` : "",
    wanted ? `${wanted}: ${isMet(row) ? "met" : "MISSED"}` : "",
  ];
}

function table(rows: Row[]): string {
  const header = ["Measure", "Mortise", "Peer", "Ratio", "Target"];
  const body = rows.map(cellsOf);
  const widths = header.map((title, column) => Math.max(title.length, ...body.map((row) => row[column]?.length ?? 0)));
  const line = (cells: string[]) => `| ${cells.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join(" | ")} |`;
  return [header, widths.map((width) => "-".repeat(width)), ...body].map(line).join("\n");
}

const available = readdirSync(new URL(".", import.meta.url)).flatMap(
  (file) => file.match(/^(.+)\.bench\.ts$/)?.[1] ?? [],
);
const chosen = process.argv.length > 2 ? process.argv.slice(2) : available.sort();
const unknown = chosen.find((name) => !available.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from: ${available.join(", ")}.`);
  process.exit(2);
}

const hardware = `${cpus()[0]?.model.trim()}, ${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GB`;
console.log(`${hardware}; ${type()}; Node ${process.versions.node}; load average ${loadavg()[0]?.toFixed(1)}`);
for (const name of chosen) {
  const { default: benchmark }: { default: Benchmark } = await import(`./${name}.bench.ts`);
  const folders: string[] = [];
  try {
    const rows = await benchmark({
      folder(files) {
        const root = writeFolder(files);
        folders.push(root);
        return root;
      },
    });
    console.log(`\n${name}\n\n${table(rows)}`);
    if (!rows.every(isMet)) process.exitCode = 1;
  } finally {
    for (const folder of folders) rmSync(folder, { recursive: true, force: true });
  }
}
