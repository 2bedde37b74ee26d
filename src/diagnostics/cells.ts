// How source text lies on a terminal's grid, so that a caret can be put under any character.

const TAB_STOP = 4;
/** These would move the cursor, recolour the screen or reorder the line. */
const CONTROL = /(?![\t\n])[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;
const INVISIBLE = /^[\p{Mn}\p{Me}\p{Cf}]+$/u;
const EMOJI = /\p{Emoji_Presentation}|\p{Emoji}\ufe0f/u;
const EAST_ASIAN =
  /^[\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}]/u;

let segmenter: Intl.Segmenter | undefined;

export const printable = (text: string): string => text.replace(CONTROL, "\ufffd");

/** One line as it is printed, with spaces for tabs. */
export function displayed(line: string): string {
  const [first = "", ...rest] = printable(line).split("\t");
  return rest.reduce((shown, part) => shown + " ".repeat(TAB_STOP - (widthOf(shown) % TAB_STOP)) + part, first);
}

/** How many cells lie before a column, which counts code points from 1. */
export const cellsBefore = (line: string, column: number): number =>
  widthOf(displayed([...line].slice(0, Math.max(0, column - 1)).join("")));

function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  segmenter ??= new Intl.Segmenter();
  let width = 0;
  for (const { segment } of segmenter.segment(text)) {
    if (!INVISIBLE.test(segment)) width += EMOJI.test(segment) || EAST_ASIAN.test(segment) ? 2 : 1;
  }
  return width;
}
