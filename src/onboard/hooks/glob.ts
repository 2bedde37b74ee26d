const PIECES: Record<string, string> = { "**/": "(?:.*/)?", "**": ".*", "*": "[^/]*", "?": "[^/]" };

function sourceOf(glob: string): string {
  return glob.replace(/\*\*\/?|\{[^{}]*\}|[^\w/]/g, (piece) => {
    if (piece.length > 1 && piece.startsWith("{"))
      return `(?:${piece.slice(1, -1).split(",").map(sourceOf).join("|")})`;
    return PIECES[piece] ?? `\\${piece}`;
  });
}

/** Knows `*`, `**`, `?` and `{a,b}`. A pattern that matches a folder matches everything in it. */
export function matchesGlob(path: string, glob: string): boolean {
  return new RegExp(`^${sourceOf(glob.replace(/^\.?\/|\/$/g, ""))}(?:/|$)`).test(path);
}
