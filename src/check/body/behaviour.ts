// Effects and errors: each use travels outward through the `try`s and `handle`s around it, to what must allow it.
import type { Span } from "../../diagnostics/diagnostic.ts";
import * as say from "../../diagnostics/wording/effect.ts";
import type * as Ast from "../../syntax/ast.ts";
import type { Behaviour } from "../../tree/expr.ts";
import type { Id } from "../../tree/types.ts";
import type { Context, PurePlace, Sink } from "../infer/context.ts";
import { isSubset } from "../infer/solver.ts";
import { UNRESOLVED } from "../names/written-types.ts";

export const PURE: Behaviour = { errors: [], effects: [] };

export const pureSink = (place: PurePlace): Sink => ({ kind: "pure", place, reported: new Set() });

export const isInDefault = (sink: Sink): boolean =>
  sink.parent ? isInDefault(sink.parent) : sink.kind === "pure" && sink.place === "default";

export function inferredSink(parent: Sink | undefined, needsMarks: boolean, allowed?: Behaviour) {
  return {
    kind: "inferred",
    parent,
    errors: new Set<Id>(),
    effects: new Set<Id>(),
    needsMarks,
    allowed,
  } satisfies Sink;
}

export const combine = (a: Behaviour, b: Behaviour): Behaviour => ({
  errors: [...new Set([...a.errors, ...b.errors])],
  effects: [...new Set([...a.effects, ...b.effects])],
});

export interface Use extends Behaviour {
  span: Span;
  /** What does it, for a message; empty for a `throw`. */
  culprit: string;
  /** The call that needs a `?` if it can fail. */
  call?: Ast.Expr;
}

function needsMark(sink: Sink | undefined, errors: Id[]): boolean {
  if (!sink || errors.length === 0) return errors.length > 0;
  if (sink.kind === "inferred" && !sink.needsMarks) return false;
  const left = sink.kind === "try" ? errors.filter((id) => !isCaught(sink, id)) : errors;
  return needsMark(sink.parent, left);
}

const isCaught = (sink: Sink & { kind: "try" }, id: Id): boolean => sink.catchesAll || isSubset([id], sink.catches);

export function raise(cx: Context, use: Use, from: Sink = cx.sink): void {
  if (use.errors.length === 0 && use.effects.length === 0) return;
  if (use.call && use.errors.length > 0) cx.failing.add(use.call);
  let errors = use.errors.filter((id) => id !== UNRESOLVED);
  let effects = use.effects.filter((id) => id !== UNRESOLVED);
  if (errors.length + effects.length < use.errors.length + use.effects.length) cx.gaps++;
  const unmarked = !!use.call && !cx.marked.has(use.call) && needsMark(from, errors);
  const spelled = (ids: Id[]) => ids.map((id) => cx.spell(id));
  for (let sink: Sink | undefined = from; sink; sink = sink.parent) {
    if (sink.kind === "try") {
      const attempt = sink;
      for (const id of errors) attempt.thrown.add(id);
      errors = errors.filter((id) => !isCaught(attempt, id));
    } else if (sink.kind === "handle") {
      const handled = sink.effects;
      if (use.effects.includes("Spawn")) for (const id of effects) sink.inTasks.set(id, use.span);
      effects = effects.filter((id) => !isSubset([id], handled));
    } else if (sink.kind === "inferred") {
      for (const id of errors) sink.errors.add(id);
      for (const id of effects) sink.effects.add(id);
      break;
    } else if (sink.kind === "pure") {
      const { place, reported } = sink;
      const lacks = { errors: place === "example" ? [] : errors, effects };
      const ids = [...lacks.errors, ...lacks.effects];
      if (ids.length === 0) break;
      if (ids.some((id) => !reported.has(id))) {
        cx.report(say.impure(use.span, place, use.culprit, spelled(lacks.effects), spelled(lacks.errors)));
      }
      for (const id of ids) reported.add(id);
      return;
    } else {
      const { allowed, missing } = sink;
      const isNew = (id: Id, list: keyof Behaviour) =>
        !isSubset([id], allowed[list]) && !missing.some(({ lacks }) => lacks[list].includes(id));
      const lacks = {
        errors: errors.filter((id) => isNew(id, "errors")),
        effects: effects.filter((id) => isNew(id, "effects")),
      };
      if (lacks.errors.length + lacks.effects.length > 0)
        missing.push({ span: use.span, culprit: use.culprit, unmarked, lacks });
      if (lacks.errors.length > 0) return;
      break;
    }
  }
  if (unmarked) cx.report(say.unmarked(use.span, use.culprit, spelled(use.errors)));
}

/** Reports what a function's body does and its signature doesn't say. Each edit lists all that is missing. */
export function reportMissing(
  cx: Context,
  sink: Sink & { kind: "declared" },
  declaration: Ast.FunctionDeclaration,
): void {
  const spelled = (ids: Id[]) => ids.map((id) => cx.spell(id));
  const all = sink.missing.map(({ lacks }) => lacks).reduce(combine, PURE);
  const repair = (list: keyof Behaviour) => {
    const imports = all[list].filter((id) => id.includes(".") && cx.spell(id) === id && !isVisible(cx, id));
    const names = all[list].map((id) => (imports.includes(id) ? id.slice(id.lastIndexOf(".") + 1) : cx.spell(id)));
    return { declaration, text: cx.text, names, imports };
  };
  for (const { span, culprit, unmarked, lacks } of sink.missing) {
    if (lacks.effects.length > 0)
      cx.report(say.undeclaredEffect(span, culprit, spelled(lacks.effects), repair("effects")));
    if (lacks.errors.length > 0) {
      cx.report(say.undeclaredError(span, culprit, spelled(lacks.errors), repair("errors"), unmarked));
    }
  }
}

/** Whether the full id of a declaration is also how this module names it: `import shop` and `shop.Empty`. */
function isVisible(cx: Context, id: Id): boolean {
  const module = id.slice(0, id.lastIndexOf("."));
  const symbol = cx.scope.imported.get(module);
  return symbol?.kind === "module" && symbol.scope.name === module;
}

/** What code put here may do. */
export function allowedAt(sink: Sink | undefined): Behaviour {
  if (!sink || sink.kind === "pure") return PURE;
  if (sink.kind === "declared") return sink.allowed;
  if (sink.kind === "inferred") return sink.allowed ?? allowedAt(sink.parent);
  const own = sink.kind === "try" ? { errors: sink.catches, effects: [] } : { errors: [], effects: sink.effects };
  return combine(allowedAt(sink.parent), own);
}
