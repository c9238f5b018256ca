// Fits the calls and the heap into the room that there is, and keeps to its choices from one stop to the next.

import { GRID, around, moved, snapped } from "./boxes.js";
import { callsWidth, stacked } from "./calls.js";
import { arranged } from "./layout.js";
import { routed } from "./routes.js";
import { garbage, hasChanged } from "./sight.js";
import { ranked, structure } from "./structure.js";

/**
 * @typedef {import("./boxes.js").Box} Box
 * @typedef {import("./boxes.js").Rect} Rect
 * @typedef {import("./sight.js").Sight} Sight
 * @typedef {import("./sight.js").Slot} Slot
 * @typedef {import("./sight.js").Thing} Thing
 * @typedef {import("./layout.js").Style & {scale: number, isStacked?: boolean}} Rung If it is stacked, the calls stand
 *   under the heap.
 * @typedef {{width: number, height: number, scale: number}} Room In pixels. At `scale`, the text is as large as the page's.
 * @typedef {{rung: number, column: number, widths: Map<string, number>, places: Map<number, Box>}} Memory The rung of the
 *   ladder, the width of the calls, the widths of the fields, and the places of the objects within the heap.
 * @typedef {{things: Thing[], shape: ReturnType<typeof structure>}} Choice The objects to draw.
 * @typedef {{boxes: Box[], ties: Set<Slot>, scale: number, fits: boolean, memory: Memory}} Attempt
 * @typedef {{boxes: Box[], arrows: import("./routes.js").Arrow[], faded: Set<number>, scale: number, bounds: Rect}} Drawing
 */

/** The room around everything, and between the calls and the heap. */
const [MARGIN, GUTTER] = [2 * GRID, 7 * GRID];
/** In a room that is narrower, the calls stand under the heap. */
const NARROW = 480;
const [MOST_ARROWS, MOST_ARROWS_FROM_CALLS] = [200, 8];

/** The ways to draw a picture, best first. At each size, the labels go before the text gets any smaller.
 * @param {Room} room @returns {Rung[]} */
function ladder(room) {
  const scales = [1, 2 / 3, 1 / 3, 0].map((part) => room.scale ** part);
  const bare = /** @type {const} */ ({ repeats: "nothing", letters: 20 });
  /** @type {import("./layout.js").Style[]} */
  const styles = [{ repeats: "labels", letters: 60 }, { repeats: "labels", letters: 20 }, { repeats: "addresses", letters: 20 }, bare];
  return [
    { ...styles[0], scale: 1.2 * room.scale },
    ...scales.flatMap((scale) => styles.map((style) => ({ ...style, scale }))),
    ...scales.map((scale) => ({ ...bare, scale, narrowsArrays: true })),
    ...[scales[1], 1].map((scale) => ({ ...bare, scale, isStacked: true })),
    ...scales.map((scale) => ({ ...bare, letters: 14, scale, folds: true })),
  ];
}

/** @param {number} rung @returns {Memory} */
function blank(rung) {
  return { rung, column: 0, widths: new Map(), places: new Map() };
}

/** The pointers that get no arrow: those to what is not drawn, and those past the limits.
 * @param {Sight} sight @param {Thing[]} things @returns {Set<Slot>} */
function withoutArrows({ calls, frame }, things) {
  const drawn = new Set(things.map(({ address }) => address));
  const pointers = (/** @type {{slots: Slot[]}[]} */ holders) => holders.flatMap(({ slots }) => slots.filter(({ value }) => typeof value === "number"));
  const variables = pointers(ranked(calls, (call) => [call.frame !== frame, call !== calls.find(({ kind }) => kind === "call"), call.frame ?? -1]));
  const fields = pointers(things);
  return new Set([
    ...[...variables, ...fields].filter(({ value }) => !drawn.has(Number(value))),
    ...variables.filter((slot, index) => variables.slice(0, index).filter(({ value }) => value === slot.value).length >= MOST_ARROWS_FROM_CALLS),
    ...fields.slice(MOST_ARROWS),
  ]);
}

/** @param {Sight} sight @param {Choice} choice @param {Room} room @param {Memory} memory @param {Slot[]} unrouted @returns {Attempt} */
function attempt(sight, { things, shape }, room, memory, unrouted) {
  const style = ladder(room)[memory.rung];
  // At the smallest size, no other rung has more room for the calls.
  const shuts = style.scale === 1 && !style.isStacked;
  const isStacked = style.isStacked ?? room.width < NARROW;
  const [width, height] = [room.width, room.height].map((length) => GRID * Math.floor(length / style.scale / GRID) - 2 * MARGIN);
  const written = new Set([...withoutArrows(sight, things), ...unrouted]);
  const wording = { letters: style.letters, hasTypes: style.repeats === "labels", written };
  // The column starts wide enough for most calls, and never narrows, since the heap would move with it.
  const column = Math.max(memory.column, callsWidth(sight.calls, wording), 25 * GRID);
  const [widths, left] = [new Map(memory.widths), isStacked ? 0 : column + GUTTER];
  // The page may have a button in the top right corner.
  const limit = Math.max(width - left - MARGIN, 40 * GRID);
  const { steady, fresh, ties } = arranged(things, shape, { style, limit, written, widths, last: memory.places });

  const reach = (/** @type {Box[]} */ boxes) => around([{ x: 0, y: 0, width: 0, height: 0 }, ...boxes]);
  const isInside = (/** @type {Box[]} */ boxes) => reach(boxes).width <= width - left && reach(boxes).height <= height;
  const heap = isInside(steady) || (!isInside(fresh) && reach(steady).height <= 1.3 * reach(fresh).height) ? steady : fresh;
  const top = isStacked && heap.length > 0 ? reach(heap).height + 2 * MARGIN : 0;
  const columns = things.length > 0 ? 1 : Math.max(1, Math.floor((width + 2 * GRID) / (column + 2 * GRID)));
  const calls = stacked(sight, wording, { width: column, height: height - top, columns, shuts });
  // Calls that are too many stick out at the top, so that the chosen one stays beside the heap.
  const chosen = around(calls.filter(({ call }) => call?.frame === sight.frame || (call?.kind === "returned" && sight.frame === 0)));
  const lift = isStacked ? 0 : Math.min(chosen.y, Math.max(0, chosen.y + chosen.height - height));
  return {
    boxes: moved([...moved(calls, 0, top - lift), ...moved(heap, left, 0)], MARGIN, MARGIN),
    ties,
    scale: style.scale,
    fits: (heap.length === 0 || isInside(heap)) && reach(calls).width <= width && ((shuts && !isStacked) || top + reach(calls).height <= height),
    memory: { rung: memory.rung, column, widths, places: new Map(heap.map((box) => [box.thing?.address ?? -1, box])) },
  };
}

export class Fitter {
  #memory = blank(0);
  /** The garbage that was left out for lack of room. It stays out. @type {Set<number>} */ #swept = new Set();
  /** The most that was drawn since the ladder was last climbed from its top. */
  #peak = { objects: 0, calls: 0 };
  #count = 0;
  #room = "";

  /** @param {Sight} sight @param {Room} room @returns {Drawing} */
  fit(sight, room) {
    const { unreached, isCertain } = garbage(sight);
    const [objects, calls] = [sight.objects.length - unreached.size, sight.calls.length];
    // Within a few steps the picture only gives way. After a leap, or once much has gone, it may grow again.
    const isLeap = Math.abs(sight.objects.length - this.#count) > 3;
    if (isLeap || this.#room !== JSON.stringify(room) || objects + 1 < this.#peak.objects * 0.7 || calls + 6 < this.#peak.calls) {
      [this.#memory, this.#swept, this.#peak] = [blank(0), new Set(), { objects, calls }];
    }
    [this.#count, this.#room] = [sight.objects.length, JSON.stringify(room)];
    this.#peak = { objects: Math.max(objects, this.#peak.objects), calls: Math.max(calls, this.#peak.calls) };

    /** @param {Thing[]} things @returns {Choice} */
    const chosen = (things) => ({ things, shape: structure(things, unreached, ({ address }) => this.#memory.places.get(address)?.x ?? 1e9) });
    const isNeeded = (/** @type {Thing} */ thing) => !unreached.has(thing.address) || (!isCertain && hasChanged(thing));
    const all = ranked(sight.objects, ({ address }) => [address]).filter((thing) => isNeeded(thing) || hasChanged(thing) || !this.#swept.has(thing.address));
    const choices = all.every(isNeeded) ? [chosen(all)] : [chosen(all), chosen(all.filter(isNeeded))];
    let [memory, index] = [this.#memory, 0];
    let best = attempt(sight, choices[0], room, memory, []);
    while (!best.fits && (index < choices.length - 1 || memory.rung < ladder(room).length - 1)) {
      if (++index === choices.length) [memory, index] = [blank(memory.rung + 1), 0];
      best = attempt(sight, choices[index], room, memory, []);
    }
    if (index > 0) this.#swept = new Set(sight.objects.filter((thing) => !isNeeded(thing)).map(({ address }) => address));

    // A pointer for whose arrow no way is free is written as an address. That changes the boxes, so all is done again.
    for (let /** @type {Slot[]} */ unrouted = []; ; best = attempt(sight, choices[index], room, memory, unrouted)) {
      const { boxes, ties, scale, fits } = best;
      const content = around([{ x: MARGIN, y: MARGIN, width: 0, height: 0 }, ...boxes]);
      const window = { x: 0, y: 0, width: GRID * Math.floor(room.width / scale / GRID), height: GRID * Math.floor(room.height / scale / GRID) };
      const spare = fits ? MARGIN : 2 * MARGIN;
      const area = around([window, { x: 0, y: content.y - MARGIN, width: snapped(content.width) + MARGIN + spare, height: snapped(content.height) + MARGIN + spare }]);
      const arrows = routed(boxes, ties, area);
      const failed = arrows.filter(({ points }) => !points).map(({ cell }) => cell.slot);
      unrouted = [...unrouted, ...failed];
      if (failed.length > 0) continue;
      this.#memory = best.memory;
      const ends = arrows.flatMap(({ points = [] }) => points.map(({ x, y }) => ({ x: x - 2, y: y - 2, width: 4, height: 4 })));
      const bounds = around([{ x: 0, y: content.y - MARGIN, width: content.width + 2 * MARGIN, height: content.height + 2 * MARGIN }, ...ends]);
      return { boxes, arrows, faded: isCertain ? unreached : new Set(), scale, bounds };
    }
  }
}
