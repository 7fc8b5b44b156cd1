import { type Point, pointOf } from "../gestures";
import { Camera } from "./camera";
import { type Card, cardsOf, type Groups, overlap, type Rect } from "./cards";
import { PackedStates } from "./packed";
import { Painter } from "./painter";

/** Zooming in ends when the states of the fullest card are this many pixels apart. */
const CLOSEST_PITCH = 30;
/** Up to this many cards open large enough to be read, even if they do not all fit. */
const MOST_TO_READ = 60;
const READABLE_SCALE = 0.7;

/** What the page lays over the graph. The last state of `play` is the current one. */
interface Overlay {
  lost_below: number;
  won_below: number;
  play: number[];
  selected: number | null;
  successors: number[];
}

/** The whole arena on a canvas: a card for each place where the recipe can stand, with its states inside. */
export class Overview {
  private states = new PackedStates(new Int32Array());
  private chart: Groups["chart"] = { size: [1, 1], nodes: [], echoes: [], wires: [] };
  private cards: Card[] = [];
  private wires = new Path2D();
  private overlay: Overlay = { lost_below: 0, won_below: 0, play: [], selected: null, successors: [] };
  private readonly camera: Camera;
  private readonly themeWatcher = new MutationObserver(this.redraw.bind(this));
  private waiting = false;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    onSelect: (state: number) => void,
  ) {
    this.camera = new Camera(canvas, this.redraw.bind(this));
    canvas.addEventListener("click", (event) => {
      const id = this.idAt(this.camera.inDrawing(pointOf(event, canvas)));
      if (id !== undefined) onSelect(id);
    });
    new ResizeObserver(this.redraw.bind(this)).observe(canvas);
    this.themeWatcher.observe(document.documentElement, { attributeFilter: ["data-theme"] });
  }

  /** Takes the worker's answer to `Request::Groups`. */
  load(answer: string, numbers: Int32Array): void {
    const [, groups] = JSON.parse(answer) as [unknown, Groups];
    [this.states, this.chart, this.cards] = [new PackedStates(numbers), groups.chart, cardsOf(groups)];
    this.wires = new Path2D(groups.chart.wires.join(""));
    this.camera.allowScale(
      CLOSEST_PITCH / this.cards.reduce((least, own) => Math.min(least, own.pitch), Infinity),
    );
    this.fit(this.cards.length <= MOST_TO_READ ? READABLE_SCALE : 0);
    this.reach(this.overlay.selected ?? this.overlay.play.at(-1));
  }

  setOverlay(json: string): void {
    const { selected, play } = this.overlay;
    this.overlay = JSON.parse(json) as Overlay;
    if (this.overlay.selected !== selected) this.reach(this.overlay.selected);
    else if (this.overlay.play.at(-1) !== play.at(-1)) this.reach(this.overlay.play.at(-1));
    this.redraw();
  }

  fit(leastScale = 0): void {
    this.camera.fit({ x: this.chart.size[0], y: this.chart.size[1] }, leastScale);
  }

  zoom(factor: number): void {
    this.camera.zoom(factor);
  }

  destroy(): void {
    this.themeWatcher.disconnect();
  }

  /** A selection narrows the canvas, so the camera waits for the next frame. */
  private reach(id: number | null | undefined): void {
    requestAnimationFrame(() => {
      const found = this.find(id);
      if (found) this.camera.reach(found.point);
    });
  }

  private find(id: number | null | undefined): { card: Card; point: Point } | undefined {
    const state = this.states.withId(id ?? NaN);
    if (state === undefined) return undefined;
    const card = this.cards.find((own) => own.has(state));
    return card && { card, point: card.middleOf(state) };
  }

  /** The state at a point, or else the first of the card or the echo there. */
  private idAt(point: Point): number | undefined {
    const isHit = ({ rect }: { rect: Rect }) => overlap(rect, { ...point, width: 0, height: 0 });
    const card = this.cards.find(isHit);
    const state = card?.stateAt(point);
    if (state !== undefined) return this.states.id(state);
    return (card ?? this.cards[this.chart.echoes.find(isHit)?.node ?? NaN])?.group.first;
  }

  private redraw(): void {
    if (this.waiting) return;
    this.waiting = true;
    requestAnimationFrame(() => {
      this.waiting = false;
      const pen = this.canvas.getContext("2d");
      if (pen && this.canvas.isConnected) this.draw(pen);
    });
  }

  private draw(pen: CanvasRenderingContext2D): void {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const { x, y, scale } = this.camera;
    this.canvas.width = width * devicePixelRatio;
    this.canvas.height = height * devicePixelRatio;
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.transform(scale, 0, 0, scale, x, y);
    const { lost_below, won_below, play } = this.overlay;
    const standing = (state: number) => this.states.standing(state, lost_below, won_below);
    const painter = new Painter(pen, scale, this.states, standing);
    const middle = this.camera.inDrawing({ x: width / 2, y: height / 2 });
    const sight = { ...middle, width: width / scale, height: height / scale };
    const current = this.find(play.at(-1))?.card;

    painter.wires(this.wires);
    for (const { node, rect } of this.chart.echoes) painter.echo(rect, node + 1);
    for (const [index, card] of this.cards.entries()) {
      if (overlap(card.rect, sight)) painter.card(card, index + 1, card === current, sight);
    }
    this.drawOverlay(painter);
  }

  /** Rings keep their size on the screen, so that they are found at any scale. */
  private drawOverlay(painter: Painter): void {
    const { play, selected, successors } = this.overlay;
    const pixel = 1 / this.camera.scale;
    const ring = (id: number | null, colour: string, width: number) => {
      const found = this.find(id);
      if (found)
        painter.ring(found.point, Math.max(0.6 * found.card.pitch, 4 * pixel), colour, width * pixel);
    };
    for (const id of new Set(play)) ring(id, "--customer", id === play.at(-1) ? 3.5 : 1.5);
    const from = this.find(selected);
    for (const id of successors) {
      const to = this.find(id);
      if (from && to) painter.line(from.point, to.point, "--text", pixel);
      ring(id, "--text", 1);
    }
    ring(selected, "--text", 3);
  }
}
