// The buttons, the keys and the slider that move through a run.

import { byId } from "./dom";
import { fill } from "./layout";
import type { Button } from "./protocol";
import type { Session } from "./session";

const BUTTONS = ["restart", "back", "step", "over", "into", "finish", "continue"] as const;

/** A presenter's remote sends Page Up and Page Down. */
const KEYS: Record<string, Button> = {
  ArrowLeft: "back", PageUp: "back", ArrowRight: "step", PageDown: "step",
  F10: "over", F11: "into", F7: "finish", F8: "continue", Home: "restart",
};
const SHIFTED_KEYS: Record<string, Button> = { F10: "rover", F11: "rinto", F7: "rfinish", F8: "rcontinue" };

/** Whether `key` has a job of its own in `target`, which has the focus. */
function isTaken(key: string, target: Element): boolean {
  if (key.startsWith("Page")) {
    const text = target.closest(".cm-content")?.closest(".cm-scroller") ?? target.closest("textarea, #manual");
    return text !== null && text.scrollHeight > text.clientHeight + 1;
  }
  const isEmptyPrompt = target === byId("prompt") && byId("prompt", HTMLTextAreaElement).value === "";
  return !key.startsWith("F") && !isEmptyPrompt && target.closest("input, select, textarea, .cm-content, #manual") !== null;
}

export function control(session: Session): void {
  for (const button of BUTTONS) byId(button).addEventListener("click", () => session.press(button));
  byId("pause").addEventListener("click", () => session.pause());
  const slider = byId("slider", HTMLInputElement);
  slider.addEventListener("input", () => session.seek(slider.valueAsNumber));

  function hear(event: KeyboardEvent): void {
    const { key, target } = event;
    if (document.querySelector("dialog") || event.altKey || event.ctrlKey || event.metaKey || !(target instanceof Element)) return;
    if (key === "Escape") {
      // In the editor, Esc closes completions and frees Tab.
      if (!session.isBusy && !target.closest(".cm-editor")) fill();
      return session.pause();
    }
    const button = (event.shiftKey ? SHIFTED_KEYS : KEYS)[key];
    if (!button || event.defaultPrevented || isTaken(key, target)) return;
    event.preventDefault();
    event.stopPropagation();
    session.press(button);
  }
  // The remote's keys are heard before any control can take them, and all other keys afterwards.
  addEventListener("keydown", (event) => event.key.startsWith("Page") && hear(event), { capture: true });
  addEventListener("keydown", (event) => event.key.startsWith("Page") || hear(event));
}
