// Questions to the user. They use neither `confirm` nor a form, which a sandboxed frame forbids.

import { element } from "./dom";

/** Shows `paragraphs` above `field`, and tells whether the user chose `action`. Without one, the dialog only informs. */
export function dialog(paragraphs: (HTMLElement | string)[], field?: HTMLInputElement | HTMLTextAreaElement, action?: string): Promise<boolean> {
  const box = document.createElement("dialog");
  const button = (label: string, result: string): HTMLElement => Object.assign(element("button", "", [label]), { onclick: () => box.close(result) });
  const refusal = button(action ? "Cancel" : "Close", "");
  const texts = paragraphs.map((each) => (typeof each === "string" ? element("p", "", [each]) : each));
  box.append(...texts, field ?? "", element("div", "", [action ? button(action, action) : "", refusal]));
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
  return dialog([question], undefined, action);
}
