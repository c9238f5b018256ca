// The Program view, the switch to the calculus, and the tree of calls.

import { readFileSync } from "node:fs";

import { expect } from "@playwright/test";

import { type User, test } from "./support";

const BST = readFileSync(new URL("pictures/BST.java", import.meta.url));
const SUM = `class Sum {
  static int one() { return 1; }
  public static void main(String[] args) {
    int a = 20;
    int b = 0;
    int c = a * 2 + one() + one();
    System.out.println(c);
  }
}`;
const FIB = "class F {\n  static int fib(int n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); }\n  public static void main(String[] args) { fib(3); }\n}";

const panels = (user: User) => user.page.locator("section:visible").evaluateAll((all) => all.map(({ ariaLabel }) => ariaLabel).join(" "));

test("Java opens in the Program view, whose buttons and keys move by line", async ({ user, page }) => {
  await user.load("Sum.java", SUM);
  expect(await panels(user)).toBe("source prompt picture output");
  await expect(page.getByRole("button", { name: "Step" })).toBeHidden();
  const moves = [["Into", "ArrowRight", 4], ["Into", "PageDown", 5], ["Over", "F10", 6], ["Into", "F11", 2], ["Out", "F7", 6], ["Back", "ArrowLeft", 2], ["Back", "PageUp", 6], ["Over", "F10", 7]] as const;
  for (const byKeys of [false, true]) {
    await user.press("Restart");
    for (const [button, key, line] of moves) {
      await (byKeys ? page.keyboard.press(key) : user.press(button));
      await expect(user.headline).toContainText(`Sum.java:${line} ·`);
    }
  }
  await user.press("Continue");
  await expect(user.variable("c")).toHaveText("42");
});

test("the source has the values so far, and what a call has returned", async ({ user, page }) => {
  await user.load("Sum.java", SUM);
  for (const input of [":break 2", ":continue", ":finish"]) await user.enter(input);
  await expect(user.line).toHaveText("int c = a * 240 + one()returned 1 + one();");
  await expect(user.line.locator(".value")).toHaveText(["40", "returned 1"]);
  await user.press("Into");
  await page.locator("#heap .call", { hasText: "main" }).click();
  await expect(user.line.locator(".value")).toHaveText(["41"]);
  // The labels are no part of the text, and go with the first edit.
  expect((await user.download(() => user.press("Save"))).text).toBe(SUM);
  await user.program.press("Space");
  await expect(page.locator(".cm-line .value")).toHaveCount(0);
});

test("stepping shows that BST.java drops a result, and nothing of the translation", async ({ user, page }) => {
  await user.load("BST.java", BST);
  await user.press("Calls");
  await user.clickLine(26);
  await user.press("Continue");
  await user.press("Continue");
  const seen: string[] = [];
  for (const line of [16, 17, 19, 22, 26]) {
    await user.press("Into");
    await expect(user.headline).toContainText(`BST.java:${line} ·`);
    seen.push(await page.locator("body").innerText(), (await page.locator("#heap").textContent()) ?? "");
  }
  // The subtree is empty now, and nothing takes that up. So two nodes have the key 40.
  await expect(user.line.locator(".returned")).toHaveText("returned null");
  await expect(page.locator('#heap .object:not(.garbage) .slot[data-name="key"] .value', { hasText: "40" })).toHaveCount(2);
  expect(seen.join("\n").match(/.*('2|\bcont\b|\bres\b|\baddr\b|Integer|\bunit\b|Red[A-Z]).*/g)).toBeNull();
  await user.press("Continue");
  await expect(page.locator("#output")).toContainText("20 40 40 60 70 80");
});

test("an uncaught exception is told beside the line and the variables of the throw", async ({ user, page }) => {
  await user.load("A.java", "class A {\n  static int share(int n) {\n    return 6 / n;\n  }\n  public static void main(String[] args) { share(0); }\n}");
  await user.press("Continue");
  await expect(page.locator("#fault")).toContainText("ArithmeticException");
  await expect(user.line).toContainText("return 6");
  await expect(user.variable("n")).toHaveText("0");
  await user.press("Back");
  await expect(page.locator("#fault")).toBeHidden();
});

test("a click, a key and :view choose the view and the panels, and the run stays where it is", async ({ user, page }) => {
  await user.load("Sum.java", SUM);
  await user.enter(":until 6");
  const before = await user.headline.innerText();
  for (const [toCalculus, toProgram] of [
    [() => user.press("Calculus"), () => user.press("Program")],
    [() => user.program.press("F4"), () => user.prompt.press("F4")],
    [() => user.enter(":view calculus"), () => user.enter(":view program")],
  ]) {
    await toCalculus();
    await expect(user.headline).toContainText(new RegExp(`^${/step \d+/.exec(before)} · next Red`));
    expect(await panels(user)).toBe("source prompt term rule picture output");
    await expect(page.locator("#term .redex").first()).toBeVisible();
    await toProgram();
    await expect(user.headline).toHaveText(before);
    await expect(page.getByRole("button", { name: "Program", pressed: true })).toBeVisible();
  }
  for (const [named, shown] of [["heap calls", "calls prompt picture"], ["source rule", "source prompt rule"], ["program", "source prompt picture output"]]) {
    await user.enter(`:view ${named}`);
    expect(await panels(user)).toBe(shown);
  }
  await expect(user.log).not.toContainText("──");
});

test("a language without a heap gives its room to the term, and a faulty Java program keeps its view", async ({ user, page }) => {
  await user.languages.selectOption("amyli");
  await expect(user.headline).toContainText("factorial.amyli");
  expect(await panels(user)).toBe("source prompt term rule");
  expect((await page.locator("#term-pane").boundingBox())?.height).toBeGreaterThan(600);
  await user.load("A.java", "class A { int f = true; }");
  expect(await panels(user)).toBe("source prompt picture");
  expect(await user.log.locator("pre").last().evaluate((error) => error.clientHeight <= (error.parentElement?.clientHeight ?? 0))).toBe(true);
});

test("a link keeps the view, the tree, and which of the stops of one step it is at", async ({ user, page }) => {
  await user.load("Sum.java", SUM);
  await user.press("Calls");
  const links = new Map<string, string>();
  for (const button of ["Into", "Into", "Into", "Calculus"]) {
    await user.press(button);
    links.set(await user.headline.innerText(), (await user.share()).link);
  }
  expect(new Set([...links.keys()].map((headline) => /step \d+/.exec(headline)?.[0])).size).toBeLessThan(3);
  for (const [headline, link] of links) {
    await user.open(link);
    await expect(page.getByRole("treeitem")).toHaveCount(3);
    await expect(page.locator("#counter")).not.toContainText("+");
    await expect(user.headline).toHaveText(headline);
    // Looking ahead has left the run at the same stop.
    expect((await user.share()).link).toBe(link);
  }
});

for (const [name, text, rows] of [
  ["F.java", FIB, [/main/, /fib\(n = 3\) → 2/, /fib\(n = 2\) → 1/, /fib\(n = 1\) → 1/, /fib\(n = 0\) → 0/, /fib\(n = 1\) → 1/]],
  ["a.jinja", "class A { method m(k: Integer): Integer = if (k = 0) 5 else this.m(k - 1) + 1 }\nnew A.m(2)", [/k = 2\) → 7/, /k = 1\) → 6/, /k = 0\) → 5/]],
  ["a.amyli", "def f(n: Int): Int = if (n <= 1) 1 else n * f(n - 1)\nf(3)", [/f\(n = 3\) → 6/, /f\(n = 2\) → 2/, /f\(n = 1\) → 1/]],
  ["a.fj", "new Succ(new Succ(new Zero())).add(new Zero())", [/add.* → new Succ\(new Succ\(new Zero/, /add.* → new Succ\(/, /Nat.add.* → new Zero\(\)$/]],
] as const) {
  test(`${name}: the tree lists the calls, goes to one, and marks it`, async ({ user, page }) => {
    await user.load(name, text);
    await user.press("Calls");
    const [items, current] = [page.getByRole("treeitem"), page.getByRole("treeitem", { selected: true })];
    await expect(items).toHaveText([...rows]);
    await expect(items.nth(2)).toHaveAttribute("aria-level", "3");
    await items.nth(2).click();
    await expect(current).toHaveId("call-2");
    await page.keyboard.press("ArrowUp");
    await expect(current).toHaveId("call-1");
    await expect(page.locator("#call-tree .ahead")).toHaveCount(rows.length - 2);
    await user.press("Restart");
    await expect(current).toHaveCount(0);
  });
}

test("the tree of a long run says where it is cut, keeps no move waiting, and follows an edit", async ({ user, page }) => {
  await user.load("F.java", FIB.replace("fib(3)", "fib(34)"));
  await user.press("Calls");
  for (let times = 0; times < 4; times++) await user.press("Into");
  await expect(user.variable("n").last()).toHaveText("32");
  await expect(page.locator("#calls-note")).toContainText("the first 500 calls");
  await expect(page.getByRole("treeitem").nth(1)).toHaveText(/fib\(n = 34\) → 5702887/);
  await expect(user.log).not.toContainText("interrupted");
  await page.getByRole("treeitem").last().click();
  await expect(page.getByRole("treeitem", { selected: true })).toHaveId("call-499");

  await user.write(FIB);
  await user.press("Into");
  await expect(page.getByRole("treeitem")).toHaveCount(6);
  await expect(page.locator("#calls-note")).toBeEmpty();
});

test("Java's keywords are coloured, and the paper's are names there", async ({ user, page }) => {
  await user.load("A.java", "class A { static void m(int field) { try { do break; while (true); } finally { switch (field) { default: assert true; } } } }");
  await expect(page.locator(".cm-line .keyword")).toHaveText("class static void int try do break while finally switch default assert".split(" "));
});
