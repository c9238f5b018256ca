// Which panels are shown. The rest give up their room, and any one can fill the window.

import { Divider } from "./dividers";
import { button, byId } from "./dom";
import { isEmbedded } from "./embedded";
import type { Scene } from "./protocol";

const PANELS = {
  source: byId("editor"), input: byId("lines-pane"), prompt: byId("console"), term: byId("term-pane"), rule: byId("rule-pane"),
  heap: byId("heap-pane"), output: byId("output-pane"), grading: byId("grading"), manual: byId("manual-pane"),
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

const enlargers = Object.values(PANELS).map((panel) => {
  const enlarger = button("", () => fill(filling ? undefined : panel), `Enlarge ${panel.ariaLabel}`);
  panel.append(Object.assign(enlarger, { className: "enlarge", title: "Fill the window, or go back (Esc)" }));
  return enlarger;
});

function isOpen(name: Panel): boolean {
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

/** Shows the panels that `scene` has a use for. The page knows of two more uses: of the `input`, and of the `prompt` for a question. */
export function fitTo(scene: Scene | undefined, uses: { input: boolean; prompt: boolean }): void {
  if (!scene) return;
  // The program's question must be seen.
  if (uses.prompt) filling = undefined;
  wanted = {
    source: true,
    input: uses.input || scene.streams.input,
    prompt: uses.prompt || !isEmbedded,
    term: true,
    rule: !(isEmbedded && scene.hasHeap),
    heap: true,
    output: scene.streams.output || scene.output !== "",
  };
  document.documentElement.classList.toggle("heapless", !scene.hasHeap);
  arrange();
}

// An embedded page keeps its two columns in a frame that would count as a phone's screen.
const narrow = matchMedia(isEmbedded ? "(width <= 560px)" : "(width <= 800px), (height <= 450px)");
const stack = (): boolean => document.documentElement.classList.toggle("narrow", narrow.matches);
narrow.addEventListener("change", stack);
stack();
arrange();
