// What the editor's program finds outside: the text of the Input pane, and the seed of its random numbers.

import { byId } from "./dom";
import type { Outside, Scene } from "./protocol";

const lines = byId("lines", HTMLTextAreaElement);
const ends = byId("ends", HTMLInputElement);
let seed = 0;

function newSeed(): number {
  return crypto.getRandomValues(new Uint32Array(1))[0];
}

export function outside(): Outside {
  return { input: lines.value, ends: ends.checked, seed };
}

/** Links and drafts of earlier releases have none of it, and a damaged one may have anything. */
export function setOutside(given: Partial<Outside> = {}): void {
  lines.value = given.input ?? "";
  ends.checked = given.ends ?? false;
  seed = (given.seed ?? newSeed()) >>> 0;
}

export function isOutside(other: Outside): boolean {
  return other.input === lines.value && other.ends === ends.checked && other.seed === seed;
}

/** Tells of each change that the user makes to the input, and of each new seed. */
export function watchOutside(edited: () => void, reseeded: () => void): void {
  for (const control of [lines, ends]) control.addEventListener("input", edited);
  byId("reseed").addEventListener("click", () => {
    seed = newSeed();
    reseeded();
  });
}

/** Whether the Input pane holds anything, or the user is at work in it. */
export function isInputUsed(): boolean {
  return lines.value !== "" || ends.checked || document.activeElement === lines;
}

/** Marks the lines that the run of `scene` has read. */
export function showInput(scene: Scene | undefined): void {
  const read = scene?.linesRead ?? 0;
  byId("reseed").hidden = !scene?.isRandom;
  byId("read").textContent = scene ? `${read.toLocaleString("en")} ${read === 1 ? "line" : "lines"} read` : "";
  if (lines.style.getPropertyValue("--read") === String(read)) return;
  lines.style.setProperty("--read", String(read));
  if (scene) lines.scrollTop = read * parseFloat(getComputedStyle(lines).lineHeight) - lines.clientHeight / 2;
}
