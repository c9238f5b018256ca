// The user's programs, kept in the browser. All tabs share them.

import { language, languageOf } from "./names";
import type { Document, File, Outside } from "./protocol";

const PREFIX = "jstep.draft.";

export interface OwnFile extends File {
  /** The bytes of the file that it was opened from, in Base64, unless those are just its text in UTF-8. */
  original?: string;
}

export interface Program extends Document {
  /** There is at least one, and the first gives the program its name. */
  files: OwnFile[];
  /** Those that are not as usual, each as `:set` takes it. */
  settings?: string[];
  /** Its input and its seed. */
  outside?: Partial<Outside>;
  /** The reduction that is to be checked. */
  answer?: string;
  /** A program that began as a link does not take the place of the work that the page opens on. */
  isLinked?: boolean;
}

export interface Draft extends Program {
  time: number;
}

/** By their keys, the latest first. A browser may refuse to keep anything. */
export function drafts(): Map<string, Draft> {
  try {
    const all = Object.entries<string>(localStorage).filter(([key]) => key.startsWith(PREFIX)).flatMap(([key, json]) => read(key.slice(PREFIX.length), json));
    return new Map(all.sort(([, a], [, b]) => b.time - a.time));
  } catch {
    return new Map();
  }
}

export function isFile({ name, text }: File): boolean {
  return typeof name === "string" && typeof text === "string";
}

function read(key: string, json: string | null): [string, Draft][] {
  try {
    // A draft of an earlier release is its one file, and in the first release only that file's name tells the language.
    const { name, text, original, ...rest } = JSON.parse(json ?? "");
    const draft: Draft = { time: 0, files: [{ name, text, original }], ...rest };
    draft.language = language(draft.language) ?? languageOf(draft.files[0].name) ?? "jinja";
    return draft.files.every(isFile) ? [[key, draft]] : [];
  } catch {
    return [];
  }
}

function newKey(): string {
  return Date.now().toString(36) + Math.random().toString(36).slice(2, 6);
}

/**
 * The place of the draft that this tab shows. Once another tab has changed what is there, the place is that tab's, and
 * this one takes a new place. The methods throw if the browser's store is full or forbidden.
 */
export class Slot {
  /** `draft` is as this tab has last read or written it. */
  constructor(public key?: string, public draft?: Draft) {}

  #isAt(key: string): boolean {
    return JSON.stringify(read(key, localStorage.getItem(PREFIX + key))[0]?.[1]) === JSON.stringify(this.draft);
  }

  #put(key: string, draft: Draft): void {
    const json = JSON.stringify(draft);
    localStorage.setItem(PREFIX + key, json);
    [this.key, this.draft] = read(key, json)[0];
  }

  write(program: Program): void {
    this.#put(this.key && this.#isAt(this.key) ? this.key : newKey(), { ...program, time: Date.now() });
  }

  /** Stores the draft again if another tab has changed or discarded it, and tells whether it had to. */
  rescue(): boolean {
    if (!this.key || !this.draft || this.#isAt(this.key)) return false;
    // All tabs that show the same text come to the same key, and so make one copy.
    const shared = `${this.key.split("-")[0]}-${this.draft.time.toString(36)}`;
    this.#put(localStorage.getItem(PREFIX + shared) === null || this.#isAt(shared) ? shared : newKey(), this.draft);
    return true;
  }

  discard(): void {
    if (this.key && this.#isAt(this.key)) localStorage.removeItem(PREFIX + this.key);
  }
}
