// Zooming and panning, by pointer, touch and keys.

/**
 * @typedef {import("./boxes.js").Point} Point
 * @typedef {import("./boxes.js").Rect} Rect
 */

export const ZOOM_STEP = 1.25;
/** In pixels: how far a key pans, and how far a pointer may slip in a click. */
const [PAN_STEP, SLIP] = [60, 4];
/** @type {Record<string, [number, number]>} */
const PAN_KEYS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export class Camera {
  /** Whether the last press of a pointer moved the picture, and so was no click. */
  hasDragged = false;
  /** Whether the user has zoomed or panned since the last fit. */
  isSteered = false;
  /** The picture's point at the top left of the window. */
  #corner = { x: 0, y: 0 };
  /** The scale that the picture was fitted for, and the user's factor on that. */
  #fitted = 1;
  #zoom = 1;
  /** @type {Rect} */ #bounds = { x: 0, y: 0, width: 0, height: 0 };
  /** @type {Rect[]} */ #wanted = [];
  /** @type {Map<number, Point>} */ #pointers = new Map();
  #window;
  #content;

  /** @param {HTMLElement} window It takes the focus. @param {SVGElement} content */
  constructor(window, content) {
    this.#window = window;
    this.#content = content;
    window.addEventListener("keydown", (event) => this.#press(event));
    window.addEventListener("wheel", (event) => this.#turn(event), { passive: false });
    window.addEventListener("pointerdown", (event) => {
      if (event.isPrimary) this.#pointers.clear();
      if (event.button === 0) this.#pointers.set(event.pointerId, this.#pointOf(event));
      this.hasDragged = false;
    });
    window.addEventListener("pointermove", (event) => this.#drag(event));
    for (const end of /** @type {const} */ (["pointerup", "pointercancel", "pointerleave"])) {
      window.addEventListener(end, (event) => this.#pointers.delete(event.pointerId));
    }
  }

  get #scale() {
    return this.#fitted * this.#zoom;
  }

  /** The size of the window, in the picture's units. */
  get #view() {
    return { width: this.#window.clientWidth / this.#scale, height: this.#window.clientHeight / this.#scale };
  }

  /** Whether some of the picture is out of sight, across and down. */
  get #overflows() {
    return [this.#bounds.width > this.#view.width + 1, this.#bounds.height > this.#view.height + 1];
  }

  /** Shows another picture, and pans as little as brings `wanted` into sight. If not all can be, the last count most.
   * @param {Rect} bounds @param {number} scale @param {Rect[]} wanted */
  frame(bounds, scale, wanted) {
    [this.#bounds, this.#fitted, this.#wanted] = [bounds, scale, wanted];
    const { width, height } = this.#view;
    /** @param {number} now @param {number} room @param {number} start @param {number} length @returns {number} */
    const within = (now, room, start, length) => Math.min(Math.max(now, start + length + 12 - room), start - 12);
    for (const rect of wanted) {
      this.#corner = { x: within(this.#corner.x, width, rect.x, rect.width), y: within(this.#corner.y, height, rect.y, rect.height) };
    }
    this.#pan(0, 0);
  }

  /** Undoes all zooming and panning. */
  fit() {
    [this.#zoom, this.#corner, this.isSteered] = [1, { x: 0, y: 0 }, false];
    this.frame(this.#bounds, this.#fitted, this.#wanted);
  }

  /** @param {number} factor @param {Point} [around] The pixel that stays. Without one, what has changed stays in sight. */
  zoom(factor, around) {
    const [before, { clientWidth, clientHeight }] = [this.#scale, this.#window];
    const whole = Math.min(clientWidth / this.#bounds.width, clientHeight / this.#bounds.height) / this.#fitted;
    this.#zoom = Math.max(Math.min(whole, 1), Math.min(this.#zoom * factor, 6));
    const { x, y } = around ?? { x: clientWidth / 2, y: clientHeight / 2 };
    this.#pan(x * (this.#scale / before - 1), y * (this.#scale / before - 1));
    if (!around) this.frame(this.#bounds, this.#fitted, this.#wanted);
  }

  /** @param {number} across @param {number} down In pixels. @returns {boolean} Whether the picture moved. */
  #pan(across, down) {
    const [before, bounds, view, scale] = [this.#corner, this.#bounds, this.#view, this.#scale];
    this.#corner = {
      x: Math.max(bounds.x, Math.min(before.x + across / scale, bounds.x + bounds.width - view.width)),
      y: Math.max(bounds.y, Math.min(before.y + down / scale, bounds.y + bounds.height - view.height)),
    };
    const { x, y } = this.#corner;
    this.#content.setAttribute("transform", `scale(${scale}) translate(${-x} ${-y})`);
    const [isWider, isTaller] = this.#overflows;
    // A finger scrolls the page in each direction in which the picture has nothing more to show.
    this.#window.style.touchAction = [isWider ? "" : "pan-x", isTaller ? "" : "pan-y"].join(" ").trim() || "none";
    this.#window.classList.toggle("pans", isWider || isTaller);
    const hasMoved = x !== before.x || y !== before.y;
    this.isSteered ||= hasMoved && (across !== 0 || down !== 0);
    return hasMoved;
  }

  /** @param {MouseEvent} event @returns {Point} */
  #pointOf({ clientX, clientY }) {
    const { left, top } = this.#window.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  }

  /** The arrow keys stay the page's while all of the picture is in sight. @param {KeyboardEvent} event */
  #press(event) {
    const { key } = event;
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (key === "+" || key === "=") this.zoom(ZOOM_STEP);
    else if (key === "-") this.zoom(1 / ZOOM_STEP);
    else if (key in PAN_KEYS && this.#overflows.includes(true)) this.#pan(PAN_KEYS[key][0] * PAN_STEP, PAN_KEYS[key][1] * PAN_STEP);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  /** A pinch on a touchpad comes as the wheel with Ctrl. @param {WheelEvent} event */
  #turn(event) {
    const [across, down] = [event.deltaX, event.deltaY].map((delta) => (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? delta : delta * 20));
    const zooms = event.ctrlKey || event.metaKey;
    if (zooms) this.zoom(ZOOM_STEP ** Math.max(-1, Math.min(-down / 25, 1)), this.#pointOf(event));
    if (zooms || (event.shiftKey ? this.#pan(across + down, 0) : this.#pan(across, down))) event.preventDefault();
  }

  /** @param {PointerEvent} event */
  #drag(event) {
    const [was, now] = [this.#pointers.get(event.pointerId), this.#pointOf(event)];
    if (!was || (!this.hasDragged && Math.hypot(now.x - was.x, now.y - was.y) < SLIP)) return;
    this.hasDragged = true;
    this.#window.setPointerCapture(event.pointerId);
    const other = [...this.#pointers].find(([id]) => id !== event.pointerId)?.[1];
    this.#pointers.set(event.pointerId, now);
    // In a pinch, the point under the other finger stays where it is.
    if (other) this.zoom(Math.hypot(now.x - other.x, now.y - other.y) / (Math.hypot(was.x - other.x, was.y - other.y) || 1), other);
    else this.#pan(was.x - now.x, was.y - now.y);
  }
}
