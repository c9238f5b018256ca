// The picture of the calls and the heap, measured in the playground and in the page that it exports.

import { readFileSync, readdirSync } from "node:fs";

import { type Page, expect } from "@playwright/test";

import { type Box, type Measured, flaws, isWithin, measure } from "./picture";
import { type User, test } from "./support";

const FOLDER = new URL("pictures/", import.meta.url);

async function load(user: User, name: string): Promise<void> {
  await user.load(name, readFileSync(new URL(name, FOLDER)));
}

/** Runs to the next visit of the first line that has this text. */
async function runTo(user: User, name: string, text: string): Promise<void> {
  const line = readFileSync(new URL(name, FOLDER), "utf8").split("\n").findIndex((each) => each.includes(text)) + 1;
  await user.enter(`:break ${line}`);
  await user.press("Continue");
}

async function exported(user: User): Promise<void> {
  const { text } = await user.download(() => user.enter(":export a.html"));
  await user.page.goto("about:blank");
  await user.page.setContent(text);
}

const slot = (box: Box, name: string) => box.slots.find((each) => each.name === name);
const value = (box: Box, name: string) => slot(box, name)?.value;
const middle = ({ left, right }: Box) => (left + right) / 2;
const calls = ({ boxes }: Measured) => boxes.filter(({ classes }) => classes.includes("call"));

/** The object at the tip of the arrow that starts in this slot. */
function follow(picture: Measured, box: Box | undefined, name: string): Box | undefined {
  return picture.objects.find(({ address }) => box && address === slot(box, name)?.target);
}

/** Where the arrows lead from a variable of the outermost call, and on through these fields. */
function reach(picture: Measured, ...path: string[]): Box {
  const found = path.reduce<Box | undefined>((box, name) => follow(picture, box, name), calls(picture)[0]);
  if (!found) throw new Error(`no arrows lead along ${path.join(".")}`);
  return found;
}

function chain(picture: Measured, first: Box | undefined, field: string): Box[] {
  const boxes: Box[] = [];
  for (let box = first; box && !boxes.includes(box); box = follow(picture, box, field)) boxes.push(box);
  return boxes;
}

function expectRow(boxes: Box[], field: string, values: unknown[]): void {
  expect(boxes.map((box) => value(box, field))).toEqual(values.map(String));
  boxes.slice(1).forEach((box, index) => {
    expect(box.left).toBeGreaterThan(boxes[index].right);
    expect(box.bottom).toBeCloseTo(boxes[0].bottom, 0);
  });
}

/** The objects that an array's cells point to, each of which must be beside its cell. */
function besideCells(picture: Measured, array: Box): Box[] {
  return array.slots.flatMap((cell) => {
    const box = follow(picture, array, cell.name);
    if (box) expect([box.left > array.right, box.top < cell.bottom, box.bottom > cell.top]).toEqual([true, true, true]);
    return box ?? [];
  });
}

/** The keys in order. Each child must be under its parent, and on its own side. */
function keysOfTree(picture: Measured, node: Box | undefined): number[] {
  if (!node) return [];
  const [left, right] = [follow(picture, node, "left"), follow(picture, node, "right")];
  if (left) expect([left.top > node.bottom, middle(left) < middle(node)]).toEqual([true, true]);
  if (right) expect([right.top > node.bottom, middle(right) > middle(node)]).toEqual([true, true]);
  return [...keysOfTree(picture, left), Number(value(node, "key")), ...keysOfTree(picture, right)];
}

const upTo = (last: number) => Array.from({ length: last }, (_, index) => index + 1);

/** What each program's picture must show as the program ends. */
const ENDS: Record<string, (picture: Measured) => void> = {
  "array-of-objects.java"(picture) {
    expect(besideCells(picture, reach(picture, "plants")).map((plant) => value(plant, "age"))).toEqual(upTo(10).map((n) => String(19 + n)));
    expect(value(reach(picture, "best"), "name")).toBe('"willow"');
  },
  "BST.java": (picture) => expect(keysOfTree(picture, reach(picture, "tree", "root"))).toEqual([20, 40, 40, 60, 70, 80]),
  "circular-doubly-linked.java"(picture) {
    const ring = chain(picture, reach(picture, "sentinel"), "after");
    expectRow(ring, "value", [0, 1, 2, 3, 4, 5]);
    expect(chain(picture, follow(picture, ring[0], "before"), "before")).toEqual(ring.toReversed());
  },
  "deep.java": (picture) => expect(value(reach(picture, "counter"), "0")).toBe("101"),
  "doubly-linked.java"(picture) {
    expectRow(chain(picture, reach(picture, "list", "head"), "next"), "value", [10, 20, 40, 50]);
    expectRow(chain(picture, reach(picture, "list", "tail"), "prev").toReversed(), "value", [10, 20, 40, 50]);
  },
  "expression.java"(picture) {
    const [product, sum] = [reach(picture, "term"), reach(picture, "term", "left")];
    for (const node of [product, sum]) {
      const [left, right] = ["left", "right"].map((side) => follow(picture, node, side) ?? node);
      expect([left.top > node.bottom, left.top === right.top, left.right < right.left]).toEqual([true, true, true]);
    }
  },
  "folders.java"(picture) {
    const inside = reach(picture, "root", "inside");
    const children = ["0", "1", "2"].flatMap((cell) => follow(picture, inside, cell) ?? []);
    expectRow(children, "name", ['"bin"', '"home"', '"usr"']);
    expect(children[0].top).toBeGreaterThan(inside.bottom);
  },
  "graph.java"(picture) {
    const vertices = besideCells(picture, reach(picture, "all"));
    const neighbours = vertices.map((vertex) => follow(picture, vertex, "out")?.slots.map(({ target }) => vertices.findIndex(({ address }) => address === target)));
    expect(neighbours).toEqual([[1, 2], [2, 3, 4], [0, 4], [5], [3, 5], [0]]);
  },
  "grown-at-both-ends.java": (picture) => expectRow(chain(picture, reach(picture, "head"), "next"), "value", upTo(5)),
  "hash-table.java"(picture) {
    const chains = besideCells(picture, reach(picture, "table", "buckets")).map((first) => chain(picture, first, "next"));
    expect(chains.map(({ length }) => length)).toEqual([1, 1, 1, 3, 1, 3, 2]);
    expectRow(chains[3], "key", ['"owl"', '"eel"', '"dog"']);
  },
  "long-list.java"(picture) {
    const asRead = picture.objects.filter((box) => slot(box, "next")).toSorted((a, b) => Math.round(a.bottom - b.bottom) || a.left - b.left);
    expect(asRead.map((box) => Number(value(box, "value")))).toEqual(upTo(30));
  },
  "LongArray.java": (picture) => expect(value(reach(picture, "seats"), "1")).toBe("6"),
  "matrix.java"(picture) {
    const rows = besideCells(picture, reach(picture, "table"));
    expect(rows.map((row) => value(row, "7"))).toEqual(upTo(6).map((n) => String(8 * n)));
    expect(new Set(rows.map((row) => row.slots.map(({ left }) => Math.round(left)).join())).size).toBe(1);
  },
  "parent-pointers.java"(picture) {
    expect(keysOfTree(picture, reach(picture, "root"))).toEqual([20, 30, 35, 40, 50, 60, 65, 70, 80, 90]);
    expect(chain(picture, reach(picture, "root", "left", "right", "left"), "parent").map((node) => value(node, "key"))).toEqual(["35", "40", "30", "50"]);
  },
  "reversal.java": (picture) => expectRow(chain(picture, reach(picture, "reversed"), "next"), "value", upTo(6).toReversed()),
  "ring.java"(picture) {
    expectRow(chain(picture, reach(picture, "last", "next"), "next"), "value", upTo(7));
    expect(reach(picture, "alone", "next")).toBe(reach(picture, "alone"));
  },
  "sharing.java"(picture) {
    expect(reach(picture, "whole", "a", "b")).toBe(reach(picture, "whole", "b", "a"));
    expect(follow(picture, picture.boxes.find(({ classes }) => classes.includes("statics")), "newest")).toBe(reach(picture, "whole"));
  },
  "tree.java"(picture) {
    expect(keysOfTree(picture, reach(picture, "tree", "root"))).toEqual([10, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80, 90]);
    expect(new Set(picture.objects.filter((box) => slot(box, "key")).map(({ bottom }) => Math.round(bottom))).size).toBe(4);
  },
};

function outOfSight({ boxes, window }: Measured): string[] {
  return boxes.filter((box) => !isWithin(box, window)).map(({ address, title }) => `${title} ${address}`);
}

for (const name of readdirSync(FOLDER)) {
  test(`${name} can be read all along, in the playground and exported`, async ({ user, page }) => {
    const slider = page.getByRole("slider");
    await load(user, name);
    await user.slide("end");
    const end = await measure(page);
    expect([...flaws(end), ...outOfSight(end)]).toEqual([]);
    ENDS[name](end);
    const last = Number(await slider.getAttribute("max"));
    const stops = [0.15, 0.3, 0.45, 0.6, 0.75, 0.9].map((part) => Math.round(part * last));
    for (const step of stops) {
      await user.slide(step);
      const picture = await measure(page);
      expect([...flaws(picture), ...(name === "deep.java" ? [] : outOfSight(picture))], `step ${step}`).toEqual([]);
    }
    await exported(user);
    for (const step of stops) {
      await slider.fill(String(step));
      expect(flaws(await measure(page)), `exported step ${step}`).toEqual([]);
    }
    // The variables go with their blocks, so the last stop that has them all is before the last output.
    for (let step = last; step === last || !(await page.locator("#term").innerText()).includes("print"); step--) await slider.fill(String(step));
    ENDS[name](await measure(page));
  });
}

test("the measures find each kind of flaw", async ({ user, page }) => {
  await load(user, "ring.java");
  await user.slide("end");
  await page.locator("#heap svg").evaluate((svg) => {
    const [first, second, third] = svg.querySelectorAll(".shaft");
    second.setAttribute("d", first.getAttribute("d") ?? "");
    third.setAttribute("d", `${third.getAttribute("d")}H0V20H100`);
    svg.querySelector<SVGElement>(".value")?.style.setProperty("font-size", "6px");
    svg.querySelector<SVGElement>(".name")?.style.setProperty("font-size", "60px");
    const [one, other] = svg.querySelectorAll(".object");
    other.setAttribute("transform", one.getAttribute("transform") ?? "");
  });
  expect([...new Set(flaws(await measure(page)).map((flaw) => flaw.split(":")[0]))].sort()).toEqual([
    "arrow through a box", "arrow through a text", "box over box", "loose arrow", "shared stretch", "small text", "text outside its box", "text over text",
  ]);
});

for (const name of ["tree.java", "doubly-linked.java", "parent-pointers.java", "hash-table.java"]) {
  test(`in ${name}, the objects mostly keep their places from line to line`, async ({ user, page }) => {
    await load(user, name);
    const counts = { stays: 0, moves: 0, idleLines: 0 };
    const contents = ({ objects }: Measured) => JSON.stringify(objects.map(({ address, slots }) => [address, slots.map(({ target, value }) => target ?? value)]).sort());
    for (let [line, before] = [1, await measure(page)]; line <= 50; line++) {
      await user.press("Into");
      const now = await measure(page);
      expect(flaws(now), `after ${line} lines`).toEqual([]);
      const shifts = now.objects.flatMap((box) => before.objects.filter(({ address }) => address === box.address).map((was) => Math.hypot(was.left - box.left, was.bottom - box.bottom)));
      for (const shift of shifts) counts[shift > 1 ? "moves" : "stays"]++;
      if (contents(before) === contents(now) && shifts.some((shift) => shift > 1)) counts.idleLines++;
      before = now;
    }
    // If the heap is as it was, only a call that needs more room may move it.
    expect(counts.idleLines).toBeLessThanOrEqual(2);
    expect(counts.moves / (counts.moves + counts.stays)).toBeLessThan(0.2);
  });
}

test("in a recursive delete each call points at its node, and a click chooses a call", async ({ user, page }) => {
  await load(user, "BST.java");
  await runTo(user, "BST.java", "if (node.left == null) return node.right;");
  await user.press("Continue");
  const picture = await measure(page);
  expect([...flaws(picture), ...outOfSight(picture)]).toEqual([]);
  expect(calls(picture).map(({ title }) => title.replace("BST.", ""))).toEqual(["main(String[])", "delete(int)", ...Array(3).fill("delete(Node, int)")]);
  expect(calls(picture).slice(2).map((call) => follow(picture, call, "node")).map((node) => node && value(node, "key"))).toEqual(["60", "70", "60"]);
  await page.locator('#heap [data-frame="2"]').click();
  await expect(page.locator("#heap .call.chosen")).toHaveAttribute("data-frame", "2");
  await user.enter(":print node.key + key");
  await expect(user.reply).toContainText("110");
  await page.locator("#heap .window").press("]");
  await expect(page.locator("#heap .call.chosen")).toHaveAttribute("data-frame", "1");
});

test("what a call has returned is beside the calls, with its arrow", async ({ user, page }) => {
  await load(user, "BST.java");
  await runTo(user, "BST.java", "while (node.left != null)");
  await user.enter(":delete");
  await user.press("Out");
  const picture = await measure(page);
  const returned = picture.boxes.find(({ classes }) => classes.includes("returned"));
  expect(returned?.title).toContain("min");
  expect(follow(picture, returned, "returned")?.slots.map(({ value }) => value)).toContain("60");
});

test("every call of a deep stack is shown or counted, also one without variables", async ({ user, page }) => {
  await load(user, "deep.java");
  await runTo(user, "deep.java", '"bottom"');
  const picture = await measure(page);
  const between = picture.boxes.filter(({ classes }) => classes.includes("between")).map(({ title }) => parseInt(title));
  expect([calls(picture).length, between]).toEqual([24, [104 - 24]]);
  const innermost = calls(picture)[23];
  expect([innermost.title, isWithin(innermost, picture.window), flaws(picture)]).toEqual([expect.stringContaining("bottom"), true, []]);
});

test("a language without a heap has just its calls", async ({ user, page }) => {
  await user.load("a.amyli", "def fact(n: Int): Int = if (n <= 1) 1 else n * fact(n - 1)\nfact(3)");
  await user.press("Program");
  await user.slide(10);
  const picture = await measure(page);
  expect([picture.objects, flaws(picture), calls(picture).map((call) => value(call, "n"))]).toEqual([[], [], ["3", "2", "1"]]);
});

/** The changed slots that are in sight. */
async function changes(page: Page): Promise<string[]> {
  const { objects, window } = await measure(page);
  return objects.flatMap(({ slots }) => slots).filter((each) => each.isChanged && isWithin(each, window)).map(({ name, value }) => `${name}=${value}`);
}

test("cell 70 of a long array is in sight when it changes", async ({ user, page }) => {
  await load(user, "LongArray.java");
  await runTo(user, "LongArray.java", "seats[70] = 5");
  await user.press("Over");
  expect(await changes(page)).toEqual(["70=5"]);
  const step = Number(await page.getByRole("slider").inputValue());
  expect(reach(await measure(page), "seats").slots.map(({ name }) => name || "…").join(" ")).toMatch(/^0 1 2 [\d ]+ … [\d ]*70[\d ]* …$/);
  await exported(user);
  const seen = [];
  for (const back of [2, 1, 0]) {
    await page.getByRole("slider").fill(String(step - back));
    seen.push(...await changes(page));
  }
  expect(seen).toEqual(["70=5"]);
});

const WIDE_TREE = `class Node { int key; Node left, right; }
class Main {
  static Node grown(int depth) { Node node = new Node(); if (depth > 0) { node.left = grown(depth - 1); node.right = grown(depth - 1); } return node; }
  public static void main(String[] args) {
    Node root = grown(5);
    root.right.right.right.right.right.key = 7;
    root.left.left.left.left.left.key = 8;
    System.out.println("done");
  }
}`;

test("what cannot fit does not shrink, and pans to what has changed", async ({ user, page }) => {
  await user.load("Main.java", WIDE_TREE);
  await user.enter(":break 6");
  await user.press("Continue");
  for (const change of ["key=7", "key=8"]) {
    await user.press("Over");
    const picture = await measure(page);
    expect([await changes(page), flaws(picture), outOfSight(picture).length > 0]).toEqual([[change], [], true]);
  }
  await expect(page.getByText("Drag to see more")).toBeVisible();
});

test("in a heap too large to draw, what has changed is drawn", async ({ user, page }) => {
  await user.load("a.jinja", "class Cell { field next: Cell  field n: Integer } l: Cell := new Cell; last: Cell := l; i: Integer := 0; while (i < 300) { c: Cell := new Cell; c.next := l; l := c; i := i + 1 }; last.n := 7");
  await user.slide("end");
  const last = Number(await page.getByRole("slider").inputValue());
  for (const isExported of [false, true]) {
    if (isExported) await exported(user);
    const seen = [];
    for (const step of upTo(7).map((n) => last - 7 + n)) {
      await (isExported ? page.getByRole("slider").fill(String(step)) : user.slide(step));
      seen.push(await changes(page));
    }
    expect(seen).toContainEqual(["n=7"]);
    expect(flaws(await measure(page))).toEqual([]);
    await expect(page.locator("#heap")).toContainText("The heap has more than these");
  }
});

test("an object that is unlinked fades where it is", async ({ user, page }) => {
  await user.load("a.jinja", "class Cell { field next: Cell } l: Cell := new Cell; l.next := new Cell; l.next.next := new Cell; l.next := l.next.next; unit");
  await user.slide("end");
  const row = (await measure(page)).objects.toSorted((a, b) => a.left - b.left);
  expect(row.map(({ address, classes }) => [address, classes.includes("garbage")])).toEqual([[3, false], [4, true], [5, false]]);
});

test("the picture zooms and pans by keys, by the mouse and by touch, and Fit undoes that", async ({ user, page }) => {
  await load(user, "tree.java");
  await user.slide("end");
  const [window, counter] = [page.locator("#heap .window"), page.locator("#counter")];
  const place = async () => {
    const [{ left, top, right }] = (await measure(page)).objects;
    return { left: Math.round(left), top: Math.round(top), width: Math.round(right - left) };
  };
  const [fitted, end] = [await place(), await counter.innerText()];
  for (const key of ["+", "+", "+"]) await window.press(key);
  await page.mouse.move(900, 300);
  await page.mouse.wheel(-2000, -2000);
  const zoomed = await place();
  expect(zoomed.width / fitted.width).toBeCloseTo(1.95, 1);
  await window.press("ArrowRight");
  expect([(await place()).left, await counter.innerText()]).toEqual([zoomed.left - 60, end]);
  await page.mouse.down();
  await page.mouse.move(850, 280, { steps: 3 });
  await page.mouse.up();
  expect(await place()).toEqual({ ...zoomed, left: zoomed.left - 110, top: zoomed.top - 20 });
  await window.press("0");
  expect(await place()).toEqual(fitted);

  const screen = await page.context().newCDPSession(page);
  const touch = (type: "touchStart" | "touchMove" | "touchEnd", ...xs: number[]) => screen.send("Input.dispatchTouchEvent", { type, touchPoints: xs.map((x, id) => ({ x, y: 300, id })) });
  await touch("touchStart", 850, 950);
  for (const spread of [10, 30, 50]) await touch("touchMove", 850 - spread, 950 + spread);
  await touch("touchEnd");
  const pinched = await place();
  expect(pinched.width / fitted.width).toBeCloseTo(2, 1);
  await touch("touchStart", 900);
  for (const x of [920, 940]) await touch("touchMove", x);
  await touch("touchEnd");
  expect((await place()).left).toBe(pinched.left + 40);
  await user.press("Fit");
  expect(await place()).toEqual(fitted);

  await window.press("+");
  await window.press("PageUp");
  await expect(counter).not.toHaveText(end);
});

test("on a phone no text is small, and a list is whole", async ({ user, page }) => {
  await page.setViewportSize({ width: 375, height: 667 });
  await load(user, "reversal.java");
  await user.slide("end");
  const picture = await measure(page);
  expect([...flaws(picture), ...outOfSight(picture)]).toEqual([]);
  expect(chain(picture, reach(picture, "reversed"), "next")).toHaveLength(6);
});
