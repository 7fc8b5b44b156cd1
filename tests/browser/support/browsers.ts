import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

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

export function firefoxPath(): string {
  const path = find("CELLWRIGHT_FIREFOX", ["firefox-esr", "firefox"]);
  if (!path) throw new Error("Firefox was not found. Install it, or set CELLWRIGHT_FIREFOX.");
  return path;
}
