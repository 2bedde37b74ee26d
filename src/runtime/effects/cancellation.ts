/** Stops some tasks, and those that they started. Most tasks never wait, so the AbortSignal is made on first use. */
export class Cancellation {
  private controller: AbortController | undefined;
  private combined: AbortSignal | undefined;

  constructor(private readonly parent?: Cancellation) {}

  get signal(): AbortSignal {
    this.controller ??= new AbortController();
    this.combined ??= this.parent
      ? AbortSignal.any([this.controller.signal, this.parent.signal])
      : this.controller.signal;
    return this.combined;
  }

  cancel(reason: unknown): void {
    this.controller ??= new AbortController();
    this.controller.abort(reason);
  }
}
