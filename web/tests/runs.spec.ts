// Whose run the page shows, and links to it.

import { expect } from "@playwright/test";

import { PAGE } from "../browser.js";
import { test } from "./support";

const CELLS = "class Cell { field n: Integer; method get(): Integer = this.n }\nc: Cell := new Cell;\nc.n := 7;\nc.get()";

test("the editor's run starts on an empty heap, whatever was typed", async ({ user, page }) => {
  await user.load("a.jinja", CELLS);
  const ways = [
    () => user.write(`${CELLS} + 1`),
    () => user.press("Restart"),
    ...[":debug", ":reload", ":load a.jinja"].map((command) => () => user.enter(command)),
  ];
  for (const startAgain of ways) {
    await user.press("Continue");
    await user.enter("extra: Cell := new Cell");
    await expect(user.reply).toContainText("addr 4");
    await startAgain();
    await user.press("Continue");
    await expect(page.locator("#heap .call .slot")).toHaveAttribute("data-name", "c");
    await expect(page.locator("#heap .object")).toHaveAttribute("data-address", "3");
  }
});

test("a typed expression is a run of its own, and Restart leads back to the editor's", async ({ user, page }) => {
  await user.load("a.jinja", CELLS);
  await user.enter("c");
  await expect(user.reply).toContainText("paused at step 0");
  await user.enter("(1 + 2) + 3");
  await expect(page.getByText("This run was typed at the prompt")).toBeVisible();
  await user.press("Back");
  await expect(page.locator("#term")).toHaveText("3 + 3");
  expect((await user.download(() => user.enter(":export sum.txt"))).text).toContain("3 + 3");
  // A line of the main expression takes a breakpoint even now.
  await page.locator(".cm-lineNumbers").getByText("3", { exact: true }).click();
  await user.press("Continue");
  await expect(user.headline).toContainText("a.jinja:3");
  await user.enter("c.n + 1");
  await expect(user.headline).toContainText("a.jinja:3");

  await user.enter("class Cell { field n: Integer; method get(): Integer = 0 }");
  await user.press("Restart");
  await expect(user.headline).toContainText("step 0");
  await expect(page.getByText("This run was typed at the prompt")).toBeHidden();
  await user.enter(":run");
  await expect(user.reply).toContainText("7 : Integer");

  await user.enter("class Needy { method m(c: Cell): Integer = c.get() }");
  await user.write("class Cell {}\n40 + 2");
  await user.press("Continue");
  await expect(user.log).toContainText(/the session started afresh.*42 : Integer/s);
});

test("a link shows what was on the screen", async ({ user, page }) => {
  const screen = () => page.locator("#headline, #term, #rule, #heap .call").allTextContents();
  const sum = "new Zero().add(new Zero()).add(new Succ(new Zero()).add(new Zero()))";
  for (const [name, text, inputs] of [
    ["a.jinja", CELLS, ["1 + 1", ":debug new Cell.get() + (2 + 3)", ":step 3", ":up", ":set quiz on", ":set max-steps 99"]],
    ["my sum.txt", `class A extends Object { A() { super(); } }\n${sum}`, [":pick 2", ":step"]],
    ["two.fj", `new Zero().add(new Zero());\n${sum}`, [":debug", ":step"]],
    ["faulty.amyli", "def", ["(1 + 2) * 3", ":back"]],
  ] as const) {
    await user.load(name, text);
    for (const input of inputs) await user.enter(input);
    const [before, { link, words }] = [await screen(), await user.share()];
    expect(words).toContain("works on this computer only");
    expect(words).not.toContain("cannot");
    await user.open(link.replaceAll("&", "&amp;"));
    expect(await screen()).toEqual(before);
    await expect(user.menu.locator(":checked")).toHaveText(name);
    expect((await user.share()).link).toBe(link);
  }
});

test("Share says when a link cannot show the run", async ({ user }) => {
  await user.load("a.jinja", CELLS);
  await user.press("Continue");
  await user.enter(":debug c.get()");
  expect((await user.share()).words).toContain("cannot carry this run, which depends on what earlier runs");
  await user.press("Restart");
  await user.enter("class Cell { field n: Integer; method get(): Integer = 0 }");
  expect((await user.share()).words).toContain("whose Cell is not the editor's");
  await user.press("Step");
  await user.write("1 + 2");
  expect((await user.share()).words).toContain("from before the last edit");
});

test("a link that is cut anywhere says so", async ({ user, page }) => {
  const { hash } = new URL((await user.share()).link);
  for (const length of [3, 12, hash.indexOf("program=") + 8, 300, hash.length - 1]) {
    await page.goto(PAGE + hash.slice(0, length));
    await expect(user.notices).toContainText("This link is cut short");
    await user.press("Dismiss");
  }
  await page.goto(`${PAGE}#draft=elsewhere`);
  await expect(user.notices).toContainText("a draft that this browser does not have");
});

test("the first release's links and drafts open", async ({ user, page }) => {
  const text = "// é\nx: Integer; (x := 1) + true";
  await page.evaluate(() => {
    localStorage["jstep.draft.my20qr91bfrn"] =
      '{"name":"Größe_1.jinja","text":"// é\\nx: Integer; (x := 1) + true","answer":"1 + 2\\n-> 3","time":1798144393739,"isLinked":false}';
  });
  await user.open();
  expect(await user.download(() => user.press("Save"))).toEqual({ name: "Größe_1.jinja", text });
  await expect(page.locator("#answer")).toHaveValue("1 + 2\n-> 3");
  await user.write("1");
  await expect(page).toHaveURL(/#draft=my20qr91bfrn$/);

  await user.open(`${PAGE}#name=Gr%C3%B6%C3%9Fe_1&lang=jinja&step=1&set=assign+value&set=unchecked+true&program=eJzT11c4vJKrwkrBM68kNT21yFpBo0LBylbBUFNBW6GkqDQVAKw_Ccw`);
  expect(await user.text()).toBe(text);
  await expect(user.headline).toHaveText("step 1 · stuck · Größe_1.jinja:2");
});

test("a link and a draft of one file, with its input and bytes, open whole", async ({ user, page }) => {
  const text = "// é\nclass Echo { public static void main(String[] a) {\nSystem.out.println(new java.util.Scanner(System.in).nextInt() + 1);\n} }";
  await page.evaluate(() => {
    localStorage["jstep.draft.my2eghq8dfca"] =
      '{"name":"Echo.java","language":"java","text":"// é\\nclass Echo { public static void main(String[] a) {\\nSystem.out.println(new java.util.Scanner(System.in).nextInt() + 1);\\n} }","original":"Ly8g6Q0KY2xhc3MgRWNobyB7IHB1YmxpYyBzdGF0aWMgdm9pZCBtYWluKFN0cmluZ1tdIGEpIHsNClN5c3RlbS5vdXQucHJpbnRsbihuZXcgamF2YS51dGlsLlNjYW5uZXIoU3lzdGVtLmluKS5uZXh0SW50KCkgKyAxKTsNCn0gfQ==","settings":["max-steps 9999"],"answer":"","outside":{"input":"41","ends":false,"seed":2841189460},"time":1798167428043}';
  });
  await user.open();
  expect(await user.download(() => user.press("Save"), "latin1")).toEqual({ name: "Echo.java", text: text.replaceAll("\n", "\r\n") });
  await user.press("Continue");
  await expect(page.locator("#output")).toHaveText("42");

  await user.open(`${PAGE}#name=Echo&lang=java&step=4&set=max-steps+9999&seed=2841189460&input=eJwzMQQAAJsAZg&program=eJwtyrEKwjAURuE9T_GPCUKKs7ODc0ZxuI1Br6Q3pbmpSukD-Ry-mB2cDnycrsP3Y2KmWnGM94IFY-szR1Ql3TIXvmIgFht0YrmdLyCHxYR31TT40tSPm2sWK-mJB83km3L2IZJImux_ZHFe0ktPotZhh707mBXrD4R1LIk`);
  expect(await user.text()).toBe(text);
  await expect(user.headline).toHaveText("step 4 · next RedCondF · in Echo.main · Echo.java:3");
  await expect(user.log).toContainText("max-steps 9999");
  await user.press("Continue");
  await expect(page.locator("#output")).toHaveText("42");
});

test("the language menu, :lang and :load agree with the editor", async ({ user, page }) => {
  const shows = async (name: string, language: string, prompt: string) => {
    await expect(user.menu.locator(":checked")).toContainText(name);
    await expect(user.languages).toHaveValue(language);
    await expect(page.locator("#sign")).toContainText(prompt);
  };
  await user.languages.selectOption("amyli");
  await shows("factorial.amyli", "amyli", "amyli:0>");
  await user.enter(":lang fj");
  await shows("pairs.fj", "fj", "fj:0>");
  await user.prompt.fill(":load examples/tree.java\n:step 2");
  await user.prompt.press("Enter");
  await shows("tree.java", "java", "jinja:2>");
  await expect(user.program).toContainText("class");
  await user.write("1 + 2");
  await user.enter(":lang amyli");
  await shows("tree.amyli", "amyli", "amyli:0>");
  await expect(user.program).toHaveText("1 + 2");
  await user.enter(":load examples/peano.fj examples/stupid-cast.fj");
  await shows("peano.fj +1", "fj", "fj:0>");
});

test("no reply speaks of what only a terminal has", async ({ user, page }) => {
  await user.load("a.jinja", "class A { method m(): Integer = this.m() }\nx: Integer; (x := 1) + 2");
  await expect(user.log).toContainText("`:set assign value`");
  await user.enter(":help all");
  const commands = [...(await user.reply.innerText()).matchAll(/^ {2}:(\w+)/gm)].map(([, name]) => `:help ${name}`);
  const inputs = [":help", ":help keys", ":help syntax", ":help nothing", ":help reload", ":help quit", ":quit", ":unload a.jinja", ":rule RedLAss", ":rule WTThrow",
    "def f(): Int = 1", "y", ":set max-depth 5", "class B { method m(): Integer = this.m() } new B.m()", ":set max-heap 5", "while (true) new B",
    ":set unchecked on", "class C { method m(): Integer = true }", ":save c.jinja", ":set strict on", "1 * 2", ...commands, "6 + 36"];
  await user.prompt.fill(inputs.join("\n"));
  await user.prompt.press("Enter");
  await expect(user.reply).toContainText("42");
  await user.write("x: Integer; x := 1");
  await user.press("Restart");
  const said = await page.locator("#log > :not(.echo), #rule").allInnerTexts();
  expect(said.length).toBeGreaterThan(70);
  // These are the flags of `:trace`, which the page has too.
  expect(said.join("\n").replace(/`--(from|to|skip|by|states)\b/g, "").match(/.*(--\w|:reload|Ctrl-[A-Z]\b|docs\/|\$EDITOR|F5|jstep grade).*/g)).toBeNull();
});

test("a breakpoint of a replaced program does not come back", async ({ user, page }) => {
  await user.load("a.jinja", "x: Integer := 1;\nx := x + 1;\nx * 2");
  for (const line of ["1", "2"]) await page.locator(".cm-lineNumbers").getByText(line, { exact: true }).click();
  await expect(page.locator(".breakpoint:visible")).toHaveCount(2);
  await user.write("y: Integer := 1;\ny := y + 5;\ny * 7");
  await expect(page.locator(".breakpoint:visible")).toHaveCount(0);
  await user.press("Continue");
  await expect(user.log).toContainText("42 : Integer");
  await expect(page.locator(".breakpoint:visible")).toHaveCount(0);
});

test("a slip in the program costs no breakpoint", async ({ user, page }) => {
  await user.load("a.jinja", "x: Integer := 0;\nwhile (x < 5)\n  x := x + 1;\nx");
  await user.enter(":break a.jinja:3 if x = 2");
  for (const [typed, stop] of [[" +", ""], [" 1", /a.jinja:3/]] as const) {
    await user.program.press("Control+End");
    await page.keyboard.type(typed);
    await user.press("Continue");
    await expect(user.headline).toHaveText(stop);
  }
});

test("a program without main is told so, and a phone shows that and any other warning", async ({ user, page }) => {
  await page.setViewportSize({ width: 360, height: 740 });
  for (const [text, warning] of [["class A { int f; }", "Bank.java has no `main`"], ["class A { int f = true; }", "Error in line 1: expected int for `f`, found boolean"]]) {
    await user.write(text);
    await page.locator("#editor").scrollIntoViewIfNeeded();
    await user.press("Into");
    await expect(user.notices.getByText(warning)).toBeInViewport();
  }
});
