// The files of the program, each with a tab and an editor of its own.

import { button, byId, element } from "./dom";
import type { OwnFile } from "./drafts";
import { Editor, type Services } from "./editor";
import { marksIn } from "./marks";
import { distinct } from "./names";
import type { Dot, Fault, File, Line, Pieces, Place, Scene } from "./protocol";

/** How many milliseconds after the last key the program is checked. */
const CHECK_DELAY = 300;

export interface Owner extends Pick<Services, "complete" | "edited"> {
  highlight(file: File): Promise<Pieces>;
  check(files: File[]): Promise<Fault[]>;
  toggleBreakpoint(at: Line): void;
  /** The user wants to close, or to rename, the file that is shown. */
  close(): void;
  rename(): void;
}

interface Tab extends Omit<OwnFile, "text"> {
  editor: Editor;
  hasErrors?: boolean;
}

export class Tabs {
  #tabs: Tab[] = [];
  /** The index of the file that is shown. */
  shown = 0;
  #checking: ReturnType<typeof setTimeout> | undefined;

  constructor(readonly owner: Owner) {}

  get files(): OwnFile[] {
    return this.#tabs.map(({ name, original, editor }) => ({ name, text: editor.text, original }));
  }

  /** Whether the editors hold just these files. */
  hold(files: File[]): boolean {
    return files.length === this.#tabs.length && this.#tabs.every(({ name, editor }, index) => name === files[index].name && editor.text === files[index].text);
  }

  /** Another program, whose files have histories of their own. */
  show(files: OwnFile[]): void {
    this.#tabs.splice(0).forEach(({ editor }) => editor.remove());
    this.#append(files);
  }

  add(files: OwnFile[]): void {
    this.#append(files);
    this.goTo({ file: this.shown, line: 1 });
  }

  #append(files: OwnFile[]): void {
    const first = this.#tabs.length;
    for (const { name, text, original } of distinct([...this.files, ...files]).slice(first)) {
      const tab = { name, original };
      const editor = new Editor(byId("sheets"), text, {
        complete: this.owner.complete,
        highlight: (text) => this.owner.highlight({ name: tab.name, text }),
        toggleBreakpoint: (line) => this.owner.toggleBreakpoint({ file: this.#tabs.findIndex((each) => each === tab), line }),
        edited: () => {
          this.owner.edited();
          this.#checkSoon();
        },
      });
      this.#tabs.push(Object.assign(tab, { editor }));
    }
    this.#select(first);
    this.#checkSoon();
  }

  /** Closes the file that is shown. */
  close(): void {
    this.#tabs.splice(this.shown, 1)[0].editor.remove();
    this.#select(Math.min(this.shown, this.#tabs.length - 1));
  }

  rename(newName: (name: string, index: number) => string): void {
    const renamed = distinct(this.files.map((file, index) => ({ ...file, name: newName(file.name, index) })));
    this.#tabs.forEach((tab, index) => (tab.name = renamed[index].name));
    this.#select(this.shown);
  }

  #select(file: number): void {
    const [row, hadFocus] = [byId("tabs"), byId("tabs").contains(document.activeElement)];
    this.shown = file;
    row.replaceChildren(...this.#tabs.map(({ name, editor }, index) => {
      editor.isShown = index === file;
      // A click on the tab that is shown must leave its button in place, for a double click.
      const label = button(name, () => index === this.shown || this.#select(index));
      Object.assign(label, { ariaCurrent: String(index === file), ondblclick: () => this.owner.rename() });
      return element("span", "", [label, index === file && this.#tabs.length > 1 ? button("×", () => this.owner.close(), `Close ${name}`) : ""]);
    }));
    this.#showErrors();
    const { offsetLeft, offsetWidth, firstElementChild: label } = row.children[file] as HTMLElement;
    row.scrollLeft = Math.min(offsetLeft, Math.max(row.scrollLeft, offsetLeft + offsetWidth - row.clientWidth));
    if (hadFocus && label instanceof HTMLElement) label.focus();
  }

  #showErrors(): void {
    this.#tabs.forEach(({ hasErrors }, index) => Object.assign(byId("tabs").children[index], { className: hasErrors ? "bad" : "", title: hasErrors ? "This file has errors" : "" }));
  }

  /** Colours and checks the same texts again, since their names, their language or the settings have changed. */
  reread(): void {
    for (const { editor } of this.#tabs) void editor.colour();
    this.#checkSoon();
  }

  #checkSoon(): void {
    clearTimeout(this.#checking);
    this.#checking = setTimeout(async () => {
      const { files } = this;
      const faults = await this.owner.check(files);
      // After a change, another check is on its way.
      if (!this.hold(files)) return;
      this.#tabs.forEach((tab, index) => {
        const own = faults.filter(({ place }) => place.file === index);
        tab.editor.showFaults(own);
        tab.hasErrors = own.some(({ severity }) => severity === "error");
      });
      this.#showErrors();
    }, CHECK_DELAY);
  }

  /** As an edit, which can be undone. */
  replace(file: number, text: string): void {
    this.#tabs[file].editor.replace(text);
  }

  /** Puts the cursor on a line. */
  goTo({ file, line }: Line): void {
    this.#select(file);
    this.#tabs[file].editor.goTo(line);
  }

  /** Brings a place into sight, and leaves the cursor alone. */
  reveal({ file, from }: Place): void {
    if (file !== this.shown) this.#select(file);
    this.#tabs[file].editor.reveal(from);
  }

  /** Without a scene, it takes the marks away. */
  mark(scene: Scene | undefined): void {
    this.#tabs.forEach(({ editor }, file) => editor.mark(marksIn(file, scene)));
  }

  get breakpoints(): Dot[] {
    return this.#tabs.flatMap(({ editor }, file) => editor.breakpoints.map(({ line, ...dot }) => ({ ...dot, at: { file, line } })));
  }

  showBreakpoints(dots: Dot[]): void {
    this.#tabs.forEach(({ editor }, file) => editor.showBreakpoints(dots.filter(({ at }) => at.file === file).map(({ at, ...dot }) => ({ ...dot, line: at.line }))));
  }
}
