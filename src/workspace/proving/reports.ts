// Remembers the verifier's reports, by the content hashes of the functions and the compiler's build.
//
// A proof holds wherever its functions stand and however they are laid out, so it is also kept on disk. Any other report
// points into the source, and so holds only for the same text.
import { deserialize, serialize } from "node:v8";
import { contentHash } from "../../tree/hash.ts";
import type { Program } from "../../tree/program.ts";
import type { Job, Report } from "../../verify/plan.ts";
import { BoundedCache } from "../caches/bounded.ts";
import type { DiskCache } from "../caches/disk.ts";

const REMEMBERED_BYTES = 32 * 1024 * 1024;

export class ReportCache {
  private readonly memory = new BoundedCache<Report[]>(REMEMBERED_BYTES);

  /** `program` is what the job reaches, without the library. */
  get(disk: DiskCache, program: Program, job: Job): Report[] | undefined {
    const key = keyOf(program, job);
    const remembered = this.memory.get(key) ?? this.memory.get(key + textOf(program));
    const stored = remembered ? undefined : disk.get<string>(key);
    if (!stored) return remembered;
    const reports: Report[] = deserialize(Buffer.from(stored, "base64"));
    this.memory.set(key, reports, key.length + stored.length);
    return reports;
  }

  set(disk: DiskCache, program: Program, job: Job, reports: Report[]): void {
    const isProof = reports.every(({ status }) => status === "proved");
    const key = keyOf(program, job) + (isProof ? "" : textOf(program));
    const bytes = serialize(reports);
    this.memory.set(key, reports, key.length + bytes.length);
    if (isProof) disk.set(key, bytes.toString("base64"));
  }
}

/** What is known of the callees is part of it, since a callee that ran out of time tells its callers less. */
function keyOf(program: Program, { ids, mustTerminate, known }: Job): string {
  const callees = [...known].map(([id, { terminates, inferred }]) => `${id} ${terminates} ${inferred.length}`);
  return `verdict:${JSON.stringify([ids.map((id) => contentHash(program, id)), mustTerminate, callees.sort()])}`;
}

const textOf = (program: Program): string => JSON.stringify([...program.values()].map(({ text }) => text));
