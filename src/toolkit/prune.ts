/** A program's own data: an empty list or string there is part of the answer. */
const VERBATIM = new Set(["value", "stdout", "ast"]);

export type Fields = Record<string, unknown>;

export const isFields = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** Leaves out the fields that say nothing, at every depth. `false` and `0` say something. */
export function withoutEmptyFields(fields: Fields): Fields {
  const kept: Fields = {};
  for (const [key, value] of Object.entries(fields)) {
    // An edit whose `text` is empty deletes its range.
    const isVerbatim = VERBATIM.has(key) || (key === "edits" && Array.isArray(value) && value.length > 0);
    const pruned = isVerbatim ? value : prune(value);
    if (isVerbatim ? pruned !== undefined : !isEmpty(pruned)) kept[key] = pruned;
  }
  return kept;
}

function prune(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(prune);
  return isFields(value) ? withoutEmptyFields(value) : value;
}

function isEmpty(value: unknown): boolean {
  if (value === undefined || value === null || value === "") return true;
  return typeof value === "object" && Object.keys(value).length === 0;
}
