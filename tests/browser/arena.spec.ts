import { anyOrder, linkToCase, linkToText } from "./support/models";
import { expect, test } from "./support/playground";

test("the cell's arena opens whole across the window, on the recipe's turns", async ({ app, page }) => {
  await app.open("#/example/cell", "realizable");
  await app.showTab("Arena");
  await expect(page.locator(".extent")).toHaveText(/^\d+ of [\d,]+ states shown, \d+ of them folded/);
  await expect(app.editor).toBeHidden();
  await expect(app.region("Selection")).toBeHidden();
  expect((await page.locator(".canvas").boundingBox())?.width).toBeGreaterThan(1400);
  for (const shape of await page.locator(".state, .move .label").all()) {
    await expect(shape).toBeInViewport({ ratio: 0.99 });
  }
  await expect(page.locator(".move").first()).toContainText(/load\(f, steel, 18,\s+810,\s+756, 345\)2 steps/);
  const spills = (label: SVGGraphicsElement) =>
    [...(label.parentNode?.querySelectorAll("text") ?? [])].some(
      (line) => line.getBoundingClientRect().right > label.getBoundingClientRect().right,
    );
  for (const label of await page.locator(".move .label").all())
    expect(await label.evaluate(spills)).toBe(false);

  const states = page.locator(".state");
  const turns = await states.count();
  await page.locator(".move .more").first().click();
  await expect(states).toHaveCount(turns + 3);
  await app.press("Unfold all");
  await expect(page.locator(".extent")).not.toContainText("folded");
  await app.press("Fold all");
  await expect(states).toHaveCount(turns);
  await app.press("Show the model");
  await expect(app.editor).toBeVisible();
});

test("the controller's states and moves can be read, and the play is followed", async ({ app, page }) => {
  await app.open("#/example/assembly", "realizable");
  await app.showTab("Arena");
  await expect(page.locator("[data-state='0']")).toHaveClass(/won.*current/);

  await page.locator("[data-state='0']").click();
  const selection = app.region("Selection");
  await expect(selection).toContainText("Customer's turn");
  await expect(app.region("Stands for")).toContainText("One real state");
  await expect(app.region("Remaining programs")).toContainText("drill");
  await page.locator(".move[data-from='0'] text").first().click();
  await expect(selection).toContainText("From state 0");
  await expect(selection).toContainText("load(Part#1");

  await app.press(/^to \d+$/);
  await expect(selection).toContainText("Facility's turn");
  await expect(app.region("Stands for")).toContainText("any Part as Part#1");
  const before = await page.locator(".move").count();
  await app.press("Show its neighbours");
  await expect.poll(() => page.locator(".move").count()).toBeGreaterThan(before);

  await app.press("Step forward (→)");
  await expect(page.locator(".move.played")).not.toHaveCount(0);
  await expect(page.locator("[data-state='0']")).not.toHaveClass(/current/);
});

test("what is selected stays in sight beside its panel, and on a phone the panel comes into sight", async ({
  app,
  page,
}) => {
  await app.open("#/example/assembly?tab=arena", "realizable");
  await page.locator(".move .renaming").first().click();
  await expect(app.region("Renaming")).toBeVisible();
  await expect(page.locator(".move.selected .label")).toBeInViewport({ ratio: 0.99 });

  await page.setViewportSize({ width: 390, height: 800 });
  await app.open("#/example/assembly?tab=arena", "realizable");
  await page.locator("[data-state='0']").click();
  await expect(app.region("Selection").getByRole("heading", { name: "State 0" })).toBeInViewport();
});

const SWAPS = `sort Part
recipe fluent waiting(Part)
task enter(p: Part) { pre not waiting(p)  add waiting(p) }
task swap(old: Part, new: Part) { pre waiting(old) and not waiting(new)  del waiting(old)  add waiting(new) }
recipe stream { enter(_); swap(_, _)* }
action work  resource m { work* }
map enter(_) { work }  map swap(_, _) { work }
`;

test("objects are named as in the play, and an edge that comes back shows its renaming", async ({
  app,
  page,
}) => {
  const choices = ["A", "B", "C"].map((tag) => ({ option: 0, tags: [tag] }));
  await app.open(linkToText(SWAPS, { tab: "arena", play: { customer: { choices, finish: false } } }));
  await expect(page.locator(".move[data-from='0']")).toContainText("enter(A)");
  await page.locator(".move .renaming").first().click();
  await expect(page.locator(".moves-list")).toContainText("B becomes A");
  await expect(app.region("Renaming")).toContainText("with other objects in the same roles");
  await app
    .button(/^to \d+$/)
    .last()
    .click();
  await expect(app.region("Stands for")).toContainText(/C as [AB]/);
});

test("the whole arena is grouped by where the recipe stands", async ({ app, page }) => {
  await app.open("#/example/hinge", "realizable");
  await app.showTab("Arena");
  await app.press("Whole arena");
  await expect(page.locator(".extent")).toContainText(/in \d+ groups by where the recipe stands/);
  const groups = page.getByRole("combobox", { name: "Group" });
  await app.choose("Group", "1. start");
  await expect(app.region("Selection")).toContainText("State 0");
  await expect(groups.locator("option").nth(2)).toContainText("load(");
  await groups.selectOption({ index: 2 });
  await expect(app.region("Selection")).toContainText("Facility's turn");
  await expect(app.region("Remaining programs")).toContainText("mapping");
});

test("a group's title does not pass off one choice as the only one", async ({ app, page }) => {
  const model = `sort Colour = {red, blue}  sort Coats = {1}
    task paint(c: Colour, n: Coats)  task pack  task scrap
    recipe job { paint(_, 1); (pack | scrap) }
    action work  resource m { work* }  map paint(_, _) { work }  map pack { work }  map scrap { work }`;
  await app.open(linkToText(model, { tab: "arena" }), "realizable");
  await app.press("Whole arena");
  await expect(page.getByRole("combobox", { name: "Group" }).locator("option")).toHaveText([
    "Choose one",
    "1. start",
    "2. paint(_, 1)",
    /^3\. (pack|scrap) or another task$/,
  ]);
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
  await expect(page.locator(".extent")).toHaveText(/^\d+ of [\d,]+ states shown/);
  await app.press("Whole arena");
  await expect(page.locator(".extent")).toHaveText(/^50,000 of [\d,]+ states shown/);
  await page.getByRole("combobox", { name: "Group" }).selectOption({ index: 20 });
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
  await app.press("Unfold all");
  await expect(page.locator(".extent")).not.toContainText("folded");
  expect((await app.download("SVG")).text).toMatch(/<svg[^]*load\(brass\)/);
  expect((await app.download("DOT")).text).toMatch(/^digraph[^]*load\(brass\)/);
  const exported = JSON.parse((await app.download("JSON")).text) as { states: unknown[] };
  expect(exported.states).toHaveLength(await page.locator("[data-state]").count());
});
