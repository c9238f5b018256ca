// Programs of several files.

import { expect } from "@playwright/test";

import { PAGE } from "../browser.js";
import { type User, test } from "./support";

const MAIN = "public class Main {\n  public static void main(String[] args) {\n    int n = Twice.of(21);\n    System.out.println(n);\n  }\n}\n";
const TWICE = `class Twice {\n${"\n".repeat(60)}  static int of(int k) {\n    int sum = k + k;\n    return sum;\n  }\n}\n`;
const FILES = { "Main.java": MAIN, "Twice.java": TWICE };

const tabs = (user: User) => user.page.getByRole("group", { name: "Files" }).locator("[aria-current]");
const shown = (user: User) => user.page.locator("#tabs [aria-current=true]");

async function name(user: User, button: string, typed: string, action: string) {
  await user.press(button);
  await user.dialog.getByRole("textbox").fill(typed);
  await user.answer(action);
}

test("a stop in another file shows that file, at its line", async ({ user, page }) => {
  await user.loadAll(FILES);
  await expect(tabs(user)).toHaveText(["Main.java", "Twice.java"]);
  await user.press("Twice.java");
  await user.program.press("Control+End");
  await user.clickLine(64);
  await user.press("Main.java");
  await expect(page.locator(".breakpoint:visible")).toHaveCount(0);
  await user.press("Continue");
  await expect(shown(user)).toHaveText("Twice.java");
  await expect(user.line).toHaveText("return sum;");
  await expect(user.line).toBeInViewport();

  // Only a move takes the user away from the file that they have chosen.
  await user.press("Main.java");
  await user.clickLine(4);
  await user.enter("sum");
  await expect(shown(user)).toHaveText("Main.java");
  await user.press("Continue");
  await expect(user.line).toHaveText("System.out.println(n);");
  await user.enter(":edit Twice");
  await expect(shown(user)).toHaveText("Twice.java");
});

test("an error marks its tab, and a move scrolls to its line", async ({ user, page }) => {
  await user.loadAll({ ...FILES, "Twice.java": TWICE.replace("k + k", "true") });
  await expect(page.locator("#tabs .bad [aria-current]")).toHaveText("Twice.java");
  for (let times = 0; times < 2; times++) {
    await expect(shown(user)).toHaveText("Twice.java");
    await expect(page.locator(".cm-lintRange-error")).toHaveText("true");
    await expect(page.locator(".cm-lintRange-error")).toBeInViewport();
    await user.program.press("Control+Home");
    await user.press("Main.java");
    await user.press("Continue");
  }
});

test("files are added, renamed and closed, and each has its own history", async ({ user, page }) => {
  await user.load("Main.java", MAIN);
  await user.press("Add a file");
  for (const [typed, objection] of [["Main", "already has a file Main.java"], ["twice.amyli", "share one language"], [" ", "needs a name"]]) {
    await user.dialog.getByRole("textbox").fill(typed);
    await page.keyboard.press("Enter");
    await expect(user.dialog).toContainText(objection);
  }
  await user.dialog.getByRole("textbox").fill("Double");
  await user.answer("Add");
  await expect(user.program).toBeFocused();
  await user.write(TWICE);
  await user.press("Main.java");
  await user.program.press("Control+z");
  await user.press("Continue");
  await expect(page.locator("#output")).toHaveText("42");

  await user.press("Double.java");
  await name(user, "Rename", "Twice", "Rename");
  await expect(tabs(user)).toHaveText(["Main.java", "Twice.java"]);
  await user.press("Twice.java");
  await user.press("Close Twice.java");
  await user.answer("Cancel");
  await expect(tabs(user)).toHaveCount(2);
  await user.press("Close Twice.java");
  await user.answer("Take it out");
  await user.press("Calculus");
  await user.press("Continue");
  await expect(page.getByRole("button", { name: "Calculus", pressed: true })).toBeVisible();
  await expect(page.locator("#fault")).toHaveText("Main.java has errors, so there is nothing to step.");

  await user.press("Add a file");
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), user.answer("Add files from the disk…")]);
  await chooser.setFiles({ name: "Twice.java", mimeType: "text/plain", buffer: Buffer.from(TWICE.replace("k + k", "k")) });
  await expect(tabs(user)).toHaveText(["Main.java", "Twice.java"]);
  await user.press("Continue");
  await expect(page.locator("#output")).toHaveText("21");
});

test("a closed file takes its classes and breakpoints along, and leaves the others'", async ({ user, page }) => {
  await user.loadAll({ "Spare.java": "class Spare {\n  int m() { return 1; }\n}", ...FILES });
  await user.press("Main.java");
  await user.clickLine(4);
  await user.press("Spare.java");
  await user.clickLine(2);
  await user.press("Close Spare.java");
  await user.answer("Take it out");
  await user.press("Continue");
  await expect(user.line).toHaveText("System.out.println(n);");
  await expect(page.locator(".breakpoint:visible")).toHaveCount(1);
  await user.enter(":classes");
  await expect(user.reply).toContainText("Twice");
  await expect(user.reply).not.toContainText("Spare");
});

test("renaming keeps the run where it is, and its breakpoints", async ({ user, page }) => {
  await user.load("a.jinja", "class A { method m(k: Integer): Integer =\n  k + 1 }\nx: Integer := 0;\nwhile (x < 5)\n  x := new A.m(x);\nx");
  for (const input of [":break a.jinja:5 if x = 2", ":break a.jinja:2 if k = 4", ":continue"]) await user.enter(input);
  const before = await user.headline.innerText();
  await name(user, "Rename", "b", "Rename");
  await expect(user.headline).toHaveText(before.replace("a.jinja", "b.jinja"));
  await expect(page.locator(".breakpoint:visible")).toHaveCount(2);
  await user.press("Restart");
  await user.press("Continue");
  await expect(user.headline).toHaveText(before.replace("a.jinja", "b.jinja"));
  await user.press("Continue");
  await user.enter("k");
  await expect(user.reply).toHaveText("4 : Integer");
});

test("drafts, links and Save hold every file", async ({ user, page }) => {
  await user.loadAll({ ...FILES, "Größe & co.java": "// </script>\n" });
  await user.enter(":until Twice.java:64");
  const [before, { link }] = [await user.headline.innerText(), await user.share()];
  for (const address of [PAGE, link]) {
    await user.open(address);
    await expect(tabs(user)).toHaveText(["Main.java", "Twice.java", "Größe & co.java"]);
    const saved: Record<string, string> = {};
    page.on("download", async (file) => (saved[file.suggestedFilename()] = Buffer.concat(await (await file.createReadStream()).toArray()).toString()));
    await user.press("Save");
    await expect.poll(() => saved).toEqual({ ...FILES, "Größe & co.java": "// </script>\n" });
    await page.evaluate(() => localStorage.clear());
  }
  await expect(user.headline).toHaveText(before);
  await expect(shown(user)).toHaveText("Twice.java");
  await user.open(link.replace(/others=.{8}/, "others="));
  await expect(user.notices).toContainText("cut short, or damaged");
});

test("Open and :load take several files of one language", async ({ user, page }) => {
  await user.enter(":load examples/hiding.jinja blocks.jinja");
  await expect(tabs(user)).toHaveText(["hiding.jinja", "blocks.jinja"]);
  await user.enter(":load examples/pairs.fj examples/collatz.amyli");
  await expect(user.reply).toContainText("different languages");
  await page.setInputFiles("#file", ["a.fj", "b.amyli"].map((name) => ({ name, mimeType: "text/plain", buffer: Buffer.from("") })));
  await expect(user.notices).toContainText("a.fj and b.amyli are in different languages");
  await expect(tabs(user)).toHaveText(["hiding.jinja", "blocks.jinja"]);

  await user.loadAll({ "Twice.java": TWICE, "try.jinja": "Twice.of(4)" });
  await user.press("Continue");
  await expect(user.log).toContainText("8 : ");
});
