// The tree of the run's calls. A click on a call goes to its start.

import { byId, element, spans } from "./dom";
import type { Call, Calls, Moment, Scene } from "./protocol";

/** Rows that are deeper than this are not indented further than the row at this depth, and say their depth. */
const DEEPEST = 16;

const [tree, note] = [byId("call-tree"), byId("calls-note")];

/** Of two stops with one step number, the one that is further `back` comes first. */
function isBefore(a: Moment, b: Moment): boolean {
  return a.step < b.step || (a.step === b.step && a.back > b.back);
}

/** All that the rows depend on, but for the input. */
function subject({ course, view, settings }: Scene): string {
  return JSON.stringify([course, view, settings]);
}

export class CallTree {
  onChoose: ((start: Moment) => void) | undefined;
  #scene: Scene | undefined;
  #calls: Calls | undefined;
  #isOutgrown = false;
  /** The index of the innermost row whose call is in progress. */
  #current = -1;

  constructor() {
    tree.addEventListener("keydown", (event) => {
      const [rows, now] = [this.#calls?.rows ?? [], this.#scene?.moment];
      if (!now || (event.key !== "ArrowDown" && event.key !== "ArrowUp")) return;
      event.preventDefault();
      const row = event.key === "ArrowDown" ? rows.find(({ from }) => isBefore(now, from)) : rows.findLast(({ from }) => isBefore(from, now));
      if (row) this.onChoose?.(row.from);
    });
  }

  /** Whether the module is to be asked for the calls. */
  get isOutdated(): boolean {
    return !this.#calls || this.#isOutgrown || (this.#scene?.moment.step ?? 0) > (this.#calls.reach ?? Infinity);
  }

  /** The run has got more input, and so may make more calls. */
  outgrow(): void {
    this.#isOutgrown = true;
  }

  show(scene: Scene): void {
    if (!this.#scene || subject(scene) !== subject(this.#scene)) this.#list(undefined);
    this.#scene = scene;
    this.#mark();
  }

  /** Takes the `calls` that were asked for at `scene`. */
  take(calls: Calls, scene: Scene): void {
    if (!this.#scene || subject(scene) !== subject(this.#scene)) return;
    this.#list(calls);
    this.#mark();
  }

  #list(calls: Calls | undefined): void {
    const row = ({ depth, text, from }: Call, index: number): HTMLElement => {
      const made = element("div", "", [depth > DEEPEST ? element("span", "faint", [`[${depth + 1}] `]) : "", ...spans(text)]);
      made.style.setProperty("--depth", String(Math.min(depth, DEEPEST)));
      return Object.assign(made, { id: `call-${index}`, role: "treeitem", ariaLevel: String(depth + 1), onclick: () => this.onChoose?.(from) });
    };
    [this.#calls, this.#isOutgrown, this.#current] = [calls, false, -1];
    tree.replaceChildren(...(calls?.rows.map(row) ?? []));
    tree.ariaBusy = String(!calls);
    note.textContent = calls?.note ?? "";
  }

  #mark(): void {
    const [rows, now] = [this.#calls?.rows ?? [], this.#scene?.moment];
    if (!now) return;
    // A call whose body is a value ends where it starts, and counts as in progress there.
    const current = rows.findLastIndex(({ from, until }) => !isBefore(now, from) && (!until || isBefore(now, until) || !isBefore(from, now)));
    rows.forEach(({ from }, index) => Object.assign(tree.children[index], { className: isBefore(now, from) ? "ahead" : "", ariaSelected: String(index === current) }));
    const row = tree.children[current];
    tree.setAttribute("aria-activedescendant", row?.id ?? "");
    if (current !== this.#current && row instanceof HTMLElement) {
      const isInSight = row.offsetTop >= tree.scrollTop && row.offsetTop + row.offsetHeight <= tree.scrollTop + tree.clientHeight;
      if (!isInSight) tree.scrollTop = row.offsetTop - tree.clientHeight / 3;
    }
    this.#current = current;
  }
}
