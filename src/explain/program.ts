// A program's declarations in plain words. It repeats what they claim; only `verify` says whether that is so.
import type { Span } from "../diagnostics/diagnostic.ts";
import type { Clause, Declaration, Expr, FunctionDeclaration, Parameter, ParsedFile, PathList } from "../syntax/ast.ts";

/** A piece of the declaration's source, as inline code. */
type Quote = (node: { span: Span }) => string;

const COMPARISONS = {
  "==": "equals",
  "!=": "differs from",
  "<": "is less than",
  "<=": "is at most",
  ">": "is greater than",
  ">=": "is at least",
};

const listed = (items: string[], type: Intl.ListFormatType = "conjunction") =>
  new Intl.ListFormat("en-GB", { type }).format(items);

/** One section for each declaration, or only for the one called `only`. */
export function explainDeclarations({ chunks }: ParsedFile, only?: string): string[] {
  return chunks.flatMap(({ chunk }) => {
    const quote: Quote = ({ span }) => `\`${chunk.text.slice(span.start, span.end).replace(/\s*\n\s*/g, " ")}\``;
    return chunk.declarations.flatMap((declaration) => {
      if (!("name" in declaration) || (only !== undefined && declaration.name.text !== only)) return [];
      const facts = factsOf(declaration, quote).map((fact) => `- ${fact}`);
      const signature = declaration.kind === "function" ? quote({ span: declaration.signature }) : undefined;
      return [`## ${declaration.name.text}`, signature, declaration.doc, facts.join("\n")].filter(Boolean).join("\n\n");
    });
  });
}

function factsOf(declaration: Extract<Declaration, { name: unknown }>, quote: Quote): string[] {
  const typed = ({ name, type, default: fallback }: Parameter) =>
    `${quote(name)} (${quote(type)}${fallback ? `, by default ${quote(fallback)}` : ""})`;
  switch (declaration.kind) {
    case "function": {
      const params = declaration.params.map(typed);
      const result = declaration.result ? quote(declaration.result) : "nothing";
      return [`It takes ${listed(params) || "nothing"}, and returns ${result}.`, ...promisesOf(declaration, quote)];
    }
    case "struct":
    case "error": {
      const kind = declaration.kind === "error" ? "An error" : "A struct";
      const fields = listed(declaration.fields.map(typed)) || "no fields";
      return [`${kind} with ${fields}.`, ...declaration.clauses.map((clause) => clauseInWords(clause, quote))];
    }
    case "enum":
      return [`An enum: each value is ${listed(declaration.variants.map(quote), "disjunction")}.`];
    case "alias":
      return [`Another name for ${quote(declaration.type)}.`];
    case "constant":
      return [`A constant: ${quote(declaration.value)}.`];
    case "effect":
      return [
        `An effect, with ${listed(declaration.operations.map(({ signature }) => quote({ span: signature }))) || "no operations"}.`,
      ];
  }
}

function promisesOf({ errors, effects, attributes, clauses }: FunctionDeclaration, quote: Quote): string[] {
  const names = (list: PathList | undefined, type?: Intl.ListFormatType) => listed(list?.items.map(quote) ?? [], type);
  return [
    names(errors) ? `It may throw ${names(errors, "disjunction")}.` : "It throws no error.",
    names(effects)
      ? `It may use ${names(effects)}, and no other effect.`
      : "It is pure: it has no effect on the world.",
    ...(attributes.some(({ text }) => text === "unbounded") ? ["It isn't required to end."] : []),
    ...clauses.map((clause) => clauseInWords(clause, quote)),
  ];
}

function clauseInWords(clause: Clause, quote: Quote): string {
  switch (clause.kind) {
    case "requires":
      return `The caller must make sure that ${inWords(clause.condition, quote)}.`;
    case "ensures":
      return `It promises that, when it returns, ${inWords(clause.condition, quote)}.`;
    case "example":
      return `For example, ${inWords(clause.condition, quote)}.`;
    case "invariant":
      return `In every value of it, ${inWords(clause.condition, quote)}.`;
    case "decreases":
      return `Each recursive call must lower ${clause.measures.map(quote).join(", or else ")}.`;
    case "cost":
      return clause.bound.kind === "steps"
        ? `It may take at most ${clause.bound.digits} steps.`
        : `Its steps may grow no faster than ${quote(clause.bound.term)}.`;
  }
}

const connectiveOf = (expr: Expr) =>
  expr.kind === "binary" ? ["&&", "||", "==>"].find((operator) => operator === expr.operator) : undefined;

function inWords(condition: Expr, quote: Quote): string {
  // Words have no precedence, so whatever the source groups stays grouped.
  const part = (inner: Expr) => {
    const isMixed = connectiveOf(inner) !== undefined && connectiveOf(inner) !== connectiveOf(condition);
    return isMixed || inner.kind === "quantifier" ? `(${inWords(inner, quote)})` : inWords(inner, quote);
  };
  switch (condition.kind) {
    case "group":
      return `(${inWords(condition.inner, quote)})`;
    case "comparison":
      return condition.links
        .map(({ operator, operand }, index) => {
          const left = condition.links[index - 1]?.operand ?? condition.first;
          return `${quote(left)} ${COMPARISONS[operator]} ${quote(operand)}`;
        })
        .join(" and ");
    case "quantifier": {
      const amount = condition.quantifier === "forall" ? "every" : "some";
      return `for ${amount} ${quote(condition.pattern)} in ${quote(condition.source)}, ${inWords(condition.body, quote)}`;
    }
    case "unary":
      return `${quote(condition.operand)} is false`;
    case "binary": {
      const { operator, left, right } = condition;
      if (operator === "==>") return `if ${part(left)}, then ${part(right)}`;
      if (operator === "&&" || operator === "||")
        return `${part(left)} ${operator === "&&" ? "and" : "or"} ${part(right)}`;
    }
  }
  return `${quote(condition)} is true`;
}
