// The pane that checks a written reduction.

import { byId, spans } from "./dom";
import type { Program } from "./drafts";
import type { Module } from "./module";

const verdict = byId("verdict");

/** All that a verdict depends on. */
function subject({ language, text, settings = [], answer = "" }: Program): string[] {
  return [language, text, settings.join(), answer];
}

export class Homework {
  #graded: string[] = [];

  constructor(readonly helper: Module, readonly program: () => Program) {
    byId("homework").addEventListener("click", () => {
      const isOpen = byId("state").classList.toggle("grading");
      byId("homework").ariaExpanded = String(isOpen);
      if (isOpen) byId("answer").focus();
    });
    byId("grade").addEventListener("click", () => void this.#grade());
  }

  async #grade(): Promise<void> {
    const program = this.program();
    const { name, language, text, settings = [], answer = "" } = program;
    const pieces = await this.helper.ask("grade", { document: { name, language, text }, settings, answer }).catch((error: unknown) => this.helper.explain(error));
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
