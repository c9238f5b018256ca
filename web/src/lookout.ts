// Looking ahead in the run while nothing else is asked for: for the tree of calls if that is shown, and then for the run's end.

import { isOpen } from "./layout";
import { type Module, Trap } from "./module";
import type { Panes } from "./panes";
import type { Scene } from "./protocol";

export class Lookout {
  /** Whether the end of the run is still to be looked for. */
  seeksEnd = false;
  #isLooking = false;

  constructor(readonly module: Module, readonly panes: Panes, readonly isIdle: () => boolean) {}

  async look(): Promise<void> {
    if (this.#isLooking) return;
    this.#isLooking = true;
    try {
      // Looking ahead would leave the program's question unanswered.
      while (this.isIdle() && this.panes.scene?.asks === false && (await this.#glimpse(this.panes.scene)));
    } catch (error) {
      if (!(error instanceof Trap)) throw error;
    } finally {
      this.#isLooking = false;
    }
  }

  /** Works for a moment, and tells whether there was anything to do. */
  async #glimpse(scene: Scene): Promise<boolean> {
    if (isOpen("calls") && this.panes.calls.isOutdated) {
      const calls = await this.module.ask("calls", null);
      if (calls) this.panes.calls.take(calls, scene);
      return true;
    }
    if (!this.seeksEnd) return false;
    this.seeksEnd = false;
    const report = await this.module.ask("scout", null);
    this.panes.foresee(report);
    this.seeksEnd ||= report.more;
    return true;
  }
}
