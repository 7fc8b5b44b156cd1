import { anyOrder, linkToCase, linkToText } from "./support/models";
import { expect, test } from "./support/playground";

test("the arena opens on the controller, and its states and moves can be read", async ({ app, page }) => {
  await app.open("#/example/assembly", "realizable");
  await app.showTab("Arena");
  await expect(page.locator(".extent")).toHaveText(/^\d+ of [\d,]+ states shown/);
  await expect(page.locator("[data-state='0']")).toHaveClass(/won.*current/);

  await page.locator("[data-state='0']").click();
  const selection = app.region("Selection");
  await expect(selection).toContainText("Customer's turn");
  await expect(app.region("Remaining programs")).toContainText("drill");
  await page.locator(".move[data-from='0'] text").first().click();
  await expect(selection).toContainText("Move from state 0");
  await expect(selection).toContainText("load(Part#");

  await selection
    .getByRole("button", { name: /^to \d+$/ })
    .first()
    .click();
  await expect(selection).toContainText("Facility's turn");
  const before = await page.locator(".move").count();
  await app.press("Show its neighbours");
  await expect.poll(() => page.locator(".move").count()).toBeGreaterThan(before);

  await app.press("Step forward (→)");
  await expect(page.locator(".move.played")).not.toHaveCount(0);
  await expect(page.locator("[data-state='0']")).not.toHaveClass(/current/);
});

test("the graph pans and zooms by mouse and by keyboard", async ({ app, page }) => {
  await app.open("#/example/hinge", "realizable");
  await app.showTab("Arena");
  const first = page.locator("[data-state='0']");
  const box = async () => (await first.boundingBox()) ?? { x: NaN, y: NaN, width: NaN };
  await expect(first).toBeVisible();
  const start = await box();
  await page.mouse.move(start.x - 100, start.y + 100);
  await page.mouse.down();
  await page.mouse.move(start.x - 50, start.y + 130, { steps: 3 });
  await page.mouse.up();
  expect((await box()).x).toBeCloseTo(start.x + 50, 0);
  await page.mouse.wheel(0, -300);
  await expect.poll(async () => (await box()).width).toBeGreaterThan(start.width);

  const zoomed = await box();
  await page.locator(".canvas").press("ArrowLeft");
  expect((await box()).x).toBeGreaterThan(zoomed.x);
  await page.locator(".canvas").press("Enter");
  await expect(app.region("Selection")).toContainText("State 0");
});

test("the slider replays the fixpoint", async ({ app, page }) => {
  await app.open(linkToCase("commit-before-the-choice", { tab: "arena" }), "unrealizable");
  await expect(page.locator("[data-state='0']")).toHaveClass(/lost/);
  const slider = page.getByRole("slider", { name: "Fixpoint round" });
  await slider.press("Home");
  await expect(page.locator(".state.lost, .state.won")).toHaveCount(0);
  await slider.press("ArrowRight");
  await expect(page.locator(".state.lost")).not.toHaveCount(0);
  await expect(page.locator("[data-state='0']")).not.toHaveClass(/lost/);
  await slider.press("End");
  await expect(page.locator("[data-state='0']")).toHaveClass(/lost/);
});

test("the overview draws 50,000 states, and counts what it leaves out", async ({ app, page }) => {
  await app.open(linkToText(anyOrder(13), { tab: "arena" }), "realizable");
  await expect(page.locator(".extent")).toHaveText(/^300 of [\d,]+ states shown/);
  await app.press("Whole arena");
  await expect(page.locator(".extent")).toHaveText(/^50,000 of [\d,]+ states shown/);
  await page.locator("canvas").click();
  await expect(app.region("Selection")).toContainText(/State \d+/);
  const picture = () => page.locator("canvas").evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
  const before = await picture();
  await app.press("Zoom in");
  await expect.poll(picture).not.toBe(before);
});

test("the graph is exported as SVG, DOT and JSON", async ({ app, page }) => {
  await app.open("#/example/hinge", "realizable");
  await app.showTab("Arena");
  await expect(page.locator("[data-state='0']")).toBeVisible();
  expect((await app.download("SVG")).text).toMatch(/<svg[^]*load\(brass\)/);
  expect((await app.download("DOT")).text).toMatch(/^digraph[^]*load\(brass\)/);
  const exported = JSON.parse((await app.download("JSON")).text) as { states: unknown[] };
  expect(exported.states).toHaveLength(await page.locator("[data-state]").count());
});
