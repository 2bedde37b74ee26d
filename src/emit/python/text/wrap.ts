// Breaks a long line inside its widest pair of brackets, where Python ignores line ends: first around the contents,
// then at their commas, or else before their loosest operators.

const WIDTH = 110;
const INDENT = "    ";
const STRING = /"(?:[^"\\]|\\.)*"/g;

/** For each character, how many brackets are open around it. A string's characters are deeper than any bracket. */
function depthsOf(text: string): number[] {
  const bare = text.replace(STRING, (found) => "\0".repeat(found.length));
  let depth = 0;
  return bare.split("").map((char) => {
    if (char === "\0") return Number.POSITIVE_INFINITY;
    if (")]}".includes(char)) return --depth;
    return "([{".includes(char) ? depth++ : depth;
  });
}

function widestPair(text: string): [number, number] | undefined {
  let widest: [number, number] | undefined;
  let open = 0;
  depthsOf(text).forEach((depth, offset) => {
    if (depth > 0) return;
    if ("([{".includes(text.charAt(offset))) open = offset;
    const isWider = offset - open > (widest ? widest[1] - widest[0] : 10);
    if (")]}".includes(text.charAt(offset)) && isWider) widest = [open, offset];
  });
  return widest;
}

const BREAKS = [/ (?=for )/g, /(?<=,) /g, / (?=if |else )/g, / (?=or )/g, / (?=and )/g, / (?=\+ )/g];

function piecesOf(text: string): string[] {
  // A lambda's parameters stay together.
  const depths = depthsOf(text.replace(/(?<=\blambda )[^:"]*/g, (params) => params.replaceAll(" ", "\0")));
  for (const pattern of BREAKS) {
    const cuts = [...text.matchAll(pattern)].map(({ index }) => index).filter((offset) => depths[offset] === 0);
    if (cuts.length > 0) return [-1, ...cuts].map((cut, position) => text.slice(cut + 1, cuts[position]));
  }
  return [text];
}

export function wrapLine(text: string, indent: string): string {
  const pair = indent.length + text.length > WIDTH && indent.length < WIDTH / 2 && widestPair(text);
  if (!pair) return indent + text;
  const [open, close] = pair;
  const contents = text.slice(open + 1, close);
  const inner = indent + INDENT;
  const pieces = inner.length + contents.length > WIDTH ? piecesOf(contents) : [contents];
  const wrapped = pieces.map((piece, at) =>
    wrapLine(at > 0 && at === pieces.length - 1 && pieces[0]?.endsWith(",") ? `${piece},` : piece, inner),
  );
  return [indent + text.slice(0, open + 1), ...wrapped, indent + text.slice(close)].join("\n");
}
