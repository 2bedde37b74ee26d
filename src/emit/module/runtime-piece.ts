/** A top-level statement of the runtime, as JavaScript. */
export interface RuntimePiece {
  declares: string[];
  /** The top-level names of other pieces. */
  uses: string[];
  code: string;
}
