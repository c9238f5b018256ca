// The program's editor. What it knows of a language, it asks the module.

import { type CompletionSource, acceptCompletion, autocompletion, completeAnyWord } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { lintKeymap, linter } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Extension, type Range, RangeSet, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, drawSelection, gutter, keymap, lineNumbers } from "@codemirror/view";

import { Dot, dots, setDots } from "./dots";
import { indentation } from "./indentation";
import type { Fault, Pieces, Scene } from "./protocol";

/** A browser takes seconds to replace a line with thousands of coloured words. */
const LONGEST_COLOURED = 300;

export interface Services {
  highlight(text: string): Promise<Pieces>;
  check(text: string): Promise<Fault[]>;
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
const reread = StateEffect.define<null>();

export class Editor {
  readonly #view: EditorView;
  readonly #extensions: Extension;
  #isColouring = false;

  constructor(parent: HTMLElement, readonly services: Services) {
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
    const faults = async ({ state: { doc } }: EditorView) =>
      (await services.check(doc.toString())).map(({ place: [from, to], code, ...fault }) => ({ ...fault, source: code, from: Math.min(from, doc.length), to: Math.min(to, doc.length) }));
    this.#extensions = [
      gutter({ class: "breakpoints", markers: (view) => view.state.field(dots), initialSpacer: () => new Dot(0), domEventHandlers }),
      lineNumbers({ domEventHandlers }),
      [colours, place].map(({ field }) => [field, EditorView.decorations.from(field)]),
      dots,
      history(),
      drawSelection(),
      EditorView.lineWrapping,
      // Nothing is chosen until the user chooses it, so Enter and Tab keep their usual jobs.
      autocompletion({ override: [complete], icons: false, selectOnOpen: false }),
      linter(faults, { delay: 300, needsRefresh: ({ transactions }) => transactions.some(({ effects }) => effects.some((effect) => effect.is(reread))) }),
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
        void this.#colour();
      }),
    ];
    this.#view = new EditorView({ parent, extensions: dots });
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  /** Another program, with a history of its own. */
  show(doc: string): void {
    this.#view.setState(EditorState.create({ doc, extensions: [this.#extensions, indentation(doc)] }));
    void this.#colour();
  }

  /** Colours and checks the same text again, since its language or the settings have changed. */
  reread(): void {
    this.#view.dispatch({ effects: reread.of(null) });
    void this.#colour();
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

  async #colour(): Promise<void> {
    if (this.#isColouring) return;
    this.#isColouring = true;
    const { doc } = this.#view.state;
    const pieces = await this.services.highlight(doc.toString());
    this.#isColouring = false;
    if (doc !== this.#view.state.doc) return this.#colour();
    let to = 0;
    const ranges = pieces.flatMap(([text, style]) => {
      to += text.length;
      return style === "plain" || doc.lineAt(to).length > LONGEST_COLOURED ? [] : [Decoration.mark({ class: style }).range(to - text.length, to)];
    });
    this.#view.dispatch({ effects: colours.set(ranges) });
  }

  /** Marks the redex and its line, and scrolls there. */
  mark(redex: Scene["place"]): void {
    const [from, to] = redex ?? [0, 0];
    const line = this.#view.state.doc.lineAt(from);
    const marks = redex ? [Decoration.line({ class: "current" }).range(line.from)] : [];
    if (from < Math.min(to, line.to)) marks.push(Decoration.mark({ class: "redex" }).range(from, Math.min(to, line.to)));
    this.#view.dispatch({ effects: place.set(marks) });
    // `scrollIntoView` would also scroll the page, away from the buttons.
    const { scrollDOM: pane } = this.#view;
    const { top, bottom } = this.#view.lineBlockAt(from);
    if (redex && (top < pane.scrollTop || bottom + 20 > pane.scrollTop + pane.clientHeight)) pane.scrollTop = top - pane.clientHeight / 3;
  }

  /** The numbers of the breakpoints whose lines are still there. */
  get breakpoints(): number[] {
    const numbers: number[] = [];
    for (const dot = this.#view.state.field(dots).iter(); dot.value; dot.next()) numbers.push(dot.value.number);
    return numbers;
  }

  showBreakpoints(breakpoints: [number: number, line: number][]): void {
    const { doc } = this.#view.state;
    const ranges = breakpoints.filter(([, line]) => line <= doc.lines).map(([number, line]) => new Dot(number).range(doc.line(line).from));
    this.#view.dispatch({ effects: setDots.of(ranges) });
  }
}
