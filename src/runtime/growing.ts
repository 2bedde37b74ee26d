// Reading a string while it grows. V8 joins strings lazily, and copies the whole as soon as any part is read, so a loop
// that appends and reads would be quadratic. When a long string that was just read is appended to, its pieces are
// remembered here, and reads are served from them. It is forgotten once it is only read, or only appended to.
// Offsets are in UTF-16 units.

/** Copying this much costs no more than finding a piece. */
export const PIECE = 256;
const MOST_GROWING = 4;
/** Reads without an append, or appends without a read. */
const PATIENCE = 1024;

interface Growing {
  text: string;
  pieces: string[];
  /** Where each piece starts. */
  starts: number[];
  reads: number;
  appends: number;
}

const growing: Growing[] = [];
/** The lengths of the long strings read last, by their low bits. Strings can't be compared by identity. */
const lengthsRead = /* @__PURE__ */ new Int32Array(16);

/** Written, so that V8 doesn't drop the read. */
const lastUnit = /* @__PURE__ */ new Uint16Array(1);

function find(text: string): Growing | undefined {
  for (let position = 0; position < growing.length; position++) {
    const entry = growing[position] as Growing;
    if (entry.text.length !== text.length) continue;
    if (++entry.reads > PATIENCE || entry.appends > PATIENCE) growing.splice(position--, 1);
    else if (entry.text === text) return entry;
  }
  return undefined;
}

/** Whether reading a part of this long string must go through `unitsOf`. Notes that it is read. */
export function isGrowing(text: string): boolean {
  lengthsRead[text.length & 15] = text.length;
  return growing.length > 0 && find(text) !== undefined;
}

/** `text.slice(from, to)`, for offsets in range. */
export function unitsOf(text: string, from: number, to: number): string {
  const entry = text.length > PIECE && to - from <= PIECE && isGrowing(text) ? find(text) : undefined;
  if (!entry) return text.slice(from, to);
  entry.appends = 0;
  const { pieces, starts } = entry;
  let low = 0;
  for (let high = starts.length - 1; low < high; ) {
    const middle = (low + high + 1) >>> 1;
    if ((starts[middle] as number) <= from) low = middle;
    else high = middle - 1;
  }
  let found = "";
  for (let at = low; found.length < to - from; at++) {
    const start = starts[at] as number;
    found += (pieces[at] as string).slice(Math.max(0, from - start), to - start);
  }
  return found;
}

/** `left` is long, and `joined` is `left + right`. */
export function noteAppended(left: string, right: string, joined: string): void {
  // Each lazy join costs 32 bytes that the collector has to move. Reading has V8 copy them into one string, and doing so
  // whenever that has grown by a quarter or so is linear overall.
  if ((left.length ^ joined.length) >>> (29 - Math.clz32(joined.length)) !== 0 && right.length < PIECE)
    lastUnit[0] = joined.charCodeAt(0);
  let entry = growing.length > 0 ? find(left) : undefined;
  if (!entry) {
    if (lengthsRead[left.length & 15] !== left.length) return;
    lengthsRead[left.length & 15] = 0;
    entry = { text: left, pieces: [left], starts: [0], reads: 0, appends: 0 };
    if (growing.unshift(entry) > MOST_GROWING) growing.pop();
  }
  const last = entry.pieces.length - 1;
  if ((entry.pieces[last] as string).length < PIECE) entry.pieces[last] += right;
  else {
    entry.pieces.push(right);
    entry.starts.push(left.length);
  }
  entry.text = joined;
  entry.reads = 0;
  entry.appends++;
}
