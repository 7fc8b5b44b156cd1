import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";

/** A set of decorations that is replaced whole, and follows edits in between. */
function layer() {
  const replace = StateEffect.define<DecorationSet>();
  const field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (marks, transaction) =>
      transaction.effects.find((effect) => effect.is(replace))?.value ?? marks.map(transaction.changes),
    provide: (field) => EditorView.decorations.from(field),
  });
  return { replace, field };
}

export const colours = layer();

/** Where the programs stand in the play. */
export const playMarks = layer();
