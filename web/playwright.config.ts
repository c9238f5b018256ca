import { defineConfig } from "@playwright/test";

import { launchOptions } from "./browser.js";

export default defineConfig({
  testDir: "tests",
  timeout: 120_000,
  expect: { timeout: 20_000 },
  workers: 2,
  fullyParallel: true,
  reporter: "list",
  use: { launchOptions, viewport: { width: 1280, height: 720 } },
  projects: [
    { name: "chromium", testIgnore: "firefox.spec.ts", outputDir: "../target/web/tests" },
    { name: "firefox", testMatch: "firefox.spec.ts", outputDir: "../target/web/tests-firefox", fullyParallel: false },
  ],
});
