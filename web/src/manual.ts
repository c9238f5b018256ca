// The manual, whose pages `web/manual.js` has rendered from `docs/`.

import { unpacked } from "./bytes";
import { byId } from "./dom";
import { toggle } from "./layout";

interface Page {
  name: string;
  title: string;
  html: string;
}

const [text, contents] = [byId("manual"), byId("contents", HTMLSelectElement)];

let pages: Promise<Page[]> | undefined;
let shown: string | undefined;
/** How far each page was scrolled when it was left. */
const scrolled = new Map<string, number>();

async function unpack(): Promise<Page[]> {
  const all: Page[] = JSON.parse(new TextDecoder().decode(await unpacked(byId("pages").textContent, "gzip")));
  contents.replaceChildren(...all.map(({ name, title }) => new Option(title, name)));
  return all;
}

/** Shows the page with this name, or else the first, from the heading with this id. */
async function show(wanted?: string, heading?: string): Promise<void> {
  const all = await (pages ??= unpack());
  const { name, html } = all.find(({ name }) => name === wanted) ?? all[0];
  if (name !== shown) {
    if (shown) scrolled.set(shown, text.scrollTop);
    // This is the project's own text, made when the page was built.
    text.innerHTML = html;
    text.scrollTop = scrolled.get(name) ?? 0;
    contents.value = shown = name;
  }
  if (heading) text.scrollTop = document.getElementById(heading)?.offsetTop ?? 0;
}

byId("read-manual").addEventListener("click", () => {
  if (!toggle("manual")) return;
  void show(shown);
  text.focus();
});
contents.addEventListener("change", () => void show(contents.value));
text.addEventListener("click", (event) => {
  const link = event.target instanceof Element ? event.target.closest<HTMLElement>("a[data-page]") : null;
  if (!link) return;
  // The address names the program, so a link within the manual must leave it alone.
  event.preventDefault();
  text.focus({ preventScroll: true });
  void show(link.dataset.page, link.dataset.heading);
});
