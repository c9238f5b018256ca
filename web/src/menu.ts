// The menu of the user's drafts and the examples.

import { byId } from "./dom";
import { drafts } from "./drafts";
import { languageOf, title } from "./names";
import type { Document, File, Language } from "./protocol";

const FIRST_EXAMPLES: Record<Language, string> = { java: "Bank.java", jinja: "aliasing.jinja", fj: "pairs.fj", amyli: "factorial.amyli" };

export const examples: File[] = JSON.parse(byId("examples").textContent);

const menu = byId("menu", HTMLSelectElement);

export function example(name: string | null): Document | undefined {
  const file = examples.find((each) => each.name === name);
  return file && { language: languageOf(file.name) ?? "jinja", files: [file] };
}

export function firstExample(language: Language): Document {
  return example(FIRST_EXAMPLES[language]) ?? { language, files: [{ name: `program.${language}`, text: "" }] };
}

function group(label: string, options: HTMLOptionElement[]): HTMLElement[] {
  const made = Object.assign(document.createElement("optgroup"), { label });
  made.append(...options);
  return options.length > 0 ? [made] : [];
}

/** Fills the menu, and shows either the entry `choice` or a `loose` program, which is neither a draft nor an example. */
export function list(shown: { choice: string } | { loose: string }): void {
  const when = (time: number): string => new Date(time).toLocaleString([], { dateStyle: "short", timeStyle: "medium" });
  const own = [...drafts()].map(([key, { files, time }]) => new Option(`${title(files)} · ${when(time)}`, `draft=${key}`));
  const loose = "loose" in shown ? [new Option(shown.loose, "loose")] : [];
  const listed = examples.map(({ name }) => new Option(name, `example=${name}`));
  menu.replaceChildren(...loose, ...group("Your programs", own), ...group("Examples", listed), new Option("New program", "new"));
  menu.value = "choice" in shown ? shown.choice : "loose";
}

/** Whether the menu has just the drafts that the browser has now. */
export function isListed(): boolean {
  const listed = [...menu.options].map(({ value }) => value).filter((value) => value.startsWith("draft="));
  return listed.sort().join() === [...drafts().keys()].map((key) => `draft=${key}`).sort().join();
}
