// Drafts and files: nothing that the user wrote is lost.

import { expect } from "@playwright/test";

import { User, test } from "./support";

const drafts = (user: User) => user.page.evaluate(() => Object.values(localStorage).map((json) => JSON.parse(json).files[0].text).sort());

test("a draft keeps its settings, and can be renamed", async ({ user, page }) => {
  await user.load("a.jinja", "x: Integer; (x := 1) + 2");
  await user.enter(":set assign value");
  await user.enter(":set quiz on");
  await user.press("Rename");
  await page.keyboard.type("sheet 3\n");
  await expect(user.menu.locator(":checked")).toContainText("sheet 3.jinja");
  await user.open();
  await expect(user.log).toContainText(/settings: assign value, quiz on.*loaded sheet 3.jinja/s);
  await expect(page.locator("#rule .rule")).toHaveCount(0);
  expect(await drafts(user)).toHaveLength(1);
});

test("no tab overwrites or discards what another has written or shows", async ({ user, context }) => {
  await user.load("a.jinja", "1");
  const other = new User(await context.newPage());
  await other.open(user.page.url());
  await other.write("2");
  await expect.poll(() => drafts(other)).toEqual(["1", "2"]);
  await expect(user.notices).toContainText("Another tab has changed");
  await user.write("3");
  await expect.poll(() => drafts(other)).toEqual(["2", "3"]);

  await other.menu.selectOption(new URL(user.page.url()).hash.slice(1));
  await expect(other.program).toHaveText("3");
  await other.press("Discard");
  await other.answer("Discard");
  await expect(other.program).toHaveText("2");
  await expect.poll(() => drafts(other)).toEqual(["2", "3"]);
  await user.page.reload();
  await expect(user.program).toHaveText("3");
});

test("a full store is said in words that stay, and no way replaces the text without a question", async ({ user, page }) => {
  const { link } = await user.share();
  await page.evaluate(() => {
    for (let size = 1 << 23, key = 0; size >= 1; key++) {
      try { localStorage[key] = "x".repeat(size); } catch { size >>= 1; }
    }
  });
  await user.write("1 + 2");
  await user.press("Into");
  for (const leave of [
    () => user.menu.selectOption("example=tree.java"),
    () => user.menu.selectOption("new"),
    () => page.setInputFiles("#file", { name: "b.jinja", mimeType: "text/plain", buffer: Buffer.from("7") }),
    () => page.goto(link),
    () => user.prompt.fill(":load examples/tree.java").then(() => user.prompt.press("Enter")),
  ]) {
    await leave();
    await user.answer("Cancel");
    await expect(user.program).toHaveText("1 + 2");
    await expect(user.menu.locator(":checked")).toHaveText("Bank.java · not kept");
    await expect(user.notices).toContainText("store is full");
  }
  await page.evaluate(() => localStorage.clear());
  await user.write("3 + 4");
  await expect(user.notices).not.toContainText("store is full");
  expect(await drafts(user)).toEqual(["3 + 4"]);
});

test("Open and Save give back the same name and bytes, but for the edit", async ({ user, page }) => {
  const text = (end: string) => `// Größe\r\ndef f(n: Int): Int = n\n\r\nf(2)${end}`;
  for (const [name, encode] of [
    ["my sheet.v1.2.amyli", (text: string) => Buffer.from(text, "latin1")],
    ["Gro\u0308ße हिन्दी.SCALA", (text: string) => Buffer.from(`\ufeff${text}`)],
    ["f.txt", (text: string) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ] as const) {
    await user.load(name, encode(text("")));
    await expect(user.languages).toHaveValue("amyli");
    expect(await user.download(() => user.press("Save"), "hex")).toEqual({ name, text: encode(text("")).toString("hex") });
    await user.program.press("Control+End");
    await page.keyboard.insertText("\n// é");
    if (name === "f.txt") await user.open(page.url());
    expect(await user.download(() => user.press("Save"), "hex")).toEqual({ name, text: encode(text("\r\n// é")).toString("hex") });
  }
  await user.load("old.jinja", Buffer.from("1 // é", "latin1"));
  await user.write("1 // λ");
  await user.press("Save");
  expect((await user.download(() => user.answer("Save in UTF-8"))).text).toBe("1 // λ");
  await page.setInputFiles("#file", { name: "a.java", mimeType: "text/plain", buffer: Buffer.from([0xca, 0xfe, 0xba, 0xbe, 0, 0, 0, 61, 0, 1, 2]) });
  await expect(user.notices).toContainText("cannot read");
  await expect(user.program).toHaveText("1 // λ");
});

test("a verdict dims when its answer, program, language or settings change", async ({ user, page }) => {
  await user.load("a.jinja", "1 + 2");
  await user.press("Check a reduction");
  const [answer, verdict] = [page.getByRole("textbox", { name: "Your reduction" }), page.getByRole("status")];
  await answer.fill("1 + 2\n-> 3");
  for (const change of [() => answer.fill("1 + 2\n-> 4"), () => user.write("2 + 2"), () => user.languages.selectOption("amyli"), () => user.enter(":set strict on")]) {
    await user.press("Check");
    await expect(verdict).not.toBeEmpty();
    await expect(verdict).toHaveCSS("opacity", "1");
    await change();
    await expect(verdict).toHaveCSS("opacity", "0.5");
  }
});

test("Enter and Tab indent, and accept only a completion that was chosen", async ({ user, page }) => {
  await user.load("A.java", "// the listing\n");
  await user.program.press("Control+End");
  await page.keyboard.type("class A {\nvoid m(int listed) { // }\n// turn the list\nlist");
  await expect(page.getByRole("option", { name: "listed" })).toBeVisible();
  await page.keyboard.type("\n.add(99);\n}\n}\n");
  await page.keyboard.press("Tab");
  await page.keyboard.type("listi");
  await expect(page.getByRole("option", { name: "listing" })).toBeVisible();
  // The editor ignores keys in the first moment after the list has opened.
  await page.waitForTimeout(150);
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  expect(await user.text()).toBe(`// the listing
class A {
    void m(int listed) { // }
        // turn the list
        list
        .add(99);
    }
}
    listing`);
  await page.keyboard.type(" list");
  await expect(page.getByRole("option", { name: "listed" })).toBeVisible();
  await page.keyboard.press("Escape");
  await page.keyboard.press("Tab");
  await expect(user.program).not.toBeFocused();
});
