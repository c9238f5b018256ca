// The heap as boxes and arrows. Each object gets its cell of a grid from the whole run, so none ever moves, and the
// arrows keep to the gaps between the cells. Lengths are in em.

/**
 * @typedef {{step: number, value: Value}} Write
 * @typedef {{address: number, name: string, born: number, fields: Map<string, Write[]>, moreFields: number,
 *   row: number, column: number}} Box
 */

const [LINE, CHARACTER, MARGIN] = [1.5, 0.61, 1.8];
const [COLUMN_GAP, ROW_GAP, LANE] = [3.5, 2.9, 0.35];
const MOST_CHARACTERS = 30;

class Heap {
  /** @type {Map<number, Box>} */ boxes = new Map();
  /** The top of each row, and the end of the last. @type {number[]} */ tops = [];
  columns = 0;
  em = 0;
  /** The object that the pane last scrolled to. @type {Box | undefined} */ followed;

  /** @param {Run} run @param {HTMLElement} pane */
  constructor(run, pane) {
    this.run = run;
    this.pane = pane;
    for (let step = 0; step <= run.end; step++) run.effects(step).heap.forEach((change) => this.record(step, change));
    let characters = 10;
    for (const box of this.boxes.values()) {
      characters = Math.max(characters, box.name.length + spelt(box.address).length);
      for (const [name, writes] of box.fields) {
        for (const { value } of writes) characters = Math.max(characters, name.length + spelt(value).length);
      }
    }
    this.width = (Math.min(characters, MOST_CHARACTERS) + 2) * CHARACTER + 1;
  }

  /** @param {number} step @param {HeapChange} change */
  record(step, { address, made, fields }) {
    if (made) {
      const [[name, moreFields], empty] = [made, new Map(fields.map(([field]) => [field, []]))];
      this.boxes.set(address, { address, name, born: step, fields: empty, moreFields, row: -1, column: -1 });
    }
    for (const [name, value] of fields) this.boxes.get(address)?.fields.get(name)?.push({ step, value });
  }

  /** @param {Value | undefined} value @returns {Box | undefined} */
  target(value) {
    return typeof value === "number" ? this.boxes.get(value) : undefined;
  }

  /** For each object, the other one that points to it for the longest. @returns {Map<Box, Box>} */
  owners() {
    const [owners, longest] = [new Map(), new Map()];
    for (const box of this.boxes.values()) {
      for (const writes of box.fields.values()) {
        writes.forEach(({ step, value }, index) => {
          const [target, lasts] = [this.target(value), (writes[index + 1]?.step ?? this.run.end + 1) - step];
          if (target && target !== box && lasts > (longest.get(target) ?? 0)) {
            owners.set(target, box);
            longest.set(target, lasts);
          }
        });
      }
    }
    return owners;
  }

  /** Puts each object to the right of its owner. A chain that reaches the edge goes on in a new row. */
  arrange() {
    const [owners, boxes] = [this.owners(), [...this.boxes.values()]];
    /** @param {Box} box @returns {Box[]} */
    const owned = (box) => [...box.fields.values()].flat().flatMap(({ value }) => this.target(value) ?? [])
      .filter((target) => owners.get(target) === box);
    /** The first free row of each column. @type {number[]} */
    const free = Array(this.columns).fill(0);
    const placed = new Set();
    // Objects on a cycle all have owners, and come last.
    for (const root of boxes.filter((box) => !owners.has(box)).concat(boxes)) {
      const column = owned(root).length > 0 ? 0 : free.indexOf(Math.min(...free));
      const waiting = [{ box: root, row: 0, column }];
      for (let next; (next = waiting.pop()); ) {
        const { box, row, column } = next;
        if (placed.has(box)) continue;
        placed.add(box);
        [box.row, box.column] = [Math.max(row, free[column]), column];
        free[column] = box.row + 1;
        const beside = column + 1 < this.columns ? { row: box.row, column: column + 1 } : { row: box.row + 1, column: 0 };
        owned(box).reverse().forEach((child) => waiting.push({ box: child, ...beside }));
      }
    }
    const lines = Array(Math.max(...free)).fill(1);
    for (const box of boxes) lines[box.row] = Math.max(lines[box.row], 1 + box.fields.size + Math.sign(box.moreFields));
    this.tops = [ROW_GAP];
    lines.forEach((count, row) => this.tops.push(this.tops[row] + count * LINE + ROW_GAP));
  }

  /** @param {Box} box @returns {number} */
  left(box) {
    return MARGIN + box.column * (this.width + COLUMN_GAP);
  }

  /** Shows the run's present step, and scrolls to the object that changed last. */
  show() {
    this.em = parseFloat(getComputedStyle(this.pane).fontSize);
    const room = this.pane.clientWidth / this.em - 2 * MARGIN + COLUMN_GAP;
    const columns = Math.max(1, Math.floor(room / (this.width + COLUMN_GAP)));
    if (columns !== this.columns) {
      [this.columns, this.followed] = [columns, undefined];
      this.arrange();
      // The pane can only scroll once it has its height.
      this.draw();
    }
    let step = this.run.step;
    while (step > 0 && this.run.effects(step).heap.length === 0) step--;
    const changed = this.target(this.run.effects(step).heap[0]?.address);
    if (changed && (changed !== this.followed || step === this.run.step)) {
      this.followed = changed;
      const [top, bottom] = [this.tops[changed.row] - LINE, this.tops[changed.row + 1] - ROW_GAP];
      reveal(this.pane, top * this.em, bottom * this.em);
    }
    this.draw();
  }

  /** Draws only the rows in and near sight, so that a large heap is as quick as a small one. */
  draw() {
    const [top, height] = [this.pane.scrollTop / this.em, this.pane.clientHeight / this.em];
    /** @param {number} a @param {number} b Whether any of the rows from one to the other is near. */
    const near = (a, b) => this.tops[Math.max(a, b) + 1] > top - height && this.tops[Math.min(a, b)] < top + 2 * height;
    const [boxes, arrows] = [document.createDocumentFragment(), { plain: "", changed: "" }];
    for (const box of this.boxes.values()) {
      if (box.born > this.run.step) break;
      if (near(box.row, box.row)) boxes.append(this.box(box));
      [...box.fields.values()].forEach((writes, index) => {
        const { step, value } = this.latest(writes);
        const target = this.target(value);
        if (!target || !near(box.row, target.row)) return;
        arrows[step === this.run.step ? "changed" : "plain"] += this.arrow(box, index, target);
      });
    }
    const [across, down] = [2 * MARGIN + this.columns * (this.width + COLUMN_GAP) - COLUMN_GAP, this.tops.at(-1)];
    // Only numbers go into this markup.
    const picture = document.createElement("template");
    picture.innerHTML = `<svg viewBox="0 0 ${across} ${down}" style="width: ${across}em; height: ${down}em">
      <path d="${arrows.plain}"/><path class="changed" d="${arrows.changed}"/></svg>`;
    this.pane.replaceChildren(picture.content, boxes);
  }

  /** @param {Write[]} writes @returns {Write} */
  latest(writes) {
    return writes.findLast(({ step }) => step <= this.run.step) ?? writes[0];
  }

  /** An object, under the names of the variables that hold it. @param {Box} box @returns {HTMLElement} */
  box(box) {
    /** @type {Variable[]} */
    const variables = this.run.variables.map((index) => trace.pool[index]);
    const names = variables.filter(({ value, faint }) => value === box.address && !faint).map(({ name }) => name);
    const rows = [
      element("div", "names", [span("", names.join(", "))]),
      element("div", "head", [span("type", box.name), span("faint", spelt(box.address))]),
    ];
    for (const [name, writes] of box.fields) {
      const { step, value } = this.latest(writes);
      const isChanged = step === this.run.step && step > box.born;
      rows.push(element("div", isChanged ? "changed" : "", [span("", name), span("literal", spelt(value))]));
    }
    if (box.moreFields > 0) rows.push(element("div", "faint", [`… ${box.moreFields} more`]));
    // A long name is cut short in its box, and whole under the pointer.
    rows.forEach((row) => (row.title = [...row.childNodes].map((part) => part.textContent).join(" ")));
    const drawn = element("div", box.born === this.run.step ? "object new" : "object", rows);
    drawn.style.cssText = `left: ${this.left(box)}em; top: ${this.tops[box.row]}em; width: ${this.width}em`;
    return drawn;
  }

  /**
   * The path from a field to the head of `to`. In a gap, arrows to different objects take different lanes.
   * @param {Box} from @param {number} field @param {Box} to @returns {string}
   */
  arrow(from, field, to) {
    const [x, y] = [this.left(from) + this.width, this.tops[from.row] + (field + 1.5) * LINE];
    const [tipX, tipY] = [this.left(to) - 0.1, this.tops[to.row] + LINE / 2];
    const exit = x + 0.5 + ((from.row + field) % 3) * LANE;
    const above = this.tops[to.row] - LINE - 0.2 - (to.column % 3) * LANE;
    const detour = to.column === from.column + 1 ? "" : `H${exit}V${above}`;
    const entry = tipX - 0.8 - (to.row % 3) * LANE;
    return `M${x} ${y}${detour}H${entry}V${tipY}H${tipX}m-.45 -.3l.45 .3l-.45 .3`;
  }
}
