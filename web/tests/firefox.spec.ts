// A short pass through what depends on the browser. Playwright drives only its own build of Firefox, so Puppeteer does.

import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { expect, test } from "@playwright/test";
import { type Browser, type Page, launch } from "puppeteer-core";

import { FIREFOX, PAGE } from "../browser.js";

let browser: Browser;
let page: Page;
let folder = "";
const errors: string[] = [];

const text = (selector: string, tab = page) => expect.poll(() => tab.$$eval(selector, (all) => all.map((each) => each.textContent).join("\n")));
const idle = (tab = page) => tab.waitForSelector("body[aria-busy=false]");

async function open(address: string, tab = page) {
  await tab.goto("about:blank");
  await tab.goto(address);
  await idle(tab);
}

async function enter(input: string, reply: string) {
  await page.$eval("textarea#prompt", (prompt, input) => (prompt.value = input), input);
  await page.type("#prompt", "\n");
  await text("#log .reply:last-child").toContain(reply);
  await idle();
}

async function retype(program: string, tab = page) {
  await tab.click(".cm-content");
  await tab.keyboard.down("Control");
  await tab.keyboard.press("a");
  await tab.keyboard.up("Control");
  await tab.keyboard.type(program);
}

test.beforeAll(async () => {
  folder = test.info().project.outputDir;
  mkdirSync(join(folder, "saved"), { recursive: true });
  const extraPrefsFirefox = { "browser.download.folderList": 2, "browser.download.dir": join(folder, "saved") };
  browser = await launch({ browser: "firefox", executablePath: FIREFOX, extraPrefsFirefox, defaultViewport: { width: 1280, height: 720 } });
  page = await browser.newPage();
  page.on("pageerror", (error) => errors.push(String(error)));
});
test.beforeEach(async () => {
  await open(`${PAGE}#example=Bank.java`);
  await page.click("#view-calculus");
  await idle();
});
test.afterEach(() => expect(errors.splice(0)).toEqual([]));
test.afterAll(() => browser.close());

test("the first example steps, is drawn, and opens again from a link", async () => {
  await page.click("#continue");
  await text("#headline").toContain("step 387");
  await page.keyboard.press("ArrowLeft");
  await text("#headline").toContain("step 386");
  await text("#heap svg").toContain("Bank.main");
  expect(await page.$eval("html", (all) => [all.scrollWidth, all.scrollHeight])).toEqual([1280, 720]);
  await enter(":set quiz on", "set quiz");
  await page.click("#share");
  const link = (await (await page.waitForSelector("dialog input"))?.evaluate((field) => field.value)) ?? "";
  await open(link);
  await text("#headline").toContain("step 386");
  await text("#log").toContain("quiz on");
  await open(link.slice(0, -4));
  await text("#notices").toContain("cut short");
});

test("the Program view moves by line beside its tree, and a divider drags", async () => {
  await page.click("#view-program");
  await page.click("#show-calls");
  await enter(":until Bank.total", "Bank.total()");
  await text("#call-tree [aria-selected=true]").toContain("Bank.total");
  await text("#heap svg").toContain("Account");
  await page.keyboard.press("F7");
  await text(".cm-line .returned").toBe("returned 550");
  const { x = 0, y = 0 } = (await (await page.$("#columns > .divider"))?.boundingBox()) ?? {};
  await page.mouse.move(x + 3, y + 100);
  await page.mouse.down();
  await page.mouse.move(700, y + 100, { steps: 3 });
  await page.mouse.up();
  expect(await page.$eval("#editor", (editor) => editor.getBoundingClientRect().right)).toBeCloseTo(697, -1);
  await page.click("#read-manual");
  await text("#manual h1").toBe("The playground");
});

test("typing indents and makes a draft, which another tab cannot overwrite", async () => {
  await retype("{\nx: Integer := 6;\nx * 7\n}");
  await text(".cm-line").toBe("{\n    x: Integer := 6;\n    x * 7\n}");
  await page.click("#continue");
  await text("#log").toContain("42 : Integer");
  const other = await browser.newPage();
  await open(await page.evaluate(() => location.href), other);
  await retype("1", other);
  await text("#notices").toContain("Another tab has changed");
  await other.close();
  await open(await page.evaluate(() => location.href));
  await text(".cm-content").toContain("x * 7");
});

test("Save gives back the bytes that Open read", async () => {
  const [name, bytes] = ["my sum.v2.amyli", Buffer.from("// Größe\r\n1 + 2\r\n", "latin1")];
  writeFileSync(join(folder, name), bytes);
  await (await page.$("input#file"))?.uploadFile(join(folder, name));
  await text("#log").toContain(`loaded ${name}`);
  await page.click("#save");
  const saved = join(folder, "saved", name);
  await expect.poll(() => existsSync(saved) && readFileSync(saved)).toEqual(bytes);
});

test("the limits fit Firefox's stack, and the page outlives a trap", async () => {
  await enter(`${"(".repeat(199)}6 * 7${")".repeat(199)}`, "42 : Integer");
  await enter(`${"1 + ".repeat(5000)}1`, "more than 400");
  await enter(`${"!".repeat(100_000)}true`, "nested too deeply");
  await page.click("#step");
  await text("#headline").toContain("step 1 ·");
});
