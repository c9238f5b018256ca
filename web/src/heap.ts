// The picture of the calls and the heap, in the element #heap.

import { Picture, type Sight } from "../../src/render/html/picture.js";
import { byId, element } from "./dom";
import type { Scene } from "./protocol";

function variableRows(variables: Sight["variables"]): HTMLElement[] {
  return variables.flatMap(({ name, value, call, faint, changed }, index) => {
    const isFirst = index === 0 || String(call) !== String(variables[index - 1].call);
    const holds = value === undefined ? element("span", "faint", [" unassigned"]) : element("span", "", [" = ", element("span", "literal", [typeof value === "number" ? `addr ${value}` : value])]);
    const row = element("div", changed ? "changed" : faint ? "shadowed" : "", [name, holds]);
    return isFirst ? [element("h3", "", [call?.[0] ?? "main"]), row] : [row];
  });
}

export class Heap {
  /** Hears of a click on the box of a call. Frame 0 is the innermost. */
  onChoose: ((frame: number) => void) | undefined;
  #scene: Scene | undefined;
  #picture = new Picture(byId("heap"));

  constructor() {
    new ResizeObserver(() => this.#scene && this.show(this.#scene)).observe(byId("heap"));
  }

  show(scene: Scene): void {
    if (scene.course !== this.#scene?.course) this.#picture = new Picture(byId("heap"));
    this.#scene = scene;
    document.getElementById("calls")?.replaceChildren(...variableRows(scene.picture.variables));
    if (byId("heap").offsetWidth > 0) this.#picture.show(scene.picture, scene.picture.variables);
  }
}
