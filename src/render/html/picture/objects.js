// The box of an object: its slots side by side, or one under the other.

import { GRID, LABEL, LINE, SMALL, around, laneAt, snapped, valueOf, widthOf } from "./boxes.js";
import { isReference } from "./sight.js";

/**
 * @typedef {import("./boxes.js").Box} Box
 * @typedef {import("./boxes.js").Cell} Cell
 * @typedef {import("./sight.js").Slot} Slot
 * @typedef {import("./sight.js").Thing} Thing
 * @typedef {object} Look
 * @property {boolean} hasClass
 * @property {boolean} hasAddress
 * @property {boolean} hasLabels
 * @property {boolean} isInTable Whether it is a row of a matrix, whose cells line up with those of the other rows.
 * @property {number} letters The most of a value.
 * @property {boolean} skipsNulls Whether a long run of `null` in an array is left out.
 * @property {(slot: Slot) => boolean} hasArrow
 * @property {(slot: Slot) => number} room The width that the slot's value shares with its like.
 */

/** The slots to draw, with one that has no name wherever some are left out.
 * @param {Thing} thing @param {Look} look @returns {Slot[]} */
function withGaps({ slots, length, more }, { skipsNulls }) {
  const gap = () => ({ name: "", value: "…", faint: true });
  if (length === undefined) return more ? [...slots, gap()] : slots;
  const isIdle = (/** @type {number} */ index) => slots[index]?.value === null && !slots[index].changed;
  const kept = slots.filter((_, index) => !(skipsNulls && length > 16 && [index - 1, index, index + 1].every(isIdle)));
  const shown = kept.flatMap((slot, index) => (Number(slot.name) === Number(kept[index - 1]?.name ?? -1) + 1 ? [slot] : [gap(), slot]));
  return Number(kept.at(-1)?.name ?? -1) === length - 1 ? shown : [...shown, gap()];
}

/** @param {Thing} thing @param {Look} look @returns {{width: number, height: number, words: (width: number, top: number) => Box["words"]}} */
function titleOf(thing, { hasClass, hasAddress }) {
  const name = hasClass ? thing.class : "";
  const address = hasAddress ? thing.text : "";
  return {
    width: name || address ? snapped(widthOf([name, address].join(" ").trim(), SMALL) + 7) : 0,
    height: name || address ? LINE : 0,
    words: (width, top) => [
      { text: name, style: "type", x: 4, y: top + LINE / 2 },
      { text: address, style: "label address", x: width - 3, y: top + LINE / 2, anchor: "end" },
    ],
  };
}

/** What a cell holds, around the point (x, y).
 * @param {Slot} slot @param {Look} look @param {number} x @param {number} y @param {import("./boxes.js").Way[]} ways
 * @returns {Pick<Cell, "slot" | "words" | "dot">} */
function content(slot, look, x, y, ways) {
  if (look.hasArrow(slot)) return { slot, words: [], dot: { x, y, ways } };
  const { text, style } = valueOf(slot, look.letters);
  return { slot, words: [{ text, style, x, y, anchor: "middle" }] };
}

/** @param {Slot} slot @returns {Pick<Cell, "slot" | "words" | "isCrossed">} */
function crossed(slot) {
  return { slot, words: [], isCrossed: true };
}

/**
 * The slots side by side, on more lines if they are plain values and wider than `limit`. The links of a list or a tree
 * stand on the side to which they lead.
 * @param {Thing} thing @param {Look} look @param {import("./structure.js").Links} links @param {number} limit
 * @returns {Box}
 */
export function rowBox(thing, look, { onward, back }, limit) {
  const [title, isTree, all] = [titleOf(thing, look), onward.length > 1, withGaps(thing, look)];
  const parent = all.find(({ name }) => isTree && name === back);
  const side = (/** @type {Slot} */ { name }) => (name === (isTree ? onward[0] : back) ? -1 : Number(onward.includes(name)));
  const slots = all.filter((slot) => slot !== parent).sort((a, b) => side(a) - side(b));
  const isCrossed = (/** @type {Slot} */ slot) => slot.value === null && (!look.hasLabels || thing.length !== undefined);
  const widths = slots.map((slot) => {
    const reference = (isTree || back !== undefined) && !look.hasLabels ? 2 * GRID : look.hasLabels && thing.length === undefined ? 5 * GRID : 3 * GRID;
    const value = look.hasArrow(slot) || slot.value === null ? reference : Math.max(look.room(slot), valueOf(slot, look.letters).width) + 6;
    return snapped(Math.max(value, look.hasLabels ? widthOf(slot.name, SMALL) + 4 : 0));
  });
  const sum = widths.reduce((a, b) => a + b, 0);
  const hasParentText = parent !== undefined && !look.hasArrow(parent) && parent.value !== null;
  const parentText = [look.hasLabels ? `${parent?.name} null` : "", hasParentText ? parent.text : ""].join(" ");
  const least = Math.max(title.width, parent ? snapped(widthOf(parentText, SMALL) + 2 * GRID) : 0);
  const stretched = thing.length === undefined ? [Math.max(0, slots.findIndex((slot) => !isReference(slot)))] : [...slots.keys()];
  const stretches = slots.length > 0 && !look.isInTable;
  for (let step = 0; stretches && sum + step * GRID < least; step++) widths[stretched[step % stretched.length]] += GRID;

  const isDouble = back !== undefined && !isTree;
  const [label, top] = [look.hasLabels ? LABEL : 0, parent ? (look.hasLabels || hasParentText ? LINE : LABEL) : 0];
  const height = label + (isDouble ? LINE + GRID : LINE);
  const wraps = thing.length !== undefined && !slots.some(look.hasArrow);
  // Where ten cells fit, the lines of a long array start at round indices.
  const ten = 10 * Math.max(...widths);
  const tens = sum > limit && new Set(widths).size === 1 ? Math.floor(limit / ten) * ten : 0;
  let [x, y] = [0, top + title.height];
  /** @type {Cell[]} */
  const cells = slots.map((slot, index) => {
    const width = widths[index];
    if (wraps && x > 0 && x + width > (tens || limit)) [x, y] = [0, y + height];
    /** @type {import("./boxes.js").Way[]} */
    const ways = ["down"];
    if (index === 0) ways[slot.name === back ? "unshift" : "push"]("left");
    if (index === slots.length - 1 && (stretches || sum >= least)) ways[side(slot) > 0 && !isTree ? "unshift" : "push"]("right");
    if (y + label === 0) ways.push("up");
    // The two arrows between neighbours in a doubly linked list have a lane each.
    const shift = isDouble && look.hasArrow(slot) ? (slot.name === back ? GRID / 2 : -GRID / 2) : 0;
    const middle = look.hasArrow(slot) && width > 2 * GRID && !isTree ? laneAt(x + width / 2 - 1) : x + width / 2;
    const held = isCrossed(slot) ? crossed(slot) : content(slot, look, middle, y + (label + height) / 2 + shift, ways);
    if (look.hasLabels) held.words.unshift({ text: slot.name, style: "label", x: x + width / 2, y: y + 7, anchor: "middle" });
    x += width;
    return { ...held, x: x - width, y, width, height };
  });
  const width = Math.max(least, around(cells).width, LINE);
  if (parent) {
    const held = isCrossed(parent) ? crossed(parent) : content(parent, look, look.hasLabels ? laneAt(width - (hasParentText ? 36 : 18)) : width / 2, top / 2, ["up"]);
    if (look.hasLabels) held.words.unshift({ text: parent.name, style: "label", x: 4, y: top / 2 });
    cells.push({ ...held, x: 0, y: 0, width, height: top });
  }
  const entry = slots.length > 0 ? top + title.height + label + LINE / 2 : LINE / 2;
  return { thing, x: 0, y: 0, width, height: slots.length > 0 ? y + height : LINE, words: title.words(width, top), cells, entry, clearance: 0 };
}

/**
 * The slots one under the other. `lower` may move a slot's middle further down, to be level with what it points to.
 * @param {Thing} thing @param {Look} look @param {(slot: Slot, middle: number) => number} lower @returns {Box}
 */
export function columnBox(thing, look, lower = (_, middle) => middle) {
  const [title, slots] = [titleOf(thing, look), withGaps(thing, look)];
  const names = Math.max(...slots.map(({ name }) => widthOf(name, SMALL)));
  const values = Math.max(widthOf("null", SMALL), ...slots.map((slot) => (look.hasArrow(slot) ? 0 : valueOf(slot, look.letters).width)));
  const width = Math.max(title.width, snapped(names + values + 14));
  let last = title.height - LINE / 2;
  const middles = slots.map((slot) => (last = lower(slot, last + LINE)));
  const edges = [title.height, ...middles.map((middle, index) => (middle + (middles[index + 1] ?? middle + LINE)) / 2)];
  const cells = slots.map((slot, index) => {
    const held = content(slot, look, width - 4 - values / 2, middles[index], index === slots.length - 1 ? ["right", "down"] : ["right"]);
    held.words.unshift({ text: slot.name, style: "label", x: 4, y: middles[index] });
    return { ...held, x: 0, y: edges[index], width, height: edges[index + 1] - edges[index] };
  });
  return { thing, x: 0, y: 0, width, height: edges[slots.length], words: title.words(width, 0), cells, entry: LINE / 2, clearance: 0 };
}
