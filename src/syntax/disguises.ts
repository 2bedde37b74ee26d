// Other languages' spellings that the grammar would accept with another meaning: `not (a)` as a call, `println!("a")`
// as a call of an unwrapped optional, `List<Int>()` as a chain of comparisons. Giving one of their tokens a kind that
// the grammar lacks stops the match there, where habits/ knows what to say.
import { isName, type Token, tokenAt, words } from "./tokens.ts";

const MACROS = words(
  "assert println print eprintln format vec panic todo unimplemented unreachable assert_eq assert_ne",
);

function isMacroCall(tokens: Token[], bang: number, isVariable: (name: string) => boolean): boolean {
  const [name, opener] = [tokenAt(tokens, bang - 1).text, tokenAt(tokens, bang + 1)];
  if (!MACROS.has(name) || tokenAt(tokens, bang - 2).kind === "." || opener.gap !== "none") return false;
  return opener.kind === (name === "vec" ? "[" : "(") && !isVariable(name);
}

/** `<Int>(` or `<K, List<V>>(`, written without spaces. */
function opensTypeArguments(tokens: Token[], opener: number): boolean {
  if (!isName(tokenAt(tokens, opener - 1)) || tokenAt(tokens, opener + 1).kind !== "<Name>") return false;
  for (let index = opener + 2; index < opener + 20; index++) {
    const [token, next] = [tokenAt(tokens, index), tokenAt(tokens, index + 1)];
    if (token.kind === ">" && next.kind === "(") return token.gap === "none" && next.gap === "none";
    if (!/^(?:<Name>|[<>,?])$/.test(token.kind)) break;
  }
  return false;
}

/** The tokens are paired, but not yet laid out. */
export function unmask(tokens: Token[]): void {
  let variables: Set<string> | undefined;
  const isVariable = (name: string) => {
    variables ??= new Set(
      tokens.filter((_, at) => /^[:=]$/.test(tokenAt(tokens, at + 1).kind)).map(({ text }) => text),
    );
    return variables.has(name);
  };
  tokens.forEach((token, index) => {
    const { kind, text, gap } = token;
    if (kind === "!" && gap === "none" && isMacroCall(tokens, index, isVariable)) token.kind = "<macro>";
    else if (kind === "<" && gap === "none" && opensTypeArguments(tokens, index)) token.kind = "<angle>";
    else if (kind === "<name>" && (text === "not" || text === "const") && index > 0) {
      const next = tokenAt(tokens, index + 1);
      if (next.gap !== "space" || next.partner < index || tokenAt(tokens, index - 1).kind === "fn") return;
      if (text === "not" ? next.kind === "(" : tokenAt(tokens, next.partner + 1).kind === "=") token.kind = `<${text}>`;
    }
  });
}
