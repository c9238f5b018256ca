// Renders `docs/*.md` for the playground, with no link or picture that leads out of the page.

import { readFileSync, readdirSync } from "node:fs";

import { Marked } from "marked";
import { gfmHeadingId } from "marked-gfm-heading-id";

const DOCS = new URL("../docs/", import.meta.url);
/** These come first, and the others after them by name. */
const FIRST = ["playground", "tutorial", "repl", "java", "library", "input", "jinja", "fj", "amyli", "homework"];
/** Keeps the ids of headings apart from those of the page. */
const PREFIX = "manual-";

/** @param {string} text @returns {string} */
const escaped = (text) => text.replace(/[&<>"]/g, (letter) => `&#${letter.charCodeAt(0)};`);

/** @param {string} href @param {string} label As HTML. @param {string} page The name of the page that has the link. @returns {string} */
function link(href, label, page) {
  const within = /^(?:([\w-]+)\.md)?(?:#(.+))?$/.exec(href);
  const example = /^\.\.\/examples\/([\w.-]+)$/.exec(href);
  if (within) return `<a href="#" data-page="${within[1] ?? page}" data-heading="${within[2] ? escaped(PREFIX + within[2]) : ""}">${label}</a>`;
  // The rest of the repository is not in the page.
  return example ? `<a href="#example=${example[1]}">${label}</a>` : label;
}

/** @param {string} name @returns {{name: string, title: string, html: string}} */
function rendered(name) {
  const text = readFileSync(new URL(`${name}.md`, DOCS), "utf8");
  const marked = new Marked(gfmHeadingId({ prefix: PREFIX }), {
    renderer: {
      html: ({ text }) => (text.startsWith("<!--") ? "" : escaped(text)),
      link({ href, tokens }) {
        return link(href, this.parser.parseInline(tokens), name);
      },
      image: ({ href, text }) => `<img alt="${escaped(text)}" src="data:image/png;base64,${readFileSync(new URL(href, DOCS), "base64")}">`,
    },
  });
  return { name, title: /^# (.*)/m.exec(text)?.[1] ?? name, html: marked.parse(text, { async: false }) };
}

/** @returns {ReturnType<typeof rendered>[]} */
export function pages() {
  const names = readdirSync(DOCS).flatMap((file) => (file.endsWith(".md") ? [file.slice(0, -".md".length)] : []));
  return [...new Set([...FIRST.filter((name) => names.includes(name)), ...names.sort()])].map(rendered);
}
