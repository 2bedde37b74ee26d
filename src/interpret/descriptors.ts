// The run-time descriptions of a program's types.
import { type Descriptor, type Layout, type Shape, shapeOf } from "../runtime/values.ts";
import { type Program, type StructDefinition, typeDefinitionOf } from "../tree/program.ts";
import { type FieldType, type Id, innerTypes, type Type } from "../tree/types.ts";

const OPAQUE: Descriptor = { kind: "opaque" };

export const isGeneric = (type: Type): boolean => type.kind === "parameter" || innerTypes(type).some(isGeneric);

export class Descriptors {
  private readonly shapes = new Map<string, Shape[]>();

  constructor(
    private readonly program: Program,
    private readonly checksOf: (struct: StructDefinition) => Pick<Layout, "defaultOf" | "brokenInvariant">,
  ) {}

  /** `args` are the descriptors of `params`. */
  of(type: Type, params: string[] = [], args: Descriptor[] = []): Descriptor {
    const of = (inner: Type) => this.of(inner, params, args);
    switch (type.kind) {
      case "list":
      case "set":
        return { kind: type.kind, item: of(type.item) };
      case "map":
        return { kind: "map", key: of(type.key), value: of(type.value) };
      case "optional":
        return { kind: "optional", inner: of(type.inner) };
      case "tuple":
        return { kind: "tuple", items: type.items.map(of) };
      case "record":
      case "named":
      case "caught":
        return { kind: "data", shapes: this.shapesOf(type), args: innerTypes(type).map(of) };
      case "parameter":
        return args[params.indexOf(type.name)] ?? OPAQUE;
      case "function":
      case "task":
      case "never":
      case "unknown":
        return OPAQUE;
      default:
        return { kind: type.kind };
    }
  }

  shapesOf(type: Type): Shape[] {
    if (type.kind !== "record" && type.kind !== "named") return [];
    const key = type.kind === "named" ? type.id : `{${type.fields.map(({ name }) => name)}}`;
    let shapes = this.shapes.get(key);
    if (!shapes) {
      shapes = (type.kind === "named" ? this.layoutsOf(type.id) : [recordLayout(type.fields)]).map(shapeOf);
      this.shapes.set(key, shapes);
    }
    return shapes;
  }

  private layoutsOf(id: Id): Layout[] {
    const definition = typeDefinitionOf(this.program, id);
    const typesOf = (fields: { type: Type }[]) => (args: Descriptor[]) =>
      fields.map(({ type }) => this.of(type, definition.typeParams, args));
    if (definition.kind === "enum") {
      return definition.variants.map(({ name, fields }, tag) => ({
        kind: "variant",
        id,
        name,
        tag,
        fields: fields.map((_, position) => `_${position}`),
        fieldTypes: typesOf(fields),
      }));
    }
    const { name, fields } = definition;
    const names = fields.map((field) => field.name);
    return [
      { kind: "struct", id, name, tag: 0, fields: names, fieldTypes: typesOf(fields), ...this.checksOf(definition) },
    ];
  }
}

function recordLayout(fields: FieldType[]): Layout {
  return {
    kind: "record",
    id: "",
    name: "",
    tag: 0,
    fields: fields.map(({ name }) => name),
    fieldTypes: (args) => args,
  };
}
