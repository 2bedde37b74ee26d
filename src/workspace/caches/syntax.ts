// Parsing is most of a cold check, so no declaration's text is parsed twice. A chunk is looked for in memory, then in
// what an earlier process stored for the same file; either way it is found by its text, never by a timestamp.
import type { Chunk, ParsedFile } from "../../syntax/ast.ts";
import { parseChunk, parseFile } from "../../syntax/parse.ts";
import { displayPath } from "../files/paths.ts";
import { keyOf, type Source } from "../source.ts";
import { BoundedCache } from "./bounded.ts";
import { DiskCache } from "./disk.ts";

/** In characters of source. */
const CAPACITY = 6_000_000;
const ENTRY_OVERHEAD = 64;
/** Writing waits for a pause in the edits, which would otherwise each pay for it. */
const WRITE_DELAY_MS = 2000;

interface DiskEntry {
  cache: DiskCache;
  key: string;
}

export class SyntaxCache {
  private readonly chunks = new BoundedCache<Chunk>(CAPACITY);
  private readonly files = new BoundedCache<{ text: string; syntax: ParsedFile }>(CAPACITY);
  private readonly unwritten = new Map<string, DiskEntry & { syntax: ParsedFile }>();
  private timer: NodeJS.Timeout | undefined;

  parse(source: Source): ParsedFile {
    const { text } = source;
    const last = this.files.get(keyOf(source));
    if (last?.text === text) return last.syntax;
    const entry = diskEntryOf(source);
    let stored: Map<string, Chunk> | undefined;
    let parsedAny = false;
    const syntax = parseFile(text, (chunkText) => {
      let chunk = this.chunks.get(chunkText);
      if (chunk) return chunk;
      stored ??= new Map((last ? [] : entry?.cache.get<Chunk[]>(entry.key))?.map((chunk) => [chunk.text, chunk]));
      parsedAny ||= !stored.has(chunkText);
      // A copy, because a slice would keep the whole of this version of the file in memory.
      chunk = stored.get(chunkText) ?? parseChunk(Buffer.from(chunkText).toString());
      this.chunks.set(chunk.text, chunk, chunkText.length + ENTRY_OVERHEAD);
      return chunk;
    });
    this.files.set(keyOf(source), { text, syntax }, text.length + ENTRY_OVERHEAD);
    if (parsedAny && entry && source.bytes) {
      this.unwritten.set(keyOf(source), { ...entry, syntax });
      this.timer = this.timer?.refresh() ?? setTimeout(() => this.flush(), WRITE_DELAY_MS).unref();
    }
    return syntax;
  }

  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    for (const { cache, key, syntax } of this.unwritten.values()) {
      cache.set(
        key,
        syntax.chunks.map(({ chunk }) => chunk),
      );
    }
    this.unwritten.clear();
  }
}

function diskEntryOf({ project, absolutePath }: Source): DiskEntry | undefined {
  if (!project || !absolutePath) return undefined;
  return { cache: new DiskCache(project.root), key: `syntax:${displayPath(project.root, absolutePath)}` };
}
