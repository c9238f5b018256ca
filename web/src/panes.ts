// What a stop shows beside the editor.

import { CallTree } from "./calls";
import { byId, element, spans } from "./dom";
import { Heap } from "./heap";
import type { Progress, Report, Scene, Tree } from "./protocol";

const slider = byId("slider", HTMLInputElement);

function tree([rule, conclusion, premises]: Tree): HTMLElement {
  if (rule === null) return element("li", "condition", spans(conclusion));
  const line = element("div", "bar", [element("span", "rule", [rule])]);
  return element("li", "", [element("ul", "", premises.map(tree)), line, element("div", "", spans(conclusion))]);
}

/** Output that has not changed stays where the user has scrolled it. */
function showOutput(text: string): void {
  const output = byId("output");
  if (output.textContent === text) return;
  output.textContent = text;
  output.scrollTop = output.scrollHeight;
}

export class Panes {
  scene: Scene | undefined;
  readonly heap = new Heap();
  readonly calls = new CallTree();
  /** The last step that is known, and whether the run ends there. */
  #reach = { step: 0, ends: false };

  /** Whether a run has begun that was not looked through yet. */
  show(scene: Scene): boolean {
    const isNew = scene.course !== this.scene?.course;
    if (isNew) this.#reach = { step: 0, ends: false };
    this.scene = scene;
    const [name, meaning, why] = scene.rule ?? [];
    byId("headline").replaceChildren(...spans(scene.headline));
    byId("whose").hidden = scene.owner !== "prompt";
    byId("around").replaceChildren(...spans(scene.title));
    byId("term").replaceChildren(...spans(scene.term));
    byId("rule-name").textContent = name ?? "";
    byId("rule").replaceChildren(element("p", "", [meaning ?? ""]), element("ul", "why code", why ? [tree(why)] : []));
    // That the program asks for a line is nothing wrong.
    byId("fault").textContent = scene.asks ? "" : scene.fault;
    showOutput(scene.output);
    this.heap.show(scene);
    this.calls.show(scene);
    this.#showStep(scene.moment.step);
    return isNew;
  }

  foresee({ course, step, ends }: Report): void {
    if (course !== this.scene?.course) return;
    this.#reach = { step: Math.max(step, this.#reach.step), ends };
    this.#showStep(this.scene.moment.step);
  }

  showProgress({ step, output }: Progress): void {
    showOutput(output);
    this.#showStep(step);
  }

  #showStep(step: number): void {
    this.#reach.step = Math.max(this.#reach.step, step);
    slider.max = String(this.#reach.step);
    // While it is dragged, the slider is ahead of the run.
    if (!slider.matches(":active")) slider.value = String(step);
    const last = this.#reach.step.toLocaleString("en") + (this.#reach.ends || this.scene?.course === null ? "" : "+");
    byId("counter").textContent = `${step.toLocaleString("en")} of ${last}`;
    byId("counter").style.minWidth = `${2 * last.length + 3}ch`;
  }
}
