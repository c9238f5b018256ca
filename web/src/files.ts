// Files from the user's disk, and back to it.

import { MOST_BYTES, fromBase64, toBase64 } from "./bytes";
import { complain } from "./console";
import { confirmed, dialog } from "./dialog";
import { byId } from "./dom";
import type { OwnFile, Program } from "./drafts";
import type { Module } from "./module";
import { goTogether } from "./names";
import type { Language } from "./protocol";

/** Each file has an editor of its own, and a page with hundreds of them would be slow. */
export const MOST_FILES = 100;
/** A browser drops downloads that follow each other more closely than this many milliseconds. */
const DOWNLOAD_GAP = 150;

const chooser = byId("file", HTMLInputElement);

const refuse = (why: string): undefined => void complain(why);

/** Tells of the files that the user has chosen, and whether they add to the program. It gives what opens the chooser. */
export function watchChooser(chosen: (files: File[], adds: boolean) => void): (adds: boolean) => void {
  let isAdding = false;
  chooser.addEventListener("cancel", () => (isAdding = false));
  chooser.addEventListener("change", () => {
    if (chooser.files?.length) chosen([...chooser.files], isAdding);
    [chooser.value, isAdding] = ["", false];
  });
  return (adds) => {
    isAdding = adds;
    chooser.click();
  };
}

async function readOne(file: File, helper: Module): Promise<[OwnFile, Language] | undefined> {
  const bytes = await file.arrayBuffer().then((buffer) => new Uint8Array(buffer), () => undefined);
  if (!bytes) return refuse(`The browser could not read ${file.name}.`);
  const decoded = await helper.ask("decode", { name: file.name, bytes: [...bytes] });
  if ("Err" in decoded) return refuse(decoded.Err);
  return [{ ...decoded.Ok.file, original: decoded.Ok.isPlain ? undefined : toBase64(bytes) }, decoded.Ok.language];
}

/** The program that has the `chosen` files after those of `start`. If there is none, it tells the user why. */
export async function read(chosen: File[], helper: Module, start?: Program): Promise<Program | undefined> {
  const files = [...(start?.files ?? [])];
  if (files.length + chosen.length > MOST_FILES) return refuse(`The editor holds at most ${MOST_FILES} files. Use jstep in a terminal.`);
  if (chosen.reduce((sum, { size }) => sum + size, 0) > MOST_BYTES) {
    return refuse(`${chosen.length > 1 ? "These files are" : `${chosen[0].name} is`} over ${MOST_BYTES / 1e6} MB, which is too large for the editor. Use jstep in a terminal.`);
  }
  let language = start?.language;
  for (const each of chosen) {
    const [file, its] = (await readOne(each, helper)) ?? [];
    if (!file || !its) return undefined;
    language ??= its;
    if (!goTogether(language, its)) return refuse(`${files[0].name} and ${file.name} are in different languages. The files of a program share one.`);
    files.push(file);
  }
  return language && { language, files };
}

/** Downloads each file with the bytes that it was opened from, wherever it has not been edited. */
export async function save(files: OwnFile[], helper: Module): Promise<void> {
  for (const [index, { name, text, original }] of files.entries()) {
    if (index > 0) await new Promise((done) => setTimeout(done, DOWNLOAD_GAP));
    const encoded = original === undefined ? undefined : await helper.ask("encode", { original: [...fromBase64(original)], text });
    if (encoded && "Ok" in encoded) await download(name, new Uint8Array(encoded.Ok), text);
    else if (!encoded || (await confirmed(`${encoded.Err} Save ${name} in UTF-8 instead?`, "Save in UTF-8"))) await download(name, text);
  }
}

/** `text` is for content that is not in UTF-8. */
export async function download(path: string, content: string | Uint8Array<ArrayBuffer>, text?: string): Promise<void> {
  const [name, blob] = [path.replace(/.*\//, ""), new Blob([content], { type: "application/octet-stream" })];
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  // A sandbox drops a download silently, and a page cannot find out whether its frame has one.
  if (window.top !== window) await offerToCopy(name, text === undefined ? blob : new Blob([text]));
}

async function offerToCopy(name: string, text: Blob): Promise<void> {
  const doubt = `If ${name} has not been downloaded, the site around this page forbids downloads.`;
  if (text.size > MOST_BYTES) return complain(`${doubt} It is too large to copy, so open the playground in a tab of its own.`);
  const field = Object.assign(document.createElement("textarea"), { value: await text.text(), readOnly: true, rows: 12, className: "code", ariaLabel: name });
  await dialog([`${doubt} Copy its text from here.`], field);
}
