// Which function of the runtime implements which of the library.
import * as any from "../runtime/library/any.ts";
import * as Csv from "../runtime/library/Csv.ts";
import * as datetime from "../runtime/library/datetime.ts";
import * as deque from "../runtime/library/deque.ts";
import * as duration from "../runtime/library/duration.ts";
import * as float from "../runtime/library/float.ts";
import * as heap from "../runtime/library/heap.ts";
import * as int from "../runtime/library/int.ts";
import * as Json from "../runtime/library/Json.ts";
import * as list from "../runtime/library/list.ts";
import * as map from "../runtime/library/map.ts";
import * as Regex from "../runtime/library/Regex.ts";
import * as set from "../runtime/library/set.ts";
import * as string from "../runtime/library/string.ts";
import * as Time from "../runtime/library/Time.ts";
import type { Descriptor, Value } from "../runtime/values.ts";
import type { Id } from "../tree/types.ts";

export type Implementation = (...args: (Value | Descriptor)[]) => Value;

export const IMPLEMENTATIONS: ReadonlyMap<Id, Implementation> = new Map(
  Object.entries({
    any,
    Csv,
    datetime,
    deque,
    duration,
    float,
    heap,
    int,
    Json,
    list,
    map,
    Regex,
    set,
    string,
    Time,
  }).flatMap(([file, functions]) =>
    Object.entries(functions).map(([name, implementation]) => [`@${file}.${name}`, implementation as Implementation]),
  ),
);
