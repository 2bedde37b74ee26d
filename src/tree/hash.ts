// Content hashes of the typed tree, which has no layout or comments; its spans, text and docs are left out too.
//
// A definition's hash covers its own tree and the hashes of all that it mentions. Definitions that mention each other
// are hashed together, as one strongly connected component. A component's hash is kept with its definitions, and holds
// for as long as the same objects stand behind the same ids, so after an edit only what leads to the edit is hashed again.
import { createHash } from "node:crypto";
import { componentsOf, mentionsOf } from "./dependencies.ts";
import type { Definition, Program } from "./program.ts";
import type { Id } from "./types.ts";

/** No key of the tree is a user's name, so these can't hide anything that has meaning. */
const LAYOUT = new Set(["span", "nameSpan", "signature", "text", "doc"]);

const digest = (parts: string[]) => createHash("sha256").update(JSON.stringify(parts)).digest("hex").slice(0, 32);

const ownHashes = new WeakMap<Definition, string>();

/** It keeps its own stack, because a long chain of operators is a deep tree. */
function ownHash(definition: Definition): string {
  const known = ownHashes.get(definition);
  if (known) return known;
  const parts: string[] = [];
  const pending: unknown[] = [definition];
  while (pending.length > 0) {
    const value = pending.pop();
    if (typeof value !== "object" || value === null) {
      parts.push(`${(typeof value).slice(0, 2)}${value}`);
    } else if (Array.isArray(value)) {
      parts.push(`[${value.length}`);
      for (const item of value) pending.push(item);
    } else {
      const fields = value as Record<string, unknown>;
      const keys = Object.keys(fields).filter((key) => fields[key] !== undefined && !LAYOUT.has(key));
      parts.push(`{${keys.sort()}`);
      for (const key of keys) pending.push(fields[key]);
    }
  }
  // The tree of a definition with errors doesn't hold all that was written.
  if (definition.broken) parts.push(definition.text);
  const hash = digest(parts);
  ownHashes.set(definition, hash);
  return hash;
}

const programHashes = new WeakMap<Program, Map<Id, string>>();
/** The last hash of the component that a definition was in, and what it was computed from. */
const lastHashes = new WeakMap<Definition, { inputs: string; hash: string }>();

/** Changes when the definition or anything that it depends on changes in more than layout and comments. */
export function contentHash(program: Program, id: Id): string {
  const hashes = programHashes.get(program) ?? new Map<Id, string>();
  programHashes.set(program, hashes);
  const mentions = (id: Id) => {
    const definition = program.get(id);
    return definition ? mentionsOf(definition) : [];
  };
  const unhashed = (ids: Id[]) => ids.filter((id) => !hashes.has(id));
  for (const component of componentsOf(unhashed([id]), (member) => unhashed(mentions(member)))) {
    const members = component.sort().flatMap((member) => program.get(member) ?? []);
    const outside = component.flatMap(mentions).flatMap((mention) => hashes.get(mention) ?? []);
    const hash = componentHash(members, outside);
    for (const member of component) hashes.set(member, component.length > 1 || !hash ? digest([member, hash]) : hash);
  }
  return hashes.get(id) ?? "";
}

/** Empty for an id that the program doesn't define. */
function componentHash(members: Definition[], outside: string[]): string {
  const [first] = members;
  if (!first) return "";
  const inputs = `${members.map(ownHash)};${outside}`;
  const last = lastHashes.get(first);
  const hash = last?.inputs === inputs ? last.hash : digest([inputs]);
  lastHashes.set(first, { inputs, hash });
  return hash;
}

/** Covers a module's definitions, in whatever order they stand, and all that they depend on. */
export function moduleHash(program: Program, module: string): string {
  const ids = [...program.values()].filter((definition) => definition.module === module).map(({ id }) => id);
  return digest([module, ...ids.sort().map((id) => contentHash(program, id))]);
}
