// The editor of one file. What it knows of a language, it asks the module.

import { type CompletionSource, acceptCompletion, autocompletion, completeAnyWord } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { lintKeymap, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Range, RangeSet, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, drawSelection, gutter, keymap, lineNumbers } from "@codemirror/view";

import { Dot, dots, setDots } from "./dots";
import { indentation } from "./indentation";
import { type Marks, decorations } from "./marks";
import type { Fault, Pieces } from "./protocol";

/** A browser takes seconds to replace a line with thousands of coloured words. */
const LONGEST_COLOURED = 300;

export interface Breakpoint {
  number: number;
  condition: string | null;
  line: number;
}

export interface Services {
  highlight(text: string): Promise<Pieces>;
  complete(before: string): Promise<[from: number, words: string[]]>;
  toggleBreakpoint(line: number): void;
  edited(): void;
}

/** Ranges that are set from outside, and that follow their text until they are set again. */
function layer(): { field: StateField<DecorationSet>; set(ranges: Range<Decoration>[]): StateEffect<DecorationSet> } {
  const effect = StateEffect.define<DecorationSet>();
  const field = StateField.define<DecorationSet>({
    create: () => RangeSet.empty,
    update: (ranges, { effects, changes }) => effects.find((each) => each.is(effect))?.value ?? ranges.map(changes),
  });
  return { field, set: (ranges) => effect.of(RangeSet.of(ranges, true)) };
}

const [colours, place] = [layer(), layer()];

export class Editor {
  readonly #view: EditorView;
  #isColouring = false;

  constructor(parent: HTMLElement, doc: string, readonly services: Services) {
    const toggle = (view: EditorView, at: number): boolean => {
      services.toggleBreakpoint(view.state.doc.lineAt(at).number);
      return true;
    };
    const domEventHandlers = { click: (view: EditorView, line: { from: number }): boolean => toggle(view, line.from) };
    const complete: CompletionSource = async (context) => {
      if (!context.explicit && !context.matchBefore(/[\p{L}_.][\p{L}\d_]*/u)) return null;
      const line = context.state.doc.lineAt(context.pos);
      if (!context.explicit && context.matchBefore(/\/\/.*/)) return null;
      const [start, known] = await services.complete(line.text.slice(0, context.pos - line.from));
      const written = (await completeAnyWord(context))?.options.map(({ label }) => label) ?? [];
      const options = [...new Set([...known, ...written])].map((label) => ({ label, boost: Number(known.includes(label)) }));
      return { from: line.from + start, options };
    };
    const extensions = [
      gutter({ class: "breakpoints", markers: (view) => view.state.field(dots), initialSpacer: () => new Dot(0, null), domEventHandlers }),
      lineNumbers({ domEventHandlers }),
      [colours, place].map(({ field }) => [field, EditorView.decorations.from(field)]),
      dots,
      history(),
      drawSelection(),
      EditorView.lineWrapping,
      indentation(doc),
      // Nothing is chosen until the user chooses it, so Enter and Tab keep their usual jobs.
      autocompletion({ override: [complete], icons: false, selectOnOpen: false }),
      // Tab leaves the editor after Esc, even if that Esc has closed the completions.
      EditorView.domEventObservers({ keydown: ({ key }, view) => key === "Escape" && view.setTabFocusMode(2000) }),
      keymap.of([
        { key: "F9", run: (view) => toggle(view, view.state.selection.main.head) },
        { key: "Tab", run: acceptCompletion },
        indentWithTab,
        ...defaultKeymap,
        ...historyKeymap,
        ...searchKeymap,
        ...lintKeymap.map((binding) => (binding.key === "F8" ? { ...binding, key: "F2" } : binding)),
      ]),
      EditorView.contentAttributes.of({ "aria-label": "Program" }),
      EditorView.updateListener.of(({ docChanged }) => {
        if (!docChanged) return;
        services.edited();
        void this.colour();
      }),
    ];
    this.#view = new EditorView({ parent, state: EditorState.create({ doc, extensions }) });
    void this.colour();
  }

  /** An editor that is not shown keeps its room, and so the place that it is scrolled to. */
  set isShown(isShown: boolean) {
    this.#view.dom.style.visibility = isShown ? "" : "hidden";
  }

  remove(): void {
    this.#view.destroy();
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  /** As an edit, which can be undone. */
  replace(insert: string): void {
    this.#view.dispatch({ changes: { from: 0, to: this.#view.state.doc.length, insert } });
  }

  goTo(line: number): void {
    const { doc } = this.#view.state;
    this.#view.dispatch({ selection: { anchor: doc.line(Math.min(line, doc.lines)).from }, scrollIntoView: true });
    this.#view.focus();
  }

  async colour(): Promise<void> {
    if (this.#isColouring) return;
    this.#isColouring = true;
    const { doc } = this.#view.state;
    const pieces = await this.services.highlight(doc.toString());
    this.#isColouring = false;
    if (doc !== this.#view.state.doc) return this.colour();
    let to = 0;
    const ranges = pieces.flatMap(([text, style]) => {
      to += text.length;
      return style === "plain" || doc.lineAt(to).length > LONGEST_COLOURED ? [] : [Decoration.mark({ class: style }).range(to - text.length, to)];
    });
    this.#view.dispatch({ effects: colours.set(ranges) });
  }

  showFaults(faults: Fault[]): void {
    const { state } = this.#view;
    const within = (offset: number): number => Math.min(offset, state.doc.length);
    this.#view.dispatch(setDiagnostics(state, faults.map(({ place, code, ...fault }) => ({ ...fault, source: code, from: within(place.from), to: within(place.to) }))));
  }

  mark(marks: Marks): void {
    this.#view.dispatch({ effects: place.set(decorations(this.#view.state.doc, marks)) });
  }

  /** Scrolls to the line of `offset`. CodeMirror's own way would also scroll the page, away from the buttons. */
  reveal(offset: number): void {
    const scroll = (): void => {
      const { scrollDOM: pane, state, defaultLineHeight: margin } = this.#view;
      const { top, bottom } = this.#view.lineBlockAt(Math.min(offset, state.doc.length));
      if (top < pane.scrollTop || bottom + margin > pane.scrollTop + pane.clientHeight) pane.scrollTop = top - pane.clientHeight / 3;
    };
    scroll();
    // The heights of lines that were out of sight are only estimates, until they have been drawn.
    requestAnimationFrame(() => requestAnimationFrame(scroll));
  }

  /** The breakpoints whose lines are still there. */
  get breakpoints(): Breakpoint[] {
    const [{ state }, all] = [this.#view, [] as Breakpoint[]];
    for (const dot = state.field(dots).iter(); dot.value; dot.next()) {
      all.push({ number: dot.value.number, condition: dot.value.condition, line: state.doc.lineAt(dot.from).number });
    }
    return all;
  }

  showBreakpoints(breakpoints: Breakpoint[]): void {
    const { doc } = this.#view.state;
    const ranges = breakpoints.filter(({ line }) => line <= doc.lines).map(({ number, condition, line }) => new Dot(number, condition).range(doc.line(line).from));
    this.#view.dispatch({ effects: setDots.of(ranges) });
  }
}
