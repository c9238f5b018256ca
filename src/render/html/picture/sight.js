// What a picture is given to show. `../shapes.rs` writes these shapes.

/**
 * @typedef {number | string | null} Held An address, the text of any other value, or `null`.
 * @typedef {{name: string, type?: string, value?: Held, text?: string, changed?: boolean, faint?: boolean}} Slot A
 *   variable, a field, or a cell of an array, whose name is its index. A variable that is unassigned has no value. An
 *   address is written as `text`.
 * @typedef {{address: number, text: string, class: string, slots: Slot[], length?: number, more: number,
 *   isNew?: boolean}} Thing An object. An array has a `length`. So many `more` slots are left out.
 * @typedef {{kind: "call" | "statics" | "returned" | "between", name: string, frame?: number, line?: number,
 *   slots: Slot[]}} Call A box beside the heap. Frame 0 is the innermost call.
 * @typedef {{calls: Call[], frame: number, objects: Thing[], isCut: boolean, roots: number[] | null}} Sight The calls
 *   are outermost first, and `frame` is the chosen one. It is cut if the heap has more objects. The `roots` are the addresses
 *   that the term and the variables hold, if those are known.
 */

/** @param {{slots: Slot[]}} holder @returns {number[]} */
export function targets({ slots }) {
  return slots.flatMap(({ value }) => (typeof value === "number" ? [value] : []));
}

/** @param {Slot} slot @returns {boolean} */
export function isReference({ value }) {
  return value === null || typeof value === "number";
}

/** @param {Thing} thing @returns {boolean} */
export function hasChanged({ isNew, slots }) {
  return isNew === true || slots.some(({ changed }) => changed);
}

/**
 * The addresses that `starts` lead to, nearest first.
 * @param {number[]} starts @param {(address: number) => Thing | undefined} objectAt @param {number} most
 * @returns {Set<number>}
 */
export function reachable(starts, objectAt, most = Infinity) {
  const reached = new Set(starts);
  for (const address of reached) {
    if (reached.size > most) break;
    targets(objectAt(address) ?? { slots: [] }).forEach((target) => reached.add(target));
  }
  return reached;
}

/**
 * The objects to which no way is in sight. They are certain to be garbage unless a way may lead through what is left out.
 * @param {Sight} sight @returns {{unreached: Set<number>, isCertain: boolean}}
 */
export function garbage({ calls, objects, isCut, roots }) {
  const shown = new Map(objects.map((thing) => [thing.address, thing]));
  const alive = reachable([...calls.flatMap(targets), ...(roots ?? [])], (address) => shown.get(address));
  /** @param {Thing | undefined} thing @returns {boolean} */
  const hidesLinks = (thing) => (thing ? Boolean(thing.more) && thing.slots.some(isReference) : isCut);
  return {
    unreached: new Set([...shown.keys()].filter((address) => !alive.has(address))),
    isCertain: roots !== null && ![...alive].some((address) => hidesLinks(shown.get(address))),
  };
}
