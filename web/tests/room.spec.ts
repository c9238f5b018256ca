// The panels' room, the presenter's keys, and the page while a run goes on.

import { expect, type Locator } from "@playwright/test";

import { test } from "./support";

const COUNT = "n: Integer := 0;\nwhile (true) {\n  n := n + 1;\n  if (n % 1000000 = 0)\n    print(n)\n  else unit\n}";

async function box(part: Locator) {
  return (await part.boundingBox()) ?? { x: 0, y: 0, width: 0, height: 0 };
}

test("Page Down steps wherever the focus is, but scrolls a long text that has it", async ({ user, page }) => {
  await user.load("a.jinja", `${"1 + ".repeat(20)}1`);
  await user.prompt.fill("half an inp");
  let step = 0;
  for (const part of [user.program, user.prompt, user.menu, user.languages, page.getByRole("slider"), user.log, page.getByRole("separator").first()]) {
    await part.press("PageDown");
    await part.press("PageDown");
    await part.press("PageUp");
    await user.idle();
    await expect(user.headline).toContainText(`step ${++step} ·`);
  }
  await expect(user.prompt).toHaveValue("half an inp");
  await expect(user.languages).toHaveValue("jinja");

  await user.load("b.jinja", `1 + 2${"\n".repeat(200)}`);
  await user.program.press("PageDown");
  await expect.poll(() => page.locator(".cm-scroller").evaluate((pane) => pane.scrollTop)).toBeGreaterThan(100);
  await expect(user.headline).toContainText("step 0 ·");
  // A click in the gutter does not enter the text.
  await user.program.press("Control+Home");
  await user.clickLine(1);
  await page.keyboard.press("PageDown");
  await expect(user.headline).toContainText("step 1");
});

test("while a run goes on, the output grows, the panels dim, and a new breakpoint stops it", async ({ user, page }) => {
  await user.load("a.jinja", COUNT);
  await page.getByRole("button", { name: "Continue" }).click();
  const last = async () => Number((await page.locator("#output").innerText()).trim().split("\n").at(-1));
  await expect.poll(last).toBeGreaterThan(0);
  await expect.poll(last).toBeGreaterThan(await last());
  for (const [panel, opacity] of [["#term-pane", "0.4"], ["#heap-pane", "0.4"], ["#output-pane", "1"]]) await expect(page.locator(panel)).toHaveCSS("opacity", opacity);

  // The run never comes back to line 1, so it goes on.
  await page.locator(".cm-lineNumbers").getByText("1", { exact: true }).click();
  await expect(page.locator(".breakpoint:visible")).toHaveCount(1);
  await expect.poll(last).toBeGreaterThan(await last());
  await user.clickLine(5);
  await expect(user.line).toHaveText("print(n)");
  await expect(user.log).toContainText("breakpoint 2");
  await expect(page.locator("#term-pane")).toHaveCSS("opacity", "1");
});

test("a breakpoint that is set while a typed expression runs pauses that, and loses nothing", async ({ user, page }) => {
  await user.load("a.jinja", "class A { method m(k: Integer): Integer =\n  k + 1 }\n0");
  await user.prompt.fill("a: A := new A; n: Integer := 0; while (true) n := a.m(n)");
  await user.prompt.press("Enter");
  await expect(page.locator("body")).toHaveClass("running");
  await user.clickLine(2);
  await user.press("Continue");
  await expect(user.line).toHaveText("k + 1 }");
  await user.enter("k > 1000");
  await expect(user.reply).toContainText("true");
});

test("a line of 80 characters fits the output, which only a program that prints has", async ({ user, page }) => {
  await user.load("a.jinja", "// print\n1 + 2");
  await expect(page.locator("#output-pane")).toBeHidden();
  await user.load("b.jinja", `print("${"x".repeat(80)}")`);
  await user.press("Continue");
  const lines = await page.locator("#output").evaluate((output) => {
    const range = new Range();
    range.setStart(output.childNodes[0], 0);
    range.setEnd(output.childNodes[0], 80);
    return range.getClientRects().length;
  });
  expect(lines).toBe(1);
});

test("each panel fills the window, and the run can still be stepped", async ({ user, page }) => {
  await user.load("a.jinja", `print(${"1 + ".repeat(20)}1)`);
  await user.press("Manual");
  const before = await box(page.locator("#heap"));
  for (const [index, name] of ["source", "prompt", "term", "rule", "picture", "output", "manual"].entries()) {
    await user.press(`Enlarge ${name}`);
    await expect(page.locator("section:visible")).toHaveCount(1);
    const { width, height } = await box(page.getByRole("region", { name, exact: true }));
    expect([width > 1250, height > 630], name).toEqual([true, true]);
    await page.keyboard.press("PageDown");
    await expect(user.headline).toContainText(`step ${index + 1} ·`);
    await page.keyboard.press(index % 2 ? "Escape" : "Enter");
    expect(await box(page.locator("#heap"))).toEqual(before);
  }
});

test("a divider moves by the pointer and by keys, and leaves each side some room", async ({ user, page }) => {
  const [divider, editor] = [page.getByRole("separator", { name: "Divider before the run" }), page.locator("#editor")];
  const [{ x, y }, { width }] = [await box(divider), await box(editor)];
  const drag = async (by: number) => {
    await divider.hover();
    await page.mouse.down();
    await page.mouse.move(x + by, y + 100, { steps: 3 });
    await page.mouse.up();
    return (await box(editor)).width;
  };
  expect(Math.abs((await drag(200)) - width - 200)).toBeLessThan(6);
  expect(await drag(-x)).toBeGreaterThan(40);
  await divider.dblclick();
  expect((await box(editor)).width).toBe(width);
  await divider.press("ArrowRight");
  await divider.press("ArrowRight");
  expect((await box(editor)).width).toBeCloseTo(width + 48, -1);
  await expect(user.headline).toContainText("step 0");
});

test("names are whole where there is room", async ({ user }) => {
  await user.load("ASearchTreeWithALongName.java", "class ASearchTree { public static void main(String[] args) { int n = 1; n++; } }");
  await user.press("Into");
  await expect(user.headline).toContainText("ASearchTreeWithALongName.java:1");
  expect(await user.headline.evaluate((line) => line.scrollWidth <= line.clientWidth)).toBe(true);
  const spare = await user.menu.evaluate((menu: HTMLSelectElement) => {
    const pen = Object.assign(new OffscreenCanvas(1, 1).getContext("2d") ?? {}, { font: getComputedStyle(menu).font }) as OffscreenCanvasRenderingContext2D;
    return menu.clientWidth - pen.measureText(menu.selectedOptions[0].text).width;
  });
  expect(spare).toBeGreaterThan(20);
});
