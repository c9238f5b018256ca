// Where the objects go: a list to the right, a tree downwards, and an array's objects beside its cells.

import { GRID, around, moved, snapped, valueOf } from "./boxes.js";
import { columnBox, rowBox } from "./objects.js";
import { targets } from "./sight.js";
import { kindOf, ranked } from "./structure.js";

/**
 * @typedef {import("./boxes.js").Box} Box
 * @typedef {import("./boxes.js").Point} Point
 * @typedef {import("./boxes.js").Rect} Rect
 * @typedef {import("./sight.js").Slot} Slot
 * @typedef {import("./sight.js").Thing} Thing
 * @typedef {import("./structure.js").Group} Group
 * @typedef {ReturnType<typeof import("./structure.js").structure>} Structure
 * @typedef {object} Style
 * @property {"labels" | "addresses" | "nothing"} repeats What each object has, and not just the first of its class.
 * @property {number} letters The most of a value.
 * @property {boolean} [folds] Whether a long list goes on in another row, and a run of `null` is left out.
 * @property {boolean} [narrowsArrays] Whether an array of values leaves half the width to its neighbours.
 * @typedef {object} Setting
 * @property {Style} style
 * @property {number} limit The width to keep within.
 * @property {Set<Slot>} written The pointers that are written as an address, and have no arrow.
 * @property {Map<string, number>} widths The widest value so far in each field. It is added to.
 * @property {Map<number, Box>} last Where the objects were at the last stop.
 */

/** The room between the objects of a list, between siblings, under a parent, and between unrelated objects. */
const [ALONG, APART, UNDER, AWAY] = [4 * GRID, 2 * GRID, 4 * GRID, 4 * GRID];
/** An object that would be wider has its fields one under the other. */
const WIDEST_OBJECT = 300;

/** `row`, and to its right `block`, as near as their outlines allow.
 * @param {Box[]} row @param {Box[]} block @param {number} gap @returns {Box[]} */
function beside(row, block, gap) {
  /** @param {Box} a @param {Box} b @returns {boolean} */
  const meet = (a, b) => a.y < b.y + b.height + UNDER && b.y < a.y + a.height + UNDER;
  const shifts = row.flatMap((a) => block.filter((b) => meet(a, b)).map((b) => a.x + a.width + gap - b.x));
  return [...row, ...moved(block, shifts.length > 0 ? Math.max(...shifts) : 0, 0)];
}

/** @param {Box[]} boxes @returns {number} */
function bottomOf(boxes) {
  return Math.max(...boxes.map(({ y, height, clearance }) => y + height + clearance));
}

/** `blocks` from left to right, in rows of at most `limit`. The first block stays where it is.
 * @param {Box[][]} blocks @param {number} gap @param {number} limit @returns {Box[]} */
function flowed(blocks, gap, limit) {
  const rows = blocks.slice(0, 1);
  for (const block of blocks.slice(1)) {
    const longer = beside(rows[rows.length - 1], block, gap);
    if (around(longer).width > limit) rows.push(block);
    else rows[rows.length - 1] = longer;
  }
  return rows.slice(1).reduce((all, row) => [...all, ...moved(row, around(all).x - around(row).x, bottomOf(all) + UNDER - around(row).y)], rows[0] ?? []);
}

/** Lays out each group with all that hangs from it. */
class Blocks {
  /** The classes whose labels have been drawn. @type {Set<string>} */ #introduced = new Set();
  /** The pointers along which the objects are laid out. @type {Set<Slot>} */ ties = new Set();
  /** The groups beside a cell of an array. They grow to the right, so that the cells stay close. @type {Set<Group>} */
  #inRows = new Set();
  #things;
  #setting;
  #links;
  #named;

  /** @param {Thing[]} things @param {Setting} setting @param {Structure["links"]} links */
  constructor(things, setting, links) {
    this.#things = things;
    this.#setting = setting;
    this.#links = links;
    this.#named = new Set(targets({ slots: [...setting.written] }));
    for (const thing of things) {
      for (const slot of thing.slots.filter(({ value }) => typeof value === "string")) {
        const key = this.#column(thing, slot);
        setting.widths.set(key, Math.max(setting.widths.get(key) ?? 15, valueOf(slot, setting.style.letters).width));
      }
    }
  }

  /** Slots with the same column are equally wide. An array's long values are not, since that wastes much room.
   * @param {Thing} thing @param {Slot} slot @returns {string} */
  #column(thing, { name, value }) {
    if (thing.length === undefined) return `${kindOf(thing)} ${name}`;
    return String(value).length > 4 ? `${thing.address} ${name}` : thing.class.split("[")[0];
  }

  /** @param {Thing} thing @param {Group} group @returns {import("./objects.js").Look} */
  #look(thing, { owner }) {
    const { style, widths, written } = this.#setting;
    const isArray = thing.length !== undefined;
    // An array only repeats another that is held in the same way, as the rows of a matrix are.
    const likeness = !isArray ? thing.class : owner && !thing.more ? `${owner.thing.class} ${owner.thing.length ?? owner.field}` : String(thing.address);
    const isRare = !isArray && this.#things.filter((other) => other.class === thing.class).length < 3;
    const isFull = style.repeats === "labels" || !this.#introduced.has(likeness) || isRare || thing.slots.length === 0;
    this.#introduced.add(likeness);
    const skipsNulls = style.folds === true;
    return {
      hasClass: isFull || (!isArray && this.#things.some((other) => other.class !== thing.class && kindOf(other) === kindOf(thing))),
      hasAddress: style.repeats !== "nothing" || this.#named.has(thing.address),
      hasLabels: isFull || (skipsNulls && (thing.length ?? 0) > 16),
      isInTable: isArray && owner?.thing.length !== undefined,
      letters: style.letters,
      skipsNulls,
      hasArrow: (slot) => typeof slot.value === "number" && !written.has(slot),
      room: (slot) => widths.get(this.#column(thing, slot)) ?? 0,
    };
  }

  /** The first box is that of the group's first object. @param {Group} group @param {number} limit @returns {Box[]} */
  of(group, limit) {
    const members = group.things.map((thing) => {
      const block = this.#withChildren(thing, group, limit);
      return moved(block, -block[0].x, GRID / 2 - block[0].y - block[0].entry);
    });
    const { repeats, folds } = this.#setting.style;
    const row = flowed(members, repeats === "nothing" ? ALONG - GRID : ALONG, folds ? limit : Infinity);
    return moved(row, 0, -row[0].y);
  }

  /** @param {Thing} thing @param {Group} group @param {number} limit @returns {Box[]} */
  #withChildren(thing, group, limit) {
    const [look, links] = [this.#look(thing, group), this.#links(thing)];
    const children = new Map(thing.slots.flatMap((slot) => {
      const child = group.children.find(({ owner }) => owner?.thing === thing && owner.field === slot.name);
      return child ? [[slot, child]] : [];
    }));
    const index = group.things.indexOf(thing);
    const neighbours = [group.things[index - 1], group.things[index + 1], links.onward.length > 1 ? group.owner?.thing : undefined];
    const isTie = (/** @type {Slot} */ slot) => children.has(slot) || neighbours.some((other) => other && other.address === slot.value);
    thing.slots.filter(isTie).forEach((slot) => this.ties.add(slot));
    const loose = thing.slots.filter((slot) => look.hasArrow(slot) && !isTie(slot)).length;

    /** @param {Group["owner"]} owner @returns {boolean} Whether the array holds the children of a node in a tree. */
    const isInTree = (owner) => owner !== undefined
      && ([...children.values()].some(({ things }) => things[0].class === owner.thing.class && owner.thing.length === undefined) || isInTree(owner.group.owner));
    if (thing.length !== undefined && children.size > 0 && !isInTree(group.owner)) return this.#besideCells(thing, look, children, limit);
    let box = rowBox(thing, look, links, this.#setting.style.narrowsArrays && !look.isInTable ? limit / 2 : limit);
    const isTooWide = thing.length === undefined ? box.width > WIDEST_OBJECT && links.onward.length === 0 : box.width > limit && children.size === 0;
    if (isTooWide && thing.slots.length > 1) box = columnBox(thing, look);
    box.clearance = loose > 0 ? GRID * Math.min(loose + 1, 5) : 0;
    const [only] = children.values();
    if (children.size === 1 && group.things.length === 1 && links.onward.length === 0 && this.#inRows.has(group)) {
      this.#inRows.add(only);
      const block = this.of(only, limit - box.width - ALONG);
      return [box, ...moved(block, box.width + ALONG + Math.min(block[0].clearance, APART) - around(block).x, box.entry - block[0].entry)];
    }
    return [box, ...this.#under(box, children, links.onward, limit)];
  }

  /** @param {Thing} array @param {import("./objects.js").Look} look @param {Map<Slot, Group>} children @param {number} limit @returns {Box[]} */
  #besideCells(array, look, children, limit) {
    const start = columnBox(array, look).width + ALONG;
    /** @type {Box[]} */ const placed = [];
    const box = columnBox(array, look, (slot, least) => {
      const child = children.get(slot);
      if (!child) return least;
      this.#inRows.add(child);
      const block = this.of(child, limit - start);
      const { x, y } = around(block);
      const gap = block.some((other) => other.y > block[0].y + block[0].height) ? APART : GRID;
      const middle = Math.max(least, (placed.length > 0 ? bottomOf(placed) + gap : 0) + block[0].entry - y);
      placed.push(...moved(block, start - x, middle - block[0].entry));
      return middle;
    });
    return [box, ...placed];
  }

  /** @param {Box} box @param {Map<Slot, Group>} children @param {string[]} onward @param {number} limit @returns {Box[]} */
  #under(box, children, onward, limit) {
    const cells = box.cells.filter(({ slot }) => children.has(slot));
    const groups = cells.flatMap(({ slot }) => children.get(slot) ?? []);
    if (groups.length === 0) return [];
    const blocks = groups.map((group) => this.of(group, limit));
    const heads = groups.map(({ things }) => things[0]);
    const isSingle = (/** @type {Thing} */ head) => head.length === undefined && this.#links(head).onward.length !== 1;
    const isTree = onward.length > 1 || heads.some((head) => this.#links(head).onward.length > 1)
      || ((heads.length === 2 || box.thing?.length !== undefined) && heads.every(isSingle));
    const row = flowed(blocks, isTree ? APART : AWAY, isTree ? Infinity : limit);
    const tops = around(row.filter(({ thing, y }) => y === 0 && thing && heads.includes(thing)));
    // An only child hangs on the side of its field, where it can stay when it gets a sibling.
    const side = groups.length === 1 && onward.length > 1 ? onward.indexOf(cells[0].slot.name) : -1;
    const lean = side < 0 ? 0 : (side / (onward.length - 1) - 0.5) * (tops.width + APART);
    const isCentred = isTree || (groups.length === 1 && groups[0].children.length > 0 && box.thing?.class === groups[0].children[0].things[0].class);
    const middle = (groups.length === 1 && side < 0 && cells[0].dot?.x) || box.width / 2;
    const across = isCentred ? snapped(middle + lean - tops.x - tops.width / 2 - GRID / 2) : -tops.x;
    const isWide = tops.width > 4 * box.width;
    const lanes = groups.length > 2 ? GRID * Math.min(groups.length - 2, 4) : isWide && isTree ? GRID : 0;
    return moved(row, across, box.height + Math.max(UNDER, box.clearance + APART) + lanes - around(row).y);
  }
}

/** The shift that leaves most of `block` where it was. @param {Box[]} block @param {Map<number, Box>} last
 * @returns {{x: number, y: number, votes: number} | undefined} */
function lastShift(block, last) {
  const shifts = block.flatMap((box) => {
    const was = last.get(box.thing?.address ?? -1);
    return was ? [{ x: was.x - box.x, y: was.y + was.entry - box.y - box.entry }] : [];
  });
  const counted = shifts.map(({ x, y }) => ({ x, y, votes: shifts.filter((other) => other.x === x && other.y === y).length }));
  return ranked(counted, ({ votes }) => [-votes])[0];
}

/** @param {Rect} a @param {Rect} b @returns {boolean} */
function areApart(a, b) {
  return a.x >= b.x + b.width + AWAY || b.x >= a.x + a.width + AWAY || a.y >= b.y + b.height + APART || b.y >= a.y + a.height + APART;
}

/** Each block where it was if that place is free, and otherwise in the highest free place.
 * @param {Box[][]} blocks @param {number} limit @param {Map<number, Box>} last @returns {Box[]} */
function packed(blocks, limit, last) {
  /** @type {Rect[]} */ const taken = [];
  /** @type {Box[]} */ const placed = [];
  const items = blocks.map((loose) => {
    const block = moved(loose, -around(loose).x, -around(loose).y);
    return { block, width: around(block).width, height: bottomOf(block), was: lastShift(block, last) };
  });
  for (const { block, width, height, was } of ranked(items, (item) => [-(item.was?.votes ?? 0)])) {
    const [lefts, tops] = [taken.map((rect) => rect.x + rect.width), taken.map((rect) => rect.y + rect.height)]
      .map((edges) => [0, ...new Set(edges.map((edge) => edge + AWAY))].sort((a, b) => a - b));
    const corners = tops.flatMap((y) => lefts.map((x) => ({ x, y })));
    const isFree = (/** @type {Point} */ { x, y }) => (x === 0 || x + width <= limit) && taken.every((rect) => areApart(rect, { x, y, width, height }));
    // A block may stay in a free corner of another, though it would not go there.
    const old = was && { x: Math.max(0, Math.min(was.x, limit - width)), y: Math.max(0, was.y) };
    const stays = old && moved(block, old.x, old.y).every((box) => placed.every((other) => areApart(box, other)));
    const { x, y } = stays ? old : (corners.find(isFree) ?? { x: 0, y: tops[tops.length - 1] });
    taken.push({ x, y, width, height });
    placed.push(...moved(block, x, y));
  }
  return placed;
}

/**
 * The boxes of `things`, to the right of and under (0, 0): near where they were, and packed afresh.
 * @param {Thing[]} things @param {Structure} shape @param {Setting} setting
 * @returns {{steady: Box[], fresh: Box[], ties: Set<Slot>}}
 */
export function arranged(things, { roots, links }, setting) {
  const blocks = new Blocks(things, setting, links);
  const all = roots.map((root) => blocks.of(root, setting.limit));
  const fresh = packed(all, setting.limit, new Map());
  return { steady: setting.last.size > 0 ? packed(all, setting.limit, setting.last) : fresh, fresh, ties: blocks.ties };
}
