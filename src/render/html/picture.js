// The heap as boxes and arrows, for an exported trace and for the playground. The objects are arranged by what the
// whole run does with them, so none has to move when another comes.

import { HEAD, LETTER, ROW, SMALL_LETTER, arranged } from "./layout.js";

/**
 * @typedef {import("./layout.js").Box} Box
 * @typedef {import("./layout.js").Shape} Shape
 * @typedef {number | string} Held An address, or the text of any other value.
 * @typedef {{address: number, made?: [name: string, moreFields: number], fields: [string, Held][]}} Write
 * @typedef {{name: string, value?: Held, faint?: boolean}} Holder
 * @typedef {{objects: Write[], total: number, changed: [address: number, field: string | null][],
 *   term: string | null, variables: (Holder & {call?: [string, number], changed: boolean})[]}} Sight The whole `term`, if it is known, tells what the variables do not of who is alive.
 */

export const MOST_OBJECTS = 64;
const MOST_LETTERS = 16;
/** The label of the cell that stands for those left out. */
const MORE = "…";
/** Smaller than this, a picture scrolls. */
const LEAST_SCALE = 0.55;

/** @param {Map<number, Shape>} shapes @param {Write} write @returns {boolean} Whether a shape has grown. */
function noted(shapes, { address, made, fields }) {
  let hasGrown = made !== undefined && !shapes.has(address);
  if (made && hasGrown) shapes.set(address, { address, name: made[0], slots: new Map() });
  const slots = shapes.get(address)?.slots;
  for (const [field, value] of withRest(fields, made)) {
    const slot = slots?.get(field) ?? { label: field.replace(/[[\]]/g, "").slice(0, MOST_LETTERS), letters: 0 };
    const letters = typeof value === "number" ? 0 : Math.min(value.length, MOST_LETTERS);
    if (made) slots?.set(field, slot);
    if (typeof value === "number") slot.target = value;
    hasGrown ||= letters > slot.letters;
    slot.letters = Math.max(slot.letters, letters);
  }
  return hasGrown;
}

/** @param {Write["fields"]} fields @param {Write["made"]} made @returns {Write["fields"]} */
function withRest(fields, made) {
  return made?.[1] ? [...fields, [MORE, `+${made[1]}`]] : fields;
}

/** The addresses that the variables and the term lead to, nearest first.
 * @param {Holder[]} variables @param {string} term @param {(address: number) => Write | undefined} objectAt
 * @param {number} most @returns {Set<number>} */
export function reachable(variables, term, objectAt, most) {
  const mentioned = [...term.matchAll(/addr (\d+)/g)].map(([, address]) => Number(address));
  const reached = new Set([...variables.map(({ value }) => value), ...mentioned].filter((value) => typeof value === "number"));
  for (const address of reached) {
    if (reached.size > most) break;
    for (const [, value] of objectAt(address)?.fields ?? []) if (typeof value === "number") reached.add(value);
  }
  return reached;
}

/** Strings become text nodes, so nothing that a user wrote is read as markup.
 * @param {string} tag @param {Record<string, string | number>} attributes @param {(Node | string)[]} children
 * @returns {Element} */
function drawn(tag, attributes, children = []) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, String(value)));
  made.append(...children);
  return made;
}

/** The two strokes of an arrow's head, at the end of a path that arrives in this direction.
 * @param {number} across @param {number} down @returns {string} */
function arrowhead(across, down) {
  const [x, y] = [across, down].map((part) => (2.2 * part) / Math.hypot(across, down));
  return `m${-2 * x + y} ${-2 * y - x}l${2 * x - y} ${2 * y + x}l${-2 * x - y} ${-2 * y + x}`;
}

/** The path from the point (x, y) in the box `from`. It only goes straight on if the way to `to` is clear.
 * @param {number} x @param {number} y @param {Box} from @param {Box} to @param {boolean} isClear @returns {string} */
function arrowTo(x, y, from, to, isClear) {
  const [middle, under] = [to.x + to.width / 2, from.y + from.height];
  if (isClear) {
    const tip = Math.min(y, to.y + to.height - HEAD / 2);
    return `M${x} ${y}L${to.x - 1} ${tip}${arrowhead(to.x - x, tip - y)}`;
  } else if (to.y > under) {
    const tip = Math.max(to.x + Math.min(24, to.width / 2), Math.min(middle + (x - middle) / 4, to.x + to.width - 8));
    const lane = Math.max(under + 6, to.y - 17);
    const way = Math.abs(tip - x) > 160 ? `V${lane}H${tip}V` : `C${x} ${under + 14} ${tip} ${to.y - 20} ${tip} `;
    return `M${x} ${y}${way}${to.y - 1}${arrowhead(0, 1)}`;
  }
  // Backwards or upwards, and so underneath. Each target has its lane.
  const [lane, floor] = [Math.max(under, to.y + to.height) + 6 + (to.shape.address % 4) * 2.4, to.y + to.height + 1];
  const inset = floor < from.y ? 18 : 7;
  const tip = from === to ? from.x + (x > middle ? 10 : from.width - 10) : to.x + (x > middle ? to.width - inset : inset);
  if (floor < from.y && tip > from.x - 4 && tip < from.x + from.width + 4) {
    const side = x > from.x + from.width / 2 ? from.x + from.width + 14 : from.x - 12;
    return `M${x} ${y}C${side} ${y} ${side} ${y} ${(side + x) / 2 + (side - x) / 4} ${from.y - 3}S${tip} ${floor + 14} ${tip} ${floor}${arrowhead(0, -1)}`;
  }
  const turn = Math.sign(tip - x) * 4;
  return `M${x} ${y}V${lane - 4}q0 4 ${turn} 4H${tip - turn}q${turn} 0 ${turn} -4V${floor}${arrowhead(0, -1)}`;
}

export class Picture {
  /** The first objects of the run. @type {Map<number, Shape>} */ #plan = new Map();
  /** What is arranged: the plan, or else some later objects. */ #shapes = this.#plan;
  /** @type {ReturnType<typeof arranged> | undefined} */ #layout;
  #room = "";
  #pane;

  /** @param {HTMLElement} pane */
  constructor(pane) {
    this.#pane = pane;
  }

  /** Hears, in order, of what the run will do. @param {Write} write */
  foresee(write) {
    if (this.#plan.size < MOST_OBJECTS || this.#plan.has(write.address)) noted(this.#plan, write);
    if (this.#shapes === this.#plan) this.#layout = undefined;
  }

  /** @param {Write[]} objects @returns {ReturnType<typeof arranged>} */
  #arrange(objects) {
    const shapes = [this.#plan, this.#shapes].find((known) => objects.every(({ address }) => known.has(address))) ?? new Map();
    // The present links do not count against the plan's.
    const unlinked = (/** @type {Write} */ object) => ({ ...object, fields: object.fields.filter(([, value]) => typeof value !== "number") });
    const isKnown = shapes.size > 0;
    const hasGrown = objects.filter((object) => noted(shapes, isKnown ? unlinked(object) : object)).length > 0;
    const { offsetWidth: width, offsetHeight: height } = this.#pane;
    if (!this.#layout || hasGrown || shapes !== this.#shapes || this.#room !== `${width} ${height}`) {
      this.#layout = arranged(shapes, { width, height }, parseFloat(getComputedStyle(this.#pane).fontSize) / 7);
      [this.#shapes, this.#room] = [shapes, `${width} ${height}`];
    }
    return this.#layout;
  }

  /** @param {Sight} sight @param {Holder[]} variables */
  show({ objects, total, changed, term }, variables) {
    const { boxes: all, width, height, scale } = this.#arrange(objects);
    const shown = new Map(objects.map((object) => [object.address, object]));
    const boxes = [...all.values()].filter(({ shape }) => shown.has(shape.address));
    const alive = reachable(variables, term ?? "", (address) => shown.get(address), Infinity);
    // What is not in the picture might point at anything.
    const hidesLinks = (/** @type {Write | undefined} */ object) =>
      object ? object.made?.[1] && object.fields.some(([, value]) => typeof value === "number" || value === "null") : total > objects.length;
    const knowsGarbage = term !== null && ![...alive].some((address) => hidesLinks(shown.get(address)));
    const marks = new Set(changed.map(String));

    /** @type {Element[]} */ const arrows = [];
    const groups = boxes.map((box) => {
      const { address, name } = box.shape;
      const { fields = [], made } = shown.get(address) ?? {};
      const faded = knowsGarbage && !alive.has(address) ? " garbage" : "";
      const cells = withRest(fields, made).flatMap(([field, value]) => {
        const [cell, target] = [box.cells.get(field), boxes.find(({ shape }) => shape.address === value)];
        if (!cell) return [];
        const [x, y, mark] = [cell.x + cell.width / 2, cell.y + 15, marks.has(`${address},${field.replace(/\{.*/, "")}`) ? " changed" : ""];
        if (target) {
          const isBetween = (/** @type {Box} */ other) => other.x > box.x && other.x < target.x && other.y === box.y;
          const isClear = target.y === box.y && target.x > box.x && cell.x + cell.width > box.width - 1 && !boxes.some(isBetween);
          const d = arrowTo(box.x + x, box.y + y, box, target, isClear);
          arrows.push(drawn("path", { class: `arrow${mark}${faded}`, d }));
        }
        return [drawn("g", { class: `field${mark}` }, [
          drawn("rect", { ...cell, height: ROW }),
          drawn("text", { class: "label", x, y: cell.y + 8 }, [box.shape.slots.get(field)?.label ?? ""]),
          target ? drawn("circle", { cx: x, cy: y, r: 2 }) : valueAt(x, y, cell.width, value),
        ])];
      });
      const names = variables.filter(({ value, faint }) => value === address && !faint).map((holder) => holder.name);
      return drawn("g", { class: `object${marks.has(`${address},`) ? " new" : ""}${faded}`, transform: `translate(${box.x} ${box.y})` }, [
        drawn("rect", { class: "head", width: box.width, height: box.height, rx: 2 }),
        drawn("text", { class: "type", x: 3, y: 10 }, [name]),
        drawn("text", { class: "address", x: box.width - 3, y: 9.5 }, [`addr ${address}`]),
        ...cells,
        ...(names.length > 0 ? [pointers(names, box.width)] : []),
      ]);
    });
    const size = Math.max(scale, LEAST_SCALE);
    const picture = { class: "picture", viewBox: `0 0 ${width} ${height}`, width: Math.floor(width * size), height: Math.floor(height * size) };
    const left = total > objects.length ? [drawn("text", { class: "rest", x: 3, y: height - 3 }, [`${objects.length} of ${total} objects`])] : [];
    this.#pane.replaceChildren(drawn("svg", picture, [...groups, ...arrows, ...left]));
    this.#reveal(boxes.findLast(({ shape }) => changed.some(([address]) => address === shape.address)), size);
  }

  /** @param {Box | undefined} box @param {number} scale */
  #reveal(box, scale) {
    if (!box) return;
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = this.#pane;
    /** @param {number} now @param {number} room @param {number} start @param {number} length @returns {number} */
    const within = (now, room, start, length) => Math.min(Math.max(now, (start + length + 10) * scale - room), (start - 20) * scale);
    this.#pane.scrollTo(within(scrollLeft, clientWidth, box.x, box.width), within(scrollTop, clientHeight, box.y, box.height));
  }
}

/** A long value is cut short in its cell, and whole under the pointer.
 * @param {number} x @param {number} y @param {number} room @param {Held} value @returns {Element} */
function valueAt(x, y, room, value) {
  const whole = typeof value === "number" ? `addr ${value}` : value;
  const text = whole.length > MOST_LETTERS ? `${whole.slice(0, MOST_LETTERS - 1)}…` : whole;
  const size = Math.min(10, (10 * (room - 2)) / (text.length * LETTER));
  const title = text === whole ? [] : [drawn("title", {}, [whole])];
  return drawn("text", { class: value === "null" ? "faint" : "literal", x, y: y + 3.5, "font-size": size }, [text, ...title]);
}

/** The variables that hold an object, with their arrow. @param {string[]} names @param {number} room @returns {Element} */
function pointers(names, room) {
  const [whole, letters] = [names.join(", "), Math.floor(room / (SMALL_LETTER + 1))];
  const text = whole.length > letters ? `${whole.slice(0, letters - 1)}…` : whole;
  return drawn("g", { class: "names" }, [
    drawn("path", { d: `M4 -13V-1${arrowhead(0, 1)}` }),
    drawn("text", { x: 8, y: -6 }, [text, ...(text === whole ? [] : [drawn("title", {}, [whole])])]),
  ]);
}
