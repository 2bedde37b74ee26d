// A program's output, on its way out of the worker. It is a ring in shared memory, so that a write costs no message,
// nothing is lost when the worker is stopped, and a program that writes faster than it is read has to wait.

const CAPACITY = 1 << 16;
const [WRITTEN, READ] = [0, 1];
const HEADER_BYTES = 8;

export class OutputPipe {
  /** The bytes written and read so far, modulo 2^32. */
  private readonly counts: Int32Array;
  private readonly ring: Uint8Array;
  private readonly decoder = new TextDecoder("utf-8", { ignoreBOM: true });

  constructor(readonly memory = new SharedArrayBuffer(HEADER_BYTES + CAPACITY)) {
    this.counts = new Int32Array(memory, 0, 2);
    this.ring = new Uint8Array(memory, HEADER_BYTES);
  }

  /** For the worker. Calls `onFull` and blocks, whenever the ring has no room. */
  write(bytes: Uint8Array, onFull: () => void): void {
    for (let done = 0; done < bytes.length; ) {
      const written = Atomics.load(this.counts, WRITTEN);
      const read = Atomics.load(this.counts, READ);
      const start = written & (CAPACITY - 1);
      const size = Math.min(bytes.length - done, CAPACITY - ((written - read) | 0), CAPACITY - start);
      if (size === 0) {
        onFull();
        Atomics.wait(this.counts, READ, read);
        continue;
      }
      this.ring.set(bytes.subarray(done, done + size), start);
      Atomics.add(this.counts, WRITTEN, size);
      done += size;
    }
  }

  /** What was written since the last time, without an unfinished character. */
  drain(): string {
    const read = Atomics.load(this.counts, READ);
    const size = (Atomics.load(this.counts, WRITTEN) - read) | 0;
    const start = read & (CAPACITY - 1);
    const parts = [this.ring.slice(start, start + size), this.ring.slice(0, Math.max(0, start + size - CAPACITY))];
    Atomics.add(this.counts, READ, size);
    Atomics.notify(this.counts, READ);
    return parts.map((part) => this.decoder.decode(part, { stream: true })).join("");
  }
}
