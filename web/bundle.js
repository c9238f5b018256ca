// Puts the module, the scripts, the style, the examples and the manual into one page. `web/build` runs this.

import { createHash } from "node:crypto";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";

import { buildSync } from "esbuild";

import { pages } from "./manual.js";

/** @param {string} path @returns {string} */
const at = (path) => fileURLToPath(new URL(path, import.meta.url));

/** @param {string} entry @returns {string} */
function bundled(entry) {
  return buildSync({ entryPoints: [at(entry)], bundle: true, minify: true, write: false, target: "es2022", logLevel: "error" }).outputFiles[0].text;
}

/** @param {unknown} value @returns {string} JSON that cannot end its element. */
const embedded = (value) => JSON.stringify(value).replaceAll("<", "\\u003c");

const names = readdirSync(at("../examples")).sort((a, b) => a.localeCompare(b, "en"));
/** @param {string} name @returns {string} Its text without the `//@` lines, which are for the tests, and the empty line before them. */
const example = (name) => readFileSync(at(`../examples/${name}`), "utf8").replace(/^(?:(?:\/\/)?\n)?(?:\/\/@.*\n?)+/gm, "");
/** @param {string | Buffer} content @returns {string} */
const packed = (content) => gzipSync(content, { level: 9 }).toString("base64");
const script = bundled("src/main.ts");
/** @type {Record<string, string>} */
const parts = {
  style: bundled("src/page.css"),
  script,
  hash: createHash("sha256").update(script).digest("base64"),
  worker: embedded(bundled("src/worker.ts")),
  examples: embedded(names.map((name) => ({ name, text: example(name) }))),
  pages: packed(JSON.stringify(pages())),
  module: packed(readFileSync(at("../target/web/module/jstep_bg.wasm"))),
};
const page = readFileSync(at("src/page.html"), "utf8").replace(/\{\{(\w+)\}\}/g, (_, part) => parts[part]);
writeFileSync(at("../target/playground.html"), page);
console.log(`target/playground.html: ${(Buffer.byteLength(page) / 1e6).toFixed(2)} MB`);
