// The trace as jstep wrote it, and the state of a run at any step. A plain `number` is an index into the pool.

/**
 * @typedef {import("./picture/sight.js").Slot} Slot
 * @typedef {[text: string, classes: string]} Piece
 * @typedef {[after: string | null, next: string | null, under: string | null]} Step
 * @typedef {[kind: import("./picture/sight.js").Call["kind"], name: string, depth: number | null,
 *   line: number | null]} Heading Among the variables, it starts those of a call.
 * @typedef {{notes: number[], made: import("./picture/sight.js").Thing[], written: [address: number, Slot][]}} Effects
 * @typedef {[start: number, removed: number, ...added: number[]]} Splice
 * @typedef {[step: number, effects: number, lines: Splice, variables: Splice,
 *   place: [source: number, line: number] | null, number: number, roots: number]} Moment
 * @typedef {{message: string, notes: string[]}} Fault
 * @typedef {{premises: string[], conclusion: string, meaning: string}} Rule
 */

/**
 * @type {{items: (Moment | {fault: Fault | null} | null)[], pool: any[], rules: Record<string, Rule>,
 *   sources: {name: string, text: string}[]}}
 */
export const trace = JSON.parse(byId("trace").textContent ?? "");

export class Run {
  /** @type {number[]} */ lines = [];
  /** @type {number[]} */ variables = [];
  step = -1;

  /** @param {Moment[]} moments @param {Fault | null} fault */
  constructor(moments, fault) {
    this.moments = moments;
    this.fault = fault;
    this.end = moments.length - 1;
  }

  /** The runs of all main expressions. @returns {Run[]} */
  static all() {
    const runs = [];
    let moments = [];
    for (const item of trace.items) {
      if (Array.isArray(item)) {
        moments.push(item);
      } else if (item) {
        runs.push(new Run(moments, item.fault));
        moments = [];
      }
    }
    return runs;
  }

  /** A moment only says what changed, so going back is a replay from the start. @param {number} step */
  seek(step) {
    if (step < this.step) [this.step, this.lines, this.variables] = [-1, [], []];
    while (this.step < step) {
      const [, , lines, variables] = this.moments[++this.step];
      this.lines = spliced(this.lines, lines);
      this.variables = spliced(this.variables, variables);
    }
  }

  /** The rule that leads to `step`, and those of the next. @param {number} step @returns {Step} */
  rules(step) {
    return trace.pool[this.moments[step][0]];
  }

  /** @param {number} step @returns {Effects} */
  effects(step) {
    return trace.pool[this.moments[step][1]];
  }

  /** The addresses that the term and the variables hold. @param {number} step @returns {number[] | null} */
  roots(step) {
    return trace.pool[this.moments[step][6]];
  }
}

/** @param {number[]} list @param {Splice} splice @returns {number[]} */
function spliced(list, [start, removed, ...added]) {
  return list.slice(0, start).concat(added, list.slice(start + removed));
}

/** @param {string} id @returns {HTMLElement} */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * Strings become text nodes, so nothing that a user wrote is ever read as markup.
 * @param {string} tag @param {string} classes @param {(Node | string)[]} children @returns {HTMLElement}
 */
export function element(tag, classes, children) {
  const made = document.createElement(tag);
  made.className = classes;
  children.forEach((child) => made.append(child));
  return made;
}

/** @param {string} classes @param {string} text @returns {HTMLElement} */
export function span(classes, text) {
  return element("span", classes, [text]);
}

/**
 * Scrolls `pane` only if the stretch from `top` to `bottom`, in pixels, is out of sight.
 * @param {HTMLElement} pane @param {number} top @param {number} bottom
 */
export function reveal(pane, top, bottom) {
  if (top < pane.scrollTop || bottom > pane.scrollTop + pane.clientHeight) {
    pane.scrollTop = top - Math.max(0, (pane.clientHeight - (bottom - top)) / 2);
  }
}
