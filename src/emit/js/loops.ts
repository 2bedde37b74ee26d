// Loops and quantifiers.
import type { Span } from "../../diagnostics/diagnostic.ts";
import { changesOf, factsOf, overlap } from "../../interpret/facts.ts";
import type { Expr, ExprOf, Local, Loop, Pattern } from "../../tree/expr.ts";
import { INT, innerTypes, UNKNOWN } from "../../tree/types.ts";
import { nodesOf } from "../../tree/walk.ts";
import { isSafeRange } from "./analysis/ranges.ts";
import { type Body, dropping } from "./body.ts";
import { writeChecks } from "./contracts.ts";
import { itemOf } from "./data.ts";
import { destructure } from "./patterns.ts";
import { braces, constant, infix, type Js, Level, member, not, primary } from "./text.ts";

interface Round {
  /** What is due before each round, and before the loop ends. */
  invariants: Expr[];
  /** The `var`s that change on the way. */
  changes: ReadonlySet<number>;
  write(): void;
  span: Span;
}

/** A `for`, whose test moves inside where something comes before it. */
function counted(body: Body, start: string, more: Js, advance: string, round: Round, bindElement?: () => void): void {
  const { invariants } = round;
  const lines = body.block(() => {
    writeChecks(body, "invariant", invariants);
    if (invariants.length > 0) body.line(`if (${not(more).code}) break;`);
    bindElement?.();
    body.step(1, body.site(round.span), false);
    round.write();
  });
  body.line(`for (${start}; ${invariants.length > 0 ? "" : more.code}; ${advance}) ${lines}`);
}

type Bounds = { from: Expr; to: Expr; inclusive: boolean };

/** `name` declares the variable that counts. */
function overRange(
  body: Body,
  range: Bounds,
  round: Round,
  name: () => string,
  bindElement?: (next: Js) => void,
): void {
  const [from, to] = body.operands([range.from, range.to]);
  const isSteady = to.atom && !overlap(factsOf(range.to).reads, round.changes);
  body.scoped(() => {
    const next = name();
    const end = isSteady ? to : constant(body.temporary("end"));
    const start = `let ${next} = ${from.code}${isSteady ? "" : `, ${end.code} = ${to.code}`}`;
    const advance = isSafeRange(body.ranges.ofCounter(range))
      ? `${next}++`
      : `${next} = ${body.helper("add", next, "1").code}`;
    const more = infix(constant(next), range.inclusive ? "<=" : "<", end, Level.order);
    counted(body, start, more, advance, round, () => bindElement?.(constant(next)));
  });
}

function overElements(body: Body, source: Expr, pattern: Pattern, round: Round, counter?: Local): void {
  const isCounted =
    counter !== undefined &&
    round.invariants.flatMap(nodesOf).some((node) => node.kind === "local" && node.local.id === counter.id);
  const named = pattern.kind === "bind" && !body.witnesses.has(pattern.local.id) ? pattern.local : undefined;
  if (source.kind === "range" && !isCounted) {
    if (named) overRange(body, source, round, () => body.declare(named));
    else
      overRange(
        body,
        source,
        round,
        () => body.name("next"),
        (next) => destructure(body, pattern, next, INT),
      );
    return;
  }
  if (source.kind === "range") throw new Error("a loop over a range is a forRange");
  const value = body.hold(body.value(source), source, round.changes);
  const whole = overlap(factsOf(source).reads, round.changes) ? body.fixed(value, "all") : body.atom(value, "all");
  const { kind } = source.type;
  const [element = UNKNOWN, valueType = UNKNOWN] = kind === "string" ? [source.type] : innerTypes(source.type);
  if (kind === "string" && round.invariants.length === 0) {
    body.scoped(() => {
      const char = named ? body.declare(named) : body.name("char");
      const lines = body.block(() => {
        if (!named) destructure(body, pattern, constant(char), element);
        body.step(1, body.site(round.span), false);
        round.write();
      });
      body.line(`for (const ${char} of ${whole.code}) ${lines}`);
    });
    return;
  }
  const items =
    kind === "list"
      ? whole
      : body.fixed(kind === "string" ? primary(`[...${whole.code}]`) : body.helper("sortedKeys", whole), "keys");
  body.scoped(() => {
    const index = constant(isCounted ? body.declare(counter) : body.name("index"));
    const more = infix(index, "<", member(items, ".length"), Level.order);
    counted(body, `let ${index.code} = 0`, more, `${index.code}++`, round, () => {
      if (pattern.kind === "wildcard") return;
      const item = kind === "list" ? itemOf(whole, index) : member(items, `[${index.code}]`);
      if (kind !== "map") return destructure(body, pattern, item, element);
      const [keyPattern, valuePattern] = pattern.kind === "tuple" ? pattern.items : [];
      const found = body.helper("valueAt", whole, item);
      if (!keyPattern || !valuePattern) {
        return destructure(body, pattern, primary(`[${item.code}, ${found.code}]`), {
          kind: "tuple",
          items: [element, valueType],
        });
      }
      if (keyPattern.kind !== "wildcard") destructure(body, keyPattern, item, element);
      if (valuePattern.kind !== "wildcard") destructure(body, valuePattern, found, valueType);
    });
  });
}

function writeWhile(body: Body, condition: Expr, round: Round): void {
  body.scoped(() => {
    const head = body.aside(() => {
      writeChecks(body, "invariant", round.invariants);
      return body.value(condition);
    });
    const { lines } = body.aside(() => {
      body.step(1, body.site(round.span), false);
      round.write();
    });
    if (head.lines.length === 0) body.line(`while (${head.result.code}) ${braces(lines)}`);
    else body.line(`while (true) ${braces([...head.lines, `if (${not(head.result).code}) break;`, ...lines])}`);
  });
}

export function writeLoop(body: Body, loop: Loop): void {
  const round: Round = {
    invariants: body.checks ? loop.invariants : [],
    changes: changesOf([loop.body]),
    write: () => body.into(loop.body, dropping(body)),
    span: loop.span,
  };
  if (loop.kind === "while") writeWhile(body, loop.condition, round);
  else if (loop.kind === "forRange")
    overRange(body, loop, round, () =>
      body.declare(loop.counter, false, body.name(loop.counter.name.replace("loop_index", "turn"))),
    );
  else overElements(body, loop.source, loop.pattern, round, loop.counter);
}

export function writeQuantifier(body: Body, node: ExprOf<"forall" | "exists">): Js {
  const undecided = node.kind === "forall";
  const verdict = body.temporary(undecided ? "holds" : "found");
  body.line(`let ${verdict} = ${undecided};`);
  const write = () => {
    const holds = body.value(node.body);
    body.line(`if (${(undecided ? not(holds) : holds).code}) ${braces([`${verdict} = ${!undecided};`, "break;"])}`);
  };
  overElements(body, node.source, node.pattern, {
    invariants: [],
    changes: changesOf([node.body]),
    write,
    span: node.span,
  });
  return constant(verdict);
}
