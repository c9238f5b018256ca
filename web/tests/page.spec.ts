import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";

import { expect } from "@playwright/test";

import { PAGE } from "../browser.js";
import { test } from "./support";

test("one small file, which also works from a static host", async ({ user }) => {
  const file = readFileSync(new URL(PAGE));
  expect(file.length).toBeLessThan(4_000_000);
  const server = createServer((_, response) => response.setHeader("content-type", "text/html").end(file));
  await new Promise<void>((done) => server.listen(0, "127.0.0.1", done));
  await user.open(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
  await user.press("Calculus");
  await user.press("Step");
  await expect(user.headline).toContainText("step 1 ·");
  server.close();
});

test("buttons and keys move through the first example", async ({ user, page }) => {
  await user.press("Calculus");
  for (const [button, key, stop] of [["Step", "ArrowRight", "step 1 ·"], ["Into", "F11", "Bank.main"], ["Over", "F10", "Bank.main"], ["Continue", "F8", "step 387"]]) {
    await user.press("Restart");
    await user.press(button);
    await expect(user.headline).toContainText(stop);
    const reached = await user.headline.innerText();
    await page.keyboard.press("Home");
    await expect(user.headline).toContainText("step 0 ·");
    await page.keyboard.press(key);
    await expect(user.headline).toHaveText(reached);
  }
  await user.press("Back");
  await page.keyboard.press("ArrowLeft");
  await expect(user.headline).toContainText("step 385 ·");
});

test("a stop shows its line, redex, rule, derivation, calls and output", async ({ user, page }) => {
  await page.getByRole("combobox", { name: "Examples" }).selectOption("example=Sorting.java");
  await expect(user.log).toContainText("loaded Sorting.java");
  await user.press("Calculus");
  await user.enter(":break Sorting.insert if last = 2");
  await user.press("Continue");
  await user.enter(":until RedAAcc");
  await expect(page.locator(".cm-line.current")).toContainText("int value = a[last];");
  expect((await page.locator(".cm-line .redex").allTextContents()).join("")).toBe("a[last]");
  expect((await page.locator("#term .redex").allTextContents()).join("")).toBe("addr 4[2]");
  await expect(page.locator("#rule .rule")).toContainText(["RedAAcc", "LAssRed"]);
  await expect(page.locator("#heap .call")).toContainText(["Sorting.main", "Sorting.insert"]);
  await expect(user.variable("last")).toHaveText(["2", "2"]);
  await expect(user.variable("moves")).toHaveText("1");
  await user.slide("end");
  await expect(page.locator("#output")).toHaveText("1 2 3 4 5 after 7 moves");
  await user.slide(10);
  await expect(page.locator("#output")).toBeEmpty();
  await user.enter(":set quiz on");
  await expect(page.locator("#rule .rule, #term .redex")).toHaveCount(0);
});

test("every example steps", async ({ user, page }) => {
  for (const name of await page.locator("optgroup[label=Examples] option").allTextContents()) {
    await page.getByRole("combobox", { name: "Examples" }).selectOption(`example=${name}`);
    await expect(user.log).toContainText(name);
    // This one is there to be rejected.
    if (name === "covariant.jinja") await user.enter(":set unchecked on");
    await user.press("Calculus");
    await user.press("Step");
    await expect(user.headline).toContainText("step 1");
  }
});

test("the editor colours, checks and completes as one types", async ({ user, page }) => {
  await user.load("a.jinja", "class Cell { field content: Integer }\n/* 😀 */ 1 + true");
  await expect(page.locator(".cm-line .keyword").first()).toHaveText("class");
  await expect(page.locator(".cm-lintRange-error")).toHaveText("true");
  await page.locator(".cm-lintRange-error").hover();
  await expect(page.locator(".cm-diagnostic")).toContainText("expected Integer for an operand");
  await user.program.fill("class Cell { field content: Integer }\nnew Cell.content");
  await expect(page.locator(".cm-lintRange-error")).toHaveCount(0);
  await user.press("Step");
  await user.program.press("Control+End");
  await page.keyboard.type(" + new Pair.f");
  await page.getByRole("option", { name: "fst" }).click();
  await expect(user.program).toContainText("new Pair.fst");
});

test("a breakpoint in the gutter stops the run, and follows its line through an edit", async ({ user, page }) => {
  await user.load("a.jinja", "x: Integer := 1;\nx := x + 1;\nx * 2");
  await page.locator(".cm-lineNumbers").getByText("2", { exact: true }).click();
  await expect(page.locator(".breakpoint:visible")).toHaveCount(1);
  await user.program.press("Control+Home");
  await page.keyboard.type("0;\n");
  await user.press("Continue");
  await expect(user.log).toContainText("breakpoint 1");
  await expect(user.headline).toContainText("a.jinja:3");
  await user.program.press("ArrowDown");
  await page.keyboard.press("F9");
  await expect(page.locator(".breakpoint:visible")).toHaveCount(0);
});

test("the prompt takes several lines, completes, recalls and downloads", async ({ user, page }) => {
  await user.prompt.fill("class Box {");
  await page.keyboard.press("Enter");
  await expect(user.prompt).toHaveValue("class Box {\n  ");
  await page.keyboard.type("field n: Integer }\n");
  await expect(user.log).toContainText("defined Box");
  await page.keyboard.type(":rcon");
  await page.keyboard.press("Tab");
  await expect(user.prompt).toHaveValue(":rcontinue");
  await page.keyboard.press("ArrowUp");
  await expect(user.prompt).toHaveValue(/^class Box/);
  const exported = await user.download(() => user.enter(":export run.html --to 5"));
  expect(exported).toEqual({ name: "run.html", text: expect.stringContaining("<title>run</title>") });
});

test("a written reduction is checked", async ({ user, page }) => {
  await user.load("a.jinja", "(1 + 2) + (3 + 4)");
  await user.press("Check a reduction");
  for (const [steps, verdict] of [["-> (1 + 2) + 7\n->* 10", /wrong.*right operand/s], ["-> 3 + (3 + 4)\n->* 10", /correct · 10\/10 · 2 of 2/]] as const) {
    await page.getByRole("textbox", { name: "Your reduction" }).fill(`(1 + 2) + (3 + 4)\n${steps}`);
    await user.press("Check");
    await expect(page.getByRole("status")).toContainText(verdict);
  }
});

test("an undecided answer looks neither right nor wrong, and its hint can be followed", async ({ user, page }) => {
  const [program, verdict] = ["{n: Integer; n := 0; while (n < 100) n := n + 1; n}", page.getByRole("status")];
  await user.load("a.jinja", program);
  await user.enter(":set max-steps 10");
  await user.press("Check a reduction");
  await page.getByRole("textbox", { name: "Your reduction" }).fill(`${program}\n->* 100`);
  await user.press("Check");
  await expect(verdict).toContainText(/undecided.*`:set\s+max-steps\s+N`/s);
  await expect(verdict.locator(".bad, .literal")).toHaveCount(0);
  await user.enter(":set max-steps 10000");
  await user.press("Check");
  await expect(verdict).toContainText("correct");
});

test("a link holds the program, the language and the step, and leaves the work alone", async ({ user, page }) => {
  await user.load("shared.amyli", "def f(n: Int): Int = n + 1 // é\nf(f(1))");
  await user.slide(2);
  const { link } = await user.share();
  await user.load("mine.jinja", "1 + 2");
  await user.program.fill("40 + 2");
  await expect(page.locator("#state")).toHaveClass("stale");
  await page.reload();
  await expect(user.program).toHaveText("40 + 2");

  await user.open(link);
  await expect(user.headline).toContainText("step 2 · next E-Call");
  await user.program.fill("7 * 6");
  await expect(page).toHaveURL(/#draft=/);
  await page.reload();
  await expect(user.program).toHaveText("7 * 6");
  await user.open();
  await expect(user.program).toHaveText("40 + 2");
  await user.open(link.slice(0, -9));
  await expect(user.log).toContainText("This link is cut short");
  await expect(user.program).toHaveText("40 + 2");
});

test("programs and links stay text", async ({ user, page }) => {
  const markup = "</script><img src=x onerror=alert(1)><b>";
  await user.load("a.jinja", `class A { field s: String } // ${markup}\na: A := new A; a.s := "${markup}"; print(a.s); a.s`);
  await user.slide("end");
  await user.enter(`"${markup}"`);
  await expect(page.locator("b, img[src]")).toHaveCount(0);
  await user.press("Restart");
  const { link } = await user.share();
  await user.open(link.replace("name=a", `name=${encodeURIComponent(`${markup}\n:quit`)}`).replace(/step=\d+/, "step=99"));
  await expect(page.locator("#output")).toHaveText(markup);
  await expect(page.locator("b, img[src]")).toHaveCount(0);
});

test("Pause stops an endless loop on a step that can be inspected", async ({ user, page }) => {
  await user.load("a.jinja", "n: Integer := 0; while (true) n := n + 1");
  await page.getByRole("button", { name: "Continue" }).click();
  await expect(page.locator("#counter")).toContainText(/^[\d,]{10,} of/);
  await user.prompt.fill("n > 1000");
  await user.prompt.press("Enter");
  await user.press("Pause");
  await expect(user.log).toContainText(/paused.*true : Boolean/s);
  await user.prompt.fill("while (true) unit");
  await page.keyboard.press("Enter");
  await expect(page.locator("body")).toHaveClass("running");
  await page.keyboard.press("Escape");
  await user.press("Back");
  await expect(user.headline).toContainText("next");
});

test("Pause stops a trace, a graph and a script, and nothing is lost", async ({ user, page }) => {
  await user.load("loop.jinja", "n: Integer := 0; while (true) n := n + 1");
  for (const input of ["class Kept {}", ":goto 10", ":set max-steps 1000000000000"]) await user.enter(input);
  const pause = async (input: string) => {
    await user.prompt.fill(input);
    await user.prompt.press("Enter");
    await expect(page.locator("body")).toHaveClass("running");
    await user.press("Pause");
  };
  for (const input of [":trace --from 100000000000", ":export a.json", ":export a.dot"]) {
    await pause(input);
    await expect(user.log.locator(".reply").last()).toContainText("interrupted");
    await expect(user.headline).toContainText("step 10 ");
  }
  await user.enter(":abort");
  await pause(":source loop.jinja");
  await expect(user.log.locator(".reply").last()).toContainText("paused");
  await user.enter("new Kept != null && n > 1000");
  await expect(user.log.locator(".reply").last()).toContainText("true : Boolean");
});

test("an export ends where the browser's room does", async ({ user }) => {
  await user.load("a.jinja", `while (true) "${"x".repeat(20_000)}"`);
  await user.enter(":set max-steps 1000000000000");
  const { text } = await user.download(() => user.enter(":export a.json"));
  await expect(user.log).toContainText("only 50 MB of trace");
  expect(JSON.parse(text.trimEnd().split("\n").at(-1) ?? "").step).toBeGreaterThan(1000);
});

test("a run of over 10^8 steps can be scrubbed", async ({ user, page }) => {
  await user.load("a.jinja", "n: Integer := 0; while (n < 13000000) n := n + 1; n");
  await page.getByRole("button", { name: "Continue" }).click();
  await expect(user.log).toContainText("13000000 : Integer");
  for (const step of [100_000_002, 2, 48_000_002]) {
    await user.slide(step);
    await expect(user.variable("n")).toHaveText(String((step - 2) / 8));
  }
});

test("5,000 statements in a row work", async ({ user }) => {
  await user.load("a.jinja", `x: Integer := 0;\n${"x := x + 1;\n".repeat(5000)}x`);
  await user.press("Step");
  await user.press("Continue");
  await expect(user.log).toContainText("5000 : Integer");
  const fields = Array.from({ length: 1000 }, (_, index) => `int f${index};`).join(" ");
  await user.load("A.java", `class A { ${fields} static int n = 1 + f(); static int f() { return 0; } }\nclass B { int main() { int x = 0;\n${"x += A.n;\n".repeat(5000)}return x; } }`);
  await user.press("Calculus");
  await user.slide(20);
  for (const input of [":term", ":why", ":type", ":class B", ":reload", ":run"]) await user.enter(input);
  await expect(user.log).toContainText("5000 : Integer");
  await expect(user.log).not.toContainText("error");
});

test("a long line can be replaced", async ({ user, page }) => {
  await user.load("a.jinja", `0;\n${"1+".repeat(2500)}1`);
  await expect(page.locator(".cm-line .literal")).toHaveCount(1);
  await user.program.press("Control+a");
  await page.keyboard.type("6 * 7");
  await user.press("Step");
  await expect(user.log).toContainText("42 : Integer");
});

test("settings go into a link, and a move after :reset loads the program again", async ({ user }) => {
  await user.load("a.jinja", "x: Integer; (x := 1) + 2");
  await user.enter(":set assign value");
  await user.open((await user.share()).link);
  await user.enter(":reset");
  await user.press("Continue");
  await expect(user.log).toContainText("3 : Integer");
});

test("the limits give their usual refusals", async ({ user }) => {
  await user.press("Calculus");
  for (const [input, refusal] of [
    [`${"(".repeat(199)}6 * 7${")".repeat(199)}`, "42 : Integer"],
    [`${"(".repeat(50_000)}1${")".repeat(50_000)}`, "nested more than 200 levels"],
    [":abort", "dropped"],
    ["class R { method m(): Integer = this.m() + 1 } new R.m()", "1,000,000 calls in progress"],
    [":back", "step"],
    ...[":type", ":derive", ":guess 1"].map((input) => [input, "more than 400 levels deep"]),
    [":abort", "dropped"],
    [":derive big new R.m()", "more than 400 levels deep"],
    ...["1 + ".repeat(5000) + "1", "new R" + ".m()".repeat(5000), `{${"x: Integer := 1; ".repeat(5000)}x}`].map((input) => [input, "more than 400 levels deep"]),
    ["new R.m()", "1,000,000 calls in progress"],
    [":set", "5000000"],
    [":abort", "dropped"],
    ["while (true) new Pair", "OutOfMemory"],
    ...[`return ${"!".repeat(5000)}true;`, `int ${"x, ".repeat(5000)}y;`].map((body) => [`class A { boolean m() { ${body} } }`, "400 levels"]),
    [":lang fj", "FJ"],
    [":reset", "afresh"],
    [`new Succ(new Zero())${".mul(new Succ(new Succ(new Zero())))".repeat(13)}`, "new Succ"],
    [":type", "more than 400 levels deep"],
  ]) {
    await user.enter(input);
    await expect(user.log.locator(".reply").last()).toContainText(refusal);
  }
});

test("after a trap, the page goes on with the user's text", async ({ user }) => {
  await user.load("a.jinja", "6 * 7");
  await user.prompt.fill(`${"!".repeat(100_000)}true`);
  await user.prompt.press("Enter");
  await expect(user.log).toContainText("nested too deeply for a browser");
  await expect(user.program).toHaveText("6 * 7");
  await user.press("Step");
  await expect(user.log).toContainText("42 : Integer");
});

test("Tab reaches every control, and after Esc nothing keeps it", async ({ user, page }) => {
  const reached = new Set<string>();
  for (let presses = 0; presses < 50; presses++) {
    await page.keyboard.press("Escape");
    await page.keyboard.press("Tab");
    reached.add(await page.evaluate(() => document.activeElement?.ariaLabel ?? document.activeElement?.textContent ?? ""));
  }
  expect([...reached]).toEqual(expect.arrayContaining(["Open", "Save", "Share", "Manual", "Into", "Calls", "Calculus", "Add a file", "Divider before the run", "Back", "Continue", "Pause", "Position in the run", "Program", "Prompt", "Enlarge picture"]));
  await expect(user.headline).toContainText("step 0");
});

test("it fits a projector and a phone, light and dark", async ({ user, page }) => {
  const look = () => page.evaluate(() => [document.documentElement.scrollWidth, document.documentElement.scrollHeight, getComputedStyle(document.body).backgroundColor]);
  await user.slide(300);
  const [width, height, light] = await look();
  expect([width, height]).toEqual([1280, 720]);
  await page.emulateMedia({ colorScheme: "dark" });
  await page.setViewportSize({ width: 360, height: 740 });
  await page.locator("#heap").scrollIntoViewIfNeeded();
  const [narrow, , dark] = await look();
  expect([narrow, dark === light]).toEqual([360, false]);
  await expect(page.getByRole("button", { name: "Into" })).toBeInViewport();
});
