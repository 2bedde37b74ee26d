// Each type's sort. Structs, enums, tuples and optionals are solver datatypes. Collections, functions and type
// parameters are abstract sorts, whose elements stand for the real values: so the solver's `=` is the language's `==`.
import { fieldsOf, type Program, typeDefinitionOf, variantsOf } from "../../tree/program.ts";
import { innerTypes, mapInnerTypes, showType, type Type, typeKey, UNIT } from "../../tree/types.ts";
import { isMadeBy, select } from "../smt/logic.ts";
import { apply, BoolSort, FloatSort, IntSort, type Sort, type Term } from "../smt/term.ts";
import type { Vocabulary } from "../smt/vocabulary.ts";
import { Unmodelled } from "../unmodelled.ts";

/** One way to build a value of a data type. */
export interface Shape {
  name: string;
  fields: { name: string; type: Type; of(value: Term): Term }[];
  make(...fields: Term[]): Term;
  fits(value: Term): Term;
}

interface Layout {
  name: string;
  fields: { name: string; type: Type }[];
}

/** Past this a type keeps growing as it is unfolded, as `enum Nest[T] { End, More(Nest[(T, T)]) }` does. */
const LONGEST_TYPE = 2000;

/** A function's effects and errors aren't part of its sort, since a function with fewer may stand in. */
function erased(type: Type): Type {
  if (type.kind === "never") return UNIT;
  if (type.kind === "caught") return { kind: "caught", errors: [] };
  const inner = mapInnerTypes(type, erased);
  return inner.kind === "function" ? { ...inner, errors: [], effects: [] } : inner;
}

const positional = (types: Type[]) => types.map((type, index) => ({ name: `${index}`, type }));

export class Sorts {
  private readonly sorts = new Map<string, Sort>();

  constructor(
    private readonly program: Program,
    private readonly vocabulary: Vocabulary,
  ) {}

  of(type: Type): Sort {
    if (type.kind === "int" || type.kind === "duration" || type.kind === "datetime") return IntSort;
    if (type.kind === "bool") return BoolSort;
    if (type.kind === "float") return FloatSort;
    if (type.kind === "unknown") throw new Unmodelled("code that has an error");
    const key = typeKey(erased(type));
    if (key.length > LONGEST_TYPE) throw new Unmodelled(`the type ${showType(type).slice(0, 40)}...`);
    const known = this.sorts.get(key);
    if (known) return known;
    const layouts = this.layoutsOf(type);
    const sort = this.vocabulary.sort(type.kind, layouts.length > 0 ? "data" : "abstract");
    this.sorts.set(key, sort);
    sort.constructors = layouts.map(({ fields }) => {
      const sorts = fields.map((field) => this.of(field.type));
      return {
        make: this.vocabulary.fun("make", sorts, sort, sort).fun,
        selectors: sorts.map((fieldSort) => this.vocabulary.fun("part", [sort], fieldSort, sort).fun),
      };
    });
    return sort;
  }

  /** In declared order. A type that isn't data has none. */
  shapes(type: Type): Shape[] {
    const layouts = this.layoutsOf(type);
    return this.of(type).constructors.map(({ make, selectors }, index) => ({
      name: layouts[index]?.name ?? "",
      fields: selectors.map((selector, position) => ({
        ...(layouts[index]?.fields[position] ?? { name: "", type: UNIT }),
        of: (value) => select(selector, value),
      })),
      make: (...fields) => apply(make, ...fields),
      fits: (value) => isMadeBy(make, value),
    }));
  }

  /** The named variant, `none` or `some`; with no name, the only shape of a struct, record or tuple. */
  shape(type: Type, name = ""): Shape {
    const shape = this.shapes(type).find((candidate) => candidate.name === name);
    if (!shape) throw new Error(`${showType(type)} has no shape "${name}"`);
    return shape;
  }

  /** A field by name or position. */
  part(type: Type, value: Term, field: string | number, shapeName = ""): Term {
    const found = this.shape(type, shapeName).fields.find(({ name }) => name === `${field}`);
    if (!found) throw new Error(`${showType(type)} has no field ${field}`);
    return found.of(value);
  }

  /** Whether a value of `type` can hold, at any depth, one whose type passes the test. */
  holds(type: Type, test: (inner: Type) => boolean): boolean {
    const seen = new Set<Sort>();
    const search = (outer: Type): boolean => {
      const sort = this.of(outer);
      if (seen.has(sort)) return false;
      seen.add(sort);
      const fields = this.layoutsOf(outer).flatMap((layout) => layout.fields.map((field) => field.type));
      return [...fields, ...innerTypes(outer)].some((inner) => test(inner) || search(inner));
    };
    return search(type);
  }

  hasFunctions(type: Type): boolean {
    return type.kind === "function" || this.holds(type, (inner) => inner.kind === "function");
  }

  isRecursive(type: Type): boolean {
    const sort = this.of(type);
    return this.holds(type, (inner) => this.of(inner) === sort);
  }

  private layoutsOf(type: Type): Layout[] {
    switch (type.kind) {
      case "unit":
      case "never":
        return [{ name: "", fields: [] }];
      case "tuple":
        return [{ name: "", fields: positional(type.items) }];
      case "record":
        return [{ name: "", fields: type.fields }];
      case "task":
        return [{ name: "", fields: positional([{ kind: "bool" }, type.result]) }];
      case "optional":
        return [
          { name: "none", fields: [] },
          { name: "some", fields: positional([type.inner]) },
        ];
      case "named": {
        const definition = typeDefinitionOf(this.program, type.id);
        if (definition.broken) throw new Unmodelled(`\`${definition.name}\`, which has an error`);
        if (definition.kind === "enum") {
          return variantsOf(this.program, type).map(({ name, fields }) => ({ name, fields: positional(fields) }));
        }
        return [{ name: "", fields: fieldsOf(this.program, type) }];
      }
      default:
        return [];
    }
  }
}
