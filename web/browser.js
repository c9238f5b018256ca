// The browsers that the tests and the benchmark drive: those in `CHROMIUM` and `FIREFOX`, or else on the path.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const folders = (process.env.PATH ?? "").split(delimiter);
/** @param {string[]} names @returns {string | undefined} */
const onPath = (...names) => names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);

export const PAGE = new URL("../target/playground.html", import.meta.url).href;
export const launchOptions = { executablePath: process.env.CHROMIUM ?? onPath("chromium", "chromium-browser", "google-chrome"), args: ["--disable-gpu", "--disable-quic"] };
export const FIREFOX = process.env.FIREFOX ?? onPath("firefox-esr", "firefox");
