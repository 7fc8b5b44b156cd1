import { link, linkToCase, linkToText, source, TINY } from "./support/models";
import { expect, test } from "./support/playground";

test("an error shows in place, and its fix mends it", async ({ app }) => {
  const misspelt = "fluent sharp\ninitially sharp\n/* 𝒳 */ action grind { pre sharq }\n";
  await app.open(linkToText(TINY + misspelt), "error");
  const underlined = app.page.locator(".cm-lintRange-error");
  await expect(underlined).toHaveText("sharq");
  await expect(app.region("Verdict").getByRole("button", { name: "model.cw:8" })).toBeVisible();

  await underlined.hover();
  await app.page.locator(".cm-diagnosticAction").click();
  await app.expectVerdict("realizable");
  await expect(app.editor).toContainText("pre sharp }");

  await app.editor.press("ControlOrMeta+z");
  await app.expectVerdict("error");
  await app.region("Verdict").getByRole("button", { name: /sharp/ }).click();
  await app.expectVerdict("realizable");
});

test("colours, hover, definitions and completion come from the engine", async ({ app }) => {
  await app.open("#/example/cell", "realizable");
  await expect(app.page.locator(".token-keyword").first()).toHaveText("object");

  const call = app.editor.locator(".token-action", { hasText: "apply_glue" });
  await call.hover();
  await expect(app.page.locator(".hover code")).toContainText("apply_glue(p: Part, g: Glue)");
  await call.click();
  await app.page.keyboard.press("F12");
  await expect(app.button("tasks.cw")).toHaveAttribute("aria-pressed", "true");
  await expect(app.page.locator(".cm-activeLine")).toContainText("task apply_glue");

  await app.append("recipe other { ");
  await app.page.keyboard.type("ream");
  await app.page.getByRole("option", { name: /^reaming/ }).click();
  await expect(app.page.locator(".cm-activeLine")).toHaveText("recipe other { reaming");
});

test("files are added, renamed, downloaded and removed, and each keeps its history", async ({ app }) => {
  await app.open(linkToText(TINY), "realizable");
  await app.append("// first");
  await app.press("New file");
  await app.page.getByRole("textbox", { name: "File name" }).fill("extra.cw");
  await app.page.keyboard.press("Enter");
  await expect(app.button("extra.cw")).toBeFocused();
  await app.replaceText("invariant false");
  await app.expectVerdict("unrealizable");
  expect(await app.download("Download this file")).toEqual({ name: "extra.cw", text: "invariant false" });

  await app.press("Rename this file");
  await app.page.getByRole("textbox", { name: "File name" }).fill("model.cw");
  await app.page.keyboard.press("Enter");
  await expect(app.notices).toContainText("already a file called model.cw");

  await app.press("Remove this file");
  await app.expectVerdict("realizable");
  await app.press("Undo");
  await app.expectVerdict("unrealizable");

  await app.press("model.cw");
  await expect(app.editor).toContainText("// first");
  await app.editor.press("ControlOrMeta+z");
  await expect(app.editor).not.toContainText("// first");
});

test("a part of a model takes its namesake's place, which can be undone", async ({ app, page }) => {
  await app.open("#/example/cell", "realizable");
  const recipe = { ...source("examples/cell-recipes/no-bit.cw"), name: "recipe.cw" };
  await app.drop(app.editor, [recipe]);
  await app.expectVerdict("unrealizable");
  await app.press("Undo");
  await app.expectVerdict("realizable");

  await app.drop(app.editor, [recipe]);
  await app.press("Open as a new model instead");
  await app.expectVerdict("error");
  await expect(page.getByRole("group", { name: "Files" }).getByRole("button")).toHaveCount(1);
  await page.goBack();
  await app.expectVerdict("realizable");
});

test("a whole model opens as a new one, and can be added to the previous one instead", async ({
  app,
  page,
}) => {
  const tabs = page.getByRole("group", { name: "Files" }).getByRole("button");
  const heading = page.getByRole("heading", { level: 1 });
  await app.open("#/example/hinge", "realizable");
  await app.upload(app.button("Open files"), [{ name: "mill.cw", content: TINY }]);
  await expect(heading).toHaveText("mill");
  await app.expectVerdict("realizable");
  await expect(tabs).toHaveText([/^mill\.cw/]);
  await app.press("Add to the previous model instead");
  await expect(tabs).toHaveText([/^hinge\.cw/, /^mill\.cw/]);
  await expect(heading).toHaveText("Hinge");

  await app.open("#/tutorial/facts", "unrealizable");
  await app.drop(app.editor, [
    { name: "recipe.cw", text: "task make  recipe once { make }" },
    { name: "plant.cw", text: "action cut  resource mill { cut }  map make { cut }" },
  ]);
  await app.expectVerdict("realizable");
  await expect(app.region("Exercise")).toBeHidden();
  await page.reload();
  await expect(tabs).toHaveText([/^recipe\.cw/, /^plant\.cw/]);
  await expect(app.button("Reset")).toBeHidden();
});

test("an offer to undo does not follow into another model", async ({ app }) => {
  await app.open("#/tutorial/facts", "unrealizable");
  await app.drop(app.editor, [{ name: "extra.cw", text: "fluent spare" }]);
  await expect(app.button("Undo")).toBeVisible();
  await app.choose("Lesson", "2. Resources");
  await expect(app.editor).toContainText("resource press");
  await expect(app.button("Undo")).toBeHidden();
});

test("advice on a limit names no flag of the command line", async ({ app, page }) => {
  await app.open(linkToCase("unbounded-history", { limits: { max_objects: 5 } }), "unknown");
  await expect(app.verdict).toContainText("the limit on objects");
  await expect(page.locator("main")).not.toContainText("--max");
});

const accented = TINY.replaceAll("cut", "découpe");
const saved = {
  "UTF-16 with CRLF": Buffer.from(`\ufeff${accented.replaceAll("\n", "\r\n")}`, "utf16le"),
  "Windows-1252 with CR": Buffer.from(accented.replaceAll("\n", "\r"), "latin1"),
  "UTF-8 with a byte-order mark": Buffer.from(`\ufeff${accented}`),
};
for (const [how, content] of Object.entries(saved)) {
  test(`a file saved as ${how} opens as the clean one`, async ({ app }) => {
    await app.open(linkToText("nonsense"), "error");
    await app.upload(app.button("Open files"), [{ name: "My Model.CW", content }]);
    await app.expectVerdict("realizable");
    expect(await app.download("Download this file")).toEqual({ name: "My Model.CW", text: accented });
  });
}

test("a file that is not text is refused, and changes nothing", async ({ app }) => {
  await app.open(linkToText(TINY), "realizable");
  const content = Buffer.from([0x50, 0x4b, 3, 4, 0, 0, 0, 1, 2, 0, 0, 0, 0, 0, 9]);
  await app.upload(app.button("Open files"), [{ name: "model.cw", content }]);
  await expect(app.notices).toContainText("model.cw was not opened");
  await expect(app.editor).toContainText("map make");
});

test("positions stay right in a link with CRLF line ends", async ({ app }) => {
  const text = `${TINY}\tresource saw { rip* }`.replaceAll("\n", "\r\n");
  await app.open(link({ files: [{ name: "a.cw", text }] }), "error");
  await expect(app.page.locator(".cm-lintRange-error")).toHaveText("rip");
  await expect(app.page.locator(".token-keyword").last()).toHaveText("resource");
});
