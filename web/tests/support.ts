import { type Page, test as plain, expect } from "@playwright/test";

import { PAGE } from "../browser.js";

export class User {
  constructor(readonly page: Page) {}

  get log() { return this.page.getByRole("log"); }
  get program() { return this.page.getByRole("textbox", { name: "Program" }); }
  get prompt() { return this.page.getByRole("textbox", { name: "Prompt" }); }
  get headline() { return this.page.locator("#headline"); }
  get menu() { return this.page.getByRole("combobox", { name: "Examples" }); }
  get languages() { return this.page.getByRole("combobox", { name: "Language" }); }
  get notices() { return this.page.getByRole("alert"); }
  get dialog() { return this.page.getByRole("dialog"); }
  get reply() { return this.log.locator(".reply").last(); }

  /** The line that the run is on. */
  get line() { return this.page.locator(".cm-line.current:visible"); }

  /** The values of the variables with this name, as the picture has them. */
  variable(name: string) { return this.page.locator(`#heap :is(.call, .statics) .slot[data-name="${name}"] .value`); }

  /** Sets or deletes a breakpoint. */
  async clickLine(line: number) {
    await this.page.locator(".cm-lineNumbers").getByText(String(line), { exact: true }).filter({ visible: true }).click();
    await this.idle();
  }

  /** The editor's text, with its line ends. */
  async text() { return (await this.program.locator(".cm-line").allTextContents()).join("\n"); }

  /** Replaces the editor's text as a paste does. */
  async write(text: string) {
    await this.program.press("Control+a");
    await this.program.evaluate((editor, text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", text);
      editor.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
    }, text);
  }

  /** The link and the code for a frame that Share gives, and what its dialog says. */
  async share() {
    await this.press("Share");
    const field = (name: string) => this.dialog.getByRole("textbox", { name }).inputValue();
    const [link, frame, words] = [await field("Link"), await field("course page"), await this.dialog.innerText()];
    await this.press("Close");
    return { link, frame, words };
  }

  async answer(button: string) {
    await this.dialog.getByRole("button", { name: button, exact: true }).click();
    await expect(this.dialog).toHaveCount(0);
    await this.idle();
  }

  async idle() { await expect(this.page.locator("body")).toHaveAttribute("aria-busy", "false"); }

  async open(address = PAGE) {
    await this.page.goto("about:blank");
    await this.page.goto(address);
    await this.idle();
  }

  async press(name: string) {
    await this.page.getByRole("button", { name, exact: true }).click();
    await this.idle();
  }

  async enter(input: string) {
    await this.prompt.fill(input);
    await this.prompt.press("Enter");
    await expect(this.log.locator(".echo").last()).toContainText(input.slice(0, 30));
    await this.idle();
  }

  async load(name: string, text: string | Buffer) { await this.loadAll({ [name]: text }); }

  async loadAll(files: Record<string, string | Buffer>) {
    const [first, ...others] = Object.keys(files);
    await this.page.setInputFiles("#file", Object.entries(files).map(([name, text]) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) })));
    await expect(this.page.locator("#menu option:checked")).toContainText(`${first}${others.length > 0 ? ` +${others.length}` : ""} ·`);
    await this.idle();
  }

  /** Once the page knows how long the run is. */
  async slide(step: number | "end") {
    await expect(this.page.locator("#counter")).not.toContainText("+");
    const slider = this.page.getByRole("slider");
    await slider.fill(step === "end" ? ((await slider.getAttribute("max")) ?? "") : String(step));
    await this.idle();
  }

  async download(act: () => Promise<unknown>, encoding: BufferEncoding = "utf8") {
    const [file] = await Promise.all([this.page.waitForEvent("download"), act()]);
    return { name: file.suggestedFilename(), text: Buffer.concat(await (await file.createReadStream()).toArray()).toString(encoding) };
  }
}

/** Each test also fails on an error in the page, and on any request beyond it. */
export const test = plain.extend<{ user: User }>({
  user: async ({ page }, use) => {
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("request", (request) => !request.url().startsWith("blob:") && !request.isNavigationRequest() && faults.push(request.url()));
    const user = new User(page);
    await user.open();
    await use(user);
    expect(faults).toEqual([]);
  },
});
