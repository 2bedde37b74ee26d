// Mortise names as Python names. None of them starts with `_`, which leaves those to the runtime and to Python.

const KEYWORDS = new Set(
  `False None True and as assert async await break class continue def del elif else except finally for from global if
  import in is lambda nonlocal not or pass raise return try while with yield`.split(/\s+/),
);

/** What Python 3.10 doesn't take in a name: it knows Unicode 13. Nothing beyond the first plane is relied on. */
const UNUSABLE = new RegExp(
  "^\\P{XID_Start}|\\P{XID_Continue}|[\\u{10000}-\\u{10ffff}]|[\\u0870-\\u089f\\u08b5\\u08c8-\\u08d2\\u0c3c\\u0c5c\\u0c5d" +
    "\\u0cdc\\u0cdd\\u0cf3\\u0ece\\u170d\\u1715\\u171f\\u180f\\u1ac1-\\u1aff\\u1b4c\\u1c89\\u1c8a\\u1dfa\\u200c\\u200d\\u2c2f\\u2c5f" +
    "\\u30fb\\u9ffd-\\u9fff\\ua7c0\\ua7c1\\ua7cb-\\ua7f4\\uff65]",
  "gu",
);

/** In the normal form by which Python compares names, so that two that differ here differ there. */
export function identifier(name: string): string {
  const legal = (name.replace(/^\$/, "") || "value")
    .normalize("NFKC")
    .replace(/^(?=_)/, "u")
    .replace(UNUSABLE, (char) => (char === "." ? "_" : `u${char.codePointAt(0)?.toString(16)}_`));
  return KEYWORDS.has(legal) ? `${legal}_` : legal;
}

/** `name`, or the first of `name_2`, `name_3`, ... that is free. */
export function firstFree(name: string, isTaken: (candidate: string) => boolean): string {
  let candidate = name;
  for (let suffix = 2; isTaken(candidate); suffix++) candidate = `${name}_${suffix}`;
  return candidate;
}

/** Different identifiers for names that stand together. Those that Python takes as they are have first choice. */
export function distinctIdentifiers(names: string[], reserved: Iterable<string> = []): string[] {
  const barred = new Set(reserved);
  const kept = new Set(names.filter((name) => identifier(name) === name && !barred.has(name)));
  const taken = new Set([...barred, ...kept]);
  return names.map((name) => {
    if (kept.delete(name)) return name;
    const plain = identifier(name);
    const chosen = firstFree(barred.has(plain) ? `${plain}_` : plain, (candidate) => taken.has(candidate));
    taken.add(chosen);
    return chosen;
  });
}
