// The dots in the editor's gutter. Each stands for a breakpoint, and lasts as long as the code on its line.

import { type Range, RangeSet, StateEffect, StateField, type Transaction } from "@codemirror/state";
import { GutterMarker } from "@codemirror/view";

import { element } from "./dom";

export class Dot extends GutterMarker {
  constructor(readonly number: number, readonly condition: string | null) {
    super();
  }

  override eq(other: Dot): boolean {
    return other.number === this.number && other.condition === this.condition;
  }

  override toDOM(): Node {
    return Object.assign(element("span", "breakpoint", ["●"]), { title: this.condition === null ? "" : `if ${this.condition}` });
  }
}

export const setDots = StateEffect.define<Range<Dot>[]>();

function afterEdit(all: RangeSet<Dot>, { startState, changes, newDoc }: Transaction): Range<Dot>[] {
  const kept: Range<Dot>[] = [];
  for (const dot = all.iter(); dot.value; dot.next()) {
    const { from, text } = startState.doc.lineAt(dot.from);
    const [start, end] = [from + text.search(/\S|$/), from + text.trimEnd().length];
    let isReplaced = false;
    changes.iterChangedRanges((first, last) => (isReplaced ||= first <= start && end <= last));
    if (!isReplaced) kept.push(dot.value.range(newDoc.lineAt(changes.mapPos(start, 1)).from));
  }
  return kept;
}

export const dots = StateField.define<RangeSet<Dot>>({
  create: () => RangeSet.empty,
  update(all, transaction) {
    const given = transaction.effects.find((effect) => effect.is(setDots))?.value;
    return given || transaction.docChanged ? RangeSet.of(given ?? afterEdit(all, transaction), true) : all;
  },
});
