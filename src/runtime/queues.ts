// A heap or a deque is a struct whose one field, `items`, is a list: ascending for a heap, front first for a deque.
// So equality, order and hashing need know nothing of them. That list is owned only while library/heap.ts or
// library/deque.ts has its array to itself.
import { type Data, type Descriptor, type List, type Shape, shapeOf } from "./values.ts";

const shapeFor = (id: string, name: string): Shape =>
  shapeOf({
    kind: "struct",
    id,
    name,
    tag: 0,
    fields: ["items"],
    fieldTypes: ([item]) => [{ kind: "list", item: item as Descriptor }],
  });

export const HEAP = /* @__PURE__ */ shapeFor("@heap.Heap", "Heap");
export const DEQUE = /* @__PURE__ */ shapeFor("@deque.Deque", "Deque");

export const isQueue = (type: { id: string } | undefined): boolean => type?.id === HEAP.id || type?.id === DEQUE.id;

export const itemsIn = (queue: Data): List => queue.items as List;
