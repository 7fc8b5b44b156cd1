import { EditorView } from "@codemirror/view";

/**
 * Left to type over a selection itself, Chromium copies the old text's colour into a style attribute,
 * which the Content-Security-Policy reports as an error.
 */
function typeOverSelection(event: InputEvent, view: EditorView): boolean {
  const { from, to, empty } = view.state.selection.main;
  const text = event.data;
  if (empty || event.inputType !== "insertText" || text === null || view.composing) return false;
  const insert = () =>
    view.state.update(view.state.replaceSelection(text), { userEvent: "input.type", scrollIntoView: true });
  const handlers = view.state.facet(EditorView.inputHandler);
  if (!handlers.some((handle) => handle(view, from, to, text, insert))) view.dispatch(insert());
  return true;
}

export const input = EditorView.domEventHandlers({
  beforeinput: typeOverSelection,
  // A dropped file is opened by the page, not pasted.
  drop: (event) => Boolean(event.dataTransfer?.files.length),
});
