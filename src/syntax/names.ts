// What can be a name. The hook imports this file, so it imports nothing.

export const RESERVED: ReadonlySet<string> = new Set(
  "fn let var if else match for in while break continue return throw try catch true false none forall exists assert self import pub struct enum".split(
    " ",
  ),
);

/** Any text, such as a file's name, in the characters of a name. It may still be a reserved word. */
export const spelledAsName = (text: string): string =>
  text.replace(/[^\p{L}\p{M}\p{N}_]/gu, "_").replace(/^(?![\p{L}_])/u, "_");
