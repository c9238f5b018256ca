// The names of programs, and what their extensions say of the language.

import type { Language } from "./protocol";

const EXTENSIONS: Record<Language, string[]> = { java: ["java"], jinja: ["jinja"], fj: ["fj", "fje"], amyli: ["amyli", "amy", "scala"] };
const EXTENSION = /\.([^.]*)$/;

/** The language that `word` is the name or an extension of. */
export function language(word: unknown): Language | undefined {
  return (Object.keys(EXTENSIONS) as Language[]).find((each) => EXTENSIONS[each].some((extension) => extension === word));
}

export function languageOf(name: string): Language | undefined {
  return language(EXTENSION.exec(name)?.[1].toLowerCase());
}

export function stem(name: string): string {
  return name.replace(EXTENSION, "");
}

/** The name of a program that changes to the language `to`. An extension that names no language stays. */
export function inLanguage(name: string, to: Language): string {
  return languageOf(name) ? `${stem(name)}.${to}` : name;
}

/** A name that someone has written, as a file can have it. */
export function fileName(written: string): string {
  return written.replace(/[/\\\p{Cc}]+/gu, "_").slice(-255);
}
