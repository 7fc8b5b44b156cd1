import { EditorView } from "@codemirror/view";

const TOKENS = ["keyword", "comment", "number", "operator", "sort", "action", "fluent", "object", "variable"];

const button = {
  background: "var(--accent-soft)",
  color: "var(--accent-text)",
  border: "0",
  borderRadius: "5px",
  padding: "3px 8px",
  font: "600 12px var(--sans)",
  cursor: "pointer",
};

const playMark = (colour: string, line: string) => ({
  background: `var(--${colour}-soft)`,
  borderBottom: `2px ${line} var(--${colour})`,
  borderRadius: "3px 3px 0 0",
});

/** The page's styles do not reach into the editor's shadow root, but its variables do. */
export const theme = EditorView.theme({
  ...Object.fromEntries(TOKENS.map((kind) => [`.token-${kind}`, { color: `var(--token-${kind})` }])),
  "&": { height: "100%", color: "var(--text)", background: "var(--surface)" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { font: "var(--code-size)/1.6 var(--mono)" },
  ".cm-content": { padding: "10px 0" },
  // What wraps is indented, so that it cannot be taken for a line of its own.
  ".cm-line": { paddingLeft: "calc(5ch + 4px)", textIndent: "-5ch" },
  ".cm-cursor": { borderLeft: "2px solid var(--accent)" },
  ".cm-gutters": { background: "var(--surface)", color: "var(--muted)", border: "0" },
  ".cm-lineNumbers .cm-gutterElement": { padding: "0 0 0 12px" },
  ".cm-activeLine, .cm-activeLineGutter": { background: "transparent" },
  "&.cm-focused .cm-activeLine": { background: "var(--tint)" },
  "&.cm-focused .cm-activeLineGutter": { color: "var(--text)" },
  ".cm-selectionBackground, &.cm-focused > .cm-scroller > .cm-selectionLayer .cm-selectionBackground": {
    background: "var(--selection)",
  },
  "&.cm-focused .cm-matchingBracket": { background: "transparent", outline: "1px solid var(--muted)" },
  ".cm-tooltip, .cm-panels": {
    background: "var(--surface)",
    color: "var(--text)",
    font: "13px/1.45 var(--sans)",
  },
  ".cm-tooltip": {
    border: "1px solid var(--line-strong)",
    borderRadius: "8px",
    boxShadow: "var(--shadow)",
    maxWidth: "min(34rem, 92vw)",
    overflow: "hidden",
  },
  ".cm-tooltip.cm-tooltip-autocomplete > ul": { font: "13px/1.7 var(--mono)" },
  ".cm-tooltip-autocomplete ul li[aria-selected]": { background: "var(--accent-soft)", color: "var(--text)" },
  ".cm-completionDetail": { color: "var(--muted)", fontStyle: "normal", marginLeft: "1.5em" },
  ".cm-diagnostic": { padding: "8px 12px" },
  ".cm-diagnosticAction": button,
  ".hover": { padding: "8px 12px" },
  ".hover code": { display: "block", font: "13px/1.5 var(--mono)", whiteSpace: "pre-wrap" },
  ".hover p": { margin: "6px 0 0", color: "var(--muted)" },
  ".hover button": { ...button, marginTop: "8px" },
  ".at-recipe": playMark("customer", "solid"),
  ".at-mapping": playMark("accent", "dashed"),
  ".at-resource": playMark("good", "dotted"),
  ".at-failure": playMark("bad", "double"),
});
