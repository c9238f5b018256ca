// Turns boxes and arrows into SVG.

import { LINE, spelt } from "./boxes.js";

/**
 * @typedef {import("./boxes.js").Box} Box
 * @typedef {import("./boxes.js").Point} Point
 */

/** Strings become text nodes, so nothing that a user wrote is read as markup.
 * @param {string} tag @param {Record<string, string | number | undefined>} attributes @param {(Node | string)[]} children
 * @returns {SVGElement} */
export function drawn(tag, attributes, children = []) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) if (value !== undefined) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

/** @param {Record<string, unknown>} classes @returns {string} Those that hold. */
function classNames(classes) {
  return Object.keys(classes).filter((name) => classes[name]).join(" ");
}

/** @param {Box["words"]} words @returns {SVGElement[]} */
function texts(words) {
  return words.filter(({ text }) => text).map(({ text, style, x, y, anchor }) => drawn("text", { class: style, x, y, dy: ".35em", "text-anchor": anchor }, [text]));
}

/** All that the cell's labels may leave out is under the pointer. @param {import("./boxes.js").Cell} cell @param {Box} box @returns {SVGElement} */
function drawnCell({ slot, x, y, width, height, words, dot, isCrossed }, { thing }) {
  const name = thing?.length === undefined ? [slot.type, slot.name].join(" ").trim() : `[${slot.name}]`;
  const whole = slot.name === "" ? "Some are left out here" : slot.value === undefined ? `${name} is unassigned` : `${name} = ${spelt(slot)}`;
  const low = words.length > 0 ? y + height - LINE : y;
  return drawn("g", { class: classNames({ slot: true, changed: slot.changed, faint: slot.faint }), "data-name": slot.name }, [
    drawn("title", {}, [thing ? `${thing.class} ${thing.text}: ${whole}` : whole]),
    drawn("rect", { x, y, width, height }),
    ...texts(words),
    ...(dot ? [drawn("circle", { cx: dot.x, cy: dot.y, r: 2.5 })] : []),
    ...(isCrossed ? [drawn("path", { class: "null", d: `M${x + width / 2 - 3} ${y + height - 4}L${x + width / 2 + 3} ${low + 4}` })] : []),
  ]);
}

/** @param {Box} box @param {number} frame @param {Set<number>} faded @returns {SVGElement} */
export function drawnBox(box, frame, faded) {
  const { thing, call, x, y, width, height } = box;
  const classes = { object: thing, new: thing?.isNew, garbage: faded.has(thing?.address ?? -1), [call?.kind ?? ""]: call, chosen: call?.kind === "call" && call.frame === frame };
  return drawn("g", { class: `box ${classNames(classes)}`, transform: `translate(${x} ${y})`, "data-address": thing?.address, "data-frame": call?.frame }, [
    drawn("rect", { class: "ground", width, height }),
    ...texts(box.words),
    ...box.cells.map((cell) => drawnCell(cell, box)),
    drawn("rect", { class: "outline", width, height, rx: 1.5 }),
  ]);
}

/** The point at most `length` from `a` towards `b`, and at most this `part` of the way.
 * @param {Point} a @param {Point} b @param {number} length @param {number} part @returns {Point} */
function towards(a, b, length, part) {
  const share = Math.min(part, length / Math.hypot(b.x - a.x, b.y - a.y));
  return { x: a.x + (b.x - a.x) * share, y: a.y + (b.y - a.y) * share };
}

/** @param {import("./routes.js").Arrow} arrow @param {number} frame @param {Set<number>} faded @returns {SVGElement} */
export function drawnArrow({ from, cell, to, points = [] }, frame, faded) {
  const place = (/** @type {Point} */ { x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`;
  const [before, tip] = points.slice(-2);
  const bends = points.slice(1, -1).map((corner, index) =>
    `L${place(towards(corner, points[index], 6, 0.5))}Q${place(corner)} ${place(towards(corner, points[index + 2], 6, index === points.length - 3 ? 0.3 : 0.5))}`);
  const neck = towards(tip, before, 6, 1);
  const wings = [0.45, -0.45].map((side) => place({ x: neck.x + side * (tip.y - neck.y), y: neck.y - side * (tip.x - neck.x) }));
  const isChosen = from.call && (from.call.frame === frame || from.call.kind === "returned");
  const isOuter = from.call?.kind === "call" && !isChosen;
  const classes = { arrow: true, changed: cell.slot.changed && !isOuter, garbage: faded.has(from.thing?.address ?? -1), chosen: isChosen, outer: isOuter || cell.dot?.ways[0] === "up" };
  return drawn("g", { class: classNames(classes), "data-to": to.thing?.address }, [
    drawn("path", { class: "shaft", d: `M${place(points[0])}${bends.join("")}L${place(neck)}` }),
    drawn("path", { class: "tip", d: `M${place(tip)}L${wings.join("L")}Z` }),
  ]);
}
