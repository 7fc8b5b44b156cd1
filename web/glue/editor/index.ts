import { acceptCompletion, closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension, type TransactionSpec } from "@codemirror/state";
import {
  Decoration,
  drawSelection,
  EditorView,
  highlightActiveLine,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
} from "@codemirror/view";
import type { Engine } from "../engine";
import { input } from "./input";
import { language } from "./language";
import { playMarks } from "./marks";
import { type Location, range } from "./positions";
import { theme } from "./theme";

interface Source {
  name: string;
  text: string;
}

/** A file keeps its undo history and scroll position while another is shown. */
interface File extends Source {
  state: EditorState;
  scroll?: TransactionSpec;
}

interface Fix {
  label: string;
  location: Location;
  replacement: string;
}

interface Diagnostic extends Location {
  severity: "error" | "warning";
  message: string;
  hint?: string;
  fixes?: Fix[];
}

interface Mark {
  location: Location;
  kind: string;
  label: string;
}

/** CodeMirror, for all files of a model. The page owns their names and texts, and passes JSON. */
export class Editor {
  private readonly view: EditorView;
  private readonly extensions: Extension;
  private files: File[] = [];
  private open: File | undefined;
  private opening = -1;

  constructor(
    parent: HTMLElement,
    private readonly engine: Engine,
    private readonly onEdit: (file: number, text: string) => void,
    private readonly onSwitch: (file: number) => void,
  ) {
    this.extensions = [
      lineNumbers(),
      EditorView.lineWrapping,
      lintGutter(),
      highlightActiveLine(),
      highlightActiveLineGutter(),
      highlightSpecialChars(),
      drawSelection(),
      history(),
      bracketMatching(),
      closeBrackets(),
      playMarks.field,
      language({ ask: this.ask.bind(this), reveal: this.select.bind(this) }),
      keymap.of([{ key: "Tab", run: acceptCompletion }]),
      keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap, ...lintKeymap]),
      EditorView.contentAttributes.of({ "aria-label": "Model text", tabindex: "0" }),
      input,
      theme,
    ];
    // In a shadow root CodeMirror needs no <style> element, which the Content-Security-Policy forbids.
    const root = parent.attachShadow({ mode: "open" });
    this.view = new EditorView({
      parent: root,
      root,
      dispatchTransactions: (transactions, view) => {
        view.update(transactions);
        if (this.open) this.store(this.open, view.state);
      },
    });
  }

  /** Shows these files. A new `opening` is another model, which inherits no history. */
  show(opening: number, sourcesJson: string, active: number): void {
    const sources = JSON.parse(sourcesJson) as Source[];
    const old = opening === this.opening ? this.files : [];
    this.opening = opening;
    this.files = sources.map(({ name, text }, index) => {
      const renamed = old.length === sources.length ? old[index] : undefined;
      const kept = old.find((file) => file.name === name) ?? renamed;
      if (kept?.text === text) return Object.assign(kept, { name });
      return { name, text, state: EditorState.create({ doc: text, extensions: this.extensions }) };
    });
    this.switchTo(this.files[active]);
  }

  setDiagnostics(json: string): void {
    const all = JSON.parse(json) as Diagnostic[];
    for (const file of this.files) {
      const own = all.filter((diagnostic) => diagnostic.file === file.name);
      const shown = own.map((diagnostic) => this.underline(file, diagnostic));
      this.update(file, setDiagnostics(file.state, shown));
    }
  }

  /** Marks where the programs stand, and with `follow` scrolls to the first mark of the open file. */
  setMarks(json: string, follow: boolean): void {
    const all = JSON.parse(json) as Mark[];
    for (const file of this.files) {
      const marks = all
        .filter(({ location }) => location.file === file.name)
        .map(({ location, kind, label }) => ({ ...range(file.state.doc, location), kind, label }))
        .filter(({ from, to }) => from < to)
        .map(({ from, to, kind, label }) =>
          Decoration.mark({ class: `at-${kind}`, attributes: { title: label } }).range(from, to),
        );
      this.update(file, { effects: playMarks.replace.of(Decoration.set(marks, true)) });
      if (follow && file === this.open && marks[0] && !this.view.hasFocus) this.scrollWithin(marks[0].from);
    }
  }

  reveal(locationJson: string): void {
    this.select(JSON.parse(locationJson) as Location);
  }

  applyFix(fixJson: string): void {
    this.fix(JSON.parse(fixJson) as Fix);
  }

  destroy(): void {
    this.view.destroy();
  }

  private underline(file: File, diagnostic: Diagnostic) {
    const { doc } = file.state;
    const actions = (diagnostic.fixes ?? []).map((fix) => ({
      name: fix.label,
      apply: () => {
        // After an edit the fix's position is out of date, and new diagnostics are on their way.
        if (file.state.doc === doc) this.fix(fix);
      },
    }));
    const message = diagnostic.hint ? `${diagnostic.message}\n${diagnostic.hint}` : diagnostic.message;
    return { ...range(doc, diagnostic), severity: diagnostic.severity, message, actions };
  }

  private fix({ location, replacement }: Fix): void {
    if (this.select(location)) this.view.dispatch(this.view.state.replaceSelection(replacement));
  }

  private select(location: Location): boolean {
    const index = this.files.findIndex((file) => file.name === location.file);
    if (index < 0) return false;
    this.switchTo(this.files[index]);
    this.onSwitch(index);
    const { from, to } = range(this.view.state.doc, location);
    const effects = EditorView.scrollIntoView(from, { y: "center" });
    this.view.dispatch({ selection: { anchor: from, head: to }, effects });
    requestAnimationFrame(() => {
      this.view.focus();
    });
    return true;
  }

  /** Unlike `scrollIntoView`, this never scrolls the page around the editor. */
  private scrollWithin(offset: number): void {
    const { top, bottom } = this.view.lineBlockAt(offset);
    const scroller = this.view.scrollDOM;
    const hidden = top < scroller.scrollTop || bottom + 20 > scroller.scrollTop + scroller.clientHeight;
    if (hidden) scroller.scrollTop = top - scroller.clientHeight / 2;
  }

  private switchTo(file: File | undefined): void {
    if (!file || file === this.open) return;
    if (this.open) this.open.scroll = { effects: this.view.scrollSnapshot() };
    this.open = file;
    this.view.setState(file.state);
    if (file.scroll) this.view.dispatch(file.scroll);
    else this.view.scrollDOM.scrollTo(0, 0);
  }

  private update(file: File, change: TransactionSpec): void {
    if (file === this.open) this.view.dispatch(change);
    else this.store(file, file.state.update(change).state);
  }

  private store(file: File, state: EditorState): void {
    const edited = state.doc !== file.state.doc;
    file.state = state;
    if (!edited) return;
    file.text = wellFormed(state.doc.toString());
    this.onEdit(this.files.indexOf(file), file.text);
  }

  private async ask(question: string, offset?: number): Promise<unknown> {
    if (!this.open) return undefined;
    // The editor's own text has one kind of line end, and offsets must count that.
    const shown = wellFormed(this.open.state.doc.toString());
    const files = this.files.map((file) => ({
      name: file.name,
      text: file === this.open ? shown : file.text,
    }));
    const file = this.files.indexOf(this.open);
    const answer = await this.engine.ask(JSON.stringify({ [question]: { files, file, offset } }));
    return answer.outcome === "done" ? JSON.parse(answer.text) : undefined;
  }
}

/** Rust's strings cannot hold half a surrogate pair. */
function wellFormed(text: string): string {
  return text.replace(/\p{Surrogate}/gu, "\ufffd");
}
