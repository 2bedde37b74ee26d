// The module's top-level names, and the list of what has been asked for and is still to be written.
//
// Public names and classes are given out first, and may take one of the runtime's or of Python's own: that one is then
// spelled differently throughout. Every other name starts with `_` or avoids those.
import { type Definition, fieldsOf, type Program, typeDefinitionOf } from "../../tree/program.ts";
import { type Id, isLibraryId, shortName, type Type } from "../../tree/types.ts";
import { isRuntimeName } from "./runtime.ts";
import { distinctIdentifiers, firstFree, identifier } from "./text/identifiers.ts";

/** Something at the top level that is written only if it is used. */
export type Wanted = { name: string } & (
  | { kind: "function" | "checked" | "type" | "invariants"; id: Id }
  | { kind: "record"; fields: string[] }
  | { kind: "variable" }
);

/** Attributes that every class has, and those of every exception. */
const CLASS_ATTRIBUTES = ["mro"];
const ERROR_ATTRIBUTES = [...CLASS_ATTRIBUTES, "args", "with_traceback", "add_note"];

/** The runtime throws these itself, and so defines them. */
const RUNTIME_CLASSES = new Set(["@errors.ParseError", "@errors.IoError"]);

export class Globals {
  /** Of the runtime and of Python, by their own names. */
  readonly runtimeUsed = new Set<string>();
  readonly wanted: Wanted[] = [];
  /** The names asked for since this was last cleared: a variable of the function being written can't have one. */
  mentioned = new Set<string>();
  private readonly taken = new Set(["_sys"]);
  private readonly names = new Map<string, string>();
  private readonly asked = new Set<string>();

  constructor(
    readonly program: Program,
    exports: Id[],
  ) {
    const definitions = [...new Set([...exports, ...program.keys()])].map((id) => program.get(id) as Definition);
    const isExported = new Set(exports);
    const named = definitions.filter(({ id, kind }) => kind !== "function" || isExported.has(id));
    const [own, library] = [named.filter(({ id }) => !isLibraryId(id)), named.filter(({ id }) => isLibraryId(id))];
    for (const group of [own, library]) {
      for (const definition of group.filter(({ name }) => identifier(name) === name)) this.claimFor(definition);
      for (const definition of group) this.claimFor(definition);
      for (const definition of group) {
        for (const { name } of definition.kind === "enum" ? definition.variants : []) {
          // The library's `JsonValue.Int` and the like would be puzzling under their bare names.
          this.claim(
            `${definition.id}/${name}`,
            isLibraryId(definition.id) ? `${definition.name}_${name}` : name,
            definition.name,
          );
        }
      }
    }
  }

  private claimFor(definition: Definition): void {
    if (RUNTIME_CLASSES.has(definition.id) || (definition.kind === "struct" && definition.opaque)) return;
    this.claim(definition.id, definition.name, shortName(definition.module));
  }

  private claim(key: string, name: string, qualifier: string): void {
    if (this.names.has(key)) return;
    const plain = identifier(name);
    const wish = this.taken.has(plain) ? identifier(`${qualifier}_${name}`) : plain;
    this.give(
      key,
      firstFree(wish, (candidate) => this.taken.has(candidate)),
    );
  }

  private give(key: string, name: string): string {
    this.taken.add(name);
    this.names.set(key, name);
    return name;
  }

  /** The name for `key`: `wish`, or something like it that hides nothing. */
  unique(key: string, wish: string): string {
    const name =
      this.names.get(key) ??
      this.give(
        key,
        firstFree(wish, (candidate) => this.taken.has(candidate) || isRuntimeName(candidate)),
      );
    this.mentioned.add(name);
    return name;
  }

  private want(wanted: Wanted): string {
    if (!this.asked.has(wanted.name)) this.wanted.push(wanted);
    this.asked.add(wanted.name);
    return wanted.name;
  }

  /** How this module spells a name of the runtime or of Python. */
  readonly spell = (name: string): string =>
    this.taken.has(name) ? this.unique(`runtime ${name}`, `_py_${name}`) : name;

  runtime(name: string): string {
    if (!isRuntimeName(name)) throw new Error(`the Python runtime has no ${name}`);
    this.runtimeUsed.add(name);
    this.mentioned.add(this.spell(name));
    return this.spell(name);
  }

  /** Of an export. */
  publicName = (id: Id): string => this.unique(id, "");

  /** The function itself, the way in that checks its `requires`, or the check of a struct's invariants. */
  routine(kind: "function" | "checked" | "invariants", id: Id): string {
    const { name } = this.program.get(id) as Definition;
    const prefix = { function: "_", checked: "_checked_", invariants: "_valid_" }[kind];
    const base = identifier(isLibraryId(id) ? id.slice(1) : name);
    return this.want({ kind, id, name: this.unique(`${kind} ${id}`, prefix + base) });
  }

  /** Of a struct, an error, an enum or one of its variants. */
  className(id: Id, variant?: string): string {
    if (RUNTIME_CLASSES.has(id)) return this.runtime(shortName(id));
    const name = this.want({ kind: "type", id, name: this.publicName(id) });
    return variant === undefined ? name : this.unique(`${id}/${variant}`, "");
  }

  /** Records with the same field names share a class. */
  recordName(fields: string[]): string {
    const words = fields.slice(0, 3).map((field) => field.replace(/(?:^|_)(.)/gu, (_, first) => first.toUpperCase()));
    const name = this.unique(`record ${fields}`, identifier(`${words.join("")}Record`));
    return this.want({ kind: "record", fields, name });
  }

  typeVariable(param: string): string {
    return this.want({ kind: "variable", name: this.unique(`variable ${param}`, identifier(param)) });
  }

  /** The attributes for the fields of a record, a struct, an error or a variant, in order. */
  attributes(type: Type, variant?: string): string[] {
    const definition = type.kind === "named" ? typeDefinitionOf(this.program, type.id) : undefined;
    if (definition?.kind !== "enum") {
      const names = fieldsOf(this.program, type).map(({ name }) => name);
      return distinctIdentifiers(names, definition?.isError ? ERROR_ATTRIBUTES : CLASS_ATTRIBUTES);
    }
    const fields = definition.variants.find(({ name }) => name === variant)?.fields ?? [];
    const names = fields.map(({ name }, position) => name ?? (fields.length === 1 ? "value" : `value_${position}`));
    return distinctIdentifiers(names, CLASS_ATTRIBUTES);
  }

  attribute(type: Type, field: string): string {
    const position = fieldsOf(this.program, type).findIndex(({ name }) => name === field);
    return this.attributes(type)[position] ?? identifier(field);
  }
}
