// What a run of the tests gives. The field names are public.
import type { Diagnostic, Frame } from "../diagnostics/diagnostic.ts";

export interface TestName {
  /** The function's, or the test's title. */
  name: string;
  kind: "example" | "test" | "property" | "function";
  file: string;
  line: number;
}

export interface Passed extends TestName {
  inputs?: number;
  /** The inputs are all that meet the `requires`. */
  exhaustive?: boolean;
}

export interface Failed extends TestName {
  code: string;
  message: string;
  /** An expression that `run` accepts as it is. */
  call: string;
  /** For `run`, where the call draws random numbers. */
  seed?: number;
  observed: string;
  comparison?: string;
  left?: string;
  right?: string;
  suggestion?: string;
  trace?: Frame[];
  stdout?: string;
}

export interface Untested extends TestName {
  reason: string;
  message: string;
  inputs?: number;
}

export interface TestReport {
  ok: boolean;
  diagnostics?: Diagnostic[];
  passed: number;
  failed: number;
  skipped: number;
  seed: number;
  failures?: Failed[];
  untested?: Untested[];
  /** For a person only. */
  passes?: Passed[];
  notes?: string[];
}

export function titleOf({ kind, name, line }: TestName): string {
  if (kind === "test") return `test ${JSON.stringify(name)}`;
  return kind === "example" ? `${name}: example at line ${line}` : kind === "property" ? `${name}: contract` : name;
}

export function detailsOf({
  kind,
  message,
  call,
  seed,
  comparison,
  left,
  right,
  trace = [],
  stdout,
}: Failed): string[] {
  return [
    message,
    ...(kind === "property" ? [`call:  ${call}${seed === undefined ? "" : ` (run --seed ${seed})`}`] : []),
    ...(comparison === undefined ? [] : [`in:    ${comparison}`, `left:  ${left}`, `right: ${right}`]),
    ...trace.map((frame) => `at ${frame.function} (${frame.file}:${frame.line})`),
    ...(stdout ? ["output:", ...stdout.trimEnd().replace(/^/gm, "  ").split("\n")] : []),
  ];
}
