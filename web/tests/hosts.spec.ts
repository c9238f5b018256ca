// Browsers and sites that withhold something from the page.

import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";

import { expect, test as plain } from "@playwright/test";

import { PAGE } from "../browser.js";
import { User } from "./support";

/** `/` is the page, `/strict` the page on a site that forbids WebAssembly, and `/frame` has it in a sandbox, or has the `code` given. */
const test = plain.extend<{ site: string }>({
  site: async ({ page }, use) => {
    const server = createServer(({ url }, response) => {
      if (url === "/strict") response.setHeader("content-security-policy", "script-src 'unsafe-inline' blob:");
      const { pathname, searchParams } = new URL(url ?? "", "http://site");
      const frame = searchParams.get("code") ?? '<iframe sandbox="allow-scripts" src="/" width="1200" height="680"></iframe>';
      response.setHeader("content-type", "text/html").end(pathname === "/frame" ? frame : readFileSync(new URL(PAGE)));
    });
    await new Promise<void>((done) => server.listen(0, "127.0.0.1", done));
    const errors: string[] = [];
    page.on("pageerror", (error) => errors.push(error.message));
    await use(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
    server.close();
    expect(errors).toEqual([]);
  },
});

test("without WebAssembly the page says so, and starts no more workers", async ({ page, site }) => {
  let workers = 0;
  page.on("worker", () => workers++);
  await page.goto(`${site}/strict`);
  await expect(page.getByRole("alert")).toContainText(/WebAssembly did not start.*Firefox 121/, { useInnerText: true });
  await page.getByRole("button", { name: "Step" }).click();
  await page.addInitScript("delete window.WebAssembly");
  await page.goto(site);
  await expect(page.getByRole("alert")).toContainText(/this browser has no WebAssembly.*Firefox 121/, { useInnerText: true });
  await page.getByRole("button", { name: "Step" }).click();
  expect(workers).toBeLessThanOrEqual(2);
});

test("a sandboxed frame can ask, share and give its text to copy", async ({ page, site }) => {
  await page.goto(`${site}/frame`);
  const frame = page.frameLocator("iframe");
  const [program, dialog] = [frame.getByRole("textbox", { name: "Program" }), frame.getByRole("dialog")];
  const press = (name: string) => frame.getByRole("button", { name, exact: true }).click();
  await expect(frame.getByRole("log")).toContainText("loaded Bank.java");
  await program.press("Control+a");
  await page.keyboard.type("6 * 7");
  await press("Calculus");
  await press("Step");
  await expect(frame.getByRole("log")).toContainText("42 : Integer");
  await expect(frame.getByRole("alert")).toContainText("forbids the page to store anything");
  for (const [button, offered] of [["Save", "6 * 7"], ["Share", /#name=Bank/]] as const) {
    await press(button);
    await expect(dialog.getByRole("textbox").first()).toHaveValue(offered);
    await press("Close");
    await expect(dialog).toHaveCount(0);
  }
  await frame.getByRole("combobox", { name: "Examples" }).selectOption("example=pairs.fj");
  await press("Leave it");
  await expect(frame.getByRole("log")).toContainText("loaded pairs.fj");
});

test("the code from Share embeds the run in a course page", async ({ page, context, site }) => {
  const user = new User(page);
  await user.open(site);
  await user.loadAll({ "BST.java": readFileSync(new URL("pictures/BST.java", import.meta.url)), "Other.java": "class Other {}" });
  await user.enter(":until BST.java:26");
  const [before, { frame: code }] = [await user.headline.innerText(), await user.share()];
  await page.goto(`${site}/frame?${new URLSearchParams({ code })}`);
  const frame = page.frameLocator("iframe");
  await expect(frame.locator("#headline")).toHaveText(before);
  expect(await frame.locator("html").evaluate((all) => [all.scrollWidth, all.scrollHeight])).toEqual([760, 520]);
  for (const part of [".cm-line.current", "#heap", "#output", "#restart", "#pop-out", "#tabs"]) await expect(frame.locator(part)).toBeInViewport({ ratio: 0.9 });
  await expect(frame.getByRole("combobox")).toHaveCount(0);

  await frame.getByRole("button", { name: "Over" }).click();
  await expect(frame.locator("#headline")).not.toHaveText(before);
  const [whole] = await Promise.all([context.waitForEvent("page"), frame.getByRole("button", { name: "Open in the playground" }).click()]);
  await expect(whole.locator("#headline")).toHaveText(await frame.locator("#headline").innerText());
  await expect(whole.getByRole("button", { name: "Share" })).toBeVisible();
  await whole.close();

  // A reader may try things out, and hears of errors but not of drafts.
  await frame.getByRole("textbox", { name: "Program" }).press("Control+End");
  await page.keyboard.type("}");
  await frame.getByRole("button", { name: "Over" }).click();
  await expect(frame.getByRole("alert")).toContainText(/^\s*Dismiss\s*Error in line 63 of BST.java/, { useInnerText: true });
});

test("an embedded page asks for input, and leaves the drafts alone", async ({ page, site }) => {
  const user = new User(page);
  await user.open(`${site}/#example=Guess.java&embed=1`);
  await expect(user.prompt).toBeHidden();
  await user.program.press("Control+End");
  await page.keyboard.type("// mine");
  await user.press("Continue");
  await expect(user.prompt).toBeFocused();
  await page.keyboard.type("0\n");
  await expect(page.locator("#output")).toContainText("Higher");
  expect(await page.evaluate(() => [localStorage.length, location.hash])).toEqual([0, "#example=Guess.java&embed=1"]);
});
