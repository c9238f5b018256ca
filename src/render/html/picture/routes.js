// The ways of the arrows. A tree's are straight. The others run in lanes between the boxes, where they may cross but
// never share a stretch.

import { GRID, laneAt, moved } from "./boxes.js";
import { ranked } from "./structure.js";

/**
 * @typedef {import("./boxes.js").Box} Box
 * @typedef {import("./boxes.js").Point} Point
 * @typedef {import("./boxes.js").Rect} Rect
 * @typedef {import("./boxes.js").Way} Way
 * @typedef {{from: Box, cell: import("./boxes.js").Cell, start: Point, ways: Way[], to: Box, points?: Point[]}} Arrow
 *   It has no points if no way is free.
 */

/** Clockwise, so that a way's index is even if it is level. @type {Way[]} */
const WAYS = ["right", "down", "left", "up"];
const STRIDES = [[1, 0], [0, 1], [-1, 0], [0, -1]];
/** What a square of the grid holds. */
const [LEVEL, UPRIGHT, SOLID, NEAR_BOX] = [1, 2, 4, 8];
/** What a way pays for. */
const COST = { square: 2, bend: 9, crossing: 10, nearBox: 3, nearArrow: 1, otherExit: 6 };
/** The squares that the searches of one picture may visit, so that a dense graph does not hold the page up. */
const MOST_VISITS = 1_000_000;

/** @param {number} way @returns {number} */
const axisOf = (way) => (way % 2 === 0 ? LEVEL : UPRIGHT);

/** Points all along a line. @param {Point} a @param {Point} b @returns {Point[]} */
function along(a, b) {
  const count = Math.ceil(Math.hypot(b.x - a.x, b.y - a.y) / 2) || 1;
  return Array.from({ length: count + 1 }, (_, index) => ({ x: a.x + ((b.x - a.x) * index) / count, y: a.y + ((b.y - a.y) * index) / count }));
}

/** The point at which an arrow from `start` leaves `box`. @param {Point} start @param {Box} box @param {number} way @returns {Point} */
function exitOf(start, box, way) {
  const [x, y] = [laneAt(start.x), laneAt(start.y)];
  return [{ x: box.x + box.width, y }, { x, y: box.y + box.height }, { x: box.x, y }, { x, y: box.y }][way];
}

class Lanes {
  #visits = 0;
  #area;
  #columns;
  #squares;
  /** For each square and way: the least cost of coming there, the state before, and the search that found those. */
  #costs;
  #before;
  #searched;
  #search = 0;

  /** @param {Box[]} boxes @param {Rect} area */
  constructor(boxes, area) {
    // A solid rim keeps the searches inside.
    this.#area = { x: area.x - GRID, y: area.y - GRID };
    this.#columns = Math.floor(area.width / GRID) + 2;
    const size = this.#columns * (Math.floor(area.height / GRID) + 2);
    this.#squares = new Uint8Array(size).fill(SOLID);
    this.#costs = new Int32Array(4 * size);
    this.#before = new Int32Array(4 * size);
    this.#searched = new Int32Array(4 * size);
    this.#cover(area, () => 0);
    for (const { x, y, width, height } of boxes) this.#cover({ x: x - GRID, y: y - GRID, width: width + 2 * GRID, height: height + 2 * GRID }, (was) => was | NEAR_BOX);
    for (const box of boxes) this.#cover(box, () => SOLID);
  }

  /** @param {Rect} rect @param {(was: number) => number} change */
  #cover({ x, y, width, height }, change) {
    for (let down = GRID; down <= height; down += GRID) {
      const first = this.#squareAt({ x, y: y + down - GRID });
      for (let square = first; square < first + Math.floor(width / GRID); square++) this.#squares[square] = change(this.#squares[square]);
    }
  }

  /** @param {Point} point @returns {number} */
  #squareAt({ x, y }) {
    return Math.floor((y - this.#area.y) / GRID) * this.#columns + Math.floor((x - this.#area.x) / GRID);
  }

  /** @param {number} square @returns {Point} */
  #middleOf(square) {
    return { x: this.#area.x + ((square % this.#columns) + 0.5) * GRID, y: this.#area.y + (Math.floor(square / this.#columns) + 0.5) * GRID };
  }

  /** @param {number} way @returns {number} */
  #stride(way) {
    return STRIDES[way][0] + STRIDES[way][1] * this.#columns;
  }

  /** @param {Arrow} arrow @param {number} way @returns {number} */
  #doorstep({ start, from }, way) {
    const { x, y } = exitOf(start, from, way);
    return this.#squareAt({ x: x + STRIDES[way][0], y: y + STRIDES[way][1] });
  }

  /** Keeps other arrows from blocking this one's way out, or ends that. @param {Arrow} arrow @param {boolean} isKept */
  reserve(arrow, isKept) {
    const way = WAYS.indexOf(arrow.ways[0]);
    const square = this.#doorstep(arrow, way);
    this.#squares[square] = isKept ? this.#squares[square] | axisOf(way) : this.#squares[square] & ~axisOf(way);
  }

  /** @param {Point[]} points */
  occupy(points) {
    points.slice(1).forEach((b, index) => {
      const a = points[index];
      const isLevel = Math.abs(b.x - a.x) > Math.abs(b.y - a.y);
      // A slanted line also takes the lanes that it comes close to.
      const sides = a.x === b.x || a.y === b.y ? [0] : [-2.9, 2.9];
      for (const { x, y } of along(a, b)) {
        for (const side of sides) this.#squares[this.#squareAt(isLevel ? { x, y: y + side } : { x: x + side, y })] |= isLevel ? LEVEL : UPRIGHT;
      }
    });
  }

  /** What it costs to point at `to` from the middle of a square next to it. @param {Box} to @param {Point} point @param {number} way @returns {number} */
  #arrival(to, { x, y }, way) {
    const [offset, length] = way % 2 === 0 ? [y - to.y, to.height] : [x - to.x, to.width];
    const corner = Math.min(offset, length - offset) < GRID ? 8 : 0;
    // An arrow to the middle of an array would seem to mean one cell.
    const astray = to.thing?.length === undefined ? 0 : Math.max(0, x - to.x + y - to.y - 8 * GRID) / 2;
    return corner + Math.round(Math.min(astray, 80));
  }

  /** The cheapest free way, by A*. @param {Arrow} arrow @returns {Point[] | undefined} */
  find(arrow) {
    const [{ to }, squares, costs, search] = [arrow, this.#squares, this.#costs, ++this.#search];
    const [first, last] = [this.#squareAt(to), this.#squareAt({ x: to.x + to.width - 1, y: to.y + to.height - 1 })];
    const [left, right, top, bottom] = [first % this.#columns, last % this.#columns, Math.floor(first / this.#columns), Math.floor(last / this.#columns)];
    /** @param {number} square @returns {number} */
    const distance = (square) => {
      const [column, row] = [square % this.#columns, Math.floor(square / this.#columns)];
      return Math.max(left - column, column - right, 0) + Math.max(top - row, row - bottom, 0);
    };
    /** The states to go on from, by their estimate. @type {number[][]} */ const queue = [];
    /** @param {number} square @param {number} way @param {number} cost @param {number} before */
    const reach = (square, way, cost, before) => {
      const state = 4 * square + way;
      if (this.#searched[state] === search && costs[state] <= cost) return;
      [this.#searched[state], costs[state], this.#before[state]] = [search, cost, before];
      (queue[cost + COST.square * distance(square)] ??= []).push(state);
    };
    /** @param {number} square @param {number} way @param {number} cost @param {number} before */
    const enter = (square, way, cost, before) => {
      const [held, side] = [squares[square], this.#stride((way + 1) % 4)];
      if (held & (SOLID | axisOf(way))) return;
      const beside = squares[square + side] | squares[square - side];
      const extras = (held & (LEVEL | UPRIGHT) ? COST.crossing : 0) + (held & NEAR_BOX ? COST.nearBox : 0) + (beside & axisOf(way) ? COST.nearArrow : 0);
      reach(square, way, cost + COST.square + extras, before);
    };
    arrow.ways.map((way) => WAYS.indexOf(way)).forEach((way, index) => enter(this.#doorstep(arrow, way), way, index > 0 ? COST.otherExit : 0, -1));

    for (let estimate = 0; estimate < queue.length && this.#visits < MOST_VISITS; estimate++) {
      for (let state; (state = queue[estimate]?.pop()) !== undefined; this.#visits++) {
        const [square, way, cost] = [state >> 2, state & 3, costs[state]];
        if (distance(square) === 0) return this.#traced(arrow, state);
        if (cost + COST.square * distance(square) < estimate) continue;
        const [ahead, isCrossing] = [square + this.#stride(way), squares[square] & (LEVEL | UPRIGHT)];
        // The head needs a square to itself, and a straight one before that.
        if (distance(ahead) > 0) enter(ahead, way, cost, state);
        else if (!isCrossing && this.#before[state] >= 0) reach(ahead, way, cost + COST.square + this.#arrival(to, this.#middleOf(square), way), state);
        for (const turn of isCrossing ? [] : [(way + 1) % 4, (way + 3) % 4]) enter(square + this.#stride(turn), turn, cost + COST.bend, state);
      }
    }
    return undefined;
  }

  /** @param {Arrow} arrow @param {number} end @returns {Point[]} */
  #traced({ start, from }, end) {
    const [inside, [across, down]] = [this.#middleOf(end >> 2), STRIDES[end & 3]];
    const points = [{ x: inside.x - (across * GRID) / 2, y: inside.y - (down * GRID) / 2 }];
    let state = end;
    for (let before; (before = this.#before[state]) >= 0; state = before) {
      if ((before & 3) !== (state & 3)) points.unshift(this.#middleOf(before >> 2));
    }
    const exit = exitOf(start, from, state & 3);
    return [start, ...(exit.x === start.x || exit.y === start.y ? [] : [exit]), ...points];
  }
}

/** @param {Point[]} a @param {Point[]} b @returns {boolean} Whether the ends of two ways do more than cross. */
function runTogether(a, b) {
  const [one, other] = [a, b].map((points) => along(points[points.length - 2], points[points.length - 1]));
  return one.filter(({ x, y }) => other.some((point) => Math.hypot(point.x - x, point.y - y) < 2.5)).length > 3;
}

/** The straight way between a parent and its child, if nothing is in it. @param {Arrow} arrow @param {Box[]} boxes @returns {Point[] | undefined} */
function straight({ from, cell, start, ways, to }, boxes) {
  const [isUp, middle] = [ways[0] === "up", to.x + to.width / 2];
  const gap = isUp ? from.y - to.y - to.height : to.y - from.y - from.height;
  if (gap <= 0 || gap > 10 * GRID || ways[0] !== (isUp ? "up" : "down") || to.thing?.length !== undefined) return undefined;
  // The arrows down and up between a parent and its child lie side by side.
  const wayUp = to.cells.find(({ dot }) => dot?.ways[0] === "up")?.dot;
  const aside = Math.sign(middle - from.x - from.width / 2) || 1;
  const isAbove = Math.abs(start.x - middle) < to.width / 2 - GRID && from.thing?.class !== to.thing?.class;
  const landing = wayUp ? to.x + Math.min(wayUp.x + (aside * to.width) / 4, to.width - 3) : middle;
  const tip = isUp ? { x: middle - aside * GRID, y: to.y + to.height } : { x: isAbove ? start.x : landing, y: to.y };
  const first = isUp ? { x: start.x, y: from.y } : start;
  /** @param {Point} point @param {Rect} rect @param {number} margin @returns {boolean} */
  const isIn = ({ x, y }, rect, margin) => x > rect.x - margin && x < rect.x + rect.width + margin && y > rect.y - margin && y < rect.y + rect.height + margin;
  const [neighbours, others] = [moved(from.cells.filter((other) => other !== cell), from.x, from.y), boxes.filter((box) => box !== from && box !== to)];
  const isBlocked = along(first, tip).some((point) => neighbours.some((rect) => isIn(point, rect, 0.5)) || others.some((box) => isIn(point, box, 3)));
  return isBlocked ? undefined : [...(isUp ? [start] : []), first, tip];
}

/**
 * An arrow for each dot, within `area`. The heap's are found first, so that they stay as they are when calls come and go.
 * @param {Box[]} boxes @param {Set<import("./sight.js").Slot>} ties @param {Rect} area @returns {Arrow[]}
 */
export function routed(boxes, ties, area) {
  const at = new Map(boxes.map((box) => [box.thing?.address, box]));
  /** @type {Arrow[]} */
  const arrows = boxes.flatMap((from) => from.cells.flatMap((cell) => {
    const to = cell.dot && at.get(Number(cell.slot.value));
    return cell.dot && to ? [{ from, cell, start: { x: from.x + cell.dot.x, y: from.y + cell.dot.y }, ways: cell.dot.ways, to }] : [];
  }));
  const lanes = new Lanes(boxes, area);
  const slanted = arrows.filter(({ from, cell }) => ties.has(cell.slot) && from.cells.filter(({ slot, dot }) => ties.has(slot) && dot?.ways[0] === "down").length <= 2);
  for (const arrow of slanted) {
    const points = straight(arrow, boxes);
    const near = slanted.filter((other) => [other.from, other.to].some((box) => box === arrow.from || box === arrow.to));
    if (points && !near.some((other) => other.points && runTogether(points, other.points))) arrow.points = points;
  }
  const rest = arrows.filter(({ points }) => !points);
  rest.forEach((arrow) => lanes.reserve(arrow, true));
  const taken = arrows.flatMap(({ points }) => (points ? [points] : []));
  taken.forEach((points) => lanes.occupy(points));
  const order = ranked(rest, ({ from, cell, start, to }) => [from.call !== undefined, !ties.has(cell.slot), from.call ? from.y : 0, Math.abs(to.x - start.x) + Math.abs(to.y - start.y)]);
  for (const arrow of order) {
    lanes.reserve(arrow, false);
    arrow.points = lanes.find(arrow);
    lanes.occupy(arrow.points ?? []);
  }
  return arrows;
}
