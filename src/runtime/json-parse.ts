// JSON text as a tree that keeps each number's digits, which `JSON.parse` would round to a double.
// `JSON.parse` still says whether the text is JSON, so the tokens here can be trusted.

export class JsonNumber {
  constructor(readonly text: string) {}
}

export type JsonTree = null | boolean | string | JsonNumber | JsonTree[] | Map<string, JsonTree>;

/** JSON that isn't valid, or doesn't fit its type. */
export class JsonError extends Error {}

const TOKEN = /[{}[\]"]|[^\s,:{}[\]"]+/g;

function endOfString(text: string, start: number): number {
  let offset = start + 1;
  while (text[offset] !== '"') offset += text[offset] === "\\" ? 2 : 1;
  return offset + 1;
}

export function parseJson(text: string): JsonTree {
  try {
    JSON.parse(text);
  } catch (error) {
    throw new JsonError(`not valid JSON: ${(error as Error).message}`);
  }
  // The items of each open array or object; an object's are its names and values in turn.
  const open: JsonTree[][] = [];
  let items: JsonTree[] = [];
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(text); match; match = TOKEN.exec(text)) {
    const [token] = match;
    if (token === "[" || token === "{") {
      open.push(items);
      items = [];
    } else if (token === "]" || token === "}") {
      const closed = token === "]" ? items : membersOf(items);
      items = open.pop() ?? [];
      items.push(closed);
    } else if (token === '"') {
      TOKEN.lastIndex = endOfString(text, match.index);
      items.push(JSON.parse(text.slice(match.index, TOKEN.lastIndex)));
    } else items.push(/^[tfn]/.test(token) ? JSON.parse(token) : new JsonNumber(token));
  }
  return items[0] ?? null;
}

function membersOf(items: JsonTree[]): Map<string, JsonTree> {
  const members = new Map<string, JsonTree>();
  for (let index = 0; index < items.length; index += 2) members.set(items[index] as string, items[index + 1] ?? null);
  return members;
}
