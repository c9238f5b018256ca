// Puts the page together, and gives the controls their jobs.

import { listen } from "./console";
import { byId, capacity, spans } from "./dom";
import { Editor } from "./editor";
import type { Choices, Pieces, Program } from "./messages";
import { Module, Trap } from "./module";
import { Panes } from "./panes";
import { Programs } from "./programs";
import { Session } from "./session";

const runner = new Module(() => [capacity(byId("log"))[0], ...capacity(byId("term"))]);
/** For what needs no session, so that typing neither waits for a run nor puts it at risk. */
const helper = new Module(() => [capacity(byId("verdict"))[0], 0, 0]);
const panes = new Panes();

const choices = (): Choices => panes.scene?.choices ?? { assign: "", throw: "", unchecked: false, strict: false };
const trapped = async (error: unknown): Promise<Pieces> => (await helper.ask("trapped", { overflowed: error instanceof Trap && error.overflowed })).reply;
const complete = (before: string): Promise<[number, string[]]> => runner.ask("complete", before).catch(() => [before.length, []]);

const editor: Editor = new Editor(byId("editor"), {
  highlight: (text) => helper.ask("highlight", { name: programs.name, text }).catch(() => []),
  check: (text) => helper.ask("check", [{ name: programs.name, text }, choices()]).catch(async (error: unknown) => {
    const message = (await trapped(error))[0][0].split("\n")[0];
    return [{ place: [0, 0], severity: "error", code: "", message }];
  }),
  complete,
  toggleBreakpoint: (line) => session.toggleBreakpoint(line),
  edited(): void {
    programs.keep();
    // The editor cannot be changed while it reports a change.
    queueMicrotask(() => session.showPlace());
  },
});
const examples: Program[] = JSON.parse(byId("examples").textContent);
const session = new Session(runner, editor, panes, examples);
const programs: Programs = new Programs(session, helper);

listen({
  // A text that has trapped goes back into the prompt.
  isOpen: (text) => runner.ask("isOpen", text).catch(() => true),
  enter: (text) => session.enter(text),
  complete,
});

// A presenter's remote sends Page Up and Page Down.
const KEYS: Record<string, string> = {
  ArrowLeft: "back", PageUp: "back", ArrowRight: "step", PageDown: "step",
  F10: "over", F11: "into", F8: "continue", Escape: "pause", Home: "restart",
};
for (const id of ["restart", "back", "step", "over", "into", "continue"]) byId(id).addEventListener("click", () => session.move(`:${id}`));
byId("pause").addEventListener("click", () => session.pause());
addEventListener("keydown", (event) => {
  const { key, target } = event;
  const isEmptyPrompt = target === byId("prompt") && byId("prompt", HTMLTextAreaElement).value === "";
  const isTaken = target instanceof Element && target.closest("input, select, textarea, dialog, .cm-editor") && !isEmptyPrompt;
  if (!(key in KEYS) || event.altKey || event.ctrlKey || event.metaKey || (isTaken && !/^(F\d|Escape)/.test(key))) return;
  if (key !== "Escape") event.preventDefault();
  if (event.shiftKey && key.startsWith("F")) session.move(`:r${KEYS[key]}`);
  else byId(KEYS[key]).click();
});

const slider = byId("slider", HTMLInputElement);
slider.addEventListener("input", () => session.seek(slider.valueAsNumber));

byId("enlarge").addEventListener("click", () => {
  byId("enlarge").ariaPressed = String(byId("state").classList.toggle("enlarged"));
});
byId("homework").addEventListener("click", () => {
  const isOpen = byId("state").classList.toggle("grading");
  byId("homework").ariaExpanded = String(isOpen);
  if (isOpen) byId("answer").focus();
});
byId("grade").addEventListener("click", async () => {
  const verdict = await helper.ask("grade", [programs.program, choices(), byId("answer", HTMLTextAreaElement).value]).catch(trapped);
  byId("verdict").replaceChildren(...spans(verdict));
});

let resizing: ReturnType<typeof setTimeout> | undefined;
new ResizeObserver(() => {
  clearTimeout(resizing);
  resizing = setTimeout(() => session.refresh(), 100);
}).observe(byId("term"));

void programs.followAddress();
