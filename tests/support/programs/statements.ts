// Statements: declarations, changes to variables, loops that always end, and jumps.
import { BOOL, INT, listOf, STRING, UNIT } from "../../../src/tree/types.ts";
import { anyLibraryCall, mutation, ownCall } from "./calls.ts";
import { braces, choose, declare, deeper, type Generator, pure, type Scope, spell, type Variable } from "./context.ts";
import { controlForms, throwing } from "./control.ts";
import { divisor, iteration } from "./expressions.ts";
import { binding } from "./patterns.ts";
import { guardOf, type Path, placeIn } from "./places.ts";
import { anyType, dataType, hasFunction } from "./types.ts";
import { smallInt } from "./values.ts";

interface Written {
  text: string;
  declared?: Variable[];
}

export function statements(g: Generator, start: Scope, count: number): { lines: string[]; scope: Scope } {
  let scope = start;
  const lines: string[] = [];
  for (let left = count; left > 0; left--) {
    const { text, declared = [] } = statement(g, scope);
    lines.push(text);
    scope = declare(scope, ...declared);
  }
  return { lines, scope };
}

function statement(g: Generator, scope: Scope): Written {
  const { random, features } = g;
  const plain = (write: () => string | undefined) => () => {
    const text = write();
    return text === undefined ? undefined : { text };
  };
  const nests = scope.depth > 0;
  const inner = deeper(scope);
  const hasVars = scope.variables.some(({ mutable }) => mutable);
  return choose<Written>(random, [
    [hasVars ? 3 : 12, () => declaration(g, scope)],
    [nests && 2, () => libraryResult(g, scope)],
    [1.5 + g.theme.length, () => copy(g, scope)],
    [0.5 + g.theme.length / 3, () => snapshot(g, scope)],
    [2, () => narrowed(g, scope)],
    [12, plain(() => change(g, scope))],
    [nests && 4, plain(() => loop(g, inner))],
    [nests && 3, plain(() => choose(random, controlForms(g, UNIT, scope)))],
    [scope.inLoop ? 3 : 1, plain(() => jump(g, inner))],
    [nests && 1, () => callResult(g, scope)],
    [features.contracts && 0.5, plain(() => `assert ${likely(g, inner)}`)],
    [scope.effects.includes("Console") && 2, plain(() => `println(${g.expression(dataType(g, scope), inner)})`)],
    [scope.effects.includes("Ask") && 2, plain(() => `Ask.note(${g.expression(STRING, inner)})`)],
  ]);
}

/** A condition that holds more often than not. */
export function likely(g: Generator, scope: Scope): string {
  const condition = () => g.expression(BOOL, pure({ ...scope, depth: 1 }));
  return `${condition()} || ${condition()} || ${g.expression(INT, pure({ ...scope, depth: 0 }))} != 3`;
}

function declaration(g: Generator, scope: Scope): Written {
  const { random } = g;
  const shadowed = random.chance(0.1)
    ? random.pick(scope.variables.filter(({ name }) => /^v\d+$/.test(name)))
    : undefined;
  const type = shadowed?.type ?? anyType(g, scope);
  const value = g.expression(type, scope);
  if (type.kind === "tuple" && random.chance(0.4)) {
    const declared: Variable[] = [];
    return { text: `let ${binding(g, type, declared)} = ${value}`, declared };
  }
  const variable = { name: shadowed?.name ?? g.freshName(), type, mutable: random.chance(0.7) };
  const annotation = random.chance(0.3) ? `: ${spell(type)}` : "";
  return { text: `${variable.mutable ? "var" : "let"} ${variable.name}${annotation} = ${value}`, declared: [variable] };
}

function named(g: Generator, { text, type }: Pick<Path, "text" | "type">): Written {
  if (type.kind === "unit") return { text };
  const name = g.freshName();
  return { text: `var ${name} = ${text}`, declared: [{ name, type, mutable: true }] };
}

function libraryResult(g: Generator, scope: Scope): Written | undefined {
  const call = anyLibraryCall(g, scope);
  return call && named(g, call);
}

function callResult(g: Generator, scope: Scope): Written | undefined {
  const type = g.random.pick(g.functions.filter(({ typeParams }) => typeParams.length === 0))?.result;
  const text = type && ownCall(g, type, scope);
  return text && named(g, { text, type });
}

/** A second variable with the same value, which later changes must keep apart. */
function copy(g: Generator, scope: Scope): Written | undefined {
  const original = g.random.pick(scope.variables.filter(({ type }) => !["int", "bool", "float"].includes(type.kind)));
  return original && named(g, { text: original.name, type: original.type });
}

/** A lambda captures a variable, the variable changes, and the lambda is called. */
function snapshot(g: Generator, scope: Scope): Written | undefined {
  const original = g.random.pick(scope.variables.filter(({ mutable, type }) => mutable && !hasFunction(type)));
  if (!original) return undefined;
  const name = g.freshName();
  const { text, declared } = named(g, { text: `${name}()`, type: original.type });
  const changed = change(g, scope, original);
  return changed && { text: `let ${name} = () => ${original.name}\n${changed}\n${text}`, declared };
}

/** An optional is used as its content, which is then taken for an optional again. */
function narrowed(g: Generator, scope: Scope): Written | undefined {
  const isPlain = ({ type }: Variable) => type.kind === "optional" && type.inner.kind !== "optional";
  const { name, type } = g.random.pick(scope.variables.filter(isPlain)) ?? {};
  if (!name) return undefined;
  const [content, again] = [g.freshName(), g.freshName()];
  const otherwise = g.expression(type.inner, deeper(scope));
  // A copy, since a variable that an arm assigns to is never narrowed.
  const held = `${content}_held`;
  const first = `var ${content}: ${spell(type.inner)} = if ${held} != none { ${held} } else { ${otherwise} }`;
  return {
    text: `let ${held} = ${name}\n${first}\nvar ${again}: ${spell(type)} = ${content}`,
    declared: [
      { name: content, type: type.inner, mutable: true },
      { name: again, type, mutable: true },
    ],
  };
}

function change(g: Generator, scope: Scope, variable?: Variable): string | undefined {
  const place = placeIn(g, scope, variable);
  if (!place) return undefined;
  const { text, type } = place;
  const inner = deeper(scope);
  const value = () => g.expression(type, scope);
  const written = choose(g.random, [
    [2, () => `${text} = ${value()}`],
    [type.kind === "int" && 5, () => `${text} ${g.random.pick(["+=", "+=", "-="])} ${value()}`],
    [type.kind === "int" && 1, () => `${text} ${g.random.pick(["*=", "/=", "%="])} ${divisor(g, inner)}`],
    [type.kind === "float" && 3, () => `${text} ${g.random.pick(["+=", "-=", "*=", "/="])} ${value()}`],
    [(type.kind === "list" || type.kind === "string") && 2, () => `${text} += ${value()}`],
    [type.kind === "map" && 4, () => `${text}[${g.expression(type.key, inner)}] = ${g.expression(type.value, inner)}`],
    [
      !hasFunction(type) && type.kind !== "string" && 5,
      () => {
        const call = mutation(g, place, scope);
        return call && `let _ = ${call}`;
      },
    ],
  ]);
  const guard = guardOf(g, place);
  return guard ? `if ${guard} ${braces([written])}` : written;
}

function jump(g: Generator, scope: Scope): string | undefined {
  const text = choose(g.random, [
    [Boolean(scope.inLoop) && 4, () => g.random.pick(["break", "continue"])],
    [
      scope.returns !== undefined,
      () => (scope.returns.kind === "unit" ? "return" : `return ${g.expression(scope.returns, scope)}`),
    ],
    [1, () => throwing(g, scope)],
  ]);
  return text && `if ${g.expression(BOOL, { ...scope, depth: 1 })} { ${text} }`;
}

function loop(g: Generator, scope: Scope): string {
  const { random } = g;
  const outside = { ...scope, inLoop: false };
  const body = (first: string[], ...bound: Variable[]) => {
    const invariant = g.features.contracts && random.chance(0.15) ? `invariant ${likely(g, scope)} ` : "";
    const within = declare({ ...scope, inLoop: true, recursion: undefined }, ...bound);
    return invariant + braces([...first, ...g.statements(within, random.between(1, 3)).lines]);
  };
  const name = g.freshName();
  return choose(random, [
    [
      6,
      () => {
        const { head, bound } = iteration(g, outside);
        const filter = random.chance(0.15) ? ` where ${g.expression(BOOL, declare(pure(scope), ...bound))}` : "";
        return `for ${head}${filter} ${body([], ...bound)}`;
      },
    ],
    [
      3,
      () => {
        const more = random.chance(0.4) ? ` && ${g.expression(BOOL, outside)}` : "";
        const start = `var ${name} = ${smallInt(g, scope)}`;
        return `${start}\nwhile ${name} > 0${more} ${body([`${name} -= 1`], { name, type: INT })}`;
      },
    ],
    [
      1,
      () => {
        const item = { name: g.freshName(), type: dataType(g, scope, 1) };
        const start = `var ${name} = ${g.expression(listOf(item.type), scope)}`;
        return `${start}\nwhile let some(${item.name}) = ${name}.pop() ${body([], item)}`;
      },
    ],
  ]);
}
