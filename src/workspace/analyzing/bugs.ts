// A function's faults, each with the `requires` that excludes it.
//
// The verifier gives the first few faults. Each gets a list of candidate clauses, and the function is verified again with
// the first of each written into its text. That shows the faults that those hid, and which clauses to give up for the
// next candidate: one that doesn't check, can fault itself, is broken by a recursive call, or lets its fault through.
import type { Suggestion } from "../../analyze/suggest.ts";
import { type Diagnostic, isError, type Site, type SpanEdit } from "../../diagnostics/diagnostic.ts";
import * as say from "../../diagnostics/wording/analyze.ts";
import { indentationAt } from "../../diagnostics/wording/phrases.ts";
import { withStandIns } from "../../inputs/stand-ins.ts";
import type { Expr } from "../../tree/expr.ts";
import { printExpr } from "../../tree/print.ts";
import { type FunctionDefinition, type Program, sourceOf } from "../../tree/program.ts";
import { oneLine } from "../../tree/source.ts";
import { siteKey } from "../../verify/refute/refuter.ts";
import type { Failure, Verdict } from "../../verify/verdict.ts";
import { spellIn } from "../proving/findings.ts";
import type { Snapshot } from "../snapshot.ts";
import { declarationOf, withEdits } from "./edited.ts";

export interface BugReport extends Diagnostic {
  counterexample: { call: string; observed: string };
  requires?: string;
}

export interface Helpers {
  verify(program: Program): Promise<Verdict | undefined>;
  suggest(failure: Failure): Promise<Suggestion[]>;
}

interface Bug {
  failure: Failure;
  /** Those that haven't been given up, best first. */
  suggestions: Suggestion[];
}

/** A verdict on the edited function, with its sites as they are in the original. */
interface Retrial {
  failures: Failure[];
  /** The bugs whose clauses are at fault. */
  blamed: Bug[];
  /** Whether all that isn't among `failures` is proved. */
  isComplete: boolean;
}

const MOST_ROUNDS = 12;

export async function bugsIn(snapshot: Snapshot, definition: FunctionDefinition, verdict: Verdict, helpers: Helpers) {
  return new Hunt(snapshot, definition, helpers).run(verdict.failures);
}

class Hunt {
  private readonly bugs = new Map<string, Bug>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly definition: FunctionDefinition,
    private readonly helpers: Helpers,
  ) {}

  async run(first: Failure[]): Promise<BugReport[]> {
    await this.add(first);
    for (let round = 0; round < MOST_ROUNDS && this.remedied().length > 0; round++) {
      const together = await this.retry(this.remedied());
      const isNews = await this.add(together.failures);
      if (this.giveUp(together.blamed) || isNews || this.giveUp(await this.blamedAlone())) continue;
      const isProved = ({ failure }: Bug) =>
        together.isComplete && !together.failures.some((it) => siteKey(it) === siteKey(failure));
      return this.reports(isProved);
    }
    for (const bug of this.bugs.values()) bug.suggestions = [];
    return this.reports(() => false);
  }

  /** Whether any was new. */
  private async add(failures: Failure[]): Promise<boolean> {
    const fresh = failures.filter((failure) => failure.counterexample && !this.bugs.has(siteKey(failure)));
    for (const failure of fresh) {
      // A result that is wrong for some inputs is no reason to refuse them.
      const suggestions = failure.kind === "ensures" ? [] : await this.helpers.suggest(failure);
      this.bugs.set(siteKey(failure), { failure, suggestions });
    }
    return fresh.length > 0;
  }

  private giveUp(blamed: Bug[]): boolean {
    for (const bug of new Set(blamed)) bug.suggestions.shift();
    return blamed.length > 0;
  }

  /** In source order. */
  private all(): Bug[] {
    return [...this.bugs.values()].sort((a, b) => a.failure.at.span.end - b.failure.at.span.end);
  }

  private remedied(): Bug[] {
    return this.all().filter(({ suggestions }) => suggestions.length > 0);
  }

  /** Each edit has to be right without the others, too. */
  private async blamedAlone(): Promise<Bug[]> {
    const remedied = this.remedied();
    const blamed: Bug[] = [];
    for (const bug of remedied.length > 1 ? remedied : []) blamed.push(...(await this.retry([bug])).blamed);
    return blamed;
  }

  private print(expr: Expr): string {
    return printExpr(withStandIns(this.snapshot.program, expr), spellIn(this.snapshot, this.definition.module));
  }

  private clauseOf({ suggestions: [best] }: Bug): string {
    return best ? this.print(best.clause) : "";
  }

  /** One for each bug, all at one place: after the last `requires`, or else the signature. */
  private editsFor(bugs: Bug[]): SpanEdit[] {
    const { text, signature } = this.definition;
    const clauses = declarationOf(this.snapshot, this.definition)?.clauses ?? [];
    const end = (clauses.findLast(({ kind }) => kind === "requires")?.span ?? signature).end;
    const start = end + (/^[ \t]*\/\/.*/.exec(text.slice(end))?.[0].length ?? 0);
    const indentation = indentationAt(text, signature.start);
    // What follows on the same line, the body or a clause, gets a line of its own.
    const [gap, next] = /^([ \t]*)([^\s])/.exec(text.slice(start))?.slice(1) ?? [];
    return bugs.map((bug, at) => {
      const line = `\n${indentation}  requires ${this.clauseOf(bug)}`;
      if (gap === undefined || at < bugs.length - 1) return { span: { start, end: start }, text: line };
      return { span: { start, end: start + gap.length }, text: `${line}\n${indentation}${next === "{" ? "" : "  "}` };
    });
  }

  private async retry(bugs: Bug[]): Promise<Retrial> {
    const { snapshot, definition } = this;
    const errorsWith = (some: Bug[]) =>
      withEdits(snapshot, definition, this.editsFor(some)).diagnostics.filter(isError).length;
    const illTyped = bugs.filter((bug) => errorsWith([bug]) > snapshot.diagnostics.filter(isError).length);
    if (illTyped.length > 0) return { failures: [], blamed: illTyped, isComplete: false };
    const edits = this.editsFor(bugs);
    const verdict = await this.helpers.verify(withEdits(snapshot, definition, edits).program);
    if (!verdict || verdict.status === "vacuous") return { failures: [], blamed: bugs.slice(-1), isComplete: false };

    const start = edits[0]?.span.start ?? 0;
    let end = start;
    const ends = edits.map(({ text }) => (end += text.length));
    const growth = end - (edits.at(-1)?.span.end ?? start);
    const isMoved = (site: Site) => site.definition === definition.id && site.span.start >= start;
    const ownerOf = (site?: Site) =>
      site && isMoved(site) ? bugs[ends.findIndex((at) => site.span.start < at)] : undefined;
    const movedBack = (site: Site): Site =>
      isMoved(site) ? { ...site, span: { start: site.span.start - growth, end: site.span.end - growth } } : site;
    const retrial: Retrial = {
      failures: [],
      blamed: [],
      isComplete:
        ["proved", "conditional"].includes(verdict.status) ||
        (verdict.status === "unknown" && verdict.obligations > 0 && verdict.failures.length > 0),
    };
    for (const found of verdict.failures) {
      const owner = ownerOf(found.at) ?? ownerOf(found.clause);
      const failure = { ...found, at: movedBack(found.at), clause: found.clause && movedBack(found.clause) };
      const survivor = found.counterexample && bugs.find((bug) => siteKey(bug.failure) === siteKey(failure));
      const blamed = owner ?? survivor;
      if (blamed) retrial.blamed.push(blamed);
      else retrial.failures.push(failure);
    }
    return retrial;
  }

  private reports(isProved: (bug: Bug) => boolean): BugReport[] {
    const { snapshot, definition } = this;
    const remedied = this.remedied();
    const edits = this.editsFor(remedied);
    return this.all().flatMap((bug) => {
      const { at, clause, counterexample } = bug.failure;
      if (!counterexample) return [];
      const shown = { call: this.print(counterexample.call), observed: counterexample.observed };
      const owner = clause && snapshot.program.get(clause.definition);
      const broken = owner && { text: oneLine(sourceOf(owner, clause.span)), owner: owner.name };
      const [edit, refused] = [edits[remedied.indexOf(bug)], bug.suggestions[0]?.alsoRefuses];
      const remedy = edit && {
        clause: this.clauseOf(bug),
        edits: [edit],
        isProved: isProved(bug),
        alsoRefuses: refused && this.print(refused),
      };
      const span = at.definition === definition.id ? at.span : definition.nameSpan;
      const finding = say.bug({ code: this.codeOf(bug.failure), span, ...shown, broken }, remedy);
      return [{ ...snapshot.diagnose(definition.id, finding), counterexample: shown, requires: remedy?.clause }];
    });
  }

  private codeOf(failure: Failure): say.BugCode {
    const { kind, counterexample } = failure;
    if (kind === "index")
      return /^(the )?key/.test(counterexample?.observed ?? "") ? "analyze/missing-key" : "analyze/index";
    return kind === "division" || kind === "unwrap" || kind === "requires" ? `analyze/${kind}` : "analyze/contract";
  }
}
