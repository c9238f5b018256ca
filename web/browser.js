// The Chromium that the tests and the benchmark drive: the one in `CHROMIUM`, or else on the path.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const folders = (process.env.PATH ?? "").split(delimiter);
const found = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);

export const PAGE = new URL("../target/playground.html", import.meta.url).href;
export const launchOptions = { executablePath: process.env.CHROMIUM ?? found, args: ["--disable-gpu", "--disable-quic"] };
