import { readdirSync } from "node:fs";
import { source } from "./support/models";
import { expect, test } from "./support/playground";

test("a lesson's exercise is checked, and the attempt and the progress are remembered", async ({
  app,
  page,
}) => {
  await app.open("");
  await app.visit("Tutorial");
  await expect(page).toHaveURL(/#\/tutorial\/facts$/);
  await app.press("Check my answer");
  await expect(app.region("Your answer")).toContainText("Not yet");
  await page.getByText("Hint", { exact: true }).click();
  await expect(page.locator("details[open] .prose")).not.toBeEmpty();

  await app.replaceText(`${source("examples/tutorial/01-facts/solution.cw").text}// mine`);
  await app.press("Check my answer");
  await expect(app.region("Your answer")).toContainText("That solves the exercise");

  await app.open("#/tutorial/facts", "realizable");
  await expect(app.editor).toContainText("// mine");
  await expect(page.getByText(/^1 of \d+ done$/)).toBeVisible();
  await app.press("Reset");
  await app.expectVerdict("unrealizable");
  await app.press("Undo");
  await expect(app.editor).toContainText("// mine");
  await app.visit("Tutorial");
  await expect(page).toHaveURL(/#\/tutorial\/resources$/);
});

for (const viewport of [
  { width: 1280, height: 600 },
  { width: 390, height: 700 },
]) {
  test(`an answer is judged by its meaning, in view at ${viewport.width} pixels`, async ({ app, page }) => {
    await page.setViewportSize(viewport);
    await app.open("#/tutorial/choices", "unrealizable");
    const start = source("examples/tutorial/05-choices/start.cw").text.replace("wash; fill(_)", "wash");
    for (const [mapping, result] of [
      ["{ wash | spray(c) }", "without spraying the colour c"],
      ["{ spray(c) }  initially filled({red, blue})", "is new. Change only the mappings."],
      ["{ fill(_); spray(c); }", "That solves the exercise"],
    ] as const) {
      if (viewport.width < 860) await app.press("Model");
      await app.replaceText(start.replace("{ spray(c) }", mapping));
      if (viewport.width < 860) await app.press("Lesson");
      // A click would scroll to it.
      await expect(app.button("Check my answer")).toBeInViewport({ ratio: 1 });
      await app.press("Check my answer");
      const status = app.region("Your answer").getByRole("status");
      await expect(status).toContainText(result);
      await expect(status).toBeInViewport({ ratio: 1 });
    }
  });
}

test("every lesson opens, and its solution passes in the page", async ({ app, page }) => {
  const lessons = readdirSync("examples/tutorial").sort();
  expect(lessons.length).toBeGreaterThan(12);
  await app.open("#/tutorial");
  for (const [index, folder] of lessons.entries()) {
    await expect(page).toHaveURL(new RegExp(`/${folder.replace(/^\d+-/, "")}$`));
    await expect(page.getByLabel("Lesson", { exact: true }).locator("option:checked")).toContainText(
      `${index + 1}. `,
    );
    await page.locator("summary", { hasText: "Solution" }).click();
    await app.press("Load the solution");
    await app.press("Check my answer");
    await expect(app.region("Your answer")).toContainText("That solves the exercise");
    await app.press("Dismiss");
    await page.getByRole("link", { name: /^(Next lesson|On to the examples)$/ }).click();
  }
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Examples");
});

test("every example in the gallery opens with a verdict and a play", async ({ app, page }) => {
  const gallery = JSON.parse(source("examples/gallery.json").text) as {
    name: string;
    title: string;
    look_at: string;
  }[];
  const refusals = gallery.filter(({ look_at }) => look_at.startsWith("A refusal")).map(({ name }) => name);
  await app.open("#/examples");
  for (const { name, title } of gallery) {
    await page.locator(".card", { has: page.getByText(title, { exact: true }) }).click();
    await expect(page.getByRole("heading", { level: 1 })).toHaveText(title);
    await expect(app.verdict).toHaveAttribute(
      "data-verdict",
      refusals.includes(name) ? "unrealizable" : "realizable",
    );
    await app.showTab("Factory");
    await app.expectStep(0);
    await app.press("Go to the end (End)");
    await expect(page.locator(".callout.ending")).toBeVisible();
    await page.goBack();
  }
});

test("the reference is the language's page of the docs", async ({ app, page }) => {
  const headings = [...source("docs/language.md").text.matchAll(/^## (.*)/gm)].map((match) => match[1] ?? "");
  await app.open("#/reference");
  const contents = page.getByRole("navigation", { name: "Contents" }).getByRole("button");
  await expect(contents).toHaveText(headings.map((heading) => heading.replaceAll("`", "")));
  await contents.last().click();
  await expect(page.locator(".prose h2").last()).toBeInViewport();
  await expect(page.locator(".prose .token-keyword").first()).toBeAttached();
});
