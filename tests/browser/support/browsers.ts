import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { test } from "@playwright/test";

function find(variable: string, names: string[]): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const onPath = names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  return process.env[variable] ?? onPath;
}

/** Without a Chromium of the system's, Playwright looks for its own. */
export function chromiumOptions() {
  return {
    executablePath: find("CELLWRIGHT_CHROMIUM", ["chromium", "chromium-browser", "google-chrome"]),
    args: ["--disable-gpu", "--disable-quic"],
  };
}

const firefox = find("CELLWRIGHT_FIREFOX", ["firefox-esr", "firefox"]);
const NO_FIREFOX = "Firefox was not found. Install it, or set CELLWRIGHT_FIREFOX.";

/** Skips the running test if there is no Firefox, or in CI fails it. */
export function firefoxPath(): string {
  if (firefox) return firefox;
  if (!process.env.CI) {
    console.warn(`Skipping "${test.info().title}". ${NO_FIREFOX}`);
    test.skip(true, NO_FIREFOX);
  }
  throw new Error(NO_FIREFOX);
}
