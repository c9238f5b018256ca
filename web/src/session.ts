// The session: one job at a time, each of which can be paused, with a look ahead in between.
//
// The scene says whose run it shows: the editor's, or that of an expression from the prompt. A move acts on that run.
// If there is none, or the editor's text or its input has changed, the editor's program is opened first.

import { say, showPrompt, type } from "./console";
import { byId } from "./dom";
import { download } from "./files";
import { START, movesTo } from "./links";
import { fitTo } from "./layout";
import { Lookout } from "./lookout";
import { type Module, Trap } from "./module";
import { notify } from "./notices";
import { isInputUsed, isOutside, outside, setOutside, showInput } from "./outside";
import type { Panes } from "./panes";
import type { Answer, Button, Errand, File, Language, Line, Move, Outside, Perspective, Position, Scene } from "./protocol";
import type { Result } from "./requests";
import type { Tabs } from "./tabs";

/** How long a pause may take before the module is ended. */
const PATIENCE = 8000;

const WAYS = { forwards: { program: "into", calculus: "step" }, backwards: { program: "rinto", calculus: "back" } } as const;

/** The program that a session is about. Its files are in the editor. */
export interface Subject {
  language: Language;
  settings: string[];
  position: Position;
  /** Whether the replies so far stay, since a command among them has led here. */
  keepsLog: boolean;
  settingsChanged(settings: string[]): void;
  /** The user has answered the program's question. */
  inputGrew(): void;
  /** Does what a command asks of the program in the editor. */
  run(errand: Exclude<Errand, { line: Line } | { prompt: string }>): Promise<void>;
}

/** What tells one stop from another. */
function stopOf(scene: Scene | null | undefined): string {
  return JSON.stringify([scene?.course, scene?.moment, scene?.frame]);
}

export class Session {
  #jobs: Promise<unknown> = Promise.resolve();
  #pending = 0;
  /** Counts the pauses, each of which drops the moves that wait. */
  #pauses = 0;
  /** Set while the job that is under way is to stop. */
  #watchdog: ReturnType<typeof setTimeout> | undefined;
  /** The subject that the module has, and the one that it is to have next. */
  #subject: Subject | undefined;
  #wanted: Subject | undefined;
  /** What the module was given last, and whether it loaded. */
  #opened: { files: File[]; outside: Outside; failed: boolean } | undefined;
  readonly #lookout: Lookout;
  #goal: number | undefined;
  /** The lines whose breakpoints are to be set or deleted. A run that is under way takes them up. */
  readonly #toggles: Line[] = [];

  constructor(
    readonly module: Module,
    readonly tabs: Tabs,
    readonly panes: Panes,
    readonly examples: File[],
  ) {
    this.#lookout = new Lookout(module, panes, () => this.#pending === 0);
    module.onTrap = (trap): void => {
      this.pause();
      void this.#queue(() => this.#recover(trap));
    };
  }

  get #isRunning(): boolean {
    return document.body.classList.contains("running");
  }

  /** Whether there is anything to pause. */
  get isBusy(): boolean {
    return this.#isRunning || this.#isAsked;
  }

  /** Whether the panes are those of an earlier program than the editor's. */
  get #isStale(): boolean {
    return this.#subject !== this.#wanted || !this.#opened || !this.tabs.hold(this.#opened.files) || !isOutside(this.#opened.outside);
  }

  /** Whether the prompt is taken by the program's question. An edit leaves that behind. */
  get #isAsked(): boolean {
    return !this.#isStale && this.panes.scene?.asks === true;
  }

  /** Gives nothing if the module traps. */
  #queue<Value>(job: () => Promise<Value>): Promise<Value | undefined> {
    this.#pending++;
    document.body.ariaBusy = "true";
    const done = this.#jobs.then(job).catch((error: unknown) => void (error instanceof Trap || reportError(error)));
    this.#jobs = done.then(() => {
      clearTimeout(this.#watchdog);
      this.#watchdog = undefined;
      if (--this.#pending > 0) return;
      document.body.ariaBusy = "false";
      void this.#lookout.look();
    });
    return done;
  }

  /** The program is loaded again only when it is next needed, since that may be what trapped. */
  async #recover({ overflowed }: Trap): Promise<void> {
    if (this.#subject) await this.#reset(this.#subject);
    if (this.panes.scene) await this.module.ask("view", this.panes.scene.view);
    await this.#hear(this.module.ask("trapped", { overflowed }), "reply");
  }

  async #reset({ language, settings }: Subject): Promise<Answer> {
    this.#opened = undefined;
    this.tabs.showBreakpoints([]);
    const put = ({ name, text }: File): Promise<null> => this.module.ask("put", { name: `examples/${name}`, bytes: [...new TextEncoder().encode(text)] });
    await Promise.all(this.examples.map(put));
    return this.module.ask("reset", { language, editor: this.tabs.files[0].name, settings, prelude: true });
  }

  /** Waits for all of a reply, and shows it. */
  async #hear(first: Answer | Promise<Answer>, kind: "reply" | "passing"): Promise<Answer> {
    let answer = await first;
    say(answer.echo, "echo");
    if (answer.outside && this.#opened && !this.#isStale) {
      setOutside((this.#opened.outside = answer.outside));
      this.#subject?.inputGrew();
      // The run can be looked through further now.
      this.#lookout.seeksEnd = true;
      this.panes.calls.outgrow();
    }
    while (answer.running !== null) {
      await this.#deliver(answer, "reply");
      document.body.classList.add("running");
      this.panes.showProgress(answer.running);
      if (!this.#isStale) this.tabs.showBreakpoints(answer.running.breakpoints);
      const pauses = this.#watchdog !== undefined;
      const line = pauses || this.#isStale ? undefined : this.#toggles.shift();
      answer = await (line ? this.module.ask("toggleBreakpoint", line) : this.module.ask("goOn", { pauses }));
    }
    document.body.classList.remove("running");
    const [{ scene }, subject, before] = [answer, this.#subject, this.panes.scene];
    if (scene && this.panes.show(scene)) this.#lookout.seeksEnd = true;
    if (scene && subject && subject === this.#wanted && scene.settings.join() !== subject.settings.join()) {
      subject.settingsChanged((subject.settings = scene.settings));
    }
    this.showPlace();
    const spot = answer.error ?? (stopOf(scene) === stopOf(before) ? null : scene?.place);
    if (spot && !this.#isStale) this.tabs.reveal(spot);
    // What the program has printed before its question stays.
    await this.#deliver(answer, scene?.asks ? "reply" : kind);
    return answer;
  }

  async #deliver({ reply, warning, downloads, errand }: Answer, kind: "reply" | "passing"): Promise<void> {
    say(reply, kind, warning);
    for (const [name, bytes] of downloads) void download(name, new Uint8Array(bytes));
    if (!errand || this.#subject !== this.#wanted) return;
    if ("line" in errand) this.tabs.goTo(errand.line);
    else if ("prompt" in errand) type(errand.prompt);
    else await this.#subject?.run(errand);
  }

  showPlace(): void {
    const { scene } = this.panes;
    byId("state").classList.toggle("stale", this.#isStale);
    document.documentElement.classList.toggle("rejected", this.#opened?.failed === true);
    fitTo(scene, { input: isInputUsed(), prompt: this.#isAsked });
    showPrompt(scene?.asks && !this.#isAsked ? ">" : (scene?.prompt ?? ""), this.#isAsked);
    showInput(this.#isStale ? undefined : scene);
    this.tabs.mark(this.#isStale ? undefined : scene);
    if (!this.#isStale && !this.#opened?.failed) this.tabs.showBreakpoints(scene?.breakpoints ?? []);
  }

  /** After the editor's room has changed. A user who is at work in the editor, or reads another file, is left alone. */
  keepPlaceInSight(): void {
    const place = this.#isStale || byId("sheets").contains(document.activeElement) ? null : this.panes.scene?.place;
    if (place?.file === this.tabs.shown && !this.#opened?.failed) this.tabs.reveal(place);
  }

  /** Loads the editor's program, and starts its run. */
  async #open(): Promise<void> {
    if (!this.#subject || this.#subject !== this.#wanted) return;
    const [{ language }, { files, breakpoints }, given] = [this.#subject, this.tabs, outside()];
    const answer = await this.module.ask("open", { document: { language, files }, outside: given, breakpoints });
    this.#opened = { files, outside: given, failed: answer.failed };
    // The reply to the move that follows must not take the place of a warning.
    await this.#hear(answer, answer.warning && answer.scene?.owner ? "reply" : "passing");
  }

  #move(move: Move): Promise<Answer> {
    return this.#hear(this.module.ask("move", move), "passing");
  }

  /** Starts afresh on the program that is in the editor now. */
  begin(subject: Subject): void {
    this.#wanted = subject;
    this.#toggles.length = 0;
    this.#dropMoves();
    if (this.#isRunning) this.pause();
    void this.#queue(() => this.#catchUp());
  }

  async #catchUp(): Promise<void> {
    const subject = this.#wanted;
    if (!subject || subject === this.#subject) return;
    this.#subject = subject;
    const greeting = await this.#reset(subject);
    if (!subject.keepsLog) {
      byId("log").replaceChildren();
      await this.#hear(greeting, "reply");
    }
    await this.#openAt(subject.position);
  }

  /** Loads the editor's program again, and goes to `position` in its run. */
  resume(position: Position): void {
    void this.#queue(() => this.#openAt(position));
  }

  async #openAt(position: Position): Promise<void> {
    if (position.view) await this.module.ask("view", position.view);
    await this.#open();
    if (!this.panes.scene?.owner && position.expression === null) return;
    for (const move of movesTo(position)) {
      if (this.#isStale || this.#watchdog !== undefined || (await this.#move(move)).failed) break;
    }
  }

  after(job: () => void): void {
    void this.#queue(async () => job());
  }

  /** `"forwards"` and `"backwards"` go by lines in the program's view, and by steps in that of the calculus. */
  press(pressed: Button | keyof typeof WAYS): void {
    // A key that is held down must not get ahead of the run.
    if (this.#pending < 50 && !this.#isRunning) this.#travel(() => ({ button: pressed === "forwards" || pressed === "backwards" ? WAYS[pressed][this.panes.scene?.view ?? "calculus"] : pressed }));
  }

  /** For a click in a pane, which means nothing once the pane is out of date. */
  follow(move: Move): void {
    if (!this.#isStale && !this.#isRunning) this.#travel(() => move);
  }

  /** Changes to `view`, or else to the other one. */
  look(view?: Perspective): void {
    void this.#queue(async () => {
      const { scene } = await this.#hear(this.module.ask("view", view ?? (this.panes.scene?.view === "program" ? "calculus" : "program")), "passing");
      if (scene && byId("log").lastElementChild?.className === "passing") say(scene.headline, "passing");
    });
  }

  #travel(wanted: () => Move): void {
    const pauses = this.#pauses;
    void this.#queue(async () => {
      if (pauses !== this.#pauses) return;
      const move = wanted();
      notify("news", "");
      const isRestart = "button" in move && move.button === "restart";
      if (this.#isStale || !this.panes.scene?.owner || (isRestart && !this.panes.scene.isAsOpened)) {
        await this.#open();
        if (isRestart || !this.panes.scene?.owner) return;
      }
      await this.#move(move);
    });
  }

  /** Of the steps that are asked for while it is busy, only the last counts. */
  seek(step: number): void {
    if (this.#goal === undefined) {
      if (this.#isRunning) this.pause();
      this.#travel(() => {
        const goto = this.#goal ?? step;
        this.#goal = undefined;
        return { goto };
      });
    }
    this.#goal = step;
  }

  enter(text: string): void {
    void this.#queue(async () => {
      notify("news", "");
      if (this.#isStale) await this.#open();
      await this.module.ask("paste", { text, typed: true });
      // The rest of a paste was not meant for a paused run.
      for (let answer; this.#watchdog === undefined && (answer = await this.module.ask("next", null)); ) {
        const settings = this.#subject?.settings;
        await this.#hear(answer, "reply");
        // Under other settings, a program that was rejected may load.
        if (settings !== this.#subject?.settings && this.#opened?.failed && !this.panes.scene?.owner) await this.#open();
        // After `:load` or `:lang`, the rest is meant for the new program.
        await this.#catchUp();
      }
    });
  }

  endInput(): void {
    void this.#queue(async () => this.#isAsked && this.#hear(this.module.ask("endInput", null), "reply"));
  }

  toggleBreakpoint(clicked: Line): void {
    this.#toggles.push(clicked);
    void this.#queue(async () => {
      const line = this.#toggles.shift();
      if (!line) return;
      if (this.#isStale || this.#opened?.failed || !this.panes.scene?.owner) await this.#open();
      if (!this.#isStale && !this.#opened?.failed) await this.#hear(this.module.ask("toggleBreakpoint", line), "passing");
    });
  }

  /** The way from the editor's program to what the panes show, or why there is none. It pauses a run. */
  async locate(): Promise<Result<Position>> {
    if (this.isBusy) this.pause();
    const located = await this.#queue(async (): Promise<Result<Position>> => {
      if (!this.#isStale) return this.module.ask("locate", null);
      return this.panes.scene?.moment.step ? { Err: "The run on the screen is from before the last edit." } : { Ok: START };
    });
    return located ?? { Err: "The run on the screen had to be ended." };
  }

  /** Lays the term out for the room that it has now. */
  refresh(): void {
    if (this.#pending === 0) void this.#queue(() => this.#hear(this.module.ask("goOn", { pauses: false }), "passing"));
  }

  #dropMoves(): void {
    this.#pauses++;
    this.#goal = undefined;
  }

  pause(): void {
    this.#dropMoves();
    if (this.#pending > 0) this.#watchdog ??= setTimeout(() => this.module.end(), PATIENCE);
    else if (this.#isAsked) void this.#queue(() => this.#hear(this.module.ask("goOn", { pauses: true }), "passing"));
  }
}
