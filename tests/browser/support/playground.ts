import { readFile } from "node:fs/promises";
import {
  test as base,
  type BrowserContext,
  type Dialog,
  expect,
  type Locator,
  type Page,
} from "@playwright/test";
import { Site } from "./site";

export { expect };

export interface Upload {
  name: string;
  content: string | Buffer;
}

/** What a visitor does on the page. */
export class Playground {
  readonly verdict: Locator;
  readonly editor: Locator;
  readonly position: Locator;
  readonly notices: Locator;

  constructor(
    readonly page: Page,
    readonly site: Site,
  ) {
    this.verdict = page.locator("[data-verdict]");
    this.editor = page.getByRole("textbox", { name: "Model text" });
    this.position = page.locator(".position");
    this.notices = page.getByRole("complementary", { name: "Notices" });
  }

  /** Loads the page afresh, and waits for a verdict if one is named. */
  async open(address: string, verdict?: string): Promise<void> {
    await this.page.goto("about:blank");
    await this.page.goto(this.site.url + address);
    if (verdict) await this.expectVerdict(verdict);
  }

  async expectVerdict(verdict: string): Promise<void> {
    await expect(this.verdict).toHaveAttribute("data-verdict", verdict);
  }

  /** Waits until the play stands at this step. */
  async expectStep(step: number): Promise<void> {
    await expect(this.position).toHaveText(new RegExp(`^${step} / [1-9]`));
  }

  button(name: string | RegExp): Locator {
    return this.page.getByRole("button", { name, exact: true });
  }

  region(name: string): Locator {
    return this.page.getByRole("region", { name, exact: true });
  }

  async press(name: string | RegExp): Promise<void> {
    await this.button(name).first().click();
  }

  async showTab(name: string): Promise<void> {
    await this.page.getByRole("tab", { name }).click();
  }

  async choose(list: string, label: string): Promise<void> {
    await this.page.getByRole("combobox", { name: list, exact: true }).selectOption({ label });
  }

  async visit(name: string): Promise<void> {
    await this.page.getByRole("navigation", { name: "Site" }).getByRole("link", { name }).click();
  }

  async replaceText(text: string): Promise<void> {
    await this.editor.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(text);
  }

  async append(text: string): Promise<void> {
    await this.editor.press("ControlOrMeta+End");
    await this.page.keyboard.insertText(text);
  }

  async upload(button: Locator, files: Upload[]): Promise<void> {
    const [chooser] = await Promise.all([this.page.waitForEvent("filechooser"), button.click()]);
    await chooser.setFiles(
      files.map(({ name, content }) => ({ name, mimeType: "text/plain", buffer: Buffer.from(content) })),
    );
  }

  async drop(target: Locator, files: { name: string; text: string }[]): Promise<void> {
    const dataTransfer = await this.page.evaluateHandle((dropped) => {
      const transfer = new DataTransfer();
      for (const { name, text } of dropped) transfer.items.add(new File([text], name));
      return transfer;
    }, files);
    await target.dispatchEvent("drop", { dataTransfer });
  }

  async download(button: string): Promise<{ name: string; text: string }> {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.press(button)]);
    return { name: download.suggestedFilename(), text: await readFile(await download.path(), "utf8") };
  }

  /** Reloads, and answers the browser's question with "stay". Says whether there was one. */
  async isAskedBeforeReload(): Promise<boolean> {
    const outcome = new Promise<boolean>((resolve) => {
      const stay = (dialog: Dialog) => {
        resolve(dialog.dismiss().then(() => true));
      };
      this.page.once("dialog", stay).once("load", () => {
        // Or it would answer the next question too.
        this.page.off("dialog", stay);
        resolve(false);
      });
    });
    await this.page.evaluate("setTimeout(() => location.reload())");
    return outcome;
  }

  /** The address in the Share dialog, from its `#` on. */
  async share(): Promise<string> {
    await this.press("Share");
    const link = await this.page.getByRole("textbox", { name: "Link", exact: true }).inputValue();
    await this.press("Close");
    expect(link.startsWith(this.site.url)).toBe(true);
    return link.slice(this.site.url.length);
  }
}

/** Collects console errors, uncaught exceptions and requests to any other host. */
function watch(context: BrowserContext, site: Site, faults: string[]): void {
  context.on("console", (message) => {
    if (message.type() === "error") faults.push(message.text());
  });
  context.on("weberror", (error) => faults.push(String(error.error())));
  context.on("request", (request) => {
    if (/^https?:/.test(request.url()) && !request.url().startsWith(site.url)) faults.push(request.url());
  });
}

interface Fixtures {
  site: Site;
  /** A test fails if it leaves any. */
  faults: string[];
  app: Playground;
  /** The page in a second browser profile, which shares nothing with the first. */
  stranger: Playground;
}

export const test = base.extend<Fixtures>({
  // Playwright reads a fixture's needs off its first parameter, which has to be a pattern.
  // eslint-disable-next-line no-empty-pattern
  site: async ({}, use) => {
    const site = await Site.start();
    await use(site);
    site.stop();
  },
  faults: async ({ context, site }, use) => {
    const faults: string[] = [];
    watch(context, site, faults);
    await use(faults);
    expect(faults).toEqual([]);
  },
  app: async ({ page, site, faults }, use) => {
    await use(new Playground(page, site));
    expect(faults).toEqual([]);
  },
  stranger: async ({ browser, site, faults }, use) => {
    const context = await browser.newContext();
    watch(context, site, faults);
    await use(new Playground(await context.newPage(), site));
    await context.close();
  },
});
