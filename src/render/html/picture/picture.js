// The calls and the heap as boxes and arrows, for an exported trace and for the playground.

import { moved } from "./boxes.js";
import { Camera, ZOOM_STEP } from "./camera.js";
import { drawn, drawnArrow, drawnBox } from "./draw.js";
import { Fitter } from "./fit.js";

/**
 * @typedef {import("./boxes.js").Box} Box
 * @typedef {import("./sight.js").Sight} Sight
 */

/** @param {string} tag @param {Partial<HTMLElement>} properties @param {(Node | string)[]} children @returns {HTMLElement} */
function made(tag, properties, children = []) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** What should be in sight, with the most important last. A user who has chosen a place is only taken to what changes.
 * @param {Box[]} boxes @param {number} frame @param {boolean} isSteered @returns {import("./boxes.js").Rect[]} */
function worthSeeing(boxes, frame, isSteered) {
  const changes = (/** @type {Box[]} */ some) => some.flatMap((box) => moved(box.cells.filter(({ slot }) => slot.changed), box.x, box.y));
  const chosen = isSteered ? [] : boxes.filter(({ call }) => call?.frame === frame || call?.kind === "returned");
  const held = new Set(chosen.flatMap(({ cells }) => cells.map(({ slot }) => slot.value)));
  const [objects, calls] = [boxes.filter(({ thing }) => thing), boxes.filter(({ call }) => call)];
  const fresh = objects.filter(({ thing }) => thing?.isNew);
  // After a leap, most objects are new, and none of them stands out.
  return [...objects.filter(({ thing }) => held.has(thing?.address)), ...chosen, ...changes(calls), ...(fresh.length > 3 ? [] : fresh), ...changes(objects)];
}

export class Picture {
  #fitter = new Fitter();
  /** @type {Sight | undefined} */ #sight;
  /** Where each object was drawn last, and at what scale. */
  #last = { scale: 0, places: /** @type {Map<number | undefined, Box>} */ (new Map()) };
  #content = drawn("g", {});
  #window = made("div", { className: "window", tabIndex: 0, role: "group", ariaLabel: "Calls and heap. Plus and minus zoom, the arrow keys pan, and 0 fits." }, [drawn("svg", {}, [this.#content])]);
  #note = made("span", { className: "note" });
  #camera = new Camera(this.#window, this.#content);

  /** @param {HTMLElement} pane @param {(frame: number) => void} choose Hears of the call that the user picks. */
  constructor(pane, choose) {
    /** @param {string} text @param {string} name @param {string} key @param {() => void} onclick @returns {HTMLElement} */
    const button = (text, name, key, onclick) => made("button", { ariaLabel: name, title: `${name} (${key})`, onclick }, [text]);
    pane.replaceChildren(made("div", { className: "picture" }, [this.#window, made("div", { className: "tools" }, [
      made("span", { className: "more" }, ["Drag to see more."]),
      this.#note,
      button("−", "Zoom out", "-", () => this.#camera.zoom(1 / ZOOM_STEP)),
      button("+", "Zoom in", "+", () => this.#camera.zoom(ZOOM_STEP)),
      button("Fit", "Fit", "0", () => this.#fitAfresh()),
    ])]));
    this.#window.addEventListener("click", ({ target }) => {
      const frame = target instanceof Element && target.closest("[data-frame]")?.getAttribute("data-frame");
      if (frame && !this.#camera.hasDragged) choose(Number(frame));
    });
    this.#window.addEventListener("keydown", ({ key, ctrlKey, metaKey }) => {
      const frame = (this.#sight?.frame ?? 0) + (key === "[" ? 1 : key === "]" ? -1 : NaN);
      if (ctrlKey || metaKey) return;
      if (key === "0") this.#fitAfresh();
      else if (this.#sight?.calls.some((call) => call.frame === frame)) choose(frame);
    });
    new ResizeObserver(() => this.#draw()).observe(this.#window);
  }

  /** Forgets the places and the zoom, as another run needs. */
  reset() {
    [this.#fitter, this.#last.scale] = [new Fitter(), 0];
    this.#camera.fit();
  }

  /** @param {Sight} sight */
  show(sight) {
    this.#sight = sight;
    this.#draw();
  }

  #fitAfresh() {
    this.reset();
    this.#draw();
  }

  #draw() {
    const [sight, { clientWidth: width, clientHeight: height }] = [this.#sight, this.#window];
    if (!sight || width === 0 || height === 0) return;
    const natural = Math.max(1.1, parseFloat(getComputedStyle(document.documentElement).fontSize) / 13.5);
    const { boxes, arrows, faded, scale, bounds } = this.#fitter.fit(sight, { width, height, scale: natural });
    const groups = boxes.map((box) => drawnBox(box, sight.frame, faded));
    const lines = drawn("g", {}, arrows.map((arrow) => drawnArrow(arrow, sight.frame, faded)));
    this.#content.replaceChildren(...groups, lines);
    this.#camera.frame(bounds, scale, worthSeeing(boxes, sight.frame, this.#camera.isSteered));
    this.#glide(boxes, groups, lines, scale);
    const shown = boxes.filter(({ thing }) => thing).length;
    const left = sight.objects.length - shown;
    this.#note.textContent = sight.isCut ? `The heap has more than these ${shown} objects.`
      : left > 0 ? `Not shown: ${left} ${faded.size > 0 ? "unreachable" : "more"} object${left > 1 ? "s" : ""}.`
      : boxes.length === 0 ? "There is no call or variable now." : "";
  }

  /** An object that has to move glides there, so that the eye can follow it.
   * @param {Box[]} boxes @param {SVGElement[]} groups @param {SVGElement} lines @param {number} scale */
  #glide(boxes, groups, lines, scale) {
    const last = this.#last;
    this.#last = { scale, places: new Map(boxes.filter(({ thing }) => thing).map((box) => [box.thing?.address, box])) };
    if (scale !== last.scale || matchMedia("(prefers-reduced-motion: reduce)").matches) return;
    const glides = boxes.flatMap((box, index) => {
      const was = last.places.get(box.thing?.address) ?? box;
      const transform = [was, box].map(({ x, y }) => `translate(${x}px, ${y}px)`);
      return transform[0] === transform[1] ? [] : [groups[index].animate({ transform }, { duration: 200, easing: "ease-out" })];
    });
    if (glides.length > 0) lines.animate({ opacity: [0, 0, 1] }, 280);
  }
}
