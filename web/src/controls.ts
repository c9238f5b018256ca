// The buttons, the keys and the slider that move through a run, and that choose its view.

import { byId } from "./dom";
import { fill, toggle } from "./layout";
import type { Session } from "./session";

type Press = Parameters<Session["press"]>[0];

/** By the ids of the buttons. */
const BUTTONS: Record<string, Press> = { restart: "restart", back: "backwards", step: "step", over: "over", into: "into", finish: "finish", continue: "continue" };

/** A presenter's remote sends Page Up and Page Down. */
const KEYS: Record<string, Press> = {
  ArrowLeft: "backwards", PageUp: "backwards", ArrowRight: "forwards", PageDown: "forwards",
  F10: "over", F11: "into", F7: "finish", F8: "continue", Home: "restart",
};
const SHIFTED_KEYS: Record<string, Press> = { F10: "rover", F11: "rinto", F7: "rfinish", F8: "rcontinue" };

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
  for (const [id, button] of Object.entries(BUTTONS)) byId(id).addEventListener("click", () => session.press(button));
  byId("pause").addEventListener("click", () => session.pause());
  for (const view of ["program", "calculus"] as const) byId(`view-${view}`).addEventListener("click", () => session.look(view));
  byId("show-calls").addEventListener("click", () => toggle("calls") && session.refresh());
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
    if (key === "F4") {
      event.preventDefault();
      return session.look();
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
