// Puts the page together, and gives the controls their jobs.

import { listen } from "./console";
import { byId, capacity } from "./dom";
import { Editor } from "./editor";
import { Homework } from "./homework";
import { Module } from "./module";
import { notify } from "./notices";
import { Panes } from "./panes";
import { Programs, examples } from "./programs";
import type { Button, Document } from "./protocol";
import { Session } from "./session";

byId("unstarted").hidden = true;

const runner = new Module(() => [capacity(byId("log"))[0], ...capacity(byId("term"))]);
/** For what needs no session, so that typing neither waits for a run nor puts it at risk. */
const helper = new Module(() => [capacity(byId("verdict"))[0], 0, 0]);

const complete = (before: string): Promise<[number, string[]]> => runner.ask("complete", before).catch(() => [before.length, []]);
const withText = (text: string): Document => ({ name: programs.program.name, language: programs.program.language, text });

const editor: Editor = new Editor(byId("editor"), {
  highlight: (text) => helper.ask("highlight", withText(text)).catch(() => []),
  check: (text) => helper.ask("check", { document: withText(text), settings: programs.program.settings ?? [] }).catch(async (error: unknown) => {
    const message = (await helper.explain(error))[0][0].split("\n")[0];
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
const session = new Session(runner, editor, new Panes(), examples);
const homework = new Homework(helper, () => programs.program);
const programs: Programs = new Programs(session, helper, () => homework.refresh());

listen({
  // A text that has trapped goes back into the prompt.
  isOpen: (text) => runner.ask("isOpen", text).catch(() => true),
  enter: (text) => session.enter(text),
  endInput: () => session.endInput(),
  complete,
});

// A presenter's remote sends Page Up and Page Down.
const KEYS: Record<string, string> = {
  ArrowLeft: "back", PageUp: "back", ArrowRight: "step", PageDown: "step",
  F10: "over", F11: "into", F8: "continue", Escape: "pause", Home: "restart",
};
const BACKWARDS: Record<string, Button> = { over: "rover", into: "rinto", continue: "rcontinue" };
for (const button of ["restart", "back", "step", "over", "into", "continue"] as const) byId(button).addEventListener("click", () => session.press(button));
byId("pause").addEventListener("click", () => session.pause());
addEventListener("keydown", (event) => {
  const { key, target } = event;
  const isEmptyPrompt = target === byId("prompt") && byId("prompt", HTMLTextAreaElement).value === "";
  const isTaken = target instanceof Element && target.closest("input, select, textarea, .cm-editor") && !isEmptyPrompt;
  if (document.querySelector("dialog")) return;
  if (!(key in KEYS) || event.altKey || event.ctrlKey || event.metaKey || (isTaken && !/^(F\d|Escape)/.test(key))) return;
  if (key !== "Escape") event.preventDefault();
  if (event.shiftKey && key.startsWith("F")) session.press(BACKWARDS[KEYS[key]]);
  else byId(KEYS[key]).click();
});

const slider = byId("slider", HTMLInputElement);
slider.addEventListener("input", () => session.seek(slider.valueAsNumber));

byId("enlarge").addEventListener("click", () => {
  byId("enlarge").ariaPressed = String(byId("state").classList.toggle("enlarged"));
});
byId("dismiss").addEventListener("click", () => notify("news", ""));

let resizing: ReturnType<typeof setTimeout> | undefined;
new ResizeObserver(() => {
  clearTimeout(resizing);
  resizing = setTimeout(() => session.refresh(), 100);
}).observe(byId("term"));

void programs.follow(location.hash);
