// The pictures, in the playground and in the page that it exports.

import { type Page, expect } from "@playwright/test";

import { type User, test } from "./support";

const NODE = "class Node { field key: Integer  field left: Node  field right: Node\n  method put(k: Integer): Void = if (k < key) { if (left = null) { left := new Node; left.key := k } else left.put(k) } else { if (right = null) { right := new Node; right.key := k } else right.put(k) } }";
const CELL = "class Cell { field next: Cell }";
const SHAPES = {
  tree: `${NODE} t: Node := new Node; t.key := 8; ${[4, 12, 2, 6, 10, 14, 1, 3, 5, 7, 9, 11, 13, 15].map((k) => `t.put(${k})`).join("; ")}`,
  list: `${CELL} l: Cell := null; ${"{ c: Cell := new Cell; c.next := l; l := c }; ".repeat(4)} l := l.next`,
  cycle: `${CELL} a: Cell := new Cell; a.next := new Cell; a.next.next := a; new Cell; unit`,
  array: "a: Integer[] := new Integer[1000]; a[1] := 7",
  large: `${CELL} l: Cell := null; i: Integer := 0; while (i < 300) { c: Cell := new Cell; c.next := l; l := c; i := i + 1 }; l.next := l`,
};

interface Drawn { address: string; text: string; x: number; y: number; isInside: boolean; isGarbage: boolean }

function objects(page: Page): Promise<Drawn[]> {
  return page.locator(".object").evaluateAll((all) => all.map((object) => {
    const [box, pane] = [object.children[0], object.closest("#heap") ?? object].map((part) => part.getBoundingClientRect());
    const isInside = box.left >= pane.left && box.right <= pane.right && box.top >= pane.top && box.bottom <= pane.bottom;
    return { address: object.children[2].textContent, text: object.textContent, x: box.x + box.width / 2, y: box.y, isInside, isGarbage: object.matches(".garbage") };
  }));
}

for (const where of ["playground", "export"]) {
  /** Goes to the end, and gives what goes to any part of the way. */
  async function shown(user: User, shape: keyof typeof SHAPES) {
    await user.load("a.jinja", SHAPES[shape]);
    await user.slide("end");
    if (where === "export") {
      const { text } = await user.download(() => user.enter(":export a.html"));
      await user.page.goto("about:blank");
      await user.page.setContent(text);
    }
    const slider = user.page.getByRole("slider");
    const go = async (part: number) => {
      await slider.fill(String(Math.round(part * Number(await slider.getAttribute("max")))));
      if (where === "playground") await user.idle();
      return objects(user.page);
    };
    return { go, last: await go(1) };
  }

  test(`${where}: a tree fits, with its keys in order, and no object moves`, async ({ user }) => {
    const { go, last } = await shown(user, "tree");
    const key = ({ text }: Drawn) => Number(/key(\d+)/.exec(text)?.[1]);
    expect(last.toSorted((a, b) => a.x - b.x).map(key)).toEqual(Array.from({ length: 15 }, (_, index) => index + 1));
    expect([new Set(last.map(({ y }) => y)).size, last.every(({ isInside }) => isInside)]).toEqual([4, true]);
    for (const part of [0.1, 0.4, 0.7]) {
      const earlier = await go(part);
      expect(earlier.length).toBeGreaterThan(1);
      for (const { address, x, y } of earlier) expect(last).toContainEqual(expect.objectContaining({ address, x, y }));
    }
  });

  test(`${where}: a list is a row, its variable points at it, and garbage fades`, async ({ user, page }) => {
    const row = (await shown(user, "list")).last.toSorted((a, b) => a.x - b.x);
    expect(row.map(({ address, isGarbage }) => [address, isGarbage])).toEqual([["addr 6", true], ["addr 5", false], ["addr 4", false], ["addr 3", false]]);
    expect(new Set(row.map(({ y }) => y)).size).toBe(1);
    await expect(page.locator(".object:has(.names)")).toHaveText(/addr 5.*l$/);
  });

  test(`${where}: a cycle has both its arrows`, async ({ user, page }) => {
    expect((await shown(user, "cycle")).last.map(({ isGarbage }) => isGarbage)).toEqual([false, false, true]);
    await expect(page.locator(".arrow")).toHaveCount(2);
  });

  test(`${where}: a long array is cut short`, async ({ user, page }) => {
    expect((await shown(user, "array")).last).toEqual([expect.objectContaining({ text: expect.stringMatching(/^Integer\[1000\].*\+960a$/), isInside: true })]);
    await expect(page.locator(".field").nth(1)).toHaveText("17");
  });

  test(`${where}: in a large heap, what has changed is in view`, async ({ user, page }) => {
    await shown(user, "large");
    await page.keyboard.press("ArrowLeft");
    await page.keyboard.press("ArrowRight");
    await expect(page.locator(".object:has(.field.changed)")).toContainText("addr 302");
    expect(await objects(page)).toContainEqual(expect.objectContaining({ address: "addr 302", isInside: true }));
  });
}
