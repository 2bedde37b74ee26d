export type SExpr = string | SExpr[];

/** Reads the solver's answers. */
export function parseSExprs(text: string): SExpr[] {
  const stack: SExpr[][] = [];
  let current: SExpr[] = [];
  for (const [token] of text.matchAll(/[()]|"(?:[^"]|"")*"|[^\s()]+/g)) {
    if (token === "(") {
      stack.push(current);
      current = [];
    } else if (token === ")") {
      const finished = current;
      current = stack.pop() ?? [];
      current.push(finished);
    } else {
      current.push(token);
    }
  }
  return current;
}

export function integerIn(expr: SExpr | undefined): bigint | undefined {
  if (typeof expr === "string") return /^\d+$/.test(expr) ? BigInt(expr) : undefined;
  const magnitude = expr?.length === 2 && expr[0] === "-" ? integerIn(expr[1]) : undefined;
  return magnitude === undefined ? undefined : -magnitude;
}
