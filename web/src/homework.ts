// The pane that checks a written reduction.

import { byId, spans } from "./dom";
import type { Program } from "./drafts";
import { toggle } from "./layout";
import type { Module } from "./module";

const verdict = byId("verdict");

/** All that a verdict depends on. */
function subject({ language, files, settings = [], answer = "" }: Program): string[] {
  return [language, JSON.stringify(files, ["text"]), settings.join(), answer];
}

export class Homework {
  #graded: string[] = [];

  constructor(readonly helper: Module, readonly program: () => Program) {
    byId("homework").addEventListener("click", () => toggle("grading") && byId("answer").focus());
    byId("grade").addEventListener("click", () => void this.#grade());
  }

  async #grade(): Promise<void> {
    const program = this.program();
    const { language, files, settings = [], answer = "" } = program;
    const pieces = await this.helper.ask("grade", { document: { language, files }, settings, answer }).catch(async (error: unknown) => (await this.helper.explain(error)).reply);
    this.#graded = subject(program);
    verdict.replaceChildren(...spans(pieces));
    this.refresh();
  }

  /** Dims a verdict that is about something else than what the page shows now. */
  refresh(): void {
    const isOutdated = verdict.hasChildNodes() && subject(this.program()).some((part, index) => part !== this.#graded[index]);
    verdict.classList.toggle("outdated", isOutdated);
    byId("check-again").hidden = !isOutdated;
  }
}
