// The syntax tree as `parse` shows it: spans are lines and columns of the file, and keys are in snake case.
import type { Span } from "../diagnostics/diagnostic.ts";
import { linesOf } from "./load.ts";
import type { SourceFile } from "./snapshot.ts";

const isSpan = (value: object): value is Span => "start" in value && "end" in value;
const snakeCase = (key: string) => key.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);

export function publicTree(file: SourceFile): { kind: string; file: string }[] {
  const lines = linesOf(file);
  const convert = (value: unknown, offset: number): unknown => {
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) return value.map((item) => convert(item, offset));
    return isSpan(value) ? lines.range(value, offset) : convertNode(value, offset);
  };
  const convertNode = (node: object, offset: number) => {
    const fields: Record<string, unknown> = {};
    for (const [key, value] of Object.entries(node)) {
      if (value !== undefined && !(Array.isArray(value) && value.length === 0)) {
        fields[snakeCase(key)] = convert(value, offset);
      }
    }
    return fields;
  };
  return file.syntax.chunks.flatMap(({ offset, chunk }) =>
    chunk.declarations.map(({ kind, span, ...rest }) => ({
      kind,
      file: file.file,
      ...convertNode({ span, ...rest }, offset),
    })),
  );
}
