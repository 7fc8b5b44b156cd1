import type { Text } from "@codemirror/state";

/** The engine's positions: lines and columns from 1, columns in characters. */
export interface Location {
  file: string;
  line: number;
  column: number;
  end_line: number;
  end_column: number;
}

/** The editor counts UTF-16 units. A position past the end is moved to the end. */
function offset(doc: Text, lineNumber: number, column: number): number {
  if (lineNumber > doc.lines) return doc.length;
  const line = doc.line(Math.max(lineNumber, 1));
  let units = 0;
  for (let seen = 1; seen < column && units < line.length; seen++) {
    units += (line.text.codePointAt(units) ?? 0) > 0xffff ? 2 : 1;
  }
  return line.from + units;
}

export function range(doc: Text, location: Location): { from: number; to: number } {
  const from = offset(doc, location.line, location.column);
  return { from, to: Math.max(from, offset(doc, location.end_line, location.end_column)) };
}
