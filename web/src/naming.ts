// The dialog that asks for the name of a file.

import { complain } from "./console";
import { dialog } from "./dialog";
import { button, element } from "./dom";
import { MOST_FILES } from "./files";
import { fileName, goTogether, languageOf } from "./names";
import type { Document } from "./protocol";

/** Either the index of the `file` to rename, or for a new file, the other way to get one. */
type Purpose = { file: number } | { chooseFromDisk: () => void };

/** Why a program in `language` cannot have a file of this `name` beside the `others`. */
function objection(name: string, { language, files: others }: Document): string | undefined {
  if (others.some((other) => other.name === name)) return `This program already has a file ${name}.`;
  if (others.length > 0 && !goTogether(language, languageOf(name) ?? language)) return `The files of a program share one language, so end the name in .${language}.`;
  return undefined;
}

/** Asks until the name will do. It gives nothing if the user cancels, or leaves the name as it was. */
export async function askForName({ language, files }: Document, purpose: Purpose): Promise<string | undefined> {
  const old = "file" in purpose ? files[purpose.file].name : "";
  const others = files.filter(({ name }) => name !== old);
  if (others.length >= MOST_FILES) return void complain(`The editor holds at most ${MOST_FILES} files.`);
  const field = Object.assign(document.createElement("input"), { value: old, ariaLabel: "Name" });
  const fromDisk = (choose: () => void): HTMLElement =>
    button("Add files from the disk…", () => {
      field.closest("dialog")?.close("");
      choose();
    });
  const [question, extras] = "file" in purpose
    ? [`A new name for ${old}:`, { action: "Rename" }]
    : ["The name of a new, empty file:", { action: "Add", after: element("p", "", [fromDisk(purpose.chooseFromDisk)]) }];
  for (let why: string | undefined; await dialog([...(why ? [element("p", "bad", [why])] : []), question], field, extras); ) {
    const written = fileName(field.value.trim());
    const name = /.\.[^.]/.test(written) ? written : `${written}.${language}`;
    if (name === old) break;
    why = written ? objection(name, { language, files: others }) : "A file needs a name.";
    if (!why) return name;
  }
  return undefined;
}
