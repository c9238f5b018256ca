// The prompt, and the log of its replies.

import { byId, element, spans } from "./dom";
import { notify } from "./notices";
import type { Pieces } from "./protocol";

const MOST_ENTRIES = 300;
const MOST_LETTERS = 200_000;

const log = byId("log");
const prompt = byId("prompt", HTMLTextAreaElement);

/** A `passing` entry, such as the reply to a button, gives way to the next of its kind. `warning` sums it up. */
export function say(pieces: Pieces, kind: "echo" | "reply" | "passing" = "reply", warning: string | null = null): void {
  if (pieces.length === 0) return;
  if (kind === "passing" && log.lastElementChild?.className === kind) log.lastElementChild.remove();
  const cut = (text: string): string => (text.length > MOST_LETTERS ? `${text.slice(0, MOST_LETTERS / 2)}\n…\n${text.slice(-MOST_LETTERS / 2)}` : text);
  const entry = log.appendChild(element("pre", kind, spans(pieces.map(([text, style]) => [cut(text), style]))));
  if (log.childElementCount > MOST_ENTRIES) log.firstElementChild?.remove();
  // A long reply is read from its start, and with its input.
  const first = entry.previousElementSibling?.className === "echo" ? entry.previousElementSibling : entry;
  log.scrollTop += first.getBoundingClientRect().top - log.getBoundingClientRect().top;
  // On a phone the log is far below the buttons, and an embedded page does not show it.
  const { top } = first.getBoundingClientRect();
  if (warning && (top < byId("bar").getBoundingClientRect().bottom || top + 20 > innerHeight)) notify("news", warning);
}

/** Tells of something that the page could not do. */
export function complain(message: string): void {
  say([[`${message}\n`, "bad"]]);
  notify("news", message);
}

export function type(text: string): void {
  prompt.value = text;
  prompt.rows = Math.min(text.split("\n").length, 8);
}

/** While the program `asks` for a line, the prompt takes that in place of an expression. */
export function showPrompt(sign: string, asks: boolean): void {
  if (asks && byId("end-input").hidden) prompt.focus();
  byId("sign").textContent = sign.trim();
  byId("end-input").hidden = !asks;
  prompt.placeholder = asks ? "a line for the program" : "an expression, or :help";
}

export interface Listener {
  isOpen(text: string): Promise<boolean>;
  enter(text: string): void;
  endInput(): void;
  complete(before: string): Promise<[from: number, words: string[]]>;
}

export function listen(listener: Listener): void {
  const history: string[] = [];
  let [recalled, draft] = [0, ""];

  async function submit(): Promise<void> {
    const text = prompt.value;
    type("");
    // Whatever was typed meanwhile comes after it.
    if (await listener.isOpen(text)) return type(`${text}\n  ${prompt.value}`);
    if (text.trim() && text !== history.at(-1)) history.push(text);
    recalled = history.length;
    listener.enter(text);
  }

  async function complete(): Promise<void> {
    const [text, end] = [prompt.value, prompt.selectionStart];
    const [from, words] = await listener.complete(text.slice(0, end));
    if (words.length === 0 || prompt.value !== text) return;
    const shared = words.reduce((start, word) => start.slice(0, [...start, ""].findIndex((letter, index) => letter !== word[index])));
    if (shared.length > end - from) prompt.setRangeText(shared, from, end, "end");
    else say([[words.join("  "), "faint"]], "passing");
  }

  function recall(index: number): void {
    if (index < 0 || index > history.length) return;
    if (recalled === history.length) draft = prompt.value;
    recalled = index;
    type(history[index] ?? draft);
  }

  byId("end-input").addEventListener("click", () => listener.endInput());
  prompt.addEventListener("input", () => (prompt.rows = Math.min(prompt.value.split("\n").length, 8)));
  prompt.addEventListener("keydown", (event) => {
    const [before, after] = [prompt.value.slice(0, prompt.selectionStart), prompt.value.slice(prompt.selectionEnd)];
    if (event.shiftKey || event.altKey || event.isComposing) return;
    if (event.key === "Enter") void submit();
    else if (event.key === "d" && event.ctrlKey && !byId("end-input").hidden) listener.endInput();
    // With nothing to complete, Tab moves on as it does elsewhere.
    else if (event.key === "Tab" && before.trim()) void complete();
    else if (event.key === "ArrowUp" && !before.includes("\n")) recall(recalled - 1);
    else if (event.key === "ArrowDown" && !after.includes("\n")) recall(recalled + 1);
    else return;
    event.preventDefault();
  });
}
