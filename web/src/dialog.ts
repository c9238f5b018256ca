// Questions to the user. They use neither `confirm` nor a form, which a sandboxed frame forbids.

import { button, element } from "./dom";

interface Extras {
  /** The label of the button that agrees. Without one, the dialog only informs. */
  action?: string;
  /** What stands under the field. */
  after?: HTMLElement;
}

/** Shows `paragraphs` above `field`, and tells whether the user chose the action. */
export function dialog(paragraphs: (HTMLElement | string)[], field?: HTMLInputElement | HTMLTextAreaElement, { action, after }: Extras = {}): Promise<boolean> {
  const box = document.createElement("dialog");
  const refusal = button(action ? "Cancel" : "Close", () => box.close(""));
  const texts = paragraphs.map((each) => (typeof each === "string" ? element("p", "", [each]) : each));
  box.append(...texts, field ?? "", after ?? "", element("div", "", [action ? button(action, () => box.close(action)) : "", refusal]));
  box.addEventListener("keydown", (event) => {
    if (!action || event.target !== field || event.key !== "Enter" || event.isComposing) return;
    event.preventDefault();
    box.close(action);
  });
  document.body.appendChild(box).showModal();
  (field ?? refusal).focus();
  field?.select();
  return new Promise((answer) =>
    box.addEventListener("close", () => {
      box.remove();
      answer(box.returnValue !== "");
    }),
  );
}

export function confirmed(question: string, action: string): Promise<boolean> {
  return dialog([question], undefined, { action });
}
