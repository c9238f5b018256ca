// The session: one job at a time, each of which can be paused, with a look ahead in between.

import { say, type } from "./console";
import { byId, download } from "./dom";
import type { Editor } from "./editor";
import type { Answer, Program } from "./messages";
import { Module, Trap } from "./module";
import type { Panes } from "./panes";

/** How long a pause may take before the module is ended. */
const PATIENCE = 8000;

export class Session {
  #jobs: Promise<void> = Promise.resolve();
  #pending = 0;
  /** Counts the pauses, each of which drops the moves that wait. */
  #pauses = 0;
  /** Set while the job that is under way is to stop. */
  #watchdog: ReturnType<typeof setTimeout> | undefined;
  /** The text that the module was given last, and whether it loaded. */
  #opened: { text: string; failed: boolean } | undefined;
  #name = "";
  #scouts = false;
  #goal: number | undefined;

  constructor(
    readonly module: Module,
    readonly editor: Editor,
    readonly panes: Panes,
    readonly examples: Program[],
  ) {
    module.onTrap = (trap): void => {
      this.pause();
      this.#queue(() => this.#recover(trap));
    };
  }

  get isBusy(): boolean {
    return this.#pending > 0;
  }

  get isStale(): boolean {
    return this.#opened?.text !== this.editor.text || this.#opened.failed;
  }

  #queue(job: () => Promise<unknown>): void {
    this.#pending++;
    document.body.ariaBusy = "true";
    this.#jobs = this.#jobs.then(async () => {
      await job().catch((error: unknown) => error instanceof Trap || reportError(error));
      clearTimeout(this.#watchdog);
      this.#watchdog = undefined;
      if (--this.#pending > 0) return;
      document.body.ariaBusy = "false";
      void this.#scout();
    });
  }

  /** The program is loaded again only when it is next needed, since that may be what trapped. */
  async #recover({ overflowed }: Trap): Promise<void> {
    await this.#reset();
    await this.#hear(this.module.ask("trapped", { overflowed }), "reply");
  }

  async #reset(): Promise<Answer> {
    this.#opened = undefined;
    const put = ({ name, text }: Program): Promise<null> => this.module.ask("put", { name: `examples/${name}`, bytes: [...new TextEncoder().encode(text)] });
    await Promise.all(this.examples.map(put));
    return this.module.ask("reset", { lang: this.#name, prelude: true });
  }

  /** Waits for all of a reply, and shows it. */
  async #hear(first: Answer | Promise<Answer>, kind: "reply" | "passing"): Promise<Answer> {
    let answer = await first;
    say(answer.echo, "echo");
    while (answer.running !== null) {
      this.#deliver(answer, "reply");
      document.body.classList.add("running");
      this.panes.showStep(answer.running);
      answer = await this.module.ask("goOn", { pauses: this.#watchdog !== undefined });
    }
    document.body.classList.remove("running");
    if (answer.scene) this.#scouts = this.panes.show(answer.scene) || this.#scouts;
    this.showPlace();
    this.#deliver(answer, kind);
    return answer;
  }

  #deliver({ reply, downloads, edit }: Answer, kind: "reply" | "passing"): void {
    say(reply, kind);
    for (const [name, bytes] of downloads) {
      download(name, new Uint8Array(bytes));
      if (name === this.#name) this.editor.replace(new TextDecoder().decode(new Uint8Array(bytes)));
    }
    if (typeof edit === "number") this.editor.goTo(edit);
    if (typeof edit === "string") type(edit);
  }

  /** After an edit, the panes are those of an earlier program. */
  showPlace(): void {
    byId("state").classList.toggle("stale", this.isStale);
    this.editor.mark(this.isStale ? null : (this.panes.scene?.place ?? null));
    if (!this.isStale) this.editor.showBreakpoints(this.panes.scene?.breakpoints.map(([, line]) => line) ?? []);
  }

  /** Whether the editor's program is the one that is loaded now. */
  async #load(): Promise<boolean> {
    if (this.isStale) {
      const { text } = this.editor;
      const answer = this.module.ask("open", { name: this.#name, text });
      this.#opened = { text, failed: (await answer).failed };
      await this.#hear(answer, "passing");
    }
    return !this.isStale;
  }

  #command(input: string): Promise<Answer> {
    return this.#hear(this.module.ask("command", input), "passing");
  }

  async #scout(): Promise<void> {
    if (!this.#scouts || this.isBusy) return;
    this.#scouts = false;
    const report = await this.module.ask("scout", null).catch(() => undefined);
    if (!report) return;
    this.panes.foresee(report);
    this.#scouts ||= report.more;
    void this.#scout();
  }

  /** Starts afresh on the editor's program with these `settings`, and goes to `step`. */
  begin(name: string, step = 0, settings: string[] = []): void {
    this.#pauses++;
    this.#goal = undefined;
    if (document.body.classList.contains("running")) this.pause();
    this.#queue(async () => {
      this.#name = name;
      byId("log").replaceChildren();
      await this.#hear(this.#reset(), "reply");
      say([["Step takes one step, and Over one line. A click on the number of a line sets a breakpoint.\n", "faint"]]);
      for (const setting of settings) await this.#command(`:set ${setting}`);
      if ((await this.#load()) && step > 0) await this.#command(`:goto ${step}`);
    });
  }

  after(job: () => void): void {
    this.#queue(async () => job());
  }

  move(command: string): void {
    // A key that is held down must not get ahead of the run.
    if (this.#pending < 50 && !document.body.classList.contains("running")) this.#travel(() => command);
  }

  /** Where a command has left no run, the editor's program is loaded again. */
  #travel(command: () => string): void {
    const pauses = this.#pauses;
    this.#queue(async () => {
      if (pauses !== this.#pauses) return;
      const input = command();
      if (this.panes.scene?.course === null) this.#opened = undefined;
      if (await this.#load()) await this.#command(input);
    });
  }

  /** Of the steps that are asked for while it is busy, only the last counts. */
  seek(step: number): void {
    if (this.#goal === undefined) {
      if (document.body.classList.contains("running")) this.pause();
      this.#travel(() => {
        const goal = this.#goal;
        this.#goal = undefined;
        return `:goto ${goal}`;
      });
    }
    this.#goal = step;
  }

  enter(text: string): void {
    this.#queue(async () => {
      if (this.#opened?.text !== this.editor.text) await this.#load();
      await this.module.ask("paste", { text, typed: true });
      // The rest of a paste was not meant for a paused run.
      for (let answer; this.#watchdog === undefined && (answer = await this.module.ask("next", null)); ) await this.#hear(answer, "reply");
    });
  }

  toggleBreakpoint(line: number): void {
    this.#queue(async () => {
      if (!(await this.#load())) return;
      const numbers = this.panes.scene?.breakpoints.filter(([, at]) => at === line).map(([number]) => number) ?? [];
      await this.#command(numbers.length > 0 ? `:delete ${numbers.join(" ")}` : `:break ${this.#name}:${line}`);
    });
  }

  /** Lays the term out for the room that it has now. */
  refresh(): void {
    if (!this.isBusy) this.#queue(() => this.#hear(this.module.ask("goOn", { pauses: false }), "passing"));
  }

  pause(): void {
    this.#pauses++;
    this.#goal = undefined;
    if (this.isBusy) this.#watchdog ??= setTimeout(() => this.module.end(), PATIENCE);
  }
}
