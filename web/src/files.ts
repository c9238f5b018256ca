// Files from the user's disk, and back to it.

import { MOST_BYTES, fromBase64, toBase64 } from "./bytes";
import { complain } from "./console";
import { confirmed, dialog } from "./dialog";
import type { Program } from "./drafts";
import type { Module } from "./module";

/** The program in `file`. If there is none, it tells the user why. */
export async function read(file: File, helper: Module): Promise<Program | undefined> {
  const refuse = (why: string): undefined => void complain(why);
  if (file.size > MOST_BYTES) return refuse(`${file.name} is over ${MOST_BYTES / 1e6} MB, which is too large for the editor. Use jstep in a terminal.`);
  const bytes = await file.arrayBuffer().then((buffer) => new Uint8Array(buffer), () => undefined);
  if (!bytes) return refuse(`The browser could not read ${file.name}.`);
  const decoded = await helper.ask("decode", { name: file.name, bytes: [...bytes] });
  if ("Err" in decoded) return refuse(decoded.Err);
  const { document, isPlain } = decoded.Ok;
  return { ...document, original: isPlain ? undefined : toBase64(bytes) };
}

/** Downloads a program with the bytes of the file that it was opened from, wherever it has not been edited. */
export async function save({ name, text, original }: Program, helper: Module): Promise<void> {
  if (original === undefined) return download(name, text);
  const encoded = await helper.ask("encode", { original: [...fromBase64(original)], text });
  if ("Ok" in encoded) download(name, new Uint8Array(encoded.Ok), text);
  else if (await confirmed(`${encoded.Err} Save ${name} in UTF-8 instead?`, "Save in UTF-8")) download(name, text);
}

/** `text` is for content that is not in UTF-8. */
export function download(path: string, content: string | Uint8Array<ArrayBuffer>, text?: string): void {
  const [name, blob] = [path.replace(/.*\//, ""), new Blob([content], { type: "application/octet-stream" })];
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  // A sandbox drops a download silently, and a page cannot find out whether its frame has one.
  if (window.top !== window) void offerToCopy(name, text === undefined ? blob : new Blob([text]));
}

async function offerToCopy(name: string, text: Blob): Promise<void> {
  const doubt = `If ${name} has not been downloaded, the site around this page forbids downloads.`;
  if (text.size > MOST_BYTES) return complain(`${doubt} It is too large to copy, so open the playground in a tab of its own.`);
  const field = Object.assign(document.createElement("textarea"), { value: await text.text(), readOnly: true, rows: 12, className: "code", ariaLabel: name });
  await dialog([`${doubt} Copy its text from here.`], field);
}
