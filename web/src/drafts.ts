// The user's programs, kept in the browser. Each has a key of its own, so that nothing overwrites another.

import type { Program } from "./messages";

const PREFIX = "jstep.draft.";

export interface Draft extends Program {
  /** The reduction that is to be checked. */
  answer: string;
  time: number;
  /** One that began as a link does not take the place of the work that the page opens on. */
  isLinked: boolean;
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

function read(key: string, json: string): [string, Draft][] {
  try {
    const draft: Draft = { answer: "", time: 0, ...JSON.parse(json) };
    return typeof draft.name === "string" && typeof draft.text === "string" ? [[key, draft]] : [];
  } catch {
    return [];
  }
}

/** Whether there was room for it. */
export function keep(key: string, draft: Draft): boolean {
  try {
    localStorage.setItem(PREFIX + key, JSON.stringify(draft));
    return true;
  } catch {
    return false;
  }
}

export function discard(key: string): void {
  localStorage.removeItem(PREFIX + key);
}
