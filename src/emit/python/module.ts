// Puts a module together. Writing the public interface asks for functions and classes, writing those asks for more,
// and so on until nothing is wanted; the runtime's share is whatever all of them mention.
import { type FunctionDefinition, functionOf, typeDefinitionOf } from "../../tree/program.ts";
import type { Id } from "../../tree/types.ts";
import type { Unit } from "./body/body.ts";
import { enumLines, recordLines, structLines } from "./classes.ts";
import { checkedEntry, functionLines, invariantCheck } from "./functions.ts";
import type { Wanted } from "./globals.ts";
import { handlingFunction, publicConstant, publicFunction, scriptStart } from "./interface.ts";
import { runtimeFor } from "./runtime.ts";
import { docstring, list, string } from "./text/code.ts";
import { isTooDeep, type Line, printLines } from "./text/lines.ts";

/** The runtime's names that callers meet. */
const PUBLIC_RUNTIME = ["Fault", "MortiseError", "ParseError", "IoError", "Some", "Heap"];

const PATH_GUARD = `import sys as _sys

if __name__ == "__main__":
    # This file, or one beside it, may have the name of a standard module.
    _sys.path.append(_sys.path.pop(0))`;

export class Module {
  readonly tooDeep = new Set<Id>();
  /** In each section, one item for each top-level definition. */
  private readonly variables: Line[] = [];
  private readonly types: Line[][] = [];
  private readonly functions: Line[][] = [];
  private readonly interface: Line[][] = [];
  private readonly loading: Line[][] = [];
  private readonly publicNames: string[] = [];

  constructor(
    private readonly unit: Unit,
    private readonly exports: Id[],
    private readonly main: Id | undefined,
  ) {
    for (const id of exports) this.addExport(id);
    const start = main === undefined ? [] : [scriptStart(unit, functionOf(unit.program, main))];
    // The list grows on the way.
    const { wanted } = unit.globals;
    let done = 0;
    const drain = () => {
      for (; done < wanted.length; done++) this.add(wanted[done] as Wanted);
    };
    drain();
    this.addHandling();
    drain();
    this.loading.push(...start);
  }

  private addExport(id: Id): void {
    const { unit } = this;
    const definition = unit.program.get(id);
    if (!definition) throw new Error(`the program has no ${id}`);
    if (definition.kind !== "function") unit.globals.className(id);
    else if (definition.role === "function" || definition.role === "constant") {
      this.publicNames.push(unit.globals.publicName(id));
      if (definition.role === "function") this.keep(this.interface, id, publicFunction(unit, definition));
      else this.loading.push(publicConstant(unit, definition));
    }
  }

  private addHandling(): void {
    const { program, globals } = this.unit;
    const effects = new Set(
      this.exports.flatMap((id) => (program.get(id) as Partial<FunctionDefinition>).effects ?? []),
    );
    const operations = globals.wanted
      .flatMap((wanted) => (wanted.kind === "function" ? [functionOf(program, wanted.id)] : []))
      .filter(
        (definition) => definition.role === "operation" && definition.effects.some((effect) => effects.has(effect)),
      );
    if (operations.length === 0) return;
    if (effects.has("Random")) this.publicNames.push(globals.runtime("seed_random"));
    const name = globals.unique("handling function", "handling");
    this.publicNames.push(name);
    this.interface.push(handlingFunction(this.unit, operations, name));
  }

  private keep(section: Line[][], id: Id, definitions: Line[][]): void {
    if (definitions.some((lines) => isTooDeep(lines))) this.tooDeep.add(id);
    section.push(...definitions);
  }

  private add(wanted: Wanted): void {
    const { unit } = this;
    const { program, globals } = unit;
    const { name } = wanted;
    if (wanted.kind === "variable") {
      this.variables.push(`${name} = ${globals.runtime("TypeVar")}(${string(name).text})`);
    } else if (wanted.kind === "record") {
      this.publicNames.push(name);
      this.types.push(recordLines(unit, name, wanted.fields));
    } else if (wanted.kind === "function" || wanted.kind === "checked") {
      const definition = functionOf(program, wanted.id);
      const isExported = this.exports.includes(wanted.id);
      this.keep(this.functions, wanted.id, [
        wanted.kind === "checked"
          ? [checkedEntry(unit, definition, name)]
          : functionLines(unit, definition, name, isExported),
      ]);
    } else {
      const definition = typeDefinitionOf(program, wanted.id);
      if (definition.kind === "enum") {
        this.publicNames.push(
          name,
          ...definition.variants.map((variant) => globals.className(wanted.id, variant.name)),
        );
        this.types.push(...enumLines(unit, definition));
      } else if (wanted.kind === "invariants")
        this.keep(this.functions, wanted.id, [[invariantCheck(unit, definition, name)]]);
      else {
        this.publicNames.push(name);
        this.keep(this.types, wanted.id, structLines(unit, definition));
      }
    }
  }

  print(source: string | undefined): string {
    const { globals } = this.unit;
    const { imports, basis, support, names } = runtimeFor(globals.runtimeUsed, globals.spell);
    const publicNames = [...this.publicNames, ...PUBLIC_RUNTIME.filter((name) => names.has(name)).map(globals.spell)];
    const section = (title: string, texts: string[]) =>
      texts.length > 0 ? [`# ${`${title} `.padEnd(76, "-")}`, ...texts] : [];
    const printed = (items: Line[][]) => items.filter((lines) => lines.length > 0).map((lines) => printLines(lines));
    const about = `${source ?? "A Mortise program"}, as a Python module.`;
    const head = [
      docstring(about).join("\n"),
      "from __future__ import annotations",
      this.main ? PATH_GUARD : "",
      imports.join("\n"),
      printLines([`__all__ = ${list(publicNames.map(string)).text}`]),
    ];
    const parts = [
      head.filter(Boolean).join("\n\n"),
      ...section("What the types are built on", basis),
      ...section("Types", printed([this.variables, ...this.types])),
      ...section("Functions", printed(this.functions)),
      ...section("Public functions", printed(this.interface)),
      ...section("Runtime", support),
      ...section("On loading", printed(this.loading)),
    ];
    return `${parts.join("\n\n\n")}\n`;
  }
}
