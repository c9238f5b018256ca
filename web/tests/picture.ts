// Measures a picture as the browser has drawn it, in pixels, and says what makes it hard to read.

import type { Page } from "@playwright/test";

export interface Rect { left: number; top: number; right: number; bottom: number }
export interface Point { x: number; y: number }
export interface Slot extends Rect { name: string; value: string; isChanged: boolean; target: number | undefined }
export interface Box extends Rect { address: number | undefined; title: string; classes: string[]; slots: Slot[] }
export interface Measured {
  window: Rect;
  boxes: Box[];
  objects: Box[];
  texts: (Rect & { text: string; size: number; box: number })[];
  /** With a point at each pixel of the way, and the tip last. */
  arrows: { points: Point[]; to: number }[];
}

export function measure(page: Page): Promise<Measured> {
  return page.locator("#heap .window").evaluate(async (window) => {
    // A change of size is drawn in the next frame.
    await new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn)));
    await Promise.allSettled(window.getAnimations({ subtree: true }).map(({ finished }) => finished));
    const all = <Kind extends SVGGraphicsElement>(selector: string, within: Element = window) => [...within.querySelectorAll<Kind>(selector)];
    const onScreen = (shape: SVGGraphicsElement, { x, y }: Point): Point => {
      const { a, d, e, f } = shape.getScreenCTM() ?? new DOMMatrix();
      return { x: a * x + e, y: d * y + f };
    };
    const rectOf = (shape: SVGGraphicsElement): Rect => {
      const { x, y, width, height } = shape.getBBox();
      const [first, last] = [onScreen(shape, { x, y }), onScreen(shape, { x: x + width, y: y + height })];
      return { left: first.x, top: first.y, right: last.x, bottom: last.y };
    };
    const arrows = all(".arrow").map((arrow) => {
      const [shaft, tip] = all<SVGPathElement>("path", arrow);
      const [length, matrix] = [shaft.getTotalLength(), shaft.getScreenCTM() ?? new DOMMatrix()];
      // Asking for a point is slow, so three of four are filled in.
      const count = Math.ceil((length * matrix.a) / 4);
      const samples = Array.from({ length: count + 1 }, (_, index) => shaft.getPointAtLength((length * index) / count).matrixTransform(matrix));
      const points = samples.flatMap((a, index) => {
        const b = samples.at(index + 1);
        return (b ? [0, 0.25, 0.5, 0.75] : [0]).map((part) => ({ x: a.x + ((b ?? a).x - a.x) * part, y: a.y + ((b ?? a).y - a.y) * part }));
      });
      return { points: [...points, onScreen(tip, tip.getPointAtLength(0))], to: Number(arrow.dataset.to) };
    });
    const groups = all(".box");
    const boxes = groups.map((box) => ({
      ...rectOf(all(".outline", box)[0]),
      address: box.dataset.address === undefined ? undefined : Number(box.dataset.address),
      title: all(":scope > text", box)[0]?.textContent ?? "",
      classes: [...box.classList],
      slots: all(".slot", box).map((slot) => {
        const rect = rectOf(all("rect", slot)[0]);
        const target = arrows.find(({ points: [{ x, y }] }) => x > rect.left && x < rect.right && y > rect.top && y < rect.bottom)?.to;
        return { ...rect, name: slot.dataset.name ?? "", value: all(".value", slot)[0]?.textContent ?? "", isChanged: slot.matches(".changed"), target };
      }),
    }));
    const texts = all("text").map((text) => ({
      ...rectOf(text),
      text: text.textContent,
      size: parseFloat(getComputedStyle(text).fontSize) * (text.getScreenCTM()?.a ?? 0),
      box: groups.findIndex((box) => box.contains(text)),
    }));
    const { left, top, right, bottom } = window.getBoundingClientRect();
    return { window: { left, top, right, bottom }, boxes, objects: boxes.filter(({ address }) => address !== undefined), texts, arrows };
  });
}

export function holds(rect: Rect, { x, y }: Point, margin = 0): boolean {
  return x > rect.left - margin && x < rect.right + margin && y > rect.top - margin && y < rect.bottom + margin;
}

export function isWithin(inner: Rect, outer: Rect): boolean {
  return holds(outer, { x: inner.left, y: inner.top }, 1) && holds(outer, { x: inner.right, y: inner.bottom }, 1);
}

function overlap(a: Rect, b: Rect): boolean {
  return Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2;
}

const pixel = (x: number, y: number) => Math.round(x) * 65536 + Math.round(y);

/** The pixels of a way, and those next to them. */
function corridor(points: Point[]): Set<number> {
  return new Set(points.flatMap(({ x, y }) => [-1, 0, 1].flatMap((across) => [-1, 0, 1].map((down) => pixel(x + across, y + down)))));
}

/** The longest stretch of a way, in pixels, that stays in a corridor. A crossing is a short one. */
function stretchWithin(points: Point[], pixels: Set<number>): number {
  let [run, longest] = [0, 0];
  for (const { x, y } of points) longest = Math.max(longest, (run = pixels.has(pixel(x, y)) ? run + 1 : 0));
  return longest;
}

export function flaws({ boxes, texts, arrows }: Measured): string[] {
  const name = (box: Box | undefined) => box?.address ?? box?.title;
  const pairs = <Item>(items: Item[]) => items.flatMap((a, index) => items.slice(0, index).map((b) => [a, b]));
  return [
    ...texts.filter(({ size }) => size < 10.99).map(({ text }) => `small text: ${text}`),
    ...texts.filter((text) => !isWithin(text, boxes[text.box])).map(({ text }) => `text outside its box: ${text}`),
    ...pairs(texts).filter(([a, b]) => overlap(a, b)).map(([a, b]) => `text over text: ${a.text}, ${b.text}`),
    ...pairs(boxes).filter(([a, b]) => overlap(a, b)).map((both) => `box over box: ${both.map(name)}`),
    ...arrows.flatMap(({ points, to }) => {
      // An arrow starts inside its own slot.
      const slot = boxes.flatMap(({ slots }) => slots).find((each) => holds(each, points[0]));
      const outside = points.slice(points.findIndex((point) => !slot || !holds(slot, point, 1.5)));
      const [target, tip] = [boxes.find(({ address }) => address === to), points[points.length - 1]];
      return [
        ...boxes.filter((box) => outside.some((point) => holds(box, point, -1))).map((box) => `arrow through a box: to ${to}, through ${name(box)}`),
        ...texts.filter((text) => points.some((point) => holds(text, point))).map(({ text }) => `arrow through a text: to ${to}, through ${text}`),
        ...(slot && target && holds(target, tip, 1) ? [] : [`loose arrow: to ${to}`]),
      ];
    }),
    ...pairs(arrows.map((arrow) => ({ ...arrow, pixels: corridor(arrow.points) })))
      .filter(([a, b]) => stretchWithin(a.points, b.pixels) > 12).map(([a, b]) => `shared stretch: to ${a.to} and ${b.to}`),
  ];
}
