// The boxes of the calls and of the static fields, in a column with the innermost call at its foot.

import { GRID, LARGE, LINE, SMALL, moved, snapped, valueOf, widthOf } from "./boxes.js";
import { isReference } from "./sight.js";

/**
 * @typedef {import("./boxes.js").Box} Box
 * @typedef {import("./boxes.js").Cell} Cell
 * @typedef {import("./sight.js").Call} Call
 * @typedef {import("./sight.js").Slot} Slot
 * @typedef {{letters: number, hasTypes: boolean, written: Set<Slot>}} Wording
 * @typedef {"open" | "tight" | "shut"} Form A line for each variable, several on a line, or just the call's name.
 */

/** @param {Slot} slot @param {Wording} wording @param {boolean} hasType @returns {{type: number, value: number, all: number}} */
function measures(slot, { letters, written }, hasType) {
  const type = hasType && slot.type ? widthOf(`${slot.type} `, SMALL) : 0;
  const value = Math.max(valueOf(isReference(slot) && !written.has(slot) ? { name: "", value: null } : slot, letters).width, 15);
  return { type, value, all: type + widthOf(slot.name, LARGE) + value + 15 };
}

/** The width that the boxes need to cut no name. @param {Call[]} calls @param {Wording} wording @returns {number} */
export function callsWidth(calls, wording) {
  const titles = calls.map(({ name, kind }) => widthOf(`${name} ${kind === "statics" ? "static" : ":00"}`, SMALL) + 14);
  return snapped(Math.max(0, ...titles, ...calls.flatMap(({ slots }) => slots.map((slot) => measures(slot, wording, wording.hasTypes).all))));
}

/** @param {Call} call @param {Form} form @param {number} width @param {Wording} wording @returns {Box} */
function callBox(call, form, width, wording) {
  const hasArrow = (/** @type {Slot} */ slot) => typeof slot.value === "number" && !wording.written.has(slot);
  const sizeOf = (/** @type {Slot} */ slot) => measures(slot, wording, wording.hasTypes && form === "open");
  /** @type {Slot[][]} */ const lines = [];
  for (const slot of form === "shut" ? [] : call.slots) {
    const line = lines.at(-1) ?? [];
    // An arrow leaves to the right, so a line has at most one, at its end.
    const joined = [...line, slot].sort((a, b) => Number(hasArrow(a)) - Number(hasArrow(b)));
    const fits = joined.filter(hasArrow).length < 2 && joined.reduce((sum, each) => sum + sizeOf(each).all, 0) <= width;
    if (form === "tight" && line.length > 0 && fits) lines[lines.length - 1] = joined;
    else lines.push([slot]);
  }
  const cells = lines.flatMap((line, index) => {
    const spare = (width - line.reduce((sum, slot) => sum + sizeOf(slot).all, 0)) / line.length;
    let x = 0;
    return line.map((slot) => {
      const [{ type, all }, y, left] = [sizeOf(slot), LINE * (index + 1.5), x];
      x += all + spare;
      /** @type {Cell} */
      const cell = { slot, x: left, y: y - LINE / 2, width: x - left, height: LINE, words: [{ text: slot.name, style: "name", x: left + 4 + type, y }] };
      if (type > 0) cell.words.unshift({ text: slot.type ?? "", style: "type", x: left + 4, y });
      if (hasArrow(slot)) cell.dot = { x: x - 9, y, ways: ["right"] };
      else cell.words.push({ ...valueOf(slot, wording.letters), x: x - 4, y, anchor: "end" });
      return cell;
    });
  });
  // A shut box tells as many of its plain values as it has room for, which keeps the calls of a recursion apart.
  const isShut = form === "shut" && call.slots.length > 0;
  const plain = call.slots.filter((slot) => !isReference(slot)).map((slot) => `${slot.name}=${valueOf(slot, wording.letters).text}`);
  const notes = isShut ? [...plain.map((_, index) => plain.slice(0, plain.length - index).join(" ")), "…"] : [call.kind === "statics" ? "static" : call.line ? `:${call.line}` : ""];
  const note = notes.find((text) => widthOf(`${call.name} ${text}`, SMALL) + 7 <= width) ?? "";
  /** @type {Box["words"]} */
  const words = [{ text: call.name, style: "title", x: 4, y: LINE / 2 }, { text: note, style: "label", x: width - 3, y: LINE / 2, anchor: "end" }];
  return { call, x: 0, y: 0, width, height: LINE * (lines.length + 1), words, cells, entry: 0, clearance: 0 };
}

/**
 * The boxes in so many `columns` of this `height`. To fit, the outer calls get tight, and then if it `shuts`, shut.
 * @param {import("./sight.js").Sight} sight @param {Wording} wording
 * @param {{width: number, height: number, columns: number, shuts: boolean}} room @returns {Box[]}
 */
export function stacked({ calls, frame }, wording, { width, height, columns, shuts }) {
  const boxes = calls.map((call) => callBox(call, "open", width, wording));
  const placed = () => {
    let [column, y] = [0, 0];
    return boxes.flatMap((box, index) => {
      if (index > 0 && (box.height > LINE || boxes[index - 1].height > LINE)) y += GRID;
      if (y > 0 && y + box.height > height && column < columns - 1) [column, y] = [column + 1, 0];
      y += box.height;
      return moved([box], column * (width + 2 * GRID), y - box.height);
    });
  };
  const others = calls.filter((call) => call.frame !== frame);
  const shuttable = others.filter(({ kind }) => shuts && kind === "call");
  /** The outermost call is the last to shut, since its variables tend to hold the whole heap. @type {[Call[], Form][]} */
  const savings = [[others, "tight"], [calls, "tight"], [[...shuttable.slice(1), ...shuttable.slice(0, 1)], "shut"]];
  for (const [some, form] of savings) {
    for (const call of some) {
      if (placed().every((box) => box.y + box.height <= height)) return placed();
      boxes[calls.indexOf(call)] = callBox(call, form, width, wording);
    }
  }
  return placed();
}
