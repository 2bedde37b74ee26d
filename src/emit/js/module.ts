// What all the emitted code of one program shares: its names, imports and declarations, and what is known of it.
import type { Site } from "../../diagnostics/diagnostic.ts";
import { Ownership } from "../../interpret/ownership.ts";
import type { Definition, Program } from "../../tree/program.ts";
import { type Id, isLibraryId } from "../../tree/types.ts";
import { Changeable } from "./analysis/changeable.ts";
import { TypeNeeds } from "./analysis/type-needs.ts";
import { Waits, worldMayWait } from "./analysis/waits.ts";
import * as runtime from "./runtime.ts";
import { freeName, mark, quoted, withoutMarks } from "./text.ts";

export const RUNTIME_FILE = "emit/js/runtime.ts";
/** What metered code calls its `Meter`, and the array of the values that it is handed. No free name has a `$`. */
export const METER = "$m";
export const GIVEN = "$given";

export type Helper = keyof typeof runtime;

export interface Import {
  /** From src/: `emit/js/runtime.ts`, or a native's `runtime/library/list.ts`. */
  file: string;
  name: string;
  as: string;
}

export interface ModuleOptions {
  metered: boolean;
  /** The functions whose own checks are left out. */
  proved: ReadonlySet<Id>;
  /** Top-level names that the emitted code must leave free. */
  reserved?: Iterable<string>;
  /** A whole comment, safe as it is, to put above a function. */
  commentOf?(definition: Definition): string | undefined;
  /** Whether the world's answer to an operation, a declared one too, may be a promise. */
  mayWait?(operation: Id): boolean;
}

/** In the order in which they are written, since each may read those before it when the module loads. */
type Section = "shapes" | "values" | "functions";

export class Module {
  readonly metered: boolean;
  readonly waits: Waits;
  readonly typeNeeds: TypeNeeds;
  readonly changeable: Changeable;
  readonly ownership: Ownership;
  readonly imports = new Map<string, Import>();
  readonly operations = new Set<Id>();
  /** What metered code is handed, such as its sites. */
  readonly given: unknown[] = [];
  /** The names of all variables so far, which a top-level name that comes later mustn't hide behind. */
  readonly localNames = new Set<string>();

  temporaries = 0;

  private readonly topNames: Set<string>;
  private readonly reserved: Set<string>;
  private readonly ownNames = new Map<Id, string>();
  private readonly declared = new Map<string, string>();
  private readonly sections: Record<Section, string[]> = { shapes: [], values: [], functions: [] };
  private readonly pending: (() => void)[] = [];
  private readonly marked: Site[] = [];

  constructor(
    readonly program: Program,
    readonly options: ModuleOptions,
  ) {
    this.metered = options.metered;
    this.waits = new Waits(program, options.mayWait ?? worldMayWait);
    this.typeNeeds = new TypeNeeds(program);
    this.changeable = new Changeable(program);
    this.ownership = new Ownership(program, (id) => !options.proved.has(id));
    this.reserved = new Set(options.reserved);
    this.topNames = new Set([...Object.keys(runtime), ...this.reserved]);
    for (const { id, name, kind } of program.values()) {
      if (kind === "function" && !isLibraryId(id)) this.ownNames.set(id, this.fresh(name.replaceAll(".", "_")));
    }
  }

  isTopName(name: string): boolean {
    return this.topNames.has(name);
  }

  fresh(wanted: string): string {
    const name = freeName(wanted, (name) => this.topNames.has(name) || this.localNames.has(name));
    this.topNames.add(name);
    return name;
  }

  /** What a function is to be called. */
  nameOf(id: Id): string {
    const name = this.ownNames.get(id) ?? this.fresh(id.replaceAll(".", "_"));
    this.ownNames.set(id, name);
    return name;
  }

  use(name: Helper): string {
    return this.import(name, RUNTIME_FILE);
  }

  import(name: string, file: string, wanted = name): string {
    const key = `${file} ${name}`;
    const isFree = file === RUNTIME_FILE && Object.hasOwn(runtime, name) && !this.reserved.has(name);
    const found = this.imports.get(key) ?? { file, name, as: isFree ? name : this.fresh(wanted) };
    this.imports.set(key, found);
    return found.as;
  }

  /** The name of the declaration for `key`. Its text is written later, so that declarations can refer to each other. */
  declare(key: string, section: Section, name: () => string, write: (name: string) => string): string {
    const known = this.declared.get(key);
    if (known) return known;
    const chosen = name();
    this.declared.set(key, chosen);
    this.pending.push(() => this.sections[section].push(write(chosen)));
    return chosen;
  }

  /** A top-level constant. All that `code` reads must have been asked for already. */
  constant(wanted: string, code: string): string {
    return this.declare(
      `= ${code}`,
      "values",
      () => this.fresh(wanted),
      (name) => `const ${name} = ${code};`,
    );
  }

  string(text: string): string {
    if (/[\uD800-\uDFFF]/.test(text)) this.constant("ASTRAL", `${this.use("admit")}("\\u{10000}")`);
    return quoted(text);
  }

  /** Hands metered code a value, and gives its name there. */
  give(value: unknown): string {
    return `$${this.given.push(value) - 1}`;
  }

  /** Nothing in metered code, which has no source map. */
  mark(site: Site): string {
    return this.metered ? "" : mark(this.marked.push(site) - 1);
  }

  finish() {
    for (let next = 0; next < this.pending.length; next++) this.pending[next]?.();
    this.pending.length = 0;
    const { shapes, values, functions } = this.sections;
    const parts = [shapes.join("\n"), values.join("\n"), ...functions].filter((part) => part !== "");
    return withoutMarks(`${parts.join("\n\n")}\n`, this.marked);
  }
}
