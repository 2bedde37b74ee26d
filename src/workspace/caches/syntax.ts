// No declaration's text is parsed twice. A chunk is looked for in its place in the file's last version, then in
// memory, then in what an earlier process stored for the file. It is always known by its text, never by a timestamp.
import type { Chunk, ParsedFile } from "../../syntax/ast.ts";
import { parseChunk, parseFile } from "../../syntax/parse.ts";
import { displayPath } from "../files/paths.ts";
import { keyOf, type Source } from "../source.ts";
import { BoundedCache, ENTRY_WEIGHT, SOURCE_CAPACITY } from "./bounded.ts";
import { DiskCache } from "./disk.ts";
import type { DeferredWrites } from "./writes.ts";

export class SyntaxCache {
  private readonly chunks = new BoundedCache<Chunk>(SOURCE_CAPACITY);
  private readonly files = new BoundedCache<{ text: string; syntax: ParsedFile }>(SOURCE_CAPACITY);
  private readonly writes: DeferredWrites;

  constructor(writes: DeferredWrites) {
    this.writes = writes;
  }

  parse(source: Source): ParsedFile {
    const { text, project, absolutePath } = source;
    const last = this.files.get(keyOf(source));
    if (last?.text === text) return last.syntax;
    const disk = new DiskCache(absolutePath && project?.root);
    const key = `syntax:${displayPath(project?.root ?? "", keyOf(source))}`;
    let stored: Map<string, Chunk> | undefined;
    let parsedAny = false;
    let position = 0;
    const syntax = parseFile(text, (chunkText) => {
      // Comparing a text is several times quicker than hashing it.
      const inPlace = last?.syntax.chunks[position++]?.chunk;
      let chunk = inPlace?.text === chunkText ? inPlace : this.chunks.get(chunkText);
      if (chunk) return chunk;
      stored ??= new Map((last ? [] : disk.get<Chunk[]>(key))?.map((chunk) => [chunk.text, chunk]));
      parsedAny ||= !stored.has(chunkText);
      // A copy, because a slice would keep the whole of this version of the file in memory.
      chunk = stored.get(chunkText) ?? parseChunk(Buffer.from(chunkText).toString());
      this.chunks.set(chunk.text, chunk, chunkText.length + ENTRY_WEIGHT);
      return chunk;
    });
    this.files.set(keyOf(source), { text, syntax }, text.length + ENTRY_WEIGHT);
    if (parsedAny && project && source.bytes)
      this.writes.add(
        disk,
        key,
        syntax.chunks.map(({ chunk }) => chunk),
      );
    return syntax;
  }
}
