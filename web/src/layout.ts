// Which panels are shown. The rest give up their room, and any one can fill the window.

import { Divider } from "./dividers";
import { button, byId } from "./dom";
import { isEmbedded } from "./embedded";
import type { Scene } from "./protocol";

const PANELS = {
  source: byId("editor"), input: byId("lines-pane"), prompt: byId("console"), term: byId("term-pane"), rule: byId("rule-pane"),
  heap: byId("heap-pane"), calls: byId("calls-pane"), output: byId("output-pane"), grading: byId("grading"), manual: byId("manual-pane"),
};
type Panel = keyof typeof PANELS;

/** A frame is too narrow for ordinary lines beside the source, so there these run under both columns. */
if (isEmbedded) byId("main").append(PANELS.output, PANELS.prompt);

/** The rows and columns with their parts, the inner ones first. */
const splits = [...document.querySelectorAll<HTMLElement>("[data-split]")].reverse().map((split) => {
  const parts = [...split.querySelectorAll<HTMLElement>(":scope > :is(section, [data-split])")];
  return { split, parts, dividers: parts.slice(1).map((part, index) => new Divider(parts.slice(0, index + 1), part)) };
});

/** What the scene has a use for, and what the user has opened or closed with a button. */
let wanted: Partial<Record<Panel, boolean>> = { source: true, prompt: !isEmbedded };
const toggled: Partial<Record<Panel, boolean>> = {};
let filling: HTMLElement | undefined;
/** As they were in the last scene: the panels that `:view` had named, and whether the program asked for a line. */
let [named, wasAsked] = [String(null), false];

const enlargers = Object.values(PANELS).map((panel) => {
  const enlarger = button("", () => fill(filling ? undefined : panel), `Enlarge ${panel.ariaLabel}`);
  panel.append(Object.assign(enlarger, { className: "enlarge", title: "Fill the window, or go back (Esc)" }));
  return enlarger;
});

export function isOpen(name: Panel): boolean {
  const givesWayToGrading = toggled.grading && (name === "heap" || name === "output");
  return !givesWayToGrading && (toggled[name] ?? wanted[name] ?? false);
}

function arrange(): void {
  const panels = Object.entries(PANELS) as [Panel, HTMLElement][];
  if (!panels.some(([name, panel]) => panel === filling && isOpen(name))) filling = undefined;
  for (const [name, panel] of panels) {
    panel.hidden = filling ? panel !== filling : !isOpen(name);
    document.querySelector(`[aria-controls=${panel.id}]`)?.setAttribute("aria-expanded", String(isOpen(name)));
  }
  for (const { split, parts, dividers } of splits) {
    split.hidden = parts.every((part) => part.hidden);
    dividers.forEach((divider) => divider.update());
  }
  enlargers.forEach((enlarger) => (enlarger.ariaPressed = String(filling !== undefined)));
  document.documentElement.classList.toggle("filled", filling !== undefined);
}

/** Lets `panel` fill the window. Without one, all panels come back. */
export function fill(panel?: HTMLElement): void {
  filling = panel;
  arrange();
}

/** Opens or closes a panel for the user, and tells whether it is open now. */
export function toggle(name: Panel, opens = !isOpen(name)): boolean {
  toggled[name] = opens;
  fill();
  return opens;
}

/** The panels of a view, unless `:view` has named others. */
function usual({ view, hasHeap, streams, output }: Scene, usesInput: boolean): typeof wanted {
  const isCalculus = view === "calculus";
  return {
    source: true,
    input: usesInput || streams.input,
    term: isCalculus,
    rule: isCalculus && !isEmbedded,
    heap: hasHeap || !isCalculus,
    calls: !hasHeap && !isCalculus,
    output: streams.output || output !== "",
  };
}

/** Shows the panels that `scene` has a use for. The page knows of two more uses: of the `input`, and of the `prompt` for a question. */
export function fitTo(scene: Scene | undefined, uses: { input: boolean; prompt: boolean }): void {
  if (!scene) return;
  const { view, panels, hasHeap } = scene;
  // A new choice at the prompt overrules the button.
  if (String(panels) !== named) [named, toggled.calls] = [String(panels), undefined];
  // The picture holds the calls with their variables.
  const chosen = panels?.map((name) => [name === "locals" || name === "stack" ? "heap" : name, true]);
  wanted = { ...(chosen ? Object.fromEntries(chosen) : usual(scene, uses.input)), prompt: uses.prompt || !isEmbedded };
  // The program's question must be seen.
  if (uses.prompt && !wasAsked) filling = undefined;
  wasAsked = uses.prompt;
  Object.assign(document.documentElement.dataset, { view, hasHeap });
  for (const each of ["program", "calculus"]) byId(`view-${each}`).ariaPressed = String(each === view);
  arrange();
}

// An embedded page keeps its two columns in a frame that would count as a phone's screen.
const narrow = matchMedia(isEmbedded ? "(width <= 560px)" : "(width <= 800px), (height <= 450px)");
const stack = (): boolean => document.documentElement.classList.toggle("narrow", narrow.matches);
narrow.addEventListener("change", stack);
stack();
arrange();
