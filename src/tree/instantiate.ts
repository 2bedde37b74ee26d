import type { TypeBindings } from "./types.ts";

/** A copy of `root` with types in the place of type parameters. What was shared, such as a `Local`, is still shared. */
export function instantiate<T extends object>(root: T, bindings: TypeBindings): T {
  if (bindings.size === 0) return root;
  const copies = new Map<object, unknown>();
  const copy = (data: unknown): unknown => {
    if (typeof data !== "object" || data === null) return data;
    if (Array.isArray(data)) return data.map(copy);
    if ("kind" in data && data.kind === "parameter" && "name" in data) return bindings.get(String(data.name)) ?? data;
    if (!copies.has(data))
      copies.set(data, Object.fromEntries(Object.entries(data).map(([key, part]) => [key, copy(part)])));
    return copies.get(data);
  };
  return copy(root) as T;
}
