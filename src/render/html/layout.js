// Where the boxes of a heap picture go: a list to the right, a tree downwards. The text is 10 units high.

/**
 * @typedef {{label: string, letters: number, target?: number}} Slot The most letters that a field has held, and the
 *   last object that it pointed to.
 * @typedef {{address: number, name: string, slots: Map<string, Slot>}} Shape
 * @typedef {{x: number, y: number, width: number}} Cell Within its box.
 * @typedef {{shape: Shape, x: number, y: number, width: number, height: number, cells: Map<string, Cell>}} Box
 * @typedef {{shape: Shape, children: [field: string, Branch][]}} Branch
 */

export const [HEAD, ROW, LETTER, SMALL_LETTER] = [13, 22, 6.1, 4.5];
const [ACROSS, DOWN, WIDEST_ROW] = [18, 21, 300];

/** @param {Shape} shape @returns {Box} */
function measured(shape) {
  /** @type {Map<string, Cell>} */
  const cells = new Map();
  let [x, y] = [0, HEAD];
  for (const [field, { label, letters }] of shape.slots) {
    const width = Math.max(label.length * SMALL_LETTER, letters * LETTER, 12) + 6;
    if (x + width > WIDEST_ROW) [x, y] = [0, y + ROW];
    cells.set(field, { x, y, width });
    x += width;
  }
  const title = shape.name.length * LETTER + `addr ${shape.address}`.length * SMALL_LETTER + 11;
  const width = Math.max(title, ...[...cells.values()].map((cell) => cell.x + cell.width));
  if (y === HEAD) cells.forEach((cell) => Object.assign(cell, { x: (cell.x * width) / x, width: (cell.width * width) / x }));
  return { shape, x: 0, y: 0, width, height: cells.size > 0 ? y + ROW : HEAD, cells };
}

/**
 * Each object under one that points to it. Those that reach the most come first, so a list starts at its head.
 * @param {Map<number, Shape>} shapes @returns {Branch[]}
 */
function forest(shapes) {
  /** @param {Shape} shape @returns {[string, Shape][]} */
  const links = (shape) => [...shape.slots].flatMap(([field, { target }]) => {
    const other = shapes.get(target ?? -1);
    return other ? [/** @type {[string, Shape]} */ ([field, other])] : [];
  });
  const reach = new Map([...shapes.values()].map((shape) => {
    const reached = new Set([shape]);
    reached.forEach((each) => links(each).forEach(([, other]) => reached.add(other)));
    return [shape, reached.size];
  }));
  /** @param {Shape} a @param {Shape} b @returns {number} */
  const byReach = (a, b) => (reach.get(b) ?? 0) - (reach.get(a) ?? 0);
  const free = new Set(shapes.values());
  /** @param {Shape} shape @returns {Branch} */
  const grown = (shape) => {
    const claims = links(shape).sort(([, a], [, b]) => byReach(a, b));
    const owned = new Map(claims.flatMap(([field, other]) => (free.delete(other) ? [[field, grown(other)]] : [])));
    const fields = [...shape.slots.keys()];
    return { shape, children: [...owned].sort(([a], [b]) => fields.indexOf(a) - fields.indexOf(b)) };
  };
  const roots = [...free].sort((a, b) => byReach(a, b) || a.address - b.address);
  const trees = roots.flatMap((shape) => (free.delete(shape) ? [grown(shape)] : []));
  return trees.sort((a, b) => a.shape.address - b.shape.address);
}

/** For each class, the fields that lead on to more of its kind: one makes a list, and more a tree.
 * @param {Branch[]} trees @returns {Map<string, Set<string>>} */
function recursiveFields(trees) {
  const [found, all] = [new Map(), new Set(trees)];
  for (const { shape, children } of all) {
    for (const [field, child] of children) {
      all.add(child);
      if (child.shape.name === shape.name) found.set(shape.name, (found.get(shape.name) ?? new Set()).add(field));
    }
  }
  return found;
}

/** @param {Box[]} boxes @returns {{left: number, right: number, bottom: number}} */
function bounds(boxes) {
  const [left, right] = [Math.min(...boxes.map(({ x }) => x)), Math.max(...boxes.map(({ x, width }) => x + width))];
  return { left, right, bottom: Math.max(...boxes.map(({ y, height }) => y + height)) };
}

/** @param {Box[]} boxes @param {number} across @param {number} down @returns {Box[]} */
function moved(boxes, across, down) {
  return boxes.map((box) => ({ ...box, x: box.x + across, y: box.y + down }));
}

/** `row`, and to its right `block`, as near as their outlines allow. @param {Box[]} row @param {Box[]} block @returns {Box[]} */
function beside(row, block) {
  /** @param {Box} a @param {Box} b @returns {boolean} */
  const meet = (a, b) => a.y < b.y + b.height + DOWN && b.y < a.y + a.height + DOWN;
  const shifts = row.flatMap((a) => block.filter((b) => meet(a, b)).map((b) => a.x + a.width + ACROSS - b.x));
  return [...row, ...moved(block, shifts.length > 0 ? Math.max(...shifts) : 0, 0)];
}

/** `blocks` from left to right, in rows of at most `limit`. @param {Box[][]} blocks @param {number} limit @returns {Box[]} */
function flowed(blocks, limit) {
  const rows = blocks.slice(0, 1);
  for (const block of blocks.slice(1)) {
    const longer = beside(rows[rows.length - 1], block);
    const { left, right } = bounds(longer);
    if (right - left > limit) rows.push(block);
    else rows[rows.length - 1] = longer;
  }
  /** @type {Box[]} */
  const all = [];
  for (const row of rows) all.push(...moved(row, -bounds(row).left, all.length > 0 ? bounds(all).bottom + DOWN + 8 : 0));
  return all;
}

/** The first box is that of `tree`'s root.
 * @param {Branch} tree @param {Map<string, Set<string>>} recursive @param {number} limit @returns {Box[]} */
function placed(tree, recursive, limit) {
  const chain = [];
  const links = [tree];
  for (const { shape, children } of links) {
    const onward = [...shape.slots.keys()].filter((field) => recursive.get(shape.name)?.has(field));
    const isHolder = onward.length === 0 && children.length === 1 && !shape.name.endsWith("]");
    const next = children.find(([field]) => isHolder || (onward.length === 1 && onward[0] === field));
    const below = children.filter((child) => child !== next);
    const box = measured(shape);
    const blocks = below.map(([, child]) => placed(child, recursive, limit));
    const row = blocks.length > 4 ? flowed(blocks, limit) : blocks.reduce(beside, []);
    const tops = row.filter((top) => top.y === 0 && below.some(([, child]) => child.shape === top.shape));
    // An only child of a tree hangs on the side of its field.
    const lean = below.length === 1 && onward.includes(below[0][0]) ? 0.5 - onward.indexOf(below[0][0]) / (onward.length - 1) : 0;
    const middle = tops.length > 0 ? (bounds(tops).left + bounds(tops).right) / 2 + lean * box.width : 0;
    chain.push([box, ...moved(row, box.width / 2 - middle, box.height + DOWN)]);
    if (next) links.push(next[1]);
  }
  return flowed(chain, limit);
}

/**
 * Of several arrangements, the one that can be drawn largest in `room`, up to the scale `most`.
 * @param {Map<number, Shape>} shapes @param {{width: number, height: number}} room @param {number} most
 * @returns {{boxes: Map<number, Box>, width: number, height: number, scale: number}}
 */
export function arranged(shapes, room, most) {
  const trees = forest(shapes);
  const recursive = recursiveFields(trees);
  const limits = [Infinity, 1100, 850, 650, 500, 400, 300, 200];
  const tries = limits.map((ofLists, index) => {
    const blocks = trees.map((tree) => placed(tree, recursive, ofLists));
    return limits.slice(index).map((limit) => {
      const boxes = moved(flowed(blocks, limit), 10, DOWN);
      const { right, bottom } = boxes.length > 0 ? bounds(boxes) : { right: 0, bottom: 0 };
      const [width, height] = [right + ACROSS, bottom + DOWN];
      const scale = Math.min(room.width / width, room.height / height, most);
      return { boxes: new Map(boxes.map((box) => [box.shape.address, box])), width, height, scale };
    }).reduce((best, next) => (next.scale > best.scale ? next : best));
  });
  // A list is only broken if it would be hard to read, and for a real gain.
  return tries.reduce((best, next) => (best.scale < most * 0.55 && next.scale > best.scale * 1.15 ? next : best));
}
