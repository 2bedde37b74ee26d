/** The verifier has no model of something. Its message names that thing. */
export class Unmodelled extends Error {}
