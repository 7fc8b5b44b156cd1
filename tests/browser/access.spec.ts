import type { Page } from "@playwright/test";
import axe from "axe-core";
import { linkToText, TINY } from "./support/models";
import { expect, test } from "./support/playground";

const PHONE = { width: 390, height: 800 };

async function seriousFindings(page: Page): Promise<string[]> {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => (window as unknown as { axe: typeof axe }).axe.run());
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) =>
      nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary ?? ""}`),
    );
}

for (const colorScheme of ["light", "dark"] as const) {
  test(`axe finds nothing serious in the ${colorScheme} theme`, async ({ app, page }) => {
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    const audit = async (ready: string) => {
      await expect(page.locator(ready).first()).toBeVisible();
      expect.soft(await seriousFindings(page), ready).toEqual([]);
    };
    await app.open("#/example/cell", "realizable");
    await expect(page.locator("html")).toHaveAttribute("data-theme", colorScheme);
    await page.locator(".timeline .joint").first().click();
    await audit(".token.part");
    await app.press("Be the customer from here");
    await audit(".option");
    await app.showTab("Verdict");
    await audit(".plan");
    await app.showTab("Arena");
    await page.locator(".canvas").press("Enter");
    await audit(".inspector .programs");
    await app.press("Share");
    await audit("dialog[open]");
    await app.open("#/example/lab?recipe=two&tab=schedule");
    await app.press("Earlier bar");
    await audit(".waits");
    await app.open("#/example/cell-no-bit");
    await audit(".causes");
    await app.open(linkToText(`${TINY}task make`));
    await audit(".errors");
    await app.visit("Tutorial");
    await audit(".exercise .prose p");
    await app.visit("Examples");
    await audit(".card");
    await app.visit("Reference");
    await audit(".reference .token-keyword");
    await app.visit("Bids");
    await app.press("Load the example");
    await audit("[data-best=true]");
  });
}

test("the chosen theme is remembered", async ({ app, page }) => {
  await app.open("");
  await expect(page.locator("html")).toHaveCSS("color-scheme", "light");
  await app.press("Switch between light and dark");
  await page.reload();
  await expect(page.locator("html")).toHaveCSS("color-scheme", "dark");
});

test("panes are resized by mouse and keyboard, and Tab passes through the editor", async ({ app, page }) => {
  await app.open("", "realizable");
  const width = () => page.locator(".model").evaluate((pane) => pane.clientWidth);
  const splitter = page.getByRole("separator", { name: "Width of the editor" });
  await splitter.hover();
  await page.mouse.down();
  await page.mouse.move(400, 400);
  await page.mouse.up();
  await expect.poll(width).toBeLessThan(420);

  await app.editor.press("Tab");
  await expect(splitter).toBeFocused();
  await page.keyboard.press("ArrowRight");
  await expect.poll(width).toBeGreaterThan(420);
  await page.keyboard.press("Tab");
  await page.keyboard.press("Tab");
  await page.keyboard.press("ArrowRight");
  await expect(page.getByRole("tab", { name: "Arena" })).toBeFocused();
  await expect(page.locator(".arena")).toBeVisible();
});

test("with reduced motion nothing glides", async ({ app, page }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  // On a slow machine a glide would be over before anyone looked.
  await page.addInitScript(() => {
    Element.prototype.animate = () => {
      throw new Error("something glides");
    };
  });
  await app.open("", "realizable");
  await app.expectStep(0);
  for (let step = 1; step <= 12; step++) {
    await page.keyboard.press("ArrowRight");
    await app.expectStep(step);
    expect(await page.evaluate(() => document.getAnimations().length)).toBe(0);
  }
});

test("a phone shows one pane at a time, and nothing sticks out", async ({ app, page }) => {
  await page.setViewportSize(PHONE);
  const overflow = () =>
    page
      .locator("html, .workspace, .page")
      .evaluateAll((all) => all.filter((one) => one.scrollWidth > one.clientWidth).length);
  await app.open("#/example/cell-no-bit", "unrealizable");
  await expect(app.editor).toBeHidden();
  for (const [tab, ready] of [
    ["Factory", ".timeline"],
    ["Arena", "[data-state]"],
    ["Verdict", ".causes"],
  ] as const) {
    await app.showTab(tab);
    await expect(page.locator(ready).first()).toBeAttached();
    expect(await overflow(), tab).toBe(0);
  }
  await app.region("Why not").getByRole("button").last().click();
  await expect(page.locator(".cm-activeLine")).toBeInViewport();
  await expect(app.verdict).toBeInViewport();

  for (const [screen, ready] of [
    ["Tutorial", ".exercise .prose p"],
    ["Examples", ".card"],
    ["Bids", ".shelf"],
    ["Reference", ".reference .prose p"],
  ] as const) {
    await app.visit(screen);
    await expect(page.locator(ready).first()).toBeVisible();
    expect(await overflow(), screen).toBe(0);
  }
});
