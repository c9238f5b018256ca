// Which program is in the editor: an example, a link, a file or a draft. The first edit makes a new draft of any.

import { complain, say } from "./console";
import { confirmed } from "./dialog";
import { byId } from "./dom";
import { type Program, Slot, drafts } from "./drafts";
import { isEmbedded } from "./embedded";
import { read, save, watchChooser } from "./files";
import { toggle } from "./layout";
import { START, linked, partsOf } from "./links";
import { example, firstExample, isListed, list } from "./menu";
import type { Module } from "./module";
import { inLanguage, language, languageOf, title } from "./names";
import { askForName } from "./naming";
import { notify } from "./notices";
import { outside, setOutside, watchOutside } from "./outside";
import type { Document, Language } from "./protocol";
import type { Session, Subject } from "./session";
import { linkTo, share } from "./share";

const menu = byId("menu", HTMLSelectElement);
const languages = byId("language", HTMLSelectElement);
const answer = byId("answer", HTMLTextAreaElement);

interface Opening extends Partial<Pick<Subject, "position" | "keepsLog">> {
  slot?: Slot;
  fragment?: string;
}

export class Programs {
  /** The files, the input and the answer are as they were opened: their panes have the present ones. */
  #shown: Program = firstExample("java");
  #slot = new Slot();
  /** That of the address, if the program came from a link or the page opened on it unasked. */
  #fragment: string | undefined;
  /** Whether it has changes that the browser has failed to keep. */
  #isUnkept = false;

  constructor(readonly session: Session, readonly helper: Module, readonly changed: () => void) {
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
    const choose = watchChooser((files, adds) => void (adds ? this.#addFromDisk(files) : this.#open(files)));
    byId("open").addEventListener("click", () => choose(false));
    byId("add").addEventListener("click", () => void this.#add(() => choose(true)));
    byId("save").addEventListener("click", () => void save(this.program.files, helper));
    byId("share").addEventListener("click", () => void session.locate().then((located) => share(this.program, located)));
    byId("pop-out").addEventListener("click", async () => open(await linkTo(this.program, await session.locate()), "_blank", "noopener"));
    byId("rename").addEventListener("click", () => void this.rename());
    byId("discard").addEventListener("click", () => void this.#discard());
    addEventListener("hashchange", async ({ newURL }) => (await this.#mayLeave()) && this.follow(new URL(newURL).hash));
    addEventListener("beforeunload", (event) => this.#isUnkept && event.preventDefault());
    // A tab that the browser has put to sleep misses the store's events.
    for (const type of ["storage", "pageshow", "focus"]) addEventListener(type, () => this.#mindOtherTabs());
  }

  get program(): Program {
    return { ...this.#shown, files: this.session.tabs.files, answer: answer.value, outside: outside() };
  }

  get #isDraft(): boolean {
    return this.#slot.key !== undefined || this.#isUnkept;
  }

  get #isExample(): boolean {
    const [{ name, text }, ...others] = this.program.files;
    return !this.#isDraft && !this.#shown.isLinked && others.length === 0 && example(name)?.files[0].text === text;
  }

  get #title(): string {
    return title(this.program.files);
  }

  /** Opens what the fragment of an address names. */
  async follow(fragment: string): Promise<void> {
    const [link, parts] = [await linked(fragment), partsOf(fragment)];
    if (parts.has("calls")) toggle("calls", true);
    if (typeof link === "object") return this.#show(link.program, { position: link.position, fragment });
    this.#showChoice(parts);
    const isLost = parts.has("draft") && parts.get("draft") !== this.#slot.key;
    const trouble = isLost ? "This address names a draft that this browser does not have. Only a link from Share holds its program." : link;
    if (trouble) this.session.after(() => complain(trouble));
  }

  /** The example or the draft that `choice` names, or else the user's latest work. */
  #showChoice(choice: URLSearchParams): void {
    const [all, chosen] = [isEmbedded ? [] : [...drafts()], example(choice.get("example"))];
    const own = all.find(([key]) => key === choice.get("draft")) ?? all.find(([, draft]) => !draft.isLinked);
    if (own && !chosen) this.#show(own[1], { slot: new Slot(...own) });
    else this.#show(chosen ?? firstExample("java"), { fragment: chosen ? undefined : "" });
  }

  #show(program: Program, { slot = new Slot(), position = START, fragment, keepsLog = false }: Opening = {}): void {
    [this.#shown, this.#slot, this.#fragment, this.#isUnkept] = [program, slot, fragment, false];
    this.session.tabs.show(program.files);
    setOutside(program.outside);
    answer.value = program.answer ?? "";
    byId("verdict").replaceChildren();
    notify("store", "");
    this.#begin({ position, keepsLog });
  }

  #begin(start: Pick<Subject, "position" | "keepsLog">): void {
    const { language, settings = [] } = this.#shown;
    notify("news", "");
    this.#name();
    this.changed();
    this.session.begin({
      ...start,
      language,
      settings,
      settingsChanged: (settings) => this.#change({ settings }),
      inputGrew: () => this.#change({}),
      run: async (errand) => {
        if ("language" in errand) return this.#changeLanguage(errand.language, true);
        if ("load" in errand) return this.#load(errand.load);
        this.session.tabs.replace(errand.save.file, errand.save.text);
        await save([this.program.files[errand.save.file]], this.helper);
      },
    });
  }

  /** The program's entry in the menu, if it is a draft or an example. */
  get #choice(): string | undefined {
    return this.#slot.key ? `draft=${this.#slot.key}` : this.#isExample ? `example=${this.#title}` : undefined;
  }

  /** Makes the menus and the address name the program. */
  #name(): void {
    if (isEmbedded) return;
    this.#list();
    const fragment = (this.#slot.key ? undefined : this.#fragment) ?? (this.#choice ? `#${this.#choice}` : "");
    try {
      if (location.hash !== fragment) history.replaceState(null, "", location.href.replace(/#.*/, "") + fragment);
    } catch {
      // A sandboxed frame may not change its address. It then opens on what it was given.
    }
  }

  #list(): void {
    const { files, language } = this.program;
    list(this.#choice && !this.#isUnkept ? { choice: this.#choice } : { loose: title(files) + (this.#isUnkept ? " · not kept" : "") });
    languages.value = language;
    byId("discard").hidden = !this.#isDraft;
  }

  /** Every way to another program leads through here, so that none replaces text that is kept nowhere. */
  async #mayLeave(): Promise<boolean> {
    if (!this.#isUnkept) return true;
    const mayLeave = await confirmed(`This browser has not kept your changes to ${this.#title}. Unless you have saved them, they will be lost.`, "Leave it");
    if (!mayLeave) this.#name();
    return mayLeave;
  }

  async #choose(choice: string): Promise<void> {
    if (!(await this.#mayLeave())) return;
    if (choice !== "new") return this.#showChoice(new URLSearchParams(choice));
    const { language } = this.#shown;
    this.#show({ language, files: [{ name: `program.${language}`, text: "" }] });
    this.session.tabs.goTo({ file: 0, line: 1 });
  }

  /** For `:load`, which keeps the settings as it does in a terminal. */
  async #load(loaded: Document): Promise<void> {
    if (await this.#mayLeave()) this.#show({ ...loaded, settings: this.#shown.settings }, { keepsLog: true });
  }

  async #open(files: File[]): Promise<void> {
    const program = await read(files, this.helper);
    if (!program || !(await this.#mayLeave())) return;
    this.#show(program);
    this.keep();
  }

  #change(change: Partial<Program>): void {
    this.#shown = { ...this.#shown, ...change };
    this.session.tabs.reread();
    if (this.#isDraft) this.keep();
    else this.changed();
  }

  #changeLanguage(to: Language, isCommand = false): void {
    if (to === this.#shown.language) return;
    if (this.#isExample) return this.#show({ ...firstExample(to), settings: isCommand ? this.#shown.settings : [] }, { keepsLog: isCommand });
    this.session.tabs.rename((name) => inLanguage(name, to));
    this.#change({ language: to });
    this.#begin({ position: START, keepsLog: isCommand });
  }

  /** After a file was added, closed or renamed. The name of the first may now tell another language. */
  #filesChanged(): void {
    const language = languageOf(this.program.files[0].name) ?? this.#shown.language;
    const isOther = language !== this.#shown.language;
    this.#shown = { ...this.#shown, language };
    this.session.tabs.reread();
    this.keep();
    this.#name();
    if (isOther) this.#begin({ position: START, keepsLog: true });
    this.session.showPlace();
  }

  async #add(chooseFromDisk: () => void): Promise<void> {
    const name = await askForName(this.program, { chooseFromDisk });
    if (name === undefined) return;
    this.session.tabs.add([{ name, text: "" }]);
    this.#filesChanged();
  }

  async #addFromDisk(chosen: File[]): Promise<void> {
    const before = this.program;
    const after = await read(chosen, this.helper, before);
    if (!after) return;
    this.session.tabs.add(after.files.slice(before.files.length));
    this.#filesChanged();
  }

  /** Takes the file that is shown out of the program. */
  async close(): Promise<void> {
    const { tabs } = this.session;
    const { name, text } = tabs.files[tabs.shown];
    if (text.trim() && !(await confirmed(`Take ${name} out of this program? Unless you have saved it, its text will be lost.`, "Take it out"))) return;
    tabs.close();
    this.#filesChanged();
  }

  /** Renames the file that is shown. The run is loaded again under the new name, and goes back to where it was. */
  async rename(): Promise<void> {
    const { tabs } = this.session;
    const [file, { language }] = [tabs.shown, this.#shown];
    const name = await askForName(this.program, { file });
    if (name === undefined) return;
    const located = await this.session.locate();
    tabs.rename((old, index) => (index === file ? name : old));
    this.#filesChanged();
    if ("Ok" in located && language === this.#shown.language) this.session.resume(located.Ok);
  }

  /** Writes the program to its draft. What a reader tries out in an embedded page makes none. */
  keep(): void {
    if (isEmbedded) return;
    const [{ key }, wasUnkept] = [this.#slot, this.#isUnkept];
    this.changed();
    this.#store(() => {
      this.#slot.write(this.program);
      this.#isUnkept = false;
      notify("store", "");
    });
    if (this.#slot.key !== key) say([[`${this.#title} is now a draft, under "Your programs" in the menu.\n`, "faint"]], "passing");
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
    // While the page's link is being unpacked, there is no program yet.
    if (isEmbedded || this.session.tabs.files.length === 0) return;
    // Another tab may have made room.
    if (this.#isUnkept) this.keep();
    const [{ key }, wasUnkept] = [this.#slot, this.#isUnkept];
    this.#store(() => this.#slot.rescue() && notify("news", `Another tab has changed or discarded ${this.#title}. The text here stays, as a draft of its own.`));
    // Listing closes a menu that is open, so it waits for a reason.
    if (this.#slot.key !== key || this.#isUnkept !== wasUnkept) this.#name();
    else if (!isListed()) this.#list();
  }

  async #discard(): Promise<void> {
    if (!(await confirmed(`Discard ${this.#title}? This cannot be undone.`, "Discard"))) return;
    this.#store(() => this.#slot.discard());
    this.#showChoice(new URLSearchParams());
  }
}
