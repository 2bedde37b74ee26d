// What a type parameter stands for, at the boundary: any JavaScript value.
//
// A generic function may compare such values, sort them and use them as keys, and its proof assumes one total order.
// So each is boxed as a variant of one enum, which orders values of different sorts too. Plain data is copied and
// compared by content. Anything else, such as a class's instance, is passed as it is and equals only itself.
import { normalize } from "../integers.ts";
import { type Data, type Descriptor, type Shape, shapeOf, type Table, type Value } from "../values.ts";
import { type Codec, classOf, isPlain, setMember } from "./codec.ts";
import { list, map, set } from "./collections.ts";
import { once } from "./data.ts";
import { nested } from "./nesting.ts";
import { bool, datetime, int, string, unit } from "./scalars.ts";

interface Sort {
  accepts(given: unknown): boolean;
  content: Codec;
  /** The content doesn't tell all: null from undefined, or 1n from 1. */
  keepsOriginal?: true;
}

const shapes: Shape[] = [];
const FOREIGN: Descriptor = { kind: "data", shapes, args: [] };

const serials = /* @__PURE__ */ new WeakMap<object, number>();
const symbolSerials = /* @__PURE__ */ new Map<object, number>();
let lastSerial = 0;

function serialOf(given: unknown): number {
  const known = typeof given === "symbol" ? symbolSerials : serials;
  if (!known.has(given as object)) known.set(given as object, ++lastSerial);
  return known.get(given as object) as number;
}

/** In the order that the keys came in, and not sorted. */
function giveObject(table: Value): object {
  const object = {};
  for (const [key, member] of (table as Table).values) setMember(object, key as string, foreign.give(member));
  return object;
}

const sorts = /* @__PURE__ */ once((): Sort[] => {
  const takeNumber = (given: unknown) => (typeof given === "bigint" ? normalize(given) : (given as number) + 0);
  const all: Sort[] = [
    { accepts: (given) => given === null || given === undefined, content: unit, keepsOriginal: true },
    { accepts: (given) => typeof given === "boolean", content: bool },
    {
      accepts: (given) => typeof given === "number" || typeof given === "bigint",
      content: { ...int, take: takeNumber },
      keepsOriginal: true,
    },
    { accepts: (given) => typeof given === "string", content: string },
    { accepts: Array.isArray, content: list(foreign) },
    { accepts: isPlain, content: { ...map(string, foreign), give: giveObject } },
    { accepts: (given) => classOf(given) === "Date", content: datetime },
    { accepts: (given) => classOf(given) === "Map", content: map(foreign, foreign) },
    { accepts: (given) => classOf(given) === "Set", content: set(foreign) },
    { accepts: () => true, content: { ...int, type: { kind: "opaque" }, take: serialOf }, keepsOriginal: true },
  ];
  all.forEach(({ content }, tag) => {
    const fieldTypes = () => [content.type];
    shapes.push(shapeOf({ kind: "variant", id: "", name: "", tag, fields: ["_0"], fieldTypes, isBox: true }));
  });
  return all;
});

export const foreign: Codec = {
  type: FOREIGN,
  take: /* @__PURE__ */ nested((given): Value => {
    const tag = sorts().findIndex(({ accepts }) => accepts(given));
    const { content, keepsOriginal } = sorts()[tag] as Sort;
    return { $: shapes[tag] as Shape, _0: content.take(given), original: keepsOriginal && (given as Value) };
  }),
  give: /* @__PURE__ */ nested((value) => {
    const box = value as Data;
    const { content, keepsOriginal } = sorts()[box.$.tag] as Sort;
    return keepsOriginal ? box.original : content.give(box._0 as Value);
  }),
};
