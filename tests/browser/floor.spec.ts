import { readdirSync } from "node:fs";
import type { Page } from "@playwright/test";
import { link, linkToCase, linkToText, source } from "./support/models";
import { expect, type Playground, test } from "./support/playground";

const PLANTS = ["floor", "reported/refusals", "reported/slow"].flatMap((folder) =>
  readdirSync(`tests/models/${folder}`).map((name) => `${folder}/${name.replace(/\.cw$/, "")}`),
);

async function openPlant(app: Playground, plant: string): Promise<void> {
  await app.page.emulateMedia({ reducedMotion: "reduce" });
  await app.open(link({ files: [source(`tests/models/${plant}.cw`)], tab: "factory" }));
  await app.expectStep(0);
}

/** Goes through the play by the keyboard, and reads the page at each step. */
async function atEachStep<T>(app: Playground, read: () => Promise<T>): Promise<T[]> {
  const last = Number((await app.position.textContent())?.split("/")[1]);
  const readings = [await read()];
  for (let step = 1; step <= last; step++) {
    await app.page.keyboard.press("ArrowRight");
    await app.expectStep(step);
    readings.push(await read());
  }
  return readings;
}

/** The parts that facts speak of but the floor does not show, and where the stations stand. */
function survey(page: Page) {
  return page.locator(".floor").evaluate((floor) => {
    const frame = floor.getBoundingClientRect();
    const isInSight = (token: Element) => {
      const { left, right, top, bottom, width } = token.getBoundingClientRect();
      return (
        width >= 20 &&
        left >= frame.left &&
        right <= frame.right &&
        top >= frame.top &&
        bottom <= frame.bottom
      );
    };
    const shown = [...floor.querySelectorAll<HTMLElement>(".token")].filter(isInSight);
    const facts = [...document.querySelectorAll(".state-panel .facts li:not(:has(del))")];
    const live = facts.flatMap((fact) => fact.textContent.match(/\w+#\d+/g) ?? []);
    const stations = [...floor.querySelectorAll(".site > .station")].map((own) =>
      own.getBoundingClientRect(),
    );
    return {
      live: live.length,
      missing: live.filter((part) => !shown.some((token) => token.dataset.token === part)),
      stations: JSON.stringify(stations),
    };
  });
}

for (const plant of PLANTS) {
  test(`every live part is in sight, and no station moves, in ${plant}`, async ({ app, page }) => {
    await openPlant(app, plant);
    const steps = await atEachStep(app, () => survey(page));
    expect(steps.flatMap((step) => step.missing)).toEqual([]);
    expect(new Set(steps.map((step) => step.stations)).size).toBe(1);
    if (/^sort \w+\s*$/m.test(source(`tests/models/${plant}.cw`).text)) {
      expect(steps.some((step) => step.live > 0)).toBe(true);
    }
  });
}

for (const [plant, parts] of Object.entries({ lab: 8, cluster: 6, "production-cell": 6, fms: 8 })) {
  test(`a batch of the gallery's ${plant} can be watched to its end`, async ({ app, page }) => {
    await page.emulateMedia({ reducedMotion: "reduce" });
    await app.open(`#/example/${plant}`, "realizable");
    await expect(app.verdict).toContainText("batch");
    await app.showTab("Factory");
    await app.press("Steps");
    await app.expectStep(0);
    await app.press("Step forward (→)");
    await app.expectStep(1);
    await app.press("Step back (←)");
    await app.expectStep(0);
    const seen = new Set<string | null>();
    const steps = await atEachStep(app, async () => {
      // A crowded station shortens its labels, so the names come from the attribute.
      const tokens = page.locator(".station .token[data-token]");
      const names = await tokens.evaluateAll((all) => all.map((token) => token.getAttribute("data-token")));
      for (const name of names) seen.add(name);
      return survey(page);
    });
    expect(steps.flatMap((step) => step.missing)).toEqual([]);
    expect(new Set(steps.map((step) => step.stations)).size).toBe(1);
    expect(seen.size).toBe(parts);
    await expect(page.locator(".callout.ending")).toContainText("The recipe is finished.");
  });
}

test("a plant's other orders are chosen as its recipe", async ({ app, page }) => {
  await app.open("#/example/production-cell", "realizable");
  await app.choose("Recipe", "customer_order");
  await app.expectVerdict("unrealizable");
  await app.choose("Recipe", "stream");
  await app.expectVerdict("realizable");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Production cell");
});

test("belt positions and hands are drawn inside their owners, and a counter as a gauge", async ({
  app,
  page,
}) => {
  await openPlant(app, "floor/belt-and-hands");
  const places = await atEachStep(app, () =>
    page.locator(".station .nest:has([data-token='Part#1'])").evaluateAll((nests) =>
      nests.map((nest) => {
        const station = nest.closest<HTMLElement>(".station")?.dataset.station ?? "";
        return `${station} ${nest.dataset.place ?? ""}`.trim();
      }),
    ),
  );
  expect([...new Set(places.flat())]).toEqual([
    ...[1, 2, 3, 4].map((position) => `belt Position ${position}`),
    expect.stringMatching(/^robot (left|right)$/),
    "packer",
  ]);
  await expect(page.locator("[data-station=wheel] .reading")).toHaveText("wear 2");
  await expect(page.locator("[data-station=wheel] .gauge")).toHaveCSS("--level", "40%");
});

test("a robot drives between stations with the part that it carries", async ({ app, page }) => {
  await openPlant(app, "reported/slow/smallest-order-optimum");
  const stops = await atEachStep(app, () =>
    page.locator(".site:has(.vehicle .token) > .station > strong").allTextContents(),
  );
  expect([...new Set(stops.flat())]).toEqual(["bs", "cs1", "ds"]);
  await expect(page.locator(".grid path[data-heads='1'][d]")).toHaveCount(2);
});

test("a refusal's play marks the step, the part and the station where it fails", async ({ app, page }) => {
  await openPlant(app, "reported/refusals/too-hot");
  await expect(page.locator("[data-failed=true]")).toHaveCount(0);
  await app.choose("Speed", "8×");
  await app.press("Watch it fail");
  await expect(page.locator(".caption .failure")).toBeVisible();
  await expect(app.position).toHaveAttribute("data-failed", "true");
  await expect(page.locator(".floor .token[data-failed=true]")).not.toHaveCount(0);
  await expect(page.locator(".floor .station[data-failed=true]")).not.toHaveCount(0);
  await expect(page.locator(".timeline .fails")).toBeVisible();
  await expect(page.locator(".callout.failure .causes li")).not.toHaveCount(0);
  await app.press("Step back (←)");
  await expect(page.locator("[data-failed=true]")).toHaveCount(0);
});

test("a failed property takes the green from the banner, and is watched failing", async ({ app, page }) => {
  await app.open(linkToCase("properties"), "realizable");
  await expect(app.verdict).toContainText("properties fail");
  await expect(app.verdict).toContainText("never_busy");
  const tone = (name: string) =>
    app.region("Verdict").evaluate((banner, own) => getComputedStyle(banner).getPropertyValue(own), name);
  expect(await tone("--tone")).toBe(await tone("--warning"));

  await app.press("Watch it fail");
  await expect(page.locator(".caption .failure")).toHaveText("Breaks a property");
  await expect(page.locator(".floor .token[data-failed=true]")).toHaveText("Part#1");
  await expect(page.locator(".at-failure").first()).toContainText("never_busy");
  await app.showTab("Arena");
  await expect(page.locator(".state.failed, .move.current")).toBeVisible();
});

test("a phone shows the request that fails in full", async ({ app, page }) => {
  await page.setViewportSize({ width: 390, height: 800 });
  await openPlant(app, "reported/refusals/never-purged");
  await app.press("Go to the end (End)");
  const request = page.locator(".caption .call");
  await expect(request).toHaveText("process(Wafer#2, deposit)");
  expect(await request.evaluate((call) => call.scrollWidth - call.clientWidth)).toBe(0);
});

test("parked vehicles do not stretch the stations beside them", async ({ app, page }) => {
  await openPlant(app, "reported/refusals/small-slide");
  const height = (name: string) => page.locator(`[data-station=${name}]`).evaluate((own) => own.clientHeight);
  expect(await height("cs1")).toBe(await height("cs2"));
  expect(await height("rs1")).toBe(await height("rs2"));
});

test("where an arm reaches every nest, the lesser ways show only while they are taken", async ({
  app,
  page,
}) => {
  const tour = ["b", "c", "d", "e", "a", "c", "e", "b", "d", "a", "b", "c", "d", "e", "a"];
  const model = `sort Part  fluent at(Part, Resource)
    task load(p: Part)  task bring(p: Part, n: Resource)
    recipe tour { pick p { load(p); ${tour.map((nest) => `bring(p, ${nest})`).join("; ")} } }
    action put(p: Part) { add at(p, a) }
    action carry(p: Part, from: Resource, to: Resource) { pre at(p, from)  del at(p, from)  add at(p, to) }
    action rest  resource a, b, c, d, e { rest* }
    resource arm { (put(_) | carry(_, _, _))* }
    map load(p) { put(p) }  map bring(p, n) { carry(p, _, n) }`;
  await app.open(linkToText(model, { tab: "factory" }), "realizable");
  await app.expectStep(0);
  await expect(page.locator(".floor .legend")).toHaveText("main flow of parts");
  const isDrawn = (paths: Element[]) =>
    paths.filter((path) => getComputedStyle(path).visibility === "visible").length;
  const drawn = await atEachStep(app, () => page.locator(".grid path").evaluateAll(isDrawn));
  expect(new Set(drawn)).toEqual(new Set([5, 6]));
});
