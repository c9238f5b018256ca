// Browsers and sites that withhold something from the page.

import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";

import { expect, test as plain } from "@playwright/test";

import { PAGE } from "../browser.js";

/** `/` is the page, `/strict` the page on a site that forbids WebAssembly, and `/frame` has it in a sandbox. */
const test = plain.extend<{ site: string }>({
  site: async ({ page }, use) => {
    const server = createServer(({ url }, response) => {
      if (url === "/strict") response.setHeader("content-security-policy", "script-src 'unsafe-inline' blob:");
      const frame = '<iframe sandbox="allow-scripts" src="/" width="1200" height="680"></iframe>';
      response.setHeader("content-type", "text/html").end(url === "/frame" ? frame : readFileSync(new URL(PAGE)));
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
  await press("Step");
  await expect(frame.getByRole("log")).toContainText("42 : Integer");
  await expect(frame.getByRole("alert")).toContainText("forbids the page to store anything");
  for (const [button, offered] of [["Save", "6 * 7"], ["Share", /#name=Bank/]] as const) {
    await press(button);
    await expect(dialog.getByRole("textbox")).toHaveValue(offered);
    await press("Close");
    await expect(dialog).toHaveCount(0);
  }
  await frame.getByRole("combobox", { name: "Examples" }).selectOption("example=pairs.fj");
  await press("Leave it");
  await expect(frame.getByRole("log")).toContainText("loaded pairs.fj");
});
