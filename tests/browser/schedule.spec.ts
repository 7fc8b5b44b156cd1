import type { Page } from "@playwright/test";
import { jobShop, linkToText, TINY } from "./support/models";
import { expect, type Playground, test } from "./support/playground";

/** The saw works from 0 to 2 and from 2 to 4, and the lathe from 2 to 8 and from 8 to 14. */
const SHOP = `sort Rod
task cut(r: Rod)  task turn(r: Rod)
recipe pair { dispatch { 2 of { pick new r { cut(r); turn(r) } } } }
action sever(r: Rod) { duration 2 }  action spin(r: Rod) { duration 6 }
resource saw { sever(_)* }  resource lathe { spin(_)* }
map cut(r) { sever(r) }  map turn(r) { spin(r) }
`;

const chart = (page: Page) => page.getByRole("img", { name: /^Gantt chart/ });
const summary = (page: Page) => page.locator(".schedule-summary");

async function openShop(app: Playground): Promise<void> {
  await app.open(linkToText(SHOP, { objective: "time" }), "realizable");
  await expect(app.position).toHaveText("0 / 14");
}

/** A point of the chart, by its shares of the width and the height. */
async function pointAt(page: Page, across: number, down: number) {
  await expect(chart(page)).toBeVisible();
  const box = (await chart(page).boundingBox()) ?? { x: 0, y: 0, width: 0, height: 0 };
  return { x: box.x + across * box.width, y: box.y + down * box.height };
}

async function clickAt(page: Page, across: number, down: number): Promise<void> {
  const { x, y } = await pointAt(page, across, down);
  await page.mouse.click(x, y);
}

test("the chart names the bottleneck, and a click says what a step waited for", async ({ app, page }) => {
  await openShop(app);
  await expect(summary(page)).toHaveText("Time 14The bottleneck is lathe, busy 86% of the time.");
  await expect(app.region("Load").getByRole("listitem")).toHaveText(["lathe86%", "saw29%"]);

  await clickAt(page, 0.9, 0.8);
  const step = app.region("Step");
  await expect(step).toContainText("From 8 to 14, for turn(Rod#2)");
  await expect(step).toContainText("On the critical path");
  await expect(step.getByRole("listitem").first()).toContainText("until 8Both need lathe.");
  await expect(app.position).toHaveText("8 / 14");
  await app.press("sever(Rod#2)");
  await expect(step).toContainText("From 2 to 4");
  await expect(step).not.toContainText("critical");

  await app.press("By part");
  await clickAt(page, 0.5, 0.4);
  await expect(step).toContainText("From 2 to 8, for turn(Rod#1)");

  expect((await app.download("CSV")).text).toContain("lathe,spin(Rod#2),8,14,yes");
  const picture = await app.download("SVG");
  expect(picture.name).toBe("pair.schedule.svg");
  expect(picture.text).toContain("pair: time 14");
});

test("the chart zooms and pans by mouse, keyboard and touch", async ({ app, page, context }) => {
  await openShop(app);
  const expectInTheLathesLane = async (across: number, words: string) => {
    await clickAt(page, across, 0.8);
    await expect(app.region("Step")).toContainText(words);
  };
  const [early, late] = [await pointAt(page, 0.3, 0.8), await pointAt(page, 0.9, 0.8)];
  await page.mouse.move(early.x, early.y);
  await page.mouse.wheel(0, -800);
  await expectInTheLathesLane(0.9, "From 2 to 8");
  for (let drags = 0; drags < 4; drags++) {
    await page.mouse.move(late.x, late.y);
    await page.mouse.down();
    await page.mouse.move(early.x, early.y, { steps: 3 });
    await page.mouse.up();
  }
  await expectInTheLathesLane(0.3, "From 8 to 14");

  for (let presses = 0; presses < 50; presses++) await chart(page).press("ArrowLeft");
  await chart(page).press("Enter");
  await expect(app.region("Step")).toContainText("From 0 to 2");
  await app.press("Fit the chart");
  await expectInTheLathesLane(0.9, "From 8 to 14");

  const screen = await context.newCDPSession(page);
  const fingers = (apart: number) => [early, { ...early, x: early.x + apart }];
  await screen.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: fingers(30) });
  for (const apart of [60, 120, 180]) {
    await screen.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: fingers(apart) });
  }
  await screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await expectInTheLathesLane(0.9, "From 2 to 8");
});

test("the critical path can be walked by keyboard", async ({ app }) => {
  await openShop(app);
  await app.press("Critical path");
  for (const times of ["0 to 2", "2 to 8", "8 to 14"]) {
    await app.button("Later bar").press("Enter");
    await expect(app.region("Step")).toContainText(`From ${times}`);
  }
});

test("the floor shows machines at work at once, and a link keeps the time", async ({
  app,
  page,
  stranger,
}) => {
  await openShop(app);
  await app.showTab("Factory");
  const busy = page.locator(".station[data-busy=true] .doing");
  await expect(busy).toHaveText(["sever(Rod#1)"]);
  await app.press("Step forward (→)");
  await expect(app.position).toHaveText("2 / 14");
  await expect(busy).toHaveText(["sever(Rod#2)", "spin(Rod#1)"]);
  await stranger.open(await app.share(), "realizable");
  await expect(stranger.position).toHaveText("2 / 14");

  await app.press("Play");
  await expect(app.position).toHaveText("14 / 14");
  await expect(busy).toHaveCount(0);
  await app.press("Steps");
  await expect(app.position).toHaveText("12 / 12");
  await expect(app.region("Timeline")).toBeVisible();
});

test("the chart follows the visitor's play, and a tag stays text", async ({ app, page }) => {
  const tag = '=<img src="x">&';
  await app.open(linkToText(SHOP), "realizable");
  await app.choose("Show", "Be the customer");
  await page.getByRole("textbox", { name: "Tag for Rod#1" }).fill(tag);
  await page.keyboard.press("Enter");
  await app.expectStep(3);
  await app.showTab("Schedule");
  await expect(summary(page)).toContainText("Time 2");
  await app.press("Later bar");
  await expect(app.region("Step")).toContainText(`sever(${tag})`);
  expect((await app.download("SVG")).text).not.toContain("<img");
  expect((await app.download("CSV")).text).toContain(`"'=<img`);
});

test("a model without durations has no controls for time", async ({ app, page }) => {
  await app.open(linkToText(TINY, { tab: "schedule" }), "realizable");
  await app.expectStep(0);
  await expect(page.getByRole("tab")).toHaveText(["Verdict", "Factory", "Arena"]);
  await expect(page.getByRole("option", { name: "Least time" })).toHaveCount(0);
  await expect(app.button("Clock")).toBeHidden();

  await app.replaceText(TINY.replace("cost 3", "duration 2.5"));
  await app.choose("Objective", "Least time");
  await expect(summary(page)).toContainText("Time 2.5");
  await app.showTab("Verdict");
  await expect(page.locator("[data-minimised=true]")).toHaveText("Total time2.5");
});

test("an optimiser shows its bounds and its chart, and Stop keeps the best so far", async ({ app, page }) => {
  const limits = { max_states: 1e9, max_memory_mb: 2000 };
  await app.open(linkToText(jobShop(12), { objective: "time", limits }));
  const bounds = async () => {
    const words = (await page.locator(".bounds").textContent()) ?? "";
    const [, lower, upper] = /^The least time is between (\d+) and (\d+)$/.exec(words) ?? [];
    return { lower: Number(lower), upper: Number(upper) };
  };
  await expect(app.verdict).toContainText("Optimising");
  await expect(chart(page)).toBeVisible();
  const seen = await bounds();
  expect(seen.lower).toBeLessThan(seen.upper);

  await app.press("Stop");
  await app.expectVerdict("realizable");
  await expect(app.position).toHaveText(/^0 \/ [1-9]/);
  const kept = await bounds();
  expect(kept.upper).toBeLessThanOrEqual(seen.upper);
  expect(kept.lower).toBeGreaterThanOrEqual(seen.lower);
  await expect(summary(page).locator("strong")).toHaveText(`Time ${kept.upper}`);
  await app.showTab("Verdict");
  await expect(app.region("Worst case")).toContainText("upper bound");
  expect(JSON.parse((await app.download("Controller")).text)).toHaveProperty("version");
});

test("a chart of 5,000 bars can be read to its end", async ({ app }) => {
  const machines = Array.from({ length: 20 }, (_, index) => `m${index}`);
  const text = `task make
recipe many { ${Array<string>(250).fill("make").join("; ")} }
action work(r: Resource) { duration 2 }
resource ${machines.join(", ")} { work(self)* }
map make { ${machines.map((name) => `work(${name})`).join("; ")} }`;
  await app.open(linkToText(text, { tab: "schedule" }), "realizable");
  await expect(app.position).toHaveText("0 / 10000");
  await app.press("Earlier bar");
  await expect(app.region("Step")).toContainText("From 9998 to 10000");
  expect((await app.download("CSV")).text.trim().split("\n")).toHaveLength(5001);
});
