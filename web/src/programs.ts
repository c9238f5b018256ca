// Which program is in the editor: an example, a link, a file or a draft. The first edit makes a new draft of any.

import { say } from "./console";
import { byId, download } from "./dom";
import { type Draft, discard, drafts, keep } from "./drafts";
import { fileName, fragment, language, linked } from "./links";
import type { Program } from "./messages";
import type { Module } from "./module";
import type { Session } from "./session";

const FIRST_EXAMPLE = "Bank.java";
const MOST_BYTES = 4_000_000;

const menu = byId("menu", HTMLSelectElement);
const languages = byId("language", HTMLSelectElement);
const answer = byId("answer", HTMLTextAreaElement);

function complain(message: string): void {
  say([[`${message}\n`, "bad"]]);
}

export class Programs {
  name = "";
  /** The key of the draft, and when this tab last read or wrote it. */
  #draft: { key: string; time: number } | undefined;
  #isLinked = false;
  #isUnkept = false;

  constructor(readonly session: Session, readonly helper: Module) {
    const file = byId("file", HTMLInputElement);
    // After a choice with the pointer, the arrows are for stepping.
    let isPointed = false;
    for (const type of ["pointerdown", "keydown"]) menu.addEventListener(type, () => (isPointed = type === "pointerdown"));
    menu.addEventListener("change", () => {
      if (isPointed) byId("step").focus();
      this.#choose(menu.value);
    });
    languages.addEventListener("change", () => this.#rename(fileName(this.name, languages.value)));
    answer.addEventListener("input", () => this.keep());
    byId("open").addEventListener("click", () => file.click());
    file.addEventListener("change", () => void this.#open(file.files?.[0]).finally(() => (file.value = "")));
    byId("save").addEventListener("click", () => download(this.name, session.editor.text));
    byId("share").addEventListener("click", () => void this.#share());
    byId("discard").addEventListener("click", () => this.#discard());
    addEventListener("hashchange", () => void this.followAddress());
    addEventListener("beforeunload", (event) => this.#isUnkept && event.preventDefault());
  }

  get program(): Program {
    return { name: this.name, text: this.session.editor.text };
  }

  async followAddress(): Promise<void> {
    const link = await linked(location.hash).catch(() => undefined);
    if (link) return this.#show({ ...link.program, isLinked: true }, undefined, link.step, link.settings);
    const [all, parts] = [drafts(), new URLSearchParams(location.hash.slice(1))];
    const own = [...all].find(([key]) => key === parts.get("draft")) ?? [...all].find(([, draft]) => !draft.isLinked);
    const example = (name: string | null): Program | undefined => this.session.examples.find((each) => each.name === name);
    const chosen = example(parts.get("example"));
    if (own && !chosen) this.#show(own[1], own[0]);
    else this.#show(chosen ?? example(FIRST_EXAMPLE) ?? { name: "program.jinja", text: "" });
    if (link === undefined) this.session.after(() => complain("This link is cut short, damaged or too large. Ask for it again."));
  }

  #show(program: Program & Partial<Draft>, key?: string, step = 0, settings: string[] = []): void {
    this.name = program.name;
    this.#draft = key === undefined ? undefined : { key, time: program.time ?? 0 };
    [this.#isLinked, this.#isUnkept] = [program.isLinked ?? false, false];
    this.session.editor.show(program.text);
    answer.value = program.answer ?? "";
    byId("verdict").replaceChildren();
    this.#list();
    this.session.begin(this.name, step, settings);
  }

  #list(): void {
    const group = (label: string, options: HTMLOptionElement[]): HTMLElement[] => {
      const made = Object.assign(document.createElement("optgroup"), { label });
      made.append(...options);
      return options.length > 0 ? [made] : [];
    };
    const when = (time: number): string => new Date(time).toLocaleString([], { dateStyle: "short", timeStyle: "medium" });
    const own = [...drafts()].map(([key, { name, time }]) => new Option(`${name} · ${when(time)}`, `draft=${key}`));
    const examples = this.session.examples.map(({ name }) => new Option(name, `example=${name}`));
    const isExample = !this.#isLinked && this.session.examples.some(({ name }) => name === this.name);
    const loose = this.#draft || isExample ? [] : [new Option(this.name, "loose")];
    menu.replaceChildren(...loose, ...group("Your programs", own), ...group("Examples", examples), new Option("New program", "new"));
    menu.value = this.#draft ? `draft=${this.#draft.key}` : isExample ? `example=${this.name}` : "loose";
    languages.value = language(this.name);
    byId("discard").hidden = !this.#draft;
  }

  #choose(choice: string): void {
    if (this.#isUnkept && !confirm(`Leave ${this.name}, which is not saved?`)) return this.#list();
    if (choice === "new") {
      history.replaceState(null, "", "#");
      this.#show({ name: fileName("program", languages.value), text: "" });
      return this.session.editor.goTo(1);
    }
    history.replaceState(null, "", `#${choice}`);
    void this.followAddress();
  }

  #rename(name: string): void {
    this.name = name;
    if (this.#draft) this.keep();
    this.session.editor.show(this.session.editor.text);
    this.session.begin(name);
    this.#list();
  }

  /** If another tab has changed the draft meanwhile, this one becomes a draft of its own. */
  keep(): void {
    const time = Date.now();
    const old = this.#draft && (drafts().get(this.#draft.key)?.time ?? this.#draft.time) === this.#draft.time ? this.#draft.key : undefined;
    const key = old ?? time.toString(36) + Math.random().toString(36).slice(2, 6);
    const isKept = keep(key, { ...this.program, answer: answer.value, time, isLinked: this.#isLinked });
    if (!isKept && !this.#isUnkept) complain("This browser has no room to keep the program. Save it as a file.");
    this.#isUnkept = !isKept;
    if (!isKept) return;
    this.#draft = { key, time };
    if (location.hash !== `#draft=${key}`) history.replaceState(null, "", `#draft=${key}`);
    if (old !== undefined) return;
    this.#list();
    say([[`${this.name} is now a draft, under "Your programs" in the menu.\n`, "faint"]], "passing");
  }

  #discard(): void {
    if (!this.#draft || !confirm(`Discard ${menu.selectedOptions[0]?.text ?? this.name}?`)) return;
    discard(this.#draft.key);
    this.#choose("");
  }

  async #open(file: File | undefined): Promise<void> {
    if (!file) return;
    if (file.size > MOST_BYTES) return complain(`${file.name} is over ${MOST_BYTES / 1e6} MB, which is too large for the editor. Use jstep in a terminal.`);
    const read = await this.helper.ask("decode", { name: file.name, bytes: [...new Uint8Array(await file.arrayBuffer())] });
    if ("Err" in read) return say(read.Err);
    const [text, lang] = read.Ok;
    this.#show({ name: fileName(file.name, language(file.name) === "java" ? "java" : lang), text });
    this.keep();
  }

  async #share(): Promise<void> {
    const step = this.session.isStale ? 0 : (this.session.panes.scene?.step ?? 0);
    const [field, link] = [byId("link", HTMLInputElement), location.href.replace(/#.*/, "") + (await fragment(this.program, step, this.session.panes.scene?.choices))];
    field.value = link;
    byId("sharing", HTMLDialogElement).showModal();
    field.select();
    byId("copied").hidden = !(await navigator.clipboard?.writeText(link).then(() => true, () => false));
  }
}
