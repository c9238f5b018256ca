// The dialog that gives a link to what is on the screen, and says what the link cannot do.

import { MOST_BYTES } from "./bytes";
import { dialog } from "./dialog";
import { element } from "./dom";
import type { Program } from "./drafts";
import { isOpen } from "./layout";
import { START, fragment } from "./links";
import type { Position } from "./protocol";
import type { Result } from "./requests";

/** Firefox opens no longer address. */
const LONGEST_LINK = 1_000_000;

/** What a course page needs to show `link`. The popups are for the button that opens the whole playground. */
function frameCode(link: string, name: string): string {
  const frame = document.createElement("iframe");
  const sandbox = "allow-scripts allow-popups allow-popups-to-escape-sandbox";
  const attributes = { width: "760", height: "520", style: "max-width: 100%; border: 0", title: `${name} in jstep`, loading: "lazy", sandbox, src: link };
  for (const [attribute, value] of Object.entries(attributes)) frame.setAttribute(attribute, value);
  return frame.outerHTML;
}

const hasAddress = ["http:", "https:", "file:"].includes(location.protocol);

export async function linkTo(program: Program, located: Result<Position>, isEmbedded = false): Promise<string> {
  return (hasAddress ? location.href.replace(/#.*/, "") : "") + (await fragment(program, "Ok" in located ? located.Ok : START, { isEmbedded, showsCalls: isOpen("calls") }));
}

export async function share(program: Program, located: Result<Position>): Promise<void> {
  const link = await linkTo(program, located);
  if (link.length > LONGEST_LINK || new Blob([JSON.stringify(program.files, ["name", "text"]), program.outside?.input ?? ""]).size > MOST_BYTES) {
    return void (await dialog(["This program is too large for a link. Save it, and send the file."]));
  }
  const isLocal = location.protocol === "file:" || /^(localhost|127\.0\.0\.1|\[::1\])$/.test(location.hostname);
  const warnings = [
    "Err" in located && `${located.Err} So the link opens the editor's program at its start.`,
    isLocal && "This link works on this computer only. For others, put the page on a web server and share from there, or Save the program and send the file.",
    !hasAddress && "This page has no address of its own. Put this text after the address of a playground.",
  ];
  const summary = element("p", "", [`This link holds the program, its language${program.outside?.input ? ", its input" : ""}${"Ok" in located ? ", the settings, the view and the step" : " and the settings"}.`]);
  void navigator.clipboard?.writeText(link).then(() => summary.append(" It is copied."), () => {});
  const field = Object.assign(document.createElement("input"), { value: link, readOnly: true, ariaLabel: "Link" });
  const code = Object.assign(document.createElement("textarea"), { value: frameCode(await linkTo(program, located, true), program.files[0].name), readOnly: true, rows: 3, className: "code" });
  code.addEventListener("focus", () => code.select());
  const after = hasAddress ? element("label", "", ["To embed it in a course page, paste this code there:", code]) : undefined;
  await dialog([summary, ...warnings.flatMap((warning) => (warning ? [element("p", "warning", [warning])] : []))], field, { after });
}
