// What the editor shows of a stop: the line, and the expression that is being evaluated.

import type { Range, Text } from "@codemirror/state";
import { Decoration } from "@codemirror/view";

import type { Place } from "./protocol";

/** The part of a scene that lies in one file. */
export interface Marks {
  place?: Place;
}

export function decorations(doc: Text, { place }: Marks): Range<Decoration>[] {
  if (!place) return [];
  const line = doc.lineAt(place.from);
  const to = Math.min(place.to, line.to);
  return [Decoration.line({ class: "current" }).range(line.from), ...(place.from < to ? [Decoration.mark({ class: "redex" }).range(place.from, to)] : [])];
}
