import type { Point } from "../gestures";

/** The engine's `Rect`, whose point is its middle. */
export interface Rect extends Point {
  width: number;
  height: number;
}

interface Group {
  title: string[];
  states: number;
  won: number;
  lost: number;
  first: number;
}

/** The engine's `Groups`. */
export interface Groups {
  groups: Group[];
  chart: { size: [number, number]; nodes: Rect[]; echoes: { node: number; rect: Rect }[]; wires: string[] };
}

export const PADDING = 8;
export const LINE_HEIGHT = 14;
const TITLE_LINES = 3;
const MOST_PITCH = 22;

/** One group: a title, its states in rows, and a line of counts. All lengths are the drawing's. */
export class Card {
  readonly title: string[];
  readonly left: number;
  readonly top: number;
  /** The distance between two states, and how many stand in a row. */
  readonly pitch: number;
  readonly columns: number;
  /** The top left corner of the rows. */
  readonly origin: Point;

  /** `start` is the index of its first state among all the packed ones. */
  constructor(
    readonly group: Group,
    readonly rect: Rect,
    readonly start: number,
  ) {
    const isCut = (row: number) => row === TITLE_LINES - 1 && group.title.length > TITLE_LINES;
    this.title = group.title.slice(0, TITLE_LINES).map((line, row) => (isCut(row) ? `${line} …` : line));
    [this.left, this.top] = [rect.x - rect.width / 2, rect.y - rect.height / 2];
    this.origin = { x: this.left + PADDING, y: this.top + PADDING + this.title.length * LINE_HEIGHT + 3 };
    const width = rect.width - 2 * PADDING;
    const height = this.top + rect.height - PADDING - LINE_HEIGHT - this.origin.y;
    let columns = Math.ceil(Math.max(width / MOST_PITCH, Math.sqrt((group.states * width) / height)));
    while ((Math.ceil(group.states / columns) * width) / columns > height) columns++;
    [this.columns, this.pitch] = [columns, width / columns];
  }

  has(state: number): boolean {
    return state >= this.start && state < this.start + this.group.states;
  }

  middleOf(state: number): Point {
    const [row, column] = [
      Math.floor((state - this.start) / this.columns),
      (state - this.start) % this.columns,
    ];
    return { x: this.origin.x + (column + 0.5) * this.pitch, y: this.origin.y + (row + 0.5) * this.pitch };
  }

  stateAt({ x, y }: Point): number | undefined {
    const column = Math.floor((x - this.origin.x) / this.pitch);
    const state = this.start + Math.floor((y - this.origin.y) / this.pitch) * this.columns + column;
    return column >= 0 && column < this.columns && this.has(state) ? state : undefined;
  }

  counts(): string {
    const { states, lost } = this.group;
    const all = `${states.toLocaleString("en")} ${states === 1 ? "state" : "states"}`;
    return lost > 0 ? `${all}, ${lost.toLocaleString("en")} lost` : all;
  }
}

export function cardsOf({ groups, chart }: Groups): Card[] {
  let end = 0;
  return groups.flatMap((group, index) => {
    const rect = chart.nodes[index];
    end += group.states;
    return rect ? [new Card(group, rect, end - group.states)] : [];
  });
}

export function overlap(one: Rect, other: Rect): boolean {
  return (
    2 * Math.abs(one.x - other.x) <= one.width + other.width &&
    2 * Math.abs(one.y - other.y) <= one.height + other.height
  );
}
