import { defineConfig } from "@playwright/test";
import { chromiumOptions } from "./tests/browser/support/browsers";

export default defineConfig({
  testDir: "tests/browser",
  // No test measures time. These only end a run that hangs, however busy the machine is.
  timeout: 180_000,
  expect: { timeout: 45_000 },
  forbidOnly: true,
  workers: 1,
  reporter: "list",
  use: {
    launchOptions: chromiumOptions(),
    viewport: { width: 1440, height: 900 },
    actionTimeout: 45_000,
    serviceWorkers: "block",
    screenshot: "only-on-failure",
  },
});
