// A program's input and seed: asked for, edited, gone back over, and kept.

import { deflateSync } from "node:zlib";

import { expect } from "@playwright/test";

import { PAGE } from "../browser.js";
import { type User, test } from "./support";

const SUM = `import java.util.*;
class Sum { public static void main(String[] args) {
  Scanner in = new Scanner(System.in);
  System.out.print(new Random().nextLong() + " Numbers? ");
  int sum = 0;
  while (in.hasNextInt()) sum += in.nextInt();
  System.out.println("sum " + sum);
} }`;

const parts = ({ page }: User) => ({
  input: page.getByRole("textbox", { name: "Input" }),
  output: page.locator("#output"),
  read: page.locator("#read"),
  sign: page.locator("#sign"),
});

test("a run asks for its lines, un-reads them going back, and reads them again", async ({ user }) => {
  const { input, output, read, sign } = parts(user);
  await user.load("Sum.java", SUM);
  await user.press("Continue");
  await expect(user.prompt).toBeFocused();
  await expect(user.log).toContainText("Numbers?");
  await expect(user.page.locator("#fault")).toBeHidden();
  await user.enter("20");
  await user.enter("22");
  await expect(input).toHaveValue("20\n22\n");
  await expect(read).toHaveText("2 lines read");

  await user.press("Restart");
  await expect(sign).toHaveText("jinja:0>");
  await expect(read).toHaveText("0 lines read");
  await user.press("Continue");
  await expect(sign).toHaveText("input>");
  await user.prompt.press("Escape");
  await expect(sign).toHaveText(/^jinja:\d+>$/);
  await expect(user.headline).toContainText("waits for input");
  await user.press("Into");
  await user.press("End of input");
  await user.slide("end");
  await expect(output).toContainText("sum 42");
});

test("an edit of the input leaves the question behind, and starts the run again with the same seed", async ({ user, page }) => {
  const { input, output, sign } = parts(user);
  await user.load("Sum.java", SUM);
  await user.press("Continue");
  const before = await output.innerText();
  await input.fill("1 2\n3");
  await expect(sign).not.toHaveText("input>");
  await page.getByRole("checkbox", { name: "ends here" }).check();
  await user.press("Continue");
  await expect(output).toHaveText(`${before}sum 6`);

  await user.press("New seed");
  await user.press("Continue");
  await expect(output).toContainText("sum 6");
  await expect(output).not.toContainText(before);
});

test("drafts and links keep the input and the seed", async ({ user, page }) => {
  const { input, output } = parts(user);
  await user.load("Sum.java", SUM);
  await input.fill("40");
  await user.press("Continue");
  await user.enter("2");
  await user.press("End of input");
  await expect(output).toContainText("sum 42");
  const [printed, { link }] = [await output.innerText(), await user.share()];

  await user.open();
  await user.press("Continue");
  await expect(output).toHaveText(printed);
  await page.evaluate(() => localStorage.clear());
  await user.open(link);
  await expect(input).toHaveValue("40\n2\n");
  await expect(output).toHaveText(printed);
});

test("a draft and a link of the first release open with no input", async ({ user, page }) => {
  const { input, sign } = parts(user);
  await page.evaluate((text) => (localStorage["jstep.draft.old"] = JSON.stringify({ name: "Sum.java", text, time: 1 })), SUM);
  for (const fragment of ["", `#name=Sum&lang=java&step=3&program=${deflateSync(SUM).toString("base64url")}`]) {
    await user.open(PAGE + fragment);
    await expect(input).toHaveValue("");
    await user.press("Continue");
    await expect(sign).toHaveText("input>");
  }
});
