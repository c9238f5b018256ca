// The cases and the REPL's transcripts, through the WebAssembly build and through the binary that `cargo test` has built
// and has held against what they say.

import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, readdirSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";

import { type Page, expect } from "@playwright/test";
import { buildSync } from "esbuild";

import type { Script } from "./driver";
import { test } from "./support";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const PROMPT = /^(?:(?:jinja|fj|amyli|input)(?::\d+)?>| *\.\.\.)(?: |$)/;
const driver = buildSync({ entryPoints: [join(ROOT, "web/tests/driver.ts")], bundle: true, write: false }).outputFiles[0].text;
const env = { ...process.env, COLUMNS: "80", PATH: `${join(ROOT, "target/debug")}:${process.env.PATH}` };

function shell(command: string, input: string, cwd: string): string {
  return spawnSync("sh", ["-c", `exec 2>&1; ${command}`], { input, cwd, env, encoding: "utf8", maxBuffer: 1e8 }).stdout;
}

function filesIn(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => statSync(join(folder, name), { throwIfNoEntry: false })?.isFile());
}

/** Runs `input` in both, among the files of `folder`, and gives what the page has said. */
async function compare(page: Page, folder: string, lang: string, prelude: boolean, lines: string[]): Promise<string> {
  // The browser's heap is smaller, and its seed another.
  const input = [":set max-heap 5000000", ":set seed 1", ...lines, ""].join("\n");
  const script: Script = { lang, prelude, input, files: filesIn(folder).map((name) => [name, [...readFileSync(join(folder, name))]]) };
  const ours: string = await page.evaluate(`converse(${JSON.stringify(script)})`);
  const native = shell(`jstep --echo --lang ${lang} ${prelude ? "" : "--no-prelude"}`, input, folder);
  const tidy = (text: string) => text.replace(/ +$/gm, "");
  expect.soft(tidy(ours), lines.join("\n")).toBe(tidy(native));
  return ours;
}

for (const group of ["examples", ...readdirSync(join(ROOT, "tests/cases")).map((name) => `tests/cases/${name}`)]) {
  test(group, async ({ user: { page } }, info) => {
    await page.evaluate(driver);
    for (const name of filesIn(join(ROOT, group))) {
      const [folder, text] = [info.outputPath(name), readFileSync(join(ROOT, group, name), "utf8")];
      cpSync(join(ROOT, group, name), join(folder, name));
      const wanted = (key: string) => new RegExp(`^//@ ${key}: (.*)`, "m").exec(text)?.[1];
      const flags = (wanted("flags") ?? "").split(/ ?--/).filter(Boolean);
      const lang = flags.find((flag) => flag.startsWith("lang"))?.slice(5) ?? /fj|amyli/.exec(name.replace(/.*\./, ""))?.[0] ?? "jinja";
      const settings = flags.filter((flag) => !/^lang|prelude/.test(flag)).map((flag) => `:set ${flag}`);
      // A browser elides the very deep term that a limit may leave.
      const state = wanted("outcome") === "limit" && !wanted("steps") ? [] : [":state"];
      // Only the end of the pipe ends the input, so no command can follow that.
      const typed: string[] | undefined = JSON.parse(wanted("input") ?? "null")?.replace(/\r?\n$/, "").split(/\r?\n/);
      const said = await compare(page, folder, lang, flags.includes("prelude"), [...settings, `:load ${name}`, ":run", ...(typed ?? state)]);
      if (wanted("steps") && !typed) expect(said, name).toContain(`{"step":${wanted("steps")},`);
    }
  });
}

const transcripts = ["tests/transcripts", "docs"].flatMap((folder) => readdirSync(join(ROOT, folder)).map((name) => join(ROOT, folder, name)));
for (const path of transcripts.filter((path) => /^(jinja|fj|amyli)>/m.test(readFileSync(path, "utf8")))) {
  test(basename(path), async ({ user: { page } }, info) => {
    await page.evaluate(driver);
    const [folder, text] = [info.outputPath(), readFileSync(path, "utf8")];
    mkdirSync(folder, { recursive: true });
    cpSync(join(ROOT, "examples"), join(folder, "examples"), { recursive: true });
    const blocks = path.endsWith(".md") ? [...text.matchAll(/^```console\n(.*?)^```/gms)].map(([, block]) => block).join("") : text;
    for (const session of blocks.split(/^(?=\$ )/m)) {
      const command = /^\$ (.*)/.exec(session)?.[1] ?? "jstep";
      const all = session.split("\n");
      const inputs = all.filter((line, index) => PROMPT.test(line) && (/^\w/.test(line) || PROMPT.test(all[index - 1]))).map((line) => line.replace(PROMPT, ""));
      const opened = /^jstep((?: --lang \w+| --no-prelude)*)((?: [\w/-]+\.\w+)*)$/.exec(command);
      if (inputs.length === 0) {
        shell(command, "", folder);
      } else {
        const loads = opened?.[2] ? [`:load${opened[2]}`] : [];
        await compare(page, folder, /--lang (\w+)/.exec(command)?.[1] ?? "jinja", !command.includes("--no-prelude"), [...loads, ...inputs]);
      }
    }
  });
}
