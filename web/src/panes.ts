// What a stop shows beside the editor.

import { Picture } from "../../src/render/html/picture.js";
import { byId, element, spans } from "./dom";
import type { Report, Scene, Tree, Variable } from "./protocol";

const slider = byId("slider", HTMLInputElement);

function tree([rule, conclusion, premises]: Tree): HTMLElement {
  if (rule === null) return element("li", "condition", spans(conclusion));
  const line = element("div", "bar", [element("span", "rule", [rule])]);
  return element("li", "", [element("ul", "", premises.map(tree)), line, element("div", "", spans(conclusion))]);
}

function variableRows(variables: Variable[]): HTMLElement[] {
  return variables.flatMap(({ name, value, call, faint, changed }, index) => {
    const isFirst = index === 0 || String(call) !== String(variables[index - 1].call);
    const holds = value === undefined ? element("span", "faint", [" unassigned"]) : element("span", "", [" = ", element("span", "literal", [typeof value === "number" ? `addr ${value}` : value])]);
    const row = element("div", changed ? "changed" : faint ? "shadowed" : "", [name, holds]);
    return isFirst ? [element("h3", "", [call?.[0] ?? "main"]), row] : [row];
  });
}

export class Panes {
  scene: Scene | undefined;
  #picture = new Picture(byId("heap"));
  /** The last step that is known, and whether the run ends there. */
  #reach = { step: 0, ends: false };

  constructor() {
    new ResizeObserver(() => this.#showHeap()).observe(byId("heap"));
  }

  /** Whether a run has begun that was not looked through yet. */
  show(scene: Scene): boolean {
    const isNew = scene.course !== this.scene?.course;
    if (isNew) [this.#picture, this.#reach] = [new Picture(byId("heap")), { step: 0, ends: false }];
    this.scene = scene;
    const [name, meaning, why] = scene.rule ?? [];
    byId("headline").replaceChildren(...spans(scene.headline));
    byId("whose").hidden = scene.owner !== "prompt";
    byId("around").replaceChildren(...spans(scene.title));
    byId("term").replaceChildren(...spans(scene.term));
    byId("rule-name").textContent = name ?? "";
    byId("rule").replaceChildren(element("p", scene.fault ? "bad" : "", [meaning ?? scene.fault ?? ""]), element("ul", "why code", why ? [tree(why)] : []));
    byId("calls").replaceChildren(...variableRows(scene.variables));
    byId("output").textContent = scene.output;
    byId("output").scrollTop = byId("output").scrollHeight;
    byId("heap-pane").hidden = byId("output-pane").hidden = scene.heap === null;
    this.#showHeap();
    this.showStep(scene.step);
    return isNew;
  }

  #showHeap(): void {
    if (this.scene?.heap && byId("heap").offsetWidth > 0) this.#picture.show(this.scene.heap, this.scene.variables);
  }

  foresee({ course, step, ends, writes }: Report): void {
    if (course !== this.scene?.course) return;
    this.#reach = { step: Math.max(step, this.#reach.step), ends };
    writes.forEach((write) => this.#picture.foresee(write));
    if (writes.length > 0) this.#showHeap();
    this.showStep(this.scene.step);
  }

  showStep(step: number): void {
    this.#reach.step = Math.max(this.#reach.step, step);
    slider.max = String(this.#reach.step);
    // While it is dragged, the slider is ahead of the run.
    if (!slider.matches(":active")) slider.value = String(step);
    const last = this.#reach.step.toLocaleString("en") + (this.#reach.ends || this.scene?.course === null ? "" : "+");
    byId("counter").textContent = `${step.toLocaleString("en")} of ${last}`;
    byId("counter").style.minWidth = `${2 * last.length + 3}ch`;
  }
}
