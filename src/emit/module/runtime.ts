// The part of the runtime that a built program uses.
import { RUNTIME_NAMES, RUNTIME_PIECES } from "../../generated/runtime.ts";
import type { Import } from "../js/index.ts";
import type { RuntimePiece } from "./runtime-piece.ts";

/** What the runtime calls an export of one of its source files. */
export function runtimeName({ file, name }: Pick<Import, "file" | "name">): string {
  const found = RUNTIME_NAMES.get(`${file}#${name}`);
  if (found === undefined) throw new Error(`the runtime has no ${name} in ${file}`);
  return found;
}

/** In order. A statement that declares nothing comes with the names that it works on. */
export function piecesFor(names: Iterable<string>): RuntimePiece[] {
  const needed = new Set(names);
  const chosen = new Set<RuntimePiece>();
  for (let before = -1; before < chosen.size; ) {
    before = chosen.size;
    for (const piece of RUNTIME_PIECES.toReversed()) {
      const { declares, uses } = piece;
      if (!(declares.length > 0 ? declares : uses).some((name) => needed.has(name))) continue;
      chosen.add(piece);
      for (const name of uses) needed.add(name);
    }
  }
  return RUNTIME_PIECES.filter((piece) => chosen.has(piece));
}
