// Fills holes of one target, one after another: in memory, and with `write` in the files too.
import { type Diagnostic, isError } from "../../diagnostics/diagnostic.ts";
import { NO_FILE } from "../../diagnostics/wording/fill.ts";
import type { Choice } from "../../holes/choose.ts";
import type { Hole } from "../../holes/find.ts";
import { Survey } from "../../holes/survey.ts";
import { sealErrors } from "../../seal/check.ts";
import { Refusal } from "../refusal.ts";
import type { Target } from "../snapshot.ts";
import type { Workspace } from "../workspace.ts";

/** Each fill of the same file that lands first costs a round. After these, saving refuses. */
const MOST_ROUNDS = 16;

export class Filler {
  /** With every filling so far in place. */
  survey: Survey;
  written = false;
  /** Of the files as they are, and the specifications that a filling would weaken. */
  errors: Diagnostic[];

  constructor(
    private readonly workspace: Workspace,
    private readonly target: Target,
    private readonly write: boolean,
    private readonly signal: AbortSignal,
  ) {
    this.survey = new Survey(workspace.load(target));
    this.errors = this.survey.snapshot.diagnostics.filter(isError);
  }

  async fill(name: string, choose: (survey: Survey, hole: Hole) => Promise<Choice>): Promise<Choice> {
    const { workspace, target, write, signal } = this;
    for (let round = 1; ; round++) {
      const { survey } = this;
      const hole = survey.theOne(name);
      const { module } = hole;
      if (write && !module.bytes) throw new Refusal(NO_FILE);
      const choice = await choose(survey, hole);
      const { filled } = choice;
      signal.throwIfAborted();
      // A candidate that only fits a weakened specification isn't written.
      const weakened = await sealErrors(workspace, (filled ?? survey).snapshot, target, { signal });
      const isWritten = write && filled && weakened.length === 0;
      if (isWritten) {
        // Another write came first, so the choice is made again beside it.
        const now = workspace.load(target);
        if (now.modules.get(module.name)?.text !== module.text && round < MOST_ROUNDS) {
          this.survey = new Survey(now);
          continue;
        }
        workspace.save(module, filled.text);
        this.written = true;
      }
      if (filled) this.survey = new Survey(isWritten ? workspace.load(target) : filled.snapshot);
      const others = isWritten
        ? this.survey.snapshot.diagnostics.filter(isError)
        : this.errors.filter(({ code }) => !code.startsWith("seal/"));
      this.errors = [...others, ...weakened];
      return choice;
    }
  }
}
