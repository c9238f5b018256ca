// The names of programs, and what their extensions say of the language.

import type { File, Language } from "./protocol";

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

/** Whether one program can have files in both languages. Java is a notation of Jinja. */
export function goTogether(a: Language, b: Language): boolean {
  return a === b || [a, b].every((each) => each === "java" || each === "jinja");
}

/** `files`, with a number in each name that an earlier file has too. */
export function distinct<Each extends File>(files: Each[]): Each[] {
  const taken = new Set<string>();
  return files.map((file) => {
    let { name } = file;
    for (let n = 2; taken.has(name); n++) name = `${stem(file.name)}-${n}${file.name.slice(stem(file.name).length)}`;
    taken.add(name);
    return { ...file, name };
  });
}

/** What a menu calls a program. */
export function title([first, ...others]: File[]): string {
  return others.length > 0 ? `${first.name} +${others.length}` : first.name;
}

/** A name that someone has written, as a file can have it. */
export function fileName(written: string): string {
  return written.replace(/[/\\\p{Cc}]+/gu, "_").slice(-255);
}
