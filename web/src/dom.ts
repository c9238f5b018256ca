// Making elements. Strings always become text nodes, so nothing that a user wrote is read as markup.

import type { Pieces } from "./protocol";

export function byId(id: string): HTMLElement;
export function byId<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind;
export function byId(id: string, kind: new () => HTMLElement = HTMLElement): HTMLElement {
  const found = document.getElementById(id);
  if (found instanceof kind) return found;
  throw new TypeError(`the page has no #${id}`);
}

export function element(tag: string, className: string, children: (Node | string)[]): HTMLElement {
  const made = Object.assign(document.createElement(tag), { className });
  children.forEach((child) => made.append(child));
  return made;
}

/** A button that shows only a sign has a `name` too. */
export function button(label: string, onclick: () => void, name?: string): HTMLElement {
  return Object.assign(element("button", "", [label]), { onclick }, name && { ariaLabel: name, title: name });
}

export function spans(pieces: Pieces): HTMLElement[] {
  return pieces.map(([text, style]) => element("span", style, [text]));
}

/** How many characters fit across `pane`, and how many lines down. */
export function capacity(pane: HTMLElement): [columns: number, lines: number] {
  const size = parseFloat(getComputedStyle(pane).fontSize);
  return [Math.floor((pane.clientWidth / size - 2) / 0.605), Math.floor((pane.clientHeight / size - 0.6) / 1.35)].map((n) => Math.max(n, 0)) as [number, number];
}
