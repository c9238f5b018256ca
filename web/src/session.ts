// The session: one job at a time, each of which can be paused, with a look ahead in between.

import { say, type } from "./console";
import { byId, download } from "./dom";
import type { Editor } from "./editor";
import type { Answer, Program } from "./messages";
import { Module, Trap } from "./module";
import type { Panes } from "./panes";

/** How long a pause may take before the module is ended. */
const PATIENCE = 4000;

export class Session {
  #jobs: Promise<void> = Promise.resolve();
  #pending = 0;
  /** The jobs that were there at the last pause. */
  #paused = 0;
  #issued = 0;
  #current = 0;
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
      this.#paused = this.#issued;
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
    const number = ++this.#issued;
    this.#pending++;
    document.body.ariaBusy = "true";
    this.#jobs = this.#jobs.then(async () => {
      this.#current = number;
      if (number > this.#paused) await job().catch((error: unknown) => error instanceof Trap || reportError(error));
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
      say(answer.reply);
      document.body.classList.add("running");
      this.panes.showStep(answer.running);
      answer = await this.module.ask("goOn", { pauses: this.#current <= this.#paused });
    }
    document.body.classList.remove("running");
    say(answer.reply, kind);
    if (answer.scene) this.#scouts = this.panes.show(answer.scene) || this.#scouts;
    this.showPlace();
    for (const [name, bytes] of answer.downloads) {
      download(name, new Uint8Array(bytes));
      if (name === this.#name) this.editor.replace(new TextDecoder().decode(new Uint8Array(bytes)));
    }
    if (typeof answer.edit === "number") this.editor.goTo(answer.edit);
    if (typeof answer.edit === "string") type(answer.edit);
    return answer;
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

  /** Starts afresh on the editor's program, and goes to `step`. */
  begin(name: string, step: number): void {
    this.pause();
    this.#queue(async () => {
      this.#name = name;
      byId("log").replaceChildren();
      await this.#hear(this.#reset(), "reply");
      if ((await this.#load()) && step > 0) await this.#command(`:goto ${step}`);
    });
  }

  after(job: () => void): void {
    this.#queue(async () => job());
  }

  move(command: string): void {
    // A key that is held down must not get ahead of the run.
    if (this.#pending < 50 && !document.body.classList.contains("running")) this.#queue(async () => (await this.#load()) && this.#command(command));
  }

  /** Of the steps that are asked for while it is busy, only the last counts. */
  seek(step: number): void {
    const isQueued = this.#goal !== undefined && this.#issued > this.#paused;
    this.#goal = step;
    if (isQueued) return;
    if (document.body.classList.contains("running")) this.pause();
    this.#queue(async () => {
      const goal = this.#goal;
      this.#goal = undefined;
      if (goal !== undefined && (await this.#load())) await this.#command(`:goto ${goal}`);
    });
  }

  enter(text: string): void {
    this.#queue(async () => {
      if (this.#opened?.text !== this.editor.text) await this.#load();
      await this.module.ask("paste", { text, typed: true });
      // The rest of a paste was not meant for a paused run.
      for (let answer; this.#current > this.#paused && (answer = await this.module.ask("next", null)); ) await this.#hear(answer, "reply");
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

  /** Stops the job that is under way, and drops those that wait. */
  pause(): void {
    const paused = (this.#paused = this.#issued);
    this.#goal = undefined;
    setTimeout(() => this.isBusy && this.#current <= paused && this.module.end(), PATIENCE);
  }
}
