// The forms that are both expressions and statements. Each is given the way to write its branches.
import { BOOL, INT, STRING, type Type, UNIT } from "../../../src/tree/types.ts";
import {
  block,
  braces,
  type Choice,
  declare,
  deeper,
  enclosed,
  type Generator,
  pure,
  type Scope,
  times,
  type Variable,
} from "./context.ts";
import { match, refutable } from "./patterns.ts";
import { dataType, ERRORS } from "./types.ts";

type Branch = (scope: Scope) => string;

export function controlForms(g: Generator, type: Type, scope: Scope): Choice[] {
  const { features, random } = g;
  const inner = deeper(scope);
  const branch: Branch = (within) =>
    block(g, type, within, type.kind === "unit" ? random.between(1, 2) : random.below(2));
  return [
    [4, () => `if ${g.expression(BOOL, inner)} ${branch(inner)} else ${branch(inner)}`],
    [2, () => match(g, scope, branch)],
    [1, () => ifLet(g, inner, branch)],
    [features.errors && 1.5, () => tryCatch(g, inner, branch)],
    [features.effects && 1, () => handle(g, inner, branch)],
    [features.tasks && scope.effects.includes("Spawn") && 1.5, () => parallel(g, inner, branch)],
  ];
}

export function throwing(g: Generator, scope: Scope): string | undefined {
  const error = g.random.pick(scope.errors);
  if (!error) return undefined;
  scope.thrown.add(error);
  return error === "Oops" ? `throw Oops { code: ${g.expression(INT, deeper(scope))} }` : `throw ${error}`;
}

function ifLet(g: Generator, scope: Scope, branch: Branch): string | undefined {
  const type = dataType(g, scope);
  const bound: Variable[] = [];
  const pattern = refutable(g, type, bound);
  return (
    pattern &&
    `if let ${pattern} = ${g.expression(type, scope)} ${branch(declare(scope, ...bound))} else ${branch(scope)}`
  );
}

function tryCatch(g: Generator, scope: Scope, branch: Branch): string {
  const catchesAll = g.random.chance(0.25);
  const caught = catchesAll || g.random.chance(0.3) ? ERRORS : [g.random.pick(ERRORS)];
  const within = { ...scope, errors: [...new Set([...scope.errors, ...caught])], thrown: new Set<string>() };
  const early = `if ${g.expression(BOOL, scope)} { ${throwing(g, { ...within, errors: caught })} }`;
  const before = g.statements(within, g.random.below(2));
  const body = braces([...before.lines, early, branch(before.scope)]);
  for (const error of within.thrown) if (!caught.includes(error)) scope.thrown.add(error);
  const name = g.freshName();
  if (catchesAll) return `try ${body} catch ${name} ${branch(scope)}`;
  const catches = caught
    .filter((error) => within.thrown.has(error))
    .map((error) => {
      const code = error === "Oops" ? [{ name: `${name}.code`, type: INT }] : [];
      return `catch ${name}: ${error} ${branch(declare(scope, ...code))}`;
    });
  return `try ${body} ${catches.join(" ")}`;
}

function handle(g: Generator, scope: Scope, branch: Branch): string {
  const [hint, line, answer] = times(3, () => g.freshName());
  const within = { ...scope, effects: [...new Set([...scope.effects, "Ask"])].filter((effect) => effect !== "Spawn") };
  const asked = `let ${answer} = perform Ask.number(${g.expression(INT, within)})`;
  const body = braces([asked, branch(declare(within, { name: answer, type: INT }))]);
  const arm = (param: Variable, result: Type) => block(g, result, declare(enclosed(scope), param), 1);
  const arms = [
    `Ask.number(${hint}) => ${arm({ name: hint, type: INT }, INT)}`,
    `Ask.note(${line}) => ${arm({ name: line, type: STRING }, UNIT)}`,
  ];
  return `handle ${body} with ${braces(arms)}`;
}

/** The tasks have no effects, so the order in which they run can't be seen. */
function parallel(g: Generator, scope: Scope, branch: Branch): string {
  const tasks = times(g.random.between(1, 2), (at) => {
    const type = dataType(g, scope, 1);
    const within = { ...pure(scope), errors: at === 0 ? scope.errors : [] };
    const body = g.expression(type, within);
    for (const error of within.thrown) scope.thrown.add(error);
    return { task: g.freshName(), name: g.freshName(), type, body };
  });
  return `parallel_scope ${braces([
    ...tasks.map(({ task, body }) => `let ${task} = spawn (${body})`),
    ...tasks.map(({ task, name }) => `let ${name} = await ${task}`),
    branch(declare(enclosed(scope), ...tasks.map(({ name, type }) => ({ name, type })))),
  ])}`;
}
