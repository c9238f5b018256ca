// Which program is in the editor: an example, a link, a file or a draft. The first edit makes a new draft of any.

import { complain, say } from "./console";
import { confirmed, dialog } from "./dialog";
import { byId } from "./dom";
import { type Program, Slot, drafts } from "./drafts";
import { read, save } from "./files";
import { START, linked } from "./links";
import type { Module } from "./module";
import { fileName, inLanguage, language, languageOf } from "./names";
import { notify } from "./notices";
import { outside, setOutside, watchOutside } from "./outside";
import type { Document, Language } from "./protocol";
import type { Session, Subject } from "./session";
import { share } from "./share";

const FIRST_EXAMPLES: Record<Language, string> = { java: "Bank.java", jinja: "aliasing.jinja", fj: "pairs.fj", amyli: "factorial.amyli" };

export const examples: Document[] = JSON.parse(byId("examples").textContent).map(({ name, text }: Document) => ({ name, text, language: languageOf(name) }));

const menu = byId("menu", HTMLSelectElement);
const languages = byId("language", HTMLSelectElement);
const answer = byId("answer", HTMLTextAreaElement);

function example(name: string | null): Document | undefined {
  return examples.find((each) => each.name === name);
}

function firstExample(of: Language): Document {
  return example(FIRST_EXAMPLES[of]) ?? { name: `program.${of}`, language: of, text: "" };
}

interface Opening extends Partial<Pick<Subject, "position" | "keepsLog">> {
  slot?: Slot;
  fragment?: string;
}

export class Programs {
  /** The text, the input and the answer are as they were opened: their panes have the present ones. */
  #shown: Program = firstExample("java");
  #slot = new Slot();
  /** That of the address, if the program came from a link or the page opened on it unasked. */
  #fragment: string | undefined;
  /** Whether it has changes that the browser has failed to keep. */
  #isUnkept = false;

  constructor(readonly session: Session, readonly helper: Module, readonly changed: () => void) {
    const file = byId("file", HTMLInputElement);
    // After a choice with the pointer, the arrows are for stepping.
    let isPointed = false;
    for (const type of ["pointerdown", "keydown"]) menu.addEventListener(type, () => (isPointed = type === "pointerdown"));
    menu.addEventListener("change", () => {
      if (isPointed) byId("step").focus();
      void this.#choose(menu.value);
    });
    languages.addEventListener("change", () => this.#changeLanguage(language(languages.value) ?? "jinja"));
    answer.addEventListener("input", () => this.keep());
    const inputEdited = (): void => {
      this.keep();
      session.showPlace();
    };
    watchOutside(inputEdited, () => {
      this.#change({});
      session.press("restart");
    });
    byId("open").addEventListener("click", () => file.click());
    file.addEventListener("change", () => void this.#open(file.files?.[0]).finally(() => (file.value = "")));
    byId("save").addEventListener("click", () => void save(this.program, helper));
    byId("share").addEventListener("click", () => void session.locate().then((located) => share(this.program, located)));
    byId("rename").addEventListener("click", () => void this.#askForName());
    byId("discard").addEventListener("click", () => void this.#discard());
    addEventListener("hashchange", async ({ newURL }) => (await this.#mayLeave()) && this.follow(new URL(newURL).hash));
    addEventListener("beforeunload", (event) => this.#isUnkept && event.preventDefault());
    // A tab that the browser has put to sleep misses the store's events.
    for (const type of ["storage", "pageshow", "focus"]) addEventListener(type, () => this.#mindOtherTabs());
  }

  get program(): Program {
    return { ...this.#shown, text: this.session.editor.text, answer: answer.value, outside: outside() };
  }

  get #isDraft(): boolean {
    return this.#slot.key !== undefined || this.#isUnkept;
  }

  get #isExample(): boolean {
    return !this.#isDraft && !this.#shown.isLinked && example(this.#shown.name)?.text === this.#shown.text;
  }

  /** Opens what the fragment of an address names. */
  async follow(fragment: string): Promise<void> {
    const [link, parts] = [await linked(fragment), new URLSearchParams(fragment.slice(1))];
    if (typeof link === "object") return this.#show(link.program, { position: link.position, fragment });
    this.#showChoice(parts);
    const isLost = parts.has("draft") && parts.get("draft") !== this.#slot.key;
    const trouble = isLost ? "This address names a draft that this browser does not have. Only a link from Share holds its program." : link;
    if (trouble) this.session.after(() => complain(trouble));
  }

  /** The example or the draft that `choice` names, or else the user's latest work. */
  #showChoice(choice: URLSearchParams): void {
    const [all, chosen] = [[...drafts()], example(choice.get("example"))];
    const own = all.find(([key]) => key === choice.get("draft")) ?? all.find(([, draft]) => !draft.isLinked);
    if (own && !chosen) this.#show(own[1], { slot: new Slot(...own) });
    else this.#show(chosen ?? firstExample("java"), { fragment: chosen ? undefined : "" });
  }

  #show(program: Program, { slot = new Slot(), position = START, fragment, keepsLog = false }: Opening = {}): void {
    [this.#shown, this.#slot, this.#fragment, this.#isUnkept] = [program, slot, fragment, false];
    this.session.editor.show(program.text);
    setOutside(program.outside);
    answer.value = program.answer ?? "";
    byId("verdict").replaceChildren();
    notify("store", "");
    this.#begin({ position, keepsLog });
  }

  #begin(start: Pick<Subject, "position" | "keepsLog">): void {
    const { name, language, settings = [] } = this.#shown;
    notify("news", "");
    this.#name();
    this.changed();
    this.session.begin({
      ...start,
      name,
      language,
      settings,
      settingsChanged: (settings) => this.#change({ settings }),
      inputGrew: () => this.#change({}),
      run: async (errand) => {
        if ("language" in errand) return this.#changeLanguage(errand.language, true);
        if ("load" in errand) return this.#load(errand.load);
        this.session.editor.replace(errand.save);
        await save(this.program, this.helper);
      },
    });
  }

  /** The program's entry in the menu, if it is a draft or an example. */
  get #choice(): string | undefined {
    return this.#slot.key ? `draft=${this.#slot.key}` : this.#isExample ? `example=${this.#shown.name}` : undefined;
  }

  /** Makes the menus and the address name the program. */
  #name(): void {
    this.#list();
    const fragment = (this.#slot.key ? undefined : this.#fragment) ?? (this.#choice ? `#${this.#choice}` : "");
    try {
      if (location.hash !== fragment) history.replaceState(null, "", location.href.replace(/#.*/, "") + fragment);
    } catch {
      // A sandboxed frame may not change its address. It then opens on what it was given.
    }
  }

  #list(): void {
    const group = (label: string, options: HTMLOptionElement[]): HTMLElement[] => {
      const made = Object.assign(document.createElement("optgroup"), { label });
      made.append(...options);
      return options.length > 0 ? [made] : [];
    };
    const when = (time: number): string => new Date(time).toLocaleString([], { dateStyle: "short", timeStyle: "medium" });
    const own = [...drafts()].map(([key, { name, time }]) => new Option(`${name} · ${when(time)}`, `draft=${key}`));
    const [{ name, language }, choice] = [this.#shown, this.#choice];
    const loose = choice && !this.#isUnkept ? [] : [new Option(this.#isUnkept ? `${name} · not kept` : name, "loose")];
    const listed = examples.map((each) => new Option(each.name, `example=${each.name}`));
    menu.replaceChildren(...loose, ...group("Your programs", own), ...group("Examples", listed), new Option("New program", "new"));
    menu.value = loose[0]?.value ?? choice;
    languages.value = language;
    byId("rename").hidden = byId("discard").hidden = !this.#isDraft;
  }

  /** Every way to another program leads through here, so that none replaces text that is kept nowhere. */
  async #mayLeave(): Promise<boolean> {
    if (!this.#isUnkept) return true;
    const mayLeave = await confirmed(`This browser has not kept your changes to ${this.#shown.name}. Unless you have saved them, they will be lost.`, "Leave it");
    if (!mayLeave) this.#name();
    return mayLeave;
  }

  async #choose(choice: string): Promise<void> {
    if (!(await this.#mayLeave())) return;
    if (choice !== "new") return this.#showChoice(new URLSearchParams(choice));
    this.#show({ name: `program.${this.#shown.language}`, language: this.#shown.language, text: "" });
    this.session.editor.goTo(1);
  }

  /** For `:load`, which keeps the settings as it does in a terminal. */
  async #load(loaded: Document): Promise<void> {
    if (await this.#mayLeave()) this.#show({ ...loaded, settings: this.#shown.settings }, { keepsLog: true });
  }

  async #open(file: File | undefined): Promise<void> {
    const program = file && (await read(file, this.helper));
    if (!program || !(await this.#mayLeave())) return;
    this.#show(program);
    this.keep();
  }

  #change(change: Partial<Program>): void {
    this.#shown = { ...this.#shown, ...change };
    this.session.editor.reread();
    if (this.#isDraft) this.keep();
    else this.changed();
  }

  #changeLanguage(to: Language, isCommand = false): void {
    if (to === this.#shown.language) return;
    if (this.#isExample) return this.#show({ ...firstExample(to), settings: isCommand ? this.#shown.settings : [] }, { keepsLog: isCommand });
    this.#change({ name: inLanguage(this.#shown.name, to), language: to });
    this.#begin({ position: START, keepsLog: isCommand });
  }

  async #askForName(): Promise<void> {
    const field = Object.assign(document.createElement("input"), { value: this.#shown.name, ariaLabel: "Name" });
    if (!(await dialog([`A new name for ${this.#shown.name}:`], field, "Rename"))) return;
    const written = fileName(field.value.trim());
    const name = written.includes(".") ? written : `${written}.${this.#shown.language}`;
    if (!written || name === this.#shown.name) return;
    this.#change({ name, language: languageOf(name) ?? this.#shown.language });
    this.#begin({ position: START, keepsLog: true });
  }

  /** Writes the program to its draft. */
  keep(): void {
    const [{ key }, wasUnkept] = [this.#slot, this.#isUnkept];
    this.changed();
    this.#store(() => {
      this.#slot.write(this.program);
      this.#isUnkept = false;
      notify("store", "");
    });
    if (this.#slot.key !== key) say([[`${this.#shown.name} is now a draft, under "Your programs" in the menu.\n`, "faint"]], "passing");
    if (this.#slot.key !== key || this.#isUnkept !== wasUnkept) this.#name();
  }

  #store(use: () => void): void {
    try {
      use();
    } catch (error) {
      const isFull = error instanceof DOMException && error.name === "QuotaExceededError";
      const cause = isFull ? "This browser's store is full" : "This browser forbids the page to store anything";
      notify("store", `${cause}, so your changes are not kept. Save the program as a file${isFull ? ", or discard other drafts in another tab" : ""}.`);
      this.#isUnkept = true;
    }
  }

  #mindOtherTabs(): void {
    const listed = (): string => [...menu.options].map(({ value }) => value).filter((value) => value.startsWith("draft=")).sort().join();
    // Another tab may have made room.
    if (this.#isUnkept) this.keep();
    const [{ key }, wasUnkept] = [this.#slot, this.#isUnkept];
    this.#store(() => this.#slot.rescue() && notify("news", `Another tab has changed or discarded ${this.#shown.name}. The text here stays, as a draft of its own.`));
    // Listing closes a menu that is open, so it waits for a reason.
    const isListed = listed() === [...drafts().keys()].map((each) => `draft=${each}`).sort().join();
    if (this.#slot.key !== key || this.#isUnkept !== wasUnkept) this.#name();
    else if (!isListed) this.#list();
  }

  async #discard(): Promise<void> {
    if (!(await confirmed(`Discard ${this.#shown.name}? This cannot be undone.`, "Discard"))) return;
    this.#store(() => this.#slot.discard());
    this.#showChoice(new URLSearchParams());
  }
}
