// The dialog that gives a link to what is on the screen, and says what the link cannot do.

import { MOST_BYTES } from "./bytes";
import { dialog } from "./dialog";
import { element } from "./dom";
import type { Program } from "./drafts";
import { START, fragment } from "./links";
import type { Position } from "./protocol";
import type { Result } from "./requests";

/** Firefox opens no longer address. */
const LONGEST_LINK = 1_000_000;

export async function share(program: Program, located: Result<Position>): Promise<void> {
  const hash = await fragment(program, "Ok" in located ? located.Ok : START);
  const hasAddress = ["http:", "https:", "file:"].includes(location.protocol);
  const link = hasAddress ? location.href.replace(/#.*/, "") + hash : hash;
  if (link.length > LONGEST_LINK || new Blob([program.text, program.outside?.input ?? ""]).size > MOST_BYTES) {
    return void (await dialog(["This program is too large for a link. Save it, and send the file."]));
  }
  const isLocal = location.protocol === "file:" || /^(localhost|127\.0\.0\.1|\[::1\])$/.test(location.hostname);
  const warnings = [
    "Err" in located && `${located.Err} So the link opens the editor's program at its start.`,
    isLocal && "This link works on this computer only. For others, put the page on a web server and share from there, or Save the program and send the file.",
    !hasAddress && "This page has no address of its own. Put this text after the address of a playground.",
  ];
  const summary = element("p", "", [`This link holds the program, its language${program.outside?.input ? ", its input" : ""}${"Ok" in located ? ", the settings and the step" : " and the settings"}.`]);
  void navigator.clipboard?.writeText(link).then(() => summary.append(" It is copied."), () => {});
  const field = Object.assign(document.createElement("input"), { value: link, readOnly: true, ariaLabel: "Link" });
  await dialog([summary, ...warnings.flatMap((warning) => (warning ? [element("p", "warning", [warning])] : []))], field);
}
