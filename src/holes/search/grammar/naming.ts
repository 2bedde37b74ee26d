// Names for the variables that a found expression declares.
import type { Local } from "../../../tree/expr.ts";
import { fieldsOf, type Program } from "../../../tree/program.ts";
import { shortName, type Type, typeKey } from "../../../tree/types.ts";

const UNUSABLE =
  /^(fn|let|var|if|else|match|for|in|while|break|continue|return|throw|try|catch|true|false|none|some|forall|exists|assert|self|import|pub|struct|enum|result|)$/;

/** The singular of a list's name where one holds such items, else a word for the type. It hides none of `variables`. */
export function nameFor(program: Program, type: Type, variables: Local[]): string {
  const lists = [...variables, ...variables.flatMap((variable) => fieldsOf(program, variable.type))].filter(
    (it) => it.type.kind === "list" && typeKey(it.type.item) === typeKey(type) && /[^s]s$/.test(it.name),
  );
  const singulars = lists.map(({ name }) => name.replace(/ies$/, "y").replace(/(?<=(ch|sh|ss|.x))es$|s$/, ""));
  const word =
    type.kind === "named"
      ? shortName(type.id)
          .replace(/\B\p{Lu}/gu, "_$&")
          .toLowerCase()
      : WORDS.get(type.kind);
  return freeName([...singulars, word ?? "x"], variables);
}

const WORDS = new Map([
  ["tuple", "pair"],
  ["string", "s"],
  ["list", "items"],
  ["record", "item"],
]);

/** The first of `wishes` that is legal and hides none of `variables`. */
export function freeName(wishes: string[], variables: Local[]): string {
  const isFree = (name: string) => !UNUSABLE.test(name) && variables.every((variable) => variable.name !== name);
  const spares = [..."xyzabc", ...variables.map((_, at) => `x${at + 2}`)];
  return [...wishes, ...spares].find(isFree) ?? "x";
}

/** Variables for a variant's fields: by their declared names, else `left` and `right` for two of its own type. */
export function namesOfFields(
  program: Program,
  type: Type,
  variant: string,
  fields: Type[],
  variables: Local[],
): string[] {
  const definition = type.kind === "named" ? program.get(type.id) : undefined;
  const declared = definition?.kind === "enum" ? definition.variants.find(({ name }) => name === variant) : undefined;
  const own = fields.filter((field) => typeKey(field) === typeKey(type)).length;
  const taken = [...variables];
  return fields.map((field, at) => {
    const isOwn = typeKey(field) === typeKey(type);
    const usual = isOwn
      ? own === 1
        ? ["rest"]
        : ["left", "right"]
      : fields.length - own === 1
        ? ["value"]
        : [..."abc"];
    const name = freeName([declared?.fields[at]?.name ?? "", ...usual], taken);
    taken.push({ id: 0, name, type: field, mutable: false });
    return name;
  });
}
