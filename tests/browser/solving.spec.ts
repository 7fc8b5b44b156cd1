import { readdirSync } from "node:fs";
import { anyOrder, linkToCase, linkToText, source, TINY } from "./support/models";
import { expect, test } from "./support/playground";

test("the cell opens solved, is refused once broken, and its play can be stepped through", async ({
  app,
}) => {
  await app.open("", "realizable");
  await app.expectStep(0);
  await app.press("Step forward (→)");
  await expect(app.page.locator(".caption")).toContainText("load(f, steel");

  const recipe = source("examples/cell/recipe.cw").text;
  await app.replaceText(recipe.replace("drill(f, .3", "drill(f, .7"));
  await app.expectVerdict("unrealizable");
  await expect(app.verdict).toContainText("drill");

  await app.editor.press("ControlOrMeta+z");
  await app.expectVerdict("realizable");
});

test("a yes has a plan, and an objective gives the least worst case and its play", async ({ app }) => {
  await app.open("#/example/hinge", "realizable");
  await app.showTab("Verdict");
  await expect(app.region("Process plan")).toContainText("drill(brass, bit5)");
  await expect(app.region("Process plan")).toContainText("The customer chooses");

  await app.choose("Objective", "Least cost");
  await expect(app.page.locator("[data-minimised=true] dd")).toHaveText("28");
  const controller = await app.download("Controller");
  expect(JSON.parse(controller.text)).toHaveProperty("version");

  await app.press("Watch the worst case");
  await expect(app.page.getByRole("combobox", { name: "Show" }).locator(":checked")).toHaveText(
    "The worst case",
  );
  await app.press("Go to the end (End)");
  await expect(app.page.locator(".caption")).toContainText("Cost so far 28");
});

test("a cost keeps all its digits in every view", async ({ app, page }) => {
  const [once, twice] = ["999999999999.000000000000001", "1999999999998.000000000000002"];
  const text = TINY.replace("cost 3", `cost ${once}`).replace("{ make }", "{ make; make }");
  await app.open(linkToText(text, { tab: "verdict", objective: "cost" }), "realizable");
  await expect(page.locator("[data-minimised=true] dd")).toHaveText(twice);
  await expect(app.region("Process plan")).toContainText(`1 step, cost ${once}`);
  await expect(page.locator(".figure").last()).toBeInViewport({ ratio: 1 });

  await app.showTab("Factory");
  await app.expectStep(0);
  await app.press("Go to the end (End)");
  await expect(page.locator(".caption .cost")).toHaveText(`Cost so far ${twice}`);
  await app.showTab("Arena");
  await expect(page.locator(".move").first()).toContainText(once);
});

test("the least cost is that of a controller with which the recipe can still finish", async ({
  app,
  page,
}) => {
  await app.open(linkToCase("cheap-reply-takes-the-finish-away", { tab: "verdict", objective: "cost" }));
  await expect(page.locator("[data-minimised=true] dd")).toHaveText("5");
  await expect(app.region("Worst case")).toContainText("The recipe can always finish");
});

test("a refusal links each cause to its line, and its play can be watched", async ({ app }) => {
  await app.open("#/example/cell-no-bit", "unrealizable");
  const cause = app.region("Why not").getByRole("listitem").filter({ hasText: "suits" }).last();
  await cause.getByRole("button", { name: /^facility\.cw:\d+$/ }).click();
  await expect(app.button("facility.cw")).toHaveAttribute("aria-pressed", "true");
  await expect(app.page.locator(".cm-activeLine")).toContainText("suits(bit, d, material(p))");

  await app.press("Watch it fail");
  await expect(app.page.locator(".timeline")).toContainText("load(plate, steel");
});

test("an unknown names what grew, and its limit can be raised", async ({ app }) => {
  await app.open(linkToCase("unbounded-history", { limits: { max_objects: 5 } }), "unknown");
  await expect(app.region("What grew")).toContainText("made");
  await app.press("Raise the limit to 10 objects");
  await expect(app.button("Raise the limit to 20 objects")).toBeVisible();
});

test("a catch in a yes is a warning with a play", async ({ app }) => {
  await app.open(linkToCase("recipe-gets-stuck", { tab: "verdict" }), "realizable");
  await expect(app.region("Worst case")).toContainText("The recipe can get stuck");
  await app.region("Warnings").getByRole("button", { name: "Watch" }).first().click();
  await expect(app.page.locator(".timeline")).toContainText("sand");
});

test("properties have answers and plays", async ({ app }) => {
  await app.open(linkToCase("properties", { tab: "verdict" }), "realizable");
  const row = (name: string) => app.region("Properties").getByRole("listitem").filter({ hasText: name });
  await expect(row("at_most_one")).toContainText("holds");
  await expect(row("never_busy")).toContainText("fails");
  await row("never_busy").getByRole("button", { name: "Watch" }).click();
  await expect(app.page.locator(".caption")).toContainText("cut");
});

test("one of several recipes can be chosen", async ({ app }) => {
  await app.open(linkToText(`${TINY}task polish\nrecipe shiny { make; polish }`), "realizable");
  await app.choose("Recipe", "shiny");
  await app.expectVerdict("unrealizable");
});

test("a long run shows counts, marks the old result, and stops", async ({ app }) => {
  await app.open(linkToText(TINY, { limits: { max_states: 1e9, max_memory_mb: 2000 } }), "realizable");
  await app.replaceText(anyOrder(40));
  await expect(app.page.locator(".counts")).toHaveText(/[1-9][\d,]* states/);
  await expect(app.region("Results")).toContainText("Out of date");
  await app.press("Stop");
  await app.expectVerdict("unknown");
  await expect(app.verdict).toContainText("You stopped the search");

  await app.press("Solve again");
  await expect(app.page.locator(".counts")).toContainText("states");
  await app.replaceText(TINY.replace("map make { cut }", ""));
  await app.expectVerdict("unrealizable");
  await expect(app.region("Results")).not.toContainText("Out of date");
});

test("a crashed worker is reported and replaced, and the text stays", async ({ app, site }) => {
  const crash = `;if (name === "solver") onmessage = ({ data }) => { if (data.request) throw new RangeError(); };`;
  for (const name of readdirSync("dist/assets").filter((name) => /-engine-\w+\.js$/.test(name))) {
    site.replaced.set(`assets/${name}`, String(await site.read(`assets/${name}`)) + crash);
  }
  await app.open(linkToText(TINY), "error");
  await app.append("// mine");
  await expect(app.button("Reset")).toBeVisible();
  await expect(app.verdict).toContainText("has been replaced");
  await expect(app.editor).toContainText("// mine");

  site.replaced.clear();
  await app.press("Solve again");
  await app.expectVerdict("realizable");
});

test("the first verdict needs only the lean engine, and the full one takes over when asked", async ({
  app,
  site,
}) => {
  const hasFull = () => [...site.served].some((name) => name.includes("full-engine"));
  await app.open(linkToText(TINY), "realizable");
  await app.expectStep(0);
  expect(hasFull()).toBe(false);

  await app.showTab("Arena");
  await expect(app.page.locator(".state.current")).toBeVisible();
  expect(hasFull()).toBe(true);
});
