// The dividers between the parts of a row or a column, which the pointer drags and the arrow keys move.

import { element } from "./dom";

/** In pixels: the least that a part is left with, and how far a key moves a divider. */
const [SMALLEST, STRIDE] = [48, 24];

export class Divider {
  readonly #bar = Object.assign(element("div", "divider", []), { role: "separator", tabIndex: 0, title: "Drag to resize. A double click undoes that." });
  readonly #isUpright: boolean;

  /** It stands before `after`, and shares room between that and the nearest of the `earlier` parts that is shown. */
  constructor(readonly earlier: HTMLElement[], readonly after: HTMLElement) {
    const bar = this.#bar;
    this.#isUpright = after.parentElement?.dataset.split === "row";
    Object.assign(bar, { ariaOrientation: this.#isUpright ? "vertical" : "horizontal", ariaLabel: `Divider before ${after.ariaLabel}` });
    after.before(bar);
    bar.addEventListener("pointerdown", ({ pointerId }) => bar.setPointerCapture(pointerId));
    bar.addEventListener("pointermove", ({ pointerId, clientX, clientY }) => {
      const { x, y, width, height } = bar.getBoundingClientRect();
      if (bar.hasPointerCapture(pointerId)) this.#move(this.#isUpright ? clientX - x - width / 2 : clientY - y - height / 2);
    });
    bar.addEventListener("keydown", (event) => {
      const direction = (this.#isUpright ? ["ArrowLeft", "ArrowRight"] : ["ArrowUp", "ArrowDown"]).indexOf(event.key);
      if (direction < 0) return;
      event.preventDefault();
      this.#move(direction === 0 ? -STRIDE : STRIDE);
    });
    // After a drag, the arrows are for stepping again.
    bar.addEventListener("pointerup", () => bar.blur());
    bar.addEventListener("dblclick", () => {
      for (const part of [...earlier, after]) part.style.flexGrow = "";
      this.update();
    });
  }

  get #before(): HTMLElement | undefined {
    return this.earlier.findLast((part) => !part.hidden);
  }

  #move(pixels: number): void {
    const before = this.#before;
    if (!before) return;
    const [first, second] = [before, this.after].map((part) => part.getBoundingClientRect()[this.#isUpright ? "width" : "height"]);
    const share = Math.max(SMALLEST, Math.min(first + pixels, first + second - SMALLEST)) / (first + second);
    const both = growth(before) + growth(this.after);
    if (share >= 1) return;
    [before.style.flexGrow, this.after.style.flexGrow] = [String(both * share), String(both * (1 - share))];
    this.update();
  }

  /** After parts were shown or hidden. */
  update(): void {
    const before = this.#before;
    this.#bar.hidden = !before || this.after.hidden;
    if (before) this.#bar.ariaValueNow = String(Math.round((100 * growth(before)) / (growth(before) + growth(this.after))));
  }
}

function growth(part: HTMLElement): number {
  return Number(getComputedStyle(part).flexGrow);
}
