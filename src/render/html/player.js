// The panes, and the controls that move through a run.

import { Heap } from "./heap.js";
import { Picture } from "./picture/picture.js";
import { Run, byId, element, reveal, span, trace } from "./run.js";

const runs = Run.all();
const slider = /** @type {HTMLInputElement} */ (byId("slider"));
const chooser = /** @type {HTMLSelectElement} */ (byId("runs"));
let run = runs[0];
let heap = new Heap(run);
const picture = new Picture(byId("heap"), (frame) => picture.show(heap.sight(frame)));

/** @param {number} line @returns {HTMLElement[]} */
function pieces(line) {
  /** @type {import("./run.js").Piece[]} */
  const all = trace.pool[line].map((/** @type {number} */ piece) => trace.pool[piece]);
  return all.map(([text, classes]) => span(classes, text));
}

/**
 * Fills `id` with `children`, and scrolls to those that `selector` picks.
 * @param {string} id @param {(Node | string)[]} children @param {string} selector
 */
function fill(id, children, selector) {
  const pane = byId(id);
  pane.replaceChildren(element("article", "", children));
  const marked = /** @type {HTMLElement[]} */ ([...pane.querySelectorAll(selector)]);
  const [first, last] = [marked[0], marked.at(-1)];
  if (last) reveal(pane, first.offsetTop, last.offsetTop + last.offsetHeight);
}

function showTerm() {
  fill("term", run.lines.map((line) => element("div", "", pieces(line))), ".redex");
  const [rule] = run.rules(run.step);
  const notes = run.effects(run.step).notes.map((note) => element("span", "code", pieces(note)));
  byId("after").replaceChildren(span("faint", rule ? `after ${rule}` : "at the start"), ...notes);
}

/** The rule that contracts the marked redex, or else how the run ended. */
function showRule() {
  const [, name, under] = run.rules(run.step);
  const parts = [];
  if (name) {
    const { premises, conclusion, meaning } = trace.rules[name];
    const above = element("div", "premises", premises.map((premise) => span("", premise)));
    parts.push(element("h3", "rule", [name]), element("p", "", [meaning]));
    parts.push(element("div", "inference", [above, element("div", "conclusion", [conclusion])]));
    parts.push(element("small", "", [under ?? ""]));
  } else if (run.fault) {
    parts.push(element("h3", "bad", ["No value"]), element("p", "", [run.fault.message]));
    parts.push(...run.fault.notes.map((note) => element("p", "faint", [note])));
  } else {
    parts.push(element("h3", "literal", ["A value"]), element("p", "", ["There is nothing left to reduce."]));
  }
  byId("rule-title").textContent = name ? "Next step" : "The end";
  byId("rule").replaceChildren(...parts);
}

function showProgram() {
  const [source, line] = run.moments[run.step][4] ?? [0, 0];
  const { name, text } = trace.sources[source] ?? { name: "", text: "" };
  const lines = text.split(/(?<=\n)/);
  const marked = line > 0 ? [lines.slice(0, line - 1).join(""), element("mark", "", [lines[line - 1] ?? ""])] : [];
  byId("place").textContent = line > 0 ? `${name}:${line}` : name;
  fill("program", [...marked, lines.slice(line).join("")], "mark");
}

/** @param {number} step */
function go(step) {
  run.seek(Math.max(0, Math.min(step, run.end)));
  slider.value = String(run.step);
  byId("counter").textContent = `step ${run.moments[run.step][5]} of ${run.moments[run.end][5]}`;
  for (const id of ["first", "back"]) byId(id).toggleAttribute("disabled", run.step === 0);
  for (const id of ["forward", "last"]) byId(id).toggleAttribute("disabled", run.step === run.end);
  showTerm();
  showRule();
  picture.show(heap.sight(0));
  if (!byId("program-pane").hidden) showProgram();
}

/** @param {boolean} shown */
function setProgram(shown) {
  byId("program-pane").hidden = !shown;
  byId("show-program").setAttribute("aria-pressed", String(shown));
  go(run.step);
}

/** Starts on a run, with only the panes that it has a use for. @param {number} index */
function choose(index) {
  run = runs[index];
  heap = new Heap(run);
  picture.reset();
  slider.max = String(run.end);
  byId("counter").style.minWidth = `${7 + 2 * String(run.moments[run.end][5]).length}ch`;
  byId("heap-pane").hidden = heap.histories.size === 0 && run.moments.every(([, , , variables]) => variables.length === 2);
  byId("heap-title").textContent = heap.histories.size === 0 ? "Calls" : "Calls and heap";
  setProgram(heap.histories.size === 0);
}

/** An address that ends in `#12` opens at step 12. */
function followAddress() {
  const wanted = parseInt(location.hash.slice(1)) || 0;
  go(run.moments.findLastIndex((moment) => moment[5] <= wanted));
}

/**
 * What each button does, and the keys that do the same. A presenter's remote sends Page Up and Page Down.
 * @type {[id: string, keys: string[], action: (stride: number) => void][]}
 */
const ACTIONS = [
  ["first", ["Home"], () => go(0)],
  ["back", ["ArrowLeft", "PageUp"], (stride) => go(run.step - stride)],
  ["forward", ["ArrowRight", "PageDown"], (stride) => go(run.step + stride)],
  ["last", ["End"], () => go(run.end)],
  ["show-program", ["p", "P"], () => setProgram(Boolean(byId("program-pane").hidden))],
];

for (const [id, keys, action] of ACTIONS) {
  byId(id).addEventListener("click", () => action(1));
  addEventListener("keydown", (event) => {
    if (!keys.includes(event.key) || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    action(event.shiftKey ? 10 : 1);
  });
}
slider.addEventListener("input", () => go(slider.valueAsNumber));
chooser.addEventListener("change", () => choose(chooser.selectedIndex));
new ResizeObserver(() => go(run.step)).observe(byId("term-pane"));
addEventListener("hashchange", followAddress);

runs.forEach((_, index) => chooser.add(new Option(`Expression ${index + 1} of ${runs.length}`)));
chooser.hidden = runs.length === 1;
choose(0);
followAddress();
