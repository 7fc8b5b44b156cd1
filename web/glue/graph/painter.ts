import type { Point } from "../gestures";
import { type Card, LINE_HEIGHT, PADDING, type Rect } from "./cards";
import type { PackedStates, Standing } from "./packed";

/** In pixels on the screen, the least pitch at which a state has a shape of its own, and a sign. */
const SHAPE_PITCH = 4;
const SIGN_PITCH = 15;
/** Text that is scaled down further cannot be read. */
const LEAST_TEXT_SCALE = 0.35;
const COLOURS: Record<Standing, string> = { won: "--good", lost: "--bad", open: "--line-strong" };

/** Draws the pieces of one frame of the overview, in the drawing's coordinates. */
export class Painter {
  private readonly style: CSSStyleDeclaration;
  private readonly values = new Map<string, string>();

  constructor(
    private readonly pen: CanvasRenderingContext2D,
    private readonly scale: number,
    private readonly states: PackedStates,
    private readonly standing: (state: number) => Standing,
  ) {
    this.style = getComputedStyle(pen.canvas);
    pen.textBaseline = "middle";
  }

  wires(path: Path2D): void {
    this.stroke("--line-strong", 1.5, path);
  }

  echo({ x, y, width }: Rect, number: number): void {
    this.pen.setLineDash([3, 3]);
    this.ring({ x, y }, width / 2 - 1, "--line-strong", 1.5);
    this.pen.setLineDash([]);
    this.write(String(number), { x, y }, "--muted", `600 12px ${this.value("--sans")}`, "center");
  }

  card(card: Card, number: number, isCurrent: boolean, sight: Rect): void {
    const { pen } = this;
    const { left, top, rect } = card;
    pen.beginPath();
    pen.roundRect(left, top, rect.width, rect.height, 8);
    pen.fillStyle = this.value("--surface");
    pen.fill();
    this.stroke(isCurrent ? "--customer" : "--line-strong", isCurrent ? 2.5 : 1);
    if (this.scale >= LEAST_TEXT_SCALE) {
      const [x, foot] = [left + PADDING, top + rect.height - PADDING - LINE_HEIGHT / 2 + 2];
      const [code, plain] = [`600 11px ${this.value("--mono")}`, `11px ${this.value("--sans")}`];
      for (const [row, line] of card.title.entries()) {
        const y = top + PADDING + (row + 0.5) * LINE_HEIGHT;
        this.write(line, { x, y }, "--text", code, "left", rect.width - 2 * PADDING);
      }
      this.write(card.counts(), { x, y: foot }, "--muted", plain, "left");
      this.write(
        String(number),
        { x: left + rect.width - PADDING, y: foot },
        "--muted",
        `700 ${plain}`,
        "right",
      );
    }
    if (card.pitch * this.scale < SHAPE_PITCH) this.strips(card);
    else this.shapes(card, sight);
  }

  ring({ x, y }: Point, radius: number, colour: string, width: number): void {
    this.pen.beginPath();
    this.pen.arc(x, y, radius, 0, 2 * Math.PI);
    this.stroke(colour, width);
  }

  line(from: Point, to: Point, colour: string, width: number): void {
    this.pen.beginPath();
    this.pen.moveTo(from.x, from.y);
    this.pen.lineTo(to.x, to.y);
    this.stroke(colour, width);
  }

  /** States too small to tell apart: each run of one colour in a row is one rectangle. */
  private strips({ start, group, columns, pitch, origin }: Card): void {
    for (let from = 0, to = 1; from < group.states; from = to++) {
      const standing = this.standing(start + from);
      while (to < group.states && to % columns > 0 && this.standing(start + to) === standing) to++;
      const [x, y] = [origin.x + (from % columns) * pitch, origin.y + Math.floor(from / columns) * pitch];
      this.pen.fillStyle = this.value(COLOURS[standing]);
      this.pen.fillRect(x, y, (to - from) * pitch, pitch);
    }
  }

  private shapes(card: Card, sight: Rect): void {
    const { pen, states } = this;
    const [radius, hasSigns] = [0.38 * card.pitch, card.pitch * this.scale >= SIGN_PITCH];
    const font = `600 ${(1.3 * radius).toFixed(2)}px ${this.value("--sans")}`;
    for (let state = card.start; card.has(state); state++) {
      const { x, y } = card.middleOf(state);
      if (Math.abs(x - sight.x) > sight.width / 2 + radius) continue;
      if (Math.abs(y - sight.y) > sight.height / 2 + radius) continue;
      const standing = this.standing(state);
      pen.beginPath();
      if (states.isCustomers(state)) pen.arc(x, y, radius, 0, 2 * Math.PI);
      else pen.rect(x - radius, y - radius, 2 * radius, 2 * radius);
      pen.fillStyle = this.value(COLOURS[standing]);
      pen.fill();
      if (states.isChosen(state)) this.stroke("--accent", radius / 3);
      if (!hasSigns) continue;
      const sign = { won: String(states.rank(state) || "✓"), lost: "×", open: "?" }[standing];
      this.write(sign, { x, y }, "--surface", font, "center");
    }
  }

  private stroke(colour: string, width: number, path?: Path2D): void {
    this.pen.strokeStyle = this.value(colour);
    this.pen.lineWidth = width;
    if (path) this.pen.stroke(path);
    else this.pen.stroke();
  }

  private write(
    text: string,
    at: Point,
    colour: string,
    font: string,
    align: CanvasTextAlign,
    most?: number,
  ) {
    Object.assign(this.pen, { fillStyle: this.value(colour), font, textAlign: align });
    this.pen.fillText(text, at.x, at.y, most);
  }

  /** One of the theme's properties. */
  private value(name: string): string {
    const value = this.values.get(name) ?? this.style.getPropertyValue(name);
    this.values.set(name, value);
    return value;
  }
}
