// A module's .d.ts. A type has two spellings: what comes out is exact, and what goes in is as wide as the boundary
// accepts (readonly arrays, fields with defaults left out). A declared type whose two differ has the second as `.Input`.
import { isErrorsOwn } from "../../runtime/boundary/errors.ts";
import { type Definition, type FunctionDefinition, typeDefinitionOf } from "../../tree/program.ts";
import { type FunctionType, type Id, isLibraryId, type Type } from "../../tree/types.ts";
import { commentLines } from "./comments.ts";
import { braced, docComment, exportName, memberName, quoted, specifier, stemOf, variableName } from "./spelling.ts";
import {
  type Answerable,
  hasOnlyNames,
  isError,
  membersOf,
  operationsOf,
  operationsWith,
  type Surface,
  selfType,
  type TypeDefinition,
  tagOf,
  typesWithin,
} from "./surface.ts";

type Way = "in" | "out";
const opposite = (way: Way): Way => (way === "in" ? "out" : "in");

/** What only the compiled code knows. */
export interface Conduct {
  waits(id: Id): boolean;
  waitsWith(effects: Id[]): boolean;
  /** It has an answer without a handler. */
  isReal(operation: Answerable): boolean;
}

const INT_NOTES = {
  auto: "A whole number. It comes out as a `number` where that is exact, and as a `bigint` beyond 2^53.",
  number: "A whole number. A result beyond 2^53 is a RangeError.",
  bigint: "A whole number.",
};

/** Every module exports these, unless it declares the name itself. */
export const COMMON_CLASSES = ["MortiseError", "Fault", "ArgumentError"];

export const RUNTIME_DECLARATIONS = `/** What a function throws as its signature says. Each declared error is a subclass. */
export declare class MortiseError extends Error {
  /** All of the error's fields. */
  readonly data: object;
}

/** A broken contract or another bug, such as an index out of range. */
export declare class Fault extends Error {
  /** \`requires\`, \`ensures\`, \`invariant\`, \`assert\`, \`index\`, \`division\`, \`unwrap\` or \`denied\`. */
  readonly kind: string;
  /** The values that were seen. */
  readonly observed: string;
  /** The condition that was false, where there is one. */
  readonly clause?: string;
}

/** What was passed in, or what a callback or handler returned, doesn't have its type or breaks an invariant. */
export declare class ArgumentError extends TypeError {
  /** Such as \`order.items[2].price\`. */
  readonly path: string;
}
`;

const typeParameters = ({ typeParams }: Definition): string =>
  typeParams.length > 0 ? `<${typeParams.map(variableName).join(", ")}>` : "";

const asItem = (text: string): string => (/^readonly | \| | => /.test(text) ? `(${text})` : text);

export class Declarations {
  /** By module. */
  private readonly imports = new Map<string, string>();
  private readonly ownNames: Set<string>;

  /** `types` are those that this file declares: its module's, and the library's that it mentions. */
  constructor(
    private readonly surface: Surface,
    private readonly conduct: Conduct,
    private readonly module: string,
    private readonly types: TypeDefinition[],
    private readonly functions: FunctionDefinition[],
  ) {
    this.ownNames = new Set([...types, ...functions].flatMap(({ name, typeParams }) => [name, ...typeParams]));
  }

  /** `passedOn` are the classes that the module exports and doesn't declare, by the file that does. */
  text(runtimeFile: string, passedOn: Map<string, string[]>): string {
    const { ints } = this.surface;
    const parts = [
      `${docComment([INT_NOTES[ints]])}export type Int = ${ints === "auto" ? "number | bigint" : ints};`,
      ...this.types.map((type) => this.typeDeclaration(type)),
      ...this.functions.map((each) => this.functionDeclaration(each)),
    ];
    const from = (file: string) => `from ${specifier(this.module, file)};`;
    const head = [
      ...(this.types.some(isError) ? [`import { MortiseError as MortiseError$ } ${from(runtimeFile)}`] : []),
      ...[...this.imports].map(([module, alias]) => `import type * as ${alias} ${from(`${stemOf(module)}.js`)}`),
      ...[...passedOn].map(([file, names]) => `export ${braced(names)} ${from(file)}`),
    ];
    return `${[head.join("\n"), ...parts].filter(Boolean).join("\n\n")}\n`;
  }

  private global(name: string): string {
    return this.ownNames.has(name) ? `globalThis.${name}` : name;
  }

  private declaredName({ id, name }: TypeDefinition): string {
    const isHidden = isLibraryId(id) && this.types.some((own) => own.name === name && own.id !== id);
    return isHidden ? `${name}$` : exportName(name);
  }

  private nameOf(definition: TypeDefinition): string {
    const { id, module, name } = definition;
    // Inside a namespace, a bare `Input` would be that namespace's.
    if (isLibraryId(id) || (module === this.module && name !== "Input")) return this.declaredName(definition);
    const alias = `${module.split(".").map(exportName).join("$")}$`;
    this.imports.set(module, alias);
    return `${alias}.${exportName(name)}`;
  }

  private hasInput(definition: TypeDefinition): boolean {
    const { program } = this.surface;
    if (definition.kind === "struct" && (definition.isError || definition.opaque)) return false;
    const isWider = (type: Type) => {
      if (type.kind === "int") return this.surface.ints === "bigint";
      const named = type.kind === "named" ? typeDefinitionOf(program, type.id) : undefined;
      if (named) return named.kind === "struct" && named.defaults.length > 0;
      return ["list", "set", "map", "tuple", "optional", "function"].includes(type.kind);
    };
    return typesWithin(program, [selfType(definition)]).some(isWider);
  }

  private spell(type: Type, way: Way): string {
    const spell = (inner: Type) => this.spell(inner, way);
    const isIn = way === "in";
    const list = (item: Type) => `${isIn ? "readonly " : ""}${asItem(spell(item))}[]`;
    const collection = (name: string, ...args: Type[]) =>
      `${this.global(isIn ? `Readonly${name}` : name)}<${args.map(spell).join(", ")}>`;
    switch (type.kind) {
      case "int":
        return isIn && this.surface.ints === "bigint" ? "Int | number" : "Int";
      case "float":
      case "duration":
        return "number";
      case "bool":
        return "boolean";
      case "unit":
        return "void";
      case "string":
        return "string";
      case "datetime":
        return this.global("Date");
      case "list":
        return list(type.item);
      case "set":
        return collection("Set", type.item) + (isIn ? ` | ${list(type.item)}` : "");
      case "map": {
        const asObject =
          isIn && type.key.kind === "string" ? ` | { readonly [key: string]: ${spell(type.value)} }` : "";
        return collection("Map", type.key, type.value) + asObject;
      }
      case "optional": {
        const { kind } = type.inner;
        const inner = spell(type.inner);
        const present = kind === "optional" || kind === "unit" ? `{ some: ${inner} }` : inner;
        return `${kind === "function" ? `(${present})` : present} | null${isIn ? " | undefined" : ""}`;
      }
      case "tuple":
        return `${isIn ? "readonly " : ""}[${type.items.map(spell).join(", ")}]`;
      case "record":
        return `{ ${type.fields.map(({ name, type }) => this.member(name, type, way)).join("; ")} }`;
      case "named": {
        const definition = typeDefinitionOf(this.surface.program, type.id);
        const isToken = definition.kind === "struct" && definition.opaque;
        const args = type.args.map((arg) => this.spell(arg, isToken ? "out" : way)).join(", ");
        return `${this.nameOf(definition)}${isIn && this.hasInput(definition) ? ".Input" : ""}${args && `<${args}>`}`;
      }
      case "function":
        return this.functionType(type, way);
      case "parameter":
        return variableName(type.name);
      default:
        return "unknown";
    }
  }

  private functionType({ params, result, effects }: FunctionType, way: Way): string {
    const list = params.map((type, at) => `arg${at + 1}: ${this.spell(type, opposite(way))}`);
    const performs = way === "out" && effects.length > 0;
    const handlers = performs ? this.handlers(operationsWith(this.surface.program, effects)) : [];
    return `(${[...list, ...handlers].join(", ")}) => ${this.resultOf(result, way, performs && this.conduct.waitsWith(effects))}`;
  }

  private resultOf(type: Type, way: Way, waits: boolean): string {
    return waits ? `${this.global("Promise")}<${this.spell(type, way)}>` : this.spell(type, way);
  }

  private member(name: string, type: Type, way: Way, hasDefault = false): string {
    const isOptional = way === "in" && (hasDefault || type.kind === "optional");
    return `${memberName(name)}${isOptional ? "?" : ""}: ${this.spell(type, way)}`;
  }

  private fieldsOf(definition: TypeDefinition & { kind: "struct" }, way: Way): string[] {
    const hasDefault = (field: string) => definition.defaults.some(({ name }) => name === field);
    return definition.fields.map(({ name, type }) => this.member(name, type, way, hasDefault(name)));
  }

  /** What follows `interface Name` or `type Name`. */
  private bodyOf(definition: TypeDefinition, way: Way): string {
    if (definition.kind === "struct") {
      const held = `[${definition.typeParams.map(variableName).join(", ")}]`;
      const lines = definition.opaque
        ? [`readonly opaque: ${quoted(definition.name)}`, `readonly " holds"?: ${held}`]
        : this.fieldsOf(definition, way);
      return ` {\n${lines.map((line) => `  ${line};\n`).join("")}}`;
    }
    if (hasOnlyNames(definition))
      return ` = ${definition.variants.map(({ name }) => quoted(name)).join(" | ") || "never"};`;
    const variants = definition.variants.map((variant) => [
      `${tagOf(definition)}: ${quoted(variant.name)}`,
      ...membersOf(variant).map(({ name, type }) => this.member(name, type, way)),
    ]);
    return ` =${variants.map((members) => `\n  | { ${members.join("; ")} }`).join("")};`;
  }

  private typeDeclaration(definition: TypeDefinition): string {
    const [name, params] = [this.declaredName(definition), typeParameters(definition)];
    const comment = docComment(commentLines(definition, false));
    if (isError(definition)) {
      const given = this.fieldsOf(definition, "in");
      const canBeLeftOut = definition.defaults.length === definition.fields.length;
      const lines = [
        `constructor(data${canBeLeftOut ? "?" : ""}: { ${given.join("; ")} })`,
        `readonly name: ${quoted(definition.name)}`,
        `readonly data: { ${this.fieldsOf(definition, "out").join("; ")} }`,
        ...definition.fields.flatMap(({ name, type }) =>
          isErrorsOwn(name) ? [] : `readonly ${this.member(name, type, "out")}`,
        ),
      ];
      const body = lines.map((line) => `  ${line.replace("{  }", "{}")};\n`).join("");
      return `${comment}export declare class ${name} extends MortiseError$ {\n${body}}`;
    }
    const keyword = definition.kind === "struct" ? "interface" : "type";
    const exact = `${comment}export ${keyword} ${name}${params}${this.bodyOf(definition, "out")}`;
    if (!this.hasInput(definition)) return exact;
    const wide = `${keyword} Input${params}${this.bodyOf(definition, "in")}`.replaceAll("\n", "\n  ");
    return `${exact}\nexport declare namespace ${name} {\n  /** What is accepted for one. */\n  ${wide}\n}`;
  }

  /** The last parameter, where there is anything to handle. */
  private handlers(operations: Answerable[]): string[] {
    const mark = (all: Answerable[]) => (all.every((each) => this.conduct.isReal(each)) ? "?" : "");
    const method = (answerable: Answerable) => {
      const { id, params, result } = answerable.operation;
      const list = params.map(({ name, type }) => `${variableName(name)}: ${this.spell(type, "out")}`);
      const answers = (this.conduct.waits(id) ? [false, true] : [false]).map((waits) =>
        asItem(this.resultOf(result.type, "in", waits)),
      );
      return `    ${memberName(answerable.member)}${mark([answerable])}: (${list.join(", ")}) => ${answers.join(" | ")};\n`;
    };
    const groups = [...new Set(operations.map(({ group }) => group))].map((name) => {
      const members = operations.filter(({ group }) => group === name);
      return `  ${memberName(name)}${mark(members)}: {\n${members.map(method).join("")}  };\n`;
    });
    return groups.length > 0 ? [`$handlers${mark(operations)}: {\n${groups.join("")}}`] : [];
  }

  private functionDeclaration(definition: FunctionDefinition): string {
    const { id, name, params, defaults, result } = definition;
    const handlers = this.handlers(operationsOf(this.surface.program, definition));
    const hasDefault = (param: string) => defaults.some((preset) => preset.name === param);
    const lastNeeded = handlers[0]?.startsWith("$handlers:")
      ? params.length
      : params.findLastIndex((param) => !hasDefault(param.name));
    const list = params.map(({ name, type }, at) => {
      const canBeSkipped = at <= lastNeeded && hasDefault(name) && type.kind !== "optional";
      const spelt = this.spell(type, "in");
      return `${variableName(name)}${at > lastNeeded ? "?" : ""}: ${canBeSkipped ? `${asItem(spelt)} | undefined` : spelt}`;
    });
    const [inner, outer] = [variableName(name), exportName(name)];
    const returned = this.resultOf(result.type, "out", this.conduct.waits(id));
    const declared =
      definition.role === "constant"
        ? `declare const ${inner}: ${returned};`
        : `declare function ${inner}${typeParameters(definition)}(${[...list, ...handlers].join(", ")}): ${returned};`;
    const comment = docComment(commentLines(definition, this.surface.proved.has(id)));
    return comment + (inner === outer ? `export ${declared}` : `${declared}\nexport { ${inner} as ${outer} };`);
  }
}
