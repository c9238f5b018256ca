// Times the page on one program, for `cargo bench -- browser`.

import { chromium } from "@playwright/test";

import { PAGE, launchOptions } from "./browser.js";

const browser = await chromium.launch(launchOptions);

/** Uses a control, if one is named, and gives the page's time when it is no longer busy.
 * @param {[id: string, value?: string] | []} control @returns {Promise<number>} Seconds. */
function timed([id, value]) {
  const [start, control] = [id ? performance.now() : 0, document.getElementById(id ?? "")];
  if (control instanceof HTMLInputElement) Object.assign(control, { value }).dispatchEvent(new Event("input"));
  else control?.click();
  return new Promise((done) => {
    const look = () => document.body.ariaBusy === "false" && done((performance.now() - start) / 1000);
    new MutationObserver(look).observe(document.body, { attributes: true });
    look();
  });
}

/** @param {string} file @returns {Promise<{ready: number, seconds: number, scrub: number, reply: string | null}>} */
async function measured(file) {
  const page = await browser.newPage();
  await page.goto(PAGE);
  const ready = await page.evaluate(timed, /** @type {[]} */ ([]));
  await page.setInputFiles("#file", file);
  await page.getByRole("log").getByText(`loaded ${file}`).waitFor();
  // In that view, the reply starts with what `jstep run` prints.
  await page.evaluate(timed, /** @type {[string]} */ (["view-calculus"]));
  // By then the browser has also compiled the module's busy parts for speed.
  await page.locator("#counter", { hasNotText: "+" }).waitFor();
  const seconds = await page.evaluate(timed, /** @type {[string]} */ (["continue"]));
  const reply = await page.locator("#log pre").last().textContent();
  let scrub = 0;
  for (let n = 1; n <= 20 && file === "loop.jinja"; n++) {
    scrub = Math.max(scrub, await page.evaluate(timed, /** @type {[string, string]} */ (["slider", String(((n * 7) % 20) * 7_500_000 + 12_345)])));
  }
  await page.close();
  return { ready, seconds, scrub, reply };
}

console.log(JSON.stringify(await measured(process.argv[2])));
await browser.close();
