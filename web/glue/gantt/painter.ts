import type { Bar, Lane } from "./drawing";
import { AXIS, type View } from "./view";

/** In pixels: the least distance between ticks, the least width of a bar, and the room round a bar in its row. */
const TICK_GAP = 70;
const THINNEST = 2;
const INSET = 4;
const NAME_PADDING = 8;
/** Of the type in bars and of the names, which is of one width. */
const LETTER = 6.7;
/** Parts have light colours in both themes. */
const BAR_INK = "#1a2130";

export function widthOfNames(lanes: Lane[]): number {
  return lanes.reduce((most, { name }) => Math.max(most, name.length), 0) * LETTER + 2 * NAME_PADDING;
}

/** Draws the pieces of one frame of a chart. */
export class Painter {
  private readonly style: CSSStyleDeclaration;
  private readonly values = new Map<string, string>();
  /** The view's, which it would read off the page for every bar. */
  private readonly scale: number;
  private readonly width: number;
  private readonly height: number;

  constructor(
    private readonly pen: CanvasRenderingContext2D,
    private readonly view: View,
  ) {
    this.style = getComputedStyle(pen.canvas);
    ({ scale: this.scale, width: this.width, height: this.height } = view);
    pen.textBaseline = "middle";
    pen.font = `11px ${this.value("--mono")}`;
  }

  /** Draws only to the right of `left` and below `top`. */
  clipped(left: number, top: number, draw: () => void): void {
    this.pen.save();
    this.pen.beginPath();
    this.pen.rect(left, top, this.width, this.height);
    this.pen.clip();
    draw();
    this.pen.restore();
  }

  axis(): void {
    const last = this.view.time(this.width);
    const least = Math.max(TICK_GAP, (last.toFixed().length + 3) * LETTER) / this.scale;
    const power = 10 ** Math.floor(Math.log10(least));
    const gap = power * ([1, 2, 5].find((digit) => digit * power >= least) ?? 10);
    for (let tick = Math.ceil(this.view.from / gap); tick * gap <= last; tick++) {
      const [x, label] = [this.x(tick * gap), String(Number((tick * gap).toPrecision(12)))];
      this.fill("--line", Math.round(x), AXIS - 4, 1, this.height);
      const half = (label.length * LETTER) / 2;
      if (x + half <= this.width) this.write(label, x - half, AXIS / 2 - 1, "--muted");
    }
  }

  lane({ name, is_bottleneck, rows }: Lane, row: number): void {
    const { view, pen } = this;
    const [top, bottom] = [view.y(row), view.y(row + rows.length)];
    if (bottom < AXIS || top > this.height) return;
    if (is_bottleneck) this.fill("--warning-soft", 0, top, view.left - 2, bottom - top);
    this.fill("--line", 0, bottom - 1, this.width, 1);
    const room = Math.floor((view.left - NAME_PADDING - 2) / LETTER);
    pen.font = `${is_bottleneck ? "700 " : ""}11px ${this.value("--mono")}`;
    const shown = name.length > room ? `${name.slice(0, room - 1)}…` : name;
    this.write(shown, NAME_PADDING, top + view.rowHeight / 2, is_bottleneck ? "--warning" : "--text");
  }

  bar(bar: Bar, row: number, isDimmed: boolean): void {
    const { pen } = this;
    const { x, y, width, height } = this.box(bar, row);
    pen.globalAlpha = isDimmed ? 0.2 : 1;
    // A gap tells neighbours apart.
    this.fill(`--part-${bar.colour}`, x, y, width > 2 * THINNEST ? width - 1 : width, height);
    if (bar.is_critical) this.fill("--critical", x, y + height + 1, width, 3);
    const [from, to] = [Math.max(x, this.view.left), Math.min(x + width, this.width)];
    const label = labelOf(bar, (to - from - 4) / LETTER);
    if (label) {
      pen.fillStyle = BAR_INK;
      pen.fillText(label, (from + to - label.length * LETTER) / 2, y + height / 2 + 0.5, to - from);
    }
    pen.globalAlpha = 1;
  }

  outline(bar: Bar, row: number, colour: string): void {
    const { x, y, width, height } = this.box(bar, row);
    this.pen.beginPath();
    this.pen.rect(x - 1, y - 1, width + 1, height + 2);
    this.stroke(colour, 2);
  }

  /** From the end of a bar to the start of one that waited for it. */
  tie(earlier: Bar, earlierRow: number, later: Bar, laterRow: number): void {
    const middle = (row: number) => this.view.y(row + 0.5);
    this.pen.beginPath();
    this.pen.moveTo(this.x(earlier.end), middle(earlierRow));
    this.pen.lineTo(this.x(later.start), middle(laterRow));
    this.stroke("--accent", 1.5);
  }

  clock(time: number): void {
    const x = this.x(time);
    this.fill("--accent", x - 1, AXIS - 5, 2, this.height);
    this.fill("--accent", x - 3, AXIS - 6, 6, 4);
  }

  /** A dashed line with a label in the axis. */
  mark(time: number, label: string, colour: "--good" | "--warning"): void {
    const [x, width] = [this.x(time), label.length * LETTER + 8];
    this.pen.setLineDash([4, 3]);
    this.pen.beginPath();
    this.pen.moveTo(x, AXIS - 4);
    this.pen.lineTo(x, this.height);
    this.stroke(colour, 1.5);
    this.pen.setLineDash([]);
    const left = Math.max(this.view.left, x - width);
    this.fill(`${colour}-soft`, left, 2, width, AXIS - 6);
    this.write(label, left + 4, AXIS / 2 - 1, colour);
  }

  private x(time: number): number {
    return this.view.left + (time - this.view.from) * this.scale;
  }

  /** It is cut off a little out of sight, since a canvas draws huge shapes badly. */
  private box({ start, end }: Bar, row: number) {
    const [x, right] = [Math.max(this.x(start), -INSET), Math.min(this.x(end), this.width + INSET)];
    const height = this.view.rowHeight - 2 * INSET - 1;
    return { x, y: this.view.y(row) + INSET - 1, width: Math.max(THINNEST, right - x), height };
  }

  private value(name: string): string {
    const value = this.values.get(name) ?? this.style.getPropertyValue(name);
    this.values.set(name, value);
    return value;
  }

  private fill(colour: string, x: number, y: number, width: number, height: number): void {
    this.pen.fillStyle = this.value(colour);
    this.pen.fillRect(x, y, width, height);
  }

  private stroke(colour: string, width: number): void {
    this.pen.strokeStyle = this.value(colour);
    this.pen.lineWidth = width;
    this.pen.stroke();
  }

  private write(text: string, x: number, y: number, colour: string): void {
    this.pen.fillStyle = this.value(colour);
    this.pen.fillText(text, x, y);
  }
}

/** The most that can be said of a bar in so many letters. */
function labelOf({ action, other }: Bar, letters: number): string | undefined {
  if (letters < 1) return undefined;
  const [name = action] = action.split("(");
  const number = /#(\d+)$/.exec(other);
  const whole = action.includes(other) ? action : `${action} ${other}`;
  const short = number ? [`${name} ${number[0]}`, number[0], number[1] ?? ""] : [other, name];
  return [whole, `${name} ${other}`, ...short].find((label) => label.length <= letters);
}
