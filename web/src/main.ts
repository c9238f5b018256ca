// Puts the page together.

import { listen } from "./console";
import { control } from "./controls";
import { byId, capacity } from "./dom";
import { Homework } from "./homework";
import "./manual";
import { examples } from "./menu";
import { Module } from "./module";
import { notify } from "./notices";
import { Panes } from "./panes";
import { Programs } from "./programs";
import type { Fault, File } from "./protocol";
import { Session } from "./session";
import { Tabs } from "./tabs";

byId("unstarted").hidden = true;

const runner = new Module(() => [capacity(byId("log"))[0], ...capacity(byId("term"))]);
/** For what needs no session, so that typing neither waits for a run nor puts it at risk. */
const helper = new Module(() => [capacity(byId("verdict"))[0], 0, 0]);

const complete = (before: string): Promise<[number, string[]]> => runner.ask("complete", before).catch(() => [before.length, []]);

function check(files: File[]): Promise<Fault[]> {
  const { language, settings = [] } = programs.program;
  return helper.ask("check", { document: { language, files }, settings }).catch(async (error: unknown) => {
    const { warning } = await helper.explain(error);
    return [{ place: { file: tabs.shown, from: 0, to: 0 }, severity: "error", code: "", message: warning ?? "" }];
  });
}

const tabs: Tabs = new Tabs({
  highlight: (file) => helper.ask("highlight", { file, language: programs.program.language }).catch(() => []),
  check,
  complete,
  toggleBreakpoint: (at) => session.toggleBreakpoint(at),
  close: () => void programs.close(),
  rename: () => void programs.rename(),
  edited(): void {
    programs.keep();
    // The editor cannot be changed while it reports a change.
    queueMicrotask(() => session.showPlace());
  },
});
const panes = new Panes();
const session = new Session(runner, tabs, panes, examples);
const homework = new Homework(helper, () => programs.program);
const programs: Programs = new Programs(session, helper, () => homework.refresh());

listen({
  // A text that has trapped goes back into the prompt.
  isOpen: (text) => runner.ask("isOpen", text).catch(() => true),
  enter: (text) => session.enter(text),
  endInput: () => session.endInput(),
  complete,
});
control(session);
panes.heap.onChoose = (frame): void => session.follow({ frame });
panes.calls.onChoose = (visit): void => session.follow({ visit });
byId("dismiss").addEventListener("click", () => notify("news", ""));

new ResizeObserver(() => session.keepPlaceInSight()).observe(byId("sheets"));

let resizing: ReturnType<typeof setTimeout> | undefined;
new ResizeObserver(() => {
  clearTimeout(resizing);
  resizing = setTimeout(() => session.refresh(), 100);
}).observe(byId("term"));

void programs.follow(location.hash);
