// Colours, completion, hover and definitions. The engine answers all of them, so there is one grammar.
import { autocompletion, type CompletionContext, type CompletionResult } from "@codemirror/autocomplete";
import { EditorState, type Extension } from "@codemirror/state";
import { Decoration, EditorView, hoverTooltip, keymap, type Tooltip, ViewPlugin } from "@codemirror/view";
import { colours } from "./marks";
import type { Location } from "./positions";

export interface Highlight {
  from: number;
  to: number;
  class: string;
}

interface Completion {
  label: string;
  class: string;
  detail: string;
}

interface Hover {
  from: number;
  to: number;
  signature: string;
  documentation: string;
  definition: Location | null;
}

export interface Services {
  /** Asks the engine about the open file. Gives nothing if the engine has no answer. */
  ask(question: "Highlight" | "Complete" | "Hover", offset?: number): Promise<unknown>;
  reveal(location: Location): void;
}

const WORD = /[\p{L}\p{N}\p{M}_]*$/u;
const WHOLE_WORD = /^[\p{L}\p{N}\p{M}_]*$/u;

export function language(services: Services): Extension {
  const goToDefinition = async (offset: number) => {
    const found = (await services.ask("Hover", offset)) as Hover | null | undefined;
    if (found?.definition) services.reveal(found.definition);
  };
  return [
    EditorState.languageData.of(() => [
      { commentTokens: { line: "//" }, closeBrackets: { brackets: ["(", "{"] } },
    ]),
    colours.field,
    colouring(services),
    autocompletion({ override: [(context) => complete(context, services)], icons: false }),
    hoverTooltip((view, offset) => hover(view, offset, services), { hideOnChange: true }),
    keymap.of([
      {
        key: "F12",
        run: (view) => {
          void goToDefinition(view.state.selection.main.head);
          return true;
        },
      },
    ]),
    EditorView.domEventHandlers({
      mousedown: (event, view) => {
        const offset = event.ctrlKey || event.metaKey ? view.posAtCoords(event) : null;
        if (offset !== null) void goToDefinition(offset);
        return offset !== null;
      },
    }),
  ];
}

/** Keeps one request under way at most, and asks again if the text has moved on meanwhile. */
function colouring(services: Services): Extension {
  return ViewPlugin.define((view) => {
    const status = { asking: false, destroyed: false };
    const refresh = async () => {
      if (status.asking) return;
      status.asking = true;
      // The view is still being updated here, and its state is not yet the new one.
      await Promise.resolve();
      const { doc } = view.state;
      const highlights = (await services.ask("Highlight")) as Highlight[] | undefined;
      status.asking = false;
      if (status.destroyed) return;
      if (view.state.doc !== doc) return refresh();
      const marks = (highlights ?? [])
        .filter(({ from, to }) => from < to && to <= doc.length)
        .map(({ from, to, class: kind }) => Decoration.mark({ class: `token-${kind}` }).range(from, to));
      view.dispatch({ effects: colours.replace.of(Decoration.set(marks, true)) });
    };
    void refresh();
    return {
      update: (update) => {
        if (update.docChanged) void refresh();
      },
      destroy: () => {
        status.destroyed = true;
      },
    };
  });
}

async function complete(context: CompletionContext, services: Services): Promise<CompletionResult | null> {
  const word = context.matchBefore(WORD);
  if (!word || (!context.explicit && !/^\p{L}/u.test(word.text))) return null;
  const found = (await services.ask("Complete", context.pos)) as Completion[] | undefined;
  const options = (found ?? []).map(({ label, detail }) => ({ label, detail }));
  return { from: word.from, options, validFor: WHOLE_WORD };
}

async function hover(view: EditorView, offset: number, services: Services): Promise<Tooltip | null> {
  const { doc } = view.state;
  const found = (await services.ask("Hover", offset)) as Hover | null | undefined;
  if (!found || view.state.doc !== doc) return null;
  const dom = document.createElement("div");
  dom.className = "hover";
  const add = (tag: string, text: string) => {
    const element = dom.appendChild(document.createElement(tag));
    element.textContent = text;
    return element;
  };
  add("code", found.signature);
  if (found.documentation) add("p", found.documentation);
  const { definition } = found;
  if (definition) {
    add("button", "Go to definition (F12)").onclick = () => {
      services.reveal(definition);
    };
  }
  return { pos: found.from, end: found.to, above: true, create: () => ({ dom }) };
}
