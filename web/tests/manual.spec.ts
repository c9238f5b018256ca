// What a student reads in the page: the manual and the examples.

import { readFileSync, readdirSync } from "node:fs";

import { expect } from "@playwright/test";

import { test } from "./support";

const at = (path: string) => new URL(`../../${path}`, import.meta.url);

test("the manual has every page, and each of its links leads where it says", async ({ user, page }) => {
  const [contents, manual, address] = [page.getByRole("combobox", { name: "Page of the manual" }), page.locator("#manual"), page.url()];
  await user.press("Manual");
  await expect(manual.locator("h1")).toHaveText("The playground");
  const names = readdirSync(at("docs")).filter((file) => file.endsWith(".md")).map((file) => file.slice(0, -3));
  await expect(contents.locator("option")).toHaveCount(names.length);
  let headings = 0;
  for (const name of names) {
    await contents.selectOption(name);
    await expect(manual.locator("h1")).toHaveText(/^# (.*)/.exec(readFileSync(at(`docs/${name}.md`), "utf8"))?.[1].replaceAll("`", "") ?? "?");
    await expect(manual.locator("a:not([href^='#']), img:not([src^='data:'])")).toHaveCount(0);
    for (const link of await manual.locator("a[data-page]").all()) {
      const { page: target = "", heading } = await link.evaluate((link) => ({ ...link.dataset }));
      await link.dispatchEvent("click");
      await expect(contents).toHaveValue(target);
      if (heading) await expect(manual.locator(`[id="${heading}"]`), `a link in ${name}`).toBeInViewport();
      headings += Number(Boolean(heading));
      await contents.selectOption(name);
    }
  }
  expect([headings > 5, page.url()]).toEqual([true, address]);
});

test("the tutorial opens its example, whose lines have the numbers that it gives", async ({ user, page }) => {
  await user.press("Manual");
  await page.getByRole("combobox", { name: "Page of the manual" }).selectOption("tutorial");
  await page.locator("#manual").press("PageDown");
  await expect.poll(() => page.locator("#manual").evaluate((text) => text.scrollTop)).toBeGreaterThan(100);
  await page.getByRole("link", { name: "examples/aliasing.jinja" }).click();
  await expect(user.headline).toContainText("aliasing.jinja");
  await expect(page.locator("#manual")).toContainText(await user.headline.innerText());
});

test("an example is its file without the lines that are for tests", async ({ user }) => {
  for (const name of readdirSync(at("examples"))) {
    await user.menu.selectOption(`example=${name}`);
    await expect(user.log).toContainText(name);
    const { text } = await user.download(() => user.press("Save"));
    const written = readFileSync(at(`examples/${name}`), "utf8");
    expect(text.trimEnd()).toBe(written.slice(0, written.indexOf("//@")).trimEnd());
  }
});
