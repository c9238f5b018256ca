// What boxes are made of, and their measures. One unit is one pixel when the picture is at its smallest.

/**
 * @typedef {import("./sight.js").Slot} Slot
 * @typedef {{x: number, y: number}} Point
 * @typedef {Point & {width: number, height: number}} Rect
 * @typedef {"right" | "down" | "left" | "up"} Way
 * @typedef {Point & {text: string, style: string, anchor?: "middle" | "end"}} Words `y` is their middle.
 * @typedef {Rect & {slot: Slot, words: Words[], dot?: Point & {ways: Way[]}, isCrossed?: boolean}} Cell It is placed
 *   within its box. An arrow starts at the `dot`, and may leave in these `ways`. A cell that is crossed holds `null`.
 * @typedef {Rect & {words: Words[], cells: Cell[], entry: number, clearance: number, thing?: import("./sight.js").Thing,
 *   call?: import("./sight.js").Call}} Box An arrow from the left arrives at the height `entry`. Other arrows need so
 *   much `clearance` under it.
 */

/** The edges of boxes are multiples of this, and arrows run halfway between those. */
export const GRID = 6;
/** The heights of a line, and of the label above a value. */
export const [LINE, LABEL] = [18, 12];
/** The sizes of the text. `shared.css` has the same. */
export const [SMALL, LARGE] = [11, 13];

/** @type {Map<string, number>} */
const letterWidths = new Map();
const ruler = document.createElement("canvas").getContext("2d");

/** @param {string} text @param {number} size @returns {number} */
export function widthOf(text, size) {
  let width = 0;
  for (const letter of text) {
    if (ruler && !letterWidths.has(letter)) {
      ruler.font = `100px ${getComputedStyle(document.documentElement).getPropertyValue("--code")}`;
      letterWidths.set(letter, ruler.measureText(letter).width / 100);
    }
    width += size * (letterWidths.get(letter) ?? 1);
  }
  return width;
}

/** @param {number} length @returns {number} */
export function snapped(length) {
  return Math.ceil(length / GRID - 1e-6) * GRID;
}

/** The middle of the lane for arrows in which `place` lies. @param {number} place @returns {number} */
export function laneAt(place) {
  return (Math.floor(place / GRID) + 0.5) * GRID;
}

/** A value in full. @param {Slot} slot @returns {string} */
export function spelt({ value, text }) {
  return text ?? (value === undefined ? "?" : String(value));
}

/** @param {Slot} slot @param {number} letters @returns {{text: string, style: string, width: number}} */
export function valueOf(slot, letters) {
  const whole = [...spelt(slot)];
  const text = whole.length > letters ? `${whole.slice(0, letters - 1).join("")}…` : whole.join("");
  const isPlain = typeof slot.value === "string";
  return { text, style: isPlain ? "value" : "label", width: widthOf(text, isPlain ? LARGE : SMALL) };
}

/** @param {Rect[]} rects @returns {Rect} */
export function around(rects) {
  if (rects.length === 0) return { x: 0, y: 0, width: 0, height: 0 };
  const [x, y] = [Math.min(...rects.map((rect) => rect.x)), Math.min(...rects.map((rect) => rect.y))];
  return { x, y, width: Math.max(...rects.map((rect) => rect.x + rect.width)) - x, height: Math.max(...rects.map((rect) => rect.y + rect.height)) - y };
}

/** @template {Point} T @param {T[]} all @param {number} across @param {number} down @returns {T[]} */
export function moved(all, across, down) {
  return all.map((one) => ({ ...one, x: one.x + across, y: one.y + down }));
}
