// What the editor shows of a stop: the line, the expression that is being evaluated, and the values that it has got so far.

import type { Range, Text } from "@codemirror/state";
import { Decoration, WidgetType } from "@codemirror/view";

import { element } from "./dom";
import type { Pieces, Place, Scene } from "./protocol";

/** The part of a scene that lies in one file. */
export interface Marks {
  place?: Place;
  labels: [after: Place, label: Label][];
}

class Label extends WidgetType {
  constructor(readonly kind: "value" | "value returned", readonly text: string) {
    super();
  }

  override eq(other: Label): boolean {
    return other.kind === this.kind && other.text === this.text;
  }

  override toDOM(): HTMLElement {
    return element("span", this.kind, [this.text]);
  }
}

const plain = (pieces: Pieces): string => pieces.map(([text]) => text).join("");

export function marksIn(file: number, scene: Scene | undefined): Marks {
  const labels: Marks["labels"] = scene?.values.map(([place, value]) => [place, new Label("value", plain(value))]) ?? [];
  const [call, result] = scene?.returned ?? [];
  if (call) labels.push([call, new Label("value returned", result ? `returned ${plain(result)}` : "returned")]);
  return { place: scene?.place?.file === file ? scene.place : undefined, labels: labels.filter(([place]) => place.file === file) };
}

export function decorations(doc: Text, { place, labels }: Marks): Range<Decoration>[] {
  const stretch = (name: string, from: number, to: number): Range<Decoration>[] => (from < to ? [Decoration.mark({ class: name }).range(from, to)] : []);
  const values = labels.flatMap(([{ from, to }, widget]) => [...stretch("evaluated", from, to), Decoration.widget({ widget, side: 1 }).range(to)]);
  if (!place) return values;
  // Of a loop or a block, the first line is enough.
  const line = doc.lineAt(place.from);
  return [Decoration.line({ class: "current" }).range(line.from), ...stretch("redex", place.from, Math.min(place.to, line.to)), ...values];
}
