// Puts a file's own line ends back into its edited text.
//
// Where they are mixed, old and new lines are paired as in a patience diff: equal lines at both ends pair up, then a
// line that occurs once on each side splits the rest in two. A changed line ends as the line that it replaces did.

interface Stretch {
  oldFrom: number;
  oldTo: number;
  newFrom: number;
  newTo: number;
}

/** `stored` is the text as the file has it; `edited` has LF line ends. */
export function withLineEndsOf(stored: string, edited: string): string {
  const ends = stored.match(/\r\n?|\n/g) ?? [];
  if (new Set(ends).size <= 1) return edited.replaceAll("\n", ends[0] ?? "\n");
  const lines = edited.split("\n");
  const origins = pairLines(stored.split(/\r\n?|\n/), lines);
  let result = "";
  for (const [index, line] of lines.slice(0, -1).entries()) {
    const end = ends[Math.min(origins[index] ?? 0, ends.length - 1)];
    // A CR and an empty line's LF would be read as one line end.
    result += line === "" && end === "\n" && result.endsWith("\r") ? "\r\n" : line + end;
  }
  return result + lines.at(-1);
}

/** For each new line, the old line that it is, replaces or follows. */
function pairLines(before: string[], after: string[]): number[] {
  const origins = new Array<number>(after.length);
  const pending: Stretch[] = [{ oldFrom: 0, oldTo: before.length, newFrom: 0, newTo: after.length }];
  for (let stretch = pending.pop(); stretch; stretch = pending.pop()) {
    let { oldFrom, oldTo, newFrom, newTo } = stretch;
    const bothRemain = () => oldFrom < oldTo && newFrom < newTo;
    while (bothRemain() && before[oldFrom] === after[newFrom]) origins[newFrom++] = oldFrom++;
    while (bothRemain() && before[oldTo - 1] === after[newTo - 1]) origins[--newTo] = --oldTo;
    const anchor = middleAnchor(singles(before, oldFrom, oldTo), singles(after, newFrom, newTo));
    if (anchor) {
      const [oldAt, newAt] = anchor;
      pending.push({ oldFrom, oldTo: oldAt, newFrom, newTo: newAt }, { oldFrom: oldAt, oldTo, newFrom: newAt, newTo });
      continue;
    }
    for (let at = newFrom; at < newTo; at++) origins[at] = Math.max(0, Math.min(oldFrom + at - newFrom, oldTo - 1));
  }
  return origins;
}

/** The lines that occur once between `from` and `to`, with their places. */
function singles(lines: string[], from: number, to: number): Map<string, number> {
  const places = new Map<string, number>();
  for (const [index, line] of lines.slice(from, to).entries()) places.set(line, places.has(line) ? -1 : from + index);
  return new Map([...places].filter(([, place]) => place >= 0));
}

function middleAnchor(before: Map<string, number>, after: Map<string, number>): [number, number] | undefined {
  const anchors = [...before].flatMap(([line, oldAt]): [number, number][] => {
    const newAt = after.get(line);
    return newAt === undefined ? [] : [[oldAt, newAt]];
  });
  return anchors[anchors.length >> 1];
}
