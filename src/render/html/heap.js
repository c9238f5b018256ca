// The calls and the heap of an exported run at any step, for its picture.

import { reachable, targets } from "./picture/sight.js";
import { trace } from "./run.js";

/**
 * @typedef {import("./picture/sight.js").Slot} Slot
 * @typedef {import("./picture/sight.js").Thing} Thing
 */

const MOST_OBJECTS = 64;
/** Of the cells past an array's first ones, so many are shown: those that were written last. */
const MOST_LATER_CELLS = 8;

export class Heap {
  /** Each object as it was made, and the writes to it.
   * @type {Map<number, {step: number, made: Thing, writes: [step: number, Slot][]}>} */
  histories = new Map();

  /** @param {import("./run.js").Run} run */
  constructor(run) {
    this.run = run;
    for (let step = 0; step <= run.end; step++) {
      const { made, written } = run.effects(step);
      for (const thing of made) this.histories.set(thing.address, { step, made: thing, writes: [] });
      for (const [address, slot] of written) this.histories.get(address)?.writes.push([step, slot]);
    }
  }

  /** @param {number} address @returns {Thing | undefined} */
  #object(address) {
    const [history, now] = [this.histories.get(address), this.run.step];
    if (!history || history.step > now) return undefined;
    /** In the order of their last writes. @type {Map<string, Slot>} */
    const written = new Map();
    for (const [step, slot] of history.writes.filter(([step]) => step <= now)) {
      written.delete(slot.name);
      written.set(slot.name, step === now ? { ...slot, changed: true } : slot);
    }
    const { made } = history;
    const first = made.slots.map((slot) => written.get(slot.name) ?? slot);
    const later = [...written.values()].filter((slot) => !first.includes(slot)).slice(-MOST_LATER_CELLS).sort((a, b) => Number(a.name) - Number(b.name));
    return { ...made, slots: [...first, ...later], more: made.more - later.length, isNew: history.step === now && now > 0 };
  }

  /** @returns {import("./picture/sight.js").Call[]} */
  #calls() {
    /** @type {(import("./run.js").Heading | Slot)[]} */
    const rows = this.run.variables.map((index) => trace.pool[index]);
    const innermost = Math.max(0, ...rows.map((row) => (Array.isArray(row) ? (row[2] ?? 0) : 0)));
    /** @type {import("./picture/sight.js").Call[]} */
    const calls = [];
    for (const row of rows) {
      if (Array.isArray(row)) calls.push({ kind: row[0], name: row[1], frame: row[2] === null ? undefined : innermost - row[2], line: row[3] ?? undefined, slots: [] });
      else calls.at(-1)?.slots.push(row);
    }
    return calls;
  }

  /** If the objects are too many: what has changed, what the variables reach, and the latest.
   * @param {number} frame @returns {import("./picture/sight.js").Sight} */
  sight(frame) {
    const [{ step }, calls] = [this.run, this.#calls()];
    const [{ made, written }, roots] = [this.run.effects(step), this.run.roots(step)];
    const born = [...this.histories].filter(([, history]) => history.step <= step).map(([address]) => address);
    const held = [...calls.filter((call) => call.frame === frame), ...[...calls].reverse()].flatMap(targets);
    const wanted = new Set([
      ...[...written.map(([address]) => address), ...made.map(({ address }) => address)].slice(0, MOST_OBJECTS / 2),
      ...reachable([...held, ...(roots ?? [])], (address) => this.#object(address), MOST_OBJECTS),
      ...born.slice(-MOST_OBJECTS).reverse(),
    ]);
    const objects = [...wanted].filter((address) => this.histories.has(address)).slice(0, MOST_OBJECTS).flatMap((address) => this.#object(address) ?? []);
    return { calls, frame, objects, isCut: born.length > objects.length, roots };
  }
}
