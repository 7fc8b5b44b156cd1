import { followGestures, type Point, pointOf } from "../gestures";
import { type Bar, type Drawing, type Overlay, parse, within } from "./drawing";
import { Painter, widthOfNames } from "./painter";
import { AXIS, clamp, View } from "./view";

/** In pixels. Rows get thinner until they fit, and then they scroll. */
const MOST_HEIGHT = 440;
const THINNEST_ROW = 22;
const THICKEST_ROW = 36;
/** How far a click may miss a bar. */
const REACH = 8;
/** The share of the width that names may take. */
const MOST_FOR_NAMES = 0.3;
/** While charts get shorter the axis stays, unless they would fill less than this share of it. */
const LEAST_FILLED = 0.7;

/** A Gantt chart on a canvas, which draws only the bars in sight. */
export class Gantt {
  private drawing: Drawing = { time: 0, is_improving: false, lanes: [] };
  private rows: Bar[][] = [];
  private places = new Map<number | undefined, { bar: Bar; row: number }>();
  private overlay: Overlay = {};
  private overlaySince = 0;
  private readonly view: View;
  private readonly themeWatcher = new MutationObserver(this.redraw.bind(this));
  private readonly still = matchMedia("(prefers-reduced-motion: reduce)");
  private waiting = false;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    onSelect: (bar: number) => void,
  ) {
    this.view = new View(canvas);
    followGestures(canvas, this);
    const select = (bar: Bar | undefined) => {
      if (bar) onSelect(bar.id);
    };
    canvas.addEventListener("click", (event) => {
      select(this.barAt(pointOf(event, canvas)));
    });
    canvas.addEventListener("keydown", (event) => {
      if (event.key === "Enter") select(this.firstInSight());
    });
    canvas.addEventListener("mousemove", (event) => {
      const bar = this.barAt(pointOf(event, canvas));
      canvas.title = bar ? `${bar.action}, ${bar.start} to ${bar.end}` : "";
      canvas.style.cursor = bar ? "pointer" : "";
    });
    new ResizeObserver(this.redraw.bind(this)).observe(canvas);
    this.themeWatcher.observe(document.documentElement, { attributeFilter: ["data-theme"] });
  }

  load(json: string): void {
    const { view, canvas } = this;
    const [before, drawing] = [this.drawing, parse(json) as Drawing];
    this.drawing = drawing;
    this.rows = drawing.lanes.flatMap((lane) => lane.rows);
    this.places = new Map(this.rows.flatMap((bars, row) => bars.map((bar) => [bar.id, { bar, row }])));

    const time = drawing.time || 1;
    const keepsAxis = drawing.is_improving && before.is_improving;
    view.extent = keepsAxis ? clamp(view.extent, time, time / LEAST_FILLED) : time;
    if (!keepsAxis && before.time !== drawing.time) view.zoomed = 1;
    view.rows = this.rows.length;
    view.rowHeight = clamp(Math.floor((MOST_HEIGHT - AXIS) / view.rows), THINNEST_ROW, THICKEST_ROW);
    const height = AXIS + view.rows * view.rowHeight;
    canvas.style.height = `${Math.min(height, MOST_HEIGHT)}px`;
    // A finger scrolls the page, unless there are lanes to scroll.
    canvas.style.touchAction = height > MOST_HEIGHT ? "none" : "pan-y";
    this.redraw();
  }

  setOverlay(json: string): void {
    const { selected, now } = this.overlay;
    [this.overlay, this.overlaySince] = [parse(json) as Overlay, performance.now()];
    const chosen = this.places.get(this.overlay.selected);
    if (chosen && chosen.bar.id !== selected) {
      this.view.reach(clamp(this.view.from, chosen.bar.start, chosen.bar.end), chosen.row);
    } else if (this.overlay.now !== undefined && this.overlay.now !== now) {
      this.view.reach(this.overlay.now);
    }
    this.redraw();
  }

  pan(x: number, y: number): void {
    this.view.pan(x, y);
    this.redraw();
  }

  /** Without a point, it keeps the selected bar where it is, or else the middle. */
  zoom(factor: number, about?: Point): void {
    const { view } = this;
    const chosen = view.x(this.places.get(this.overlay.selected)?.bar.start ?? NaN);
    const x = chosen >= view.left && chosen <= view.width ? chosen : (view.left + view.width) / 2;
    view.zoom(factor, about ?? { x, y: 0 });
    this.redraw();
  }

  fit(): void {
    this.view.extent = this.drawing.time || 1;
    this.zoom(0);
  }

  destroy(): void {
    this.themeWatcher.disconnect();
  }

  private barAt({ x, y }: Point): Bar | undefined {
    const { view } = this;
    if (x < view.left || y < AXIS) return undefined;
    const time = view.time(x);
    const near = within(this.rows[view.row(y)] ?? [], view.time(x - REACH), view.time(x + REACH));
    // A bar that takes no time is as good as hit from a pixel or two away.
    const miss = ({ start, end }: Bar) =>
      Math.max(0, start - time, time - end) * view.scale - (start === end ? REACH / 4 : 0);
    return near.sort((one, other) => miss(one) - miss(other))[0];
  }

  private firstInSight(): Bar | undefined {
    const firsts = this.rows.flatMap((row) => within(row, this.view.from, Infinity).slice(0, 1));
    return firsts.sort((one, other) => one.start - other.start || one.id - other.id)[0];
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
    const { view, canvas, drawing, overlay } = this;
    view.left = Math.min(widthOfNames(drawing.lanes), view.width * MOST_FOR_NAMES);
    view.pan(0, 0);
    canvas.width = view.width * devicePixelRatio;
    canvas.height = view.height * devicePixelRatio;
    pen.scale(devicePixelRatio, devicePixelRatio);
    const painter = new Painter(pen, view);
    const [from, to] = [view.from, view.time(view.width)];

    painter.axis();
    painter.clipped(0, AXIS, () => {
      let row = 0;
      for (const lane of drawing.lanes) {
        painter.lane(lane, row);
        row += lane.rows.length;
      }
    });
    painter.clipped(view.left - 2, AXIS, () => {
      for (let row = view.row(AXIS); row <= view.row(view.height); row++) {
        for (const bar of within(this.rows[row] ?? [], from, to)) {
          painter.bar(bar, row, overlay.only_critical === true && !bar.is_critical);
        }
      }
      this.drawSelection(painter);
    });
    painter.clipped(view.left - 3, 0, () => {
      if (overlay.lower_bound) painter.mark(overlay.lower_bound, `at least ${overlay.lower_bound}`, "--good");
      for (const { time, label } of overlay.mishaps ?? []) painter.mark(time, label, "--warning");
      this.drawClock(painter);
    });
  }

  private drawSelection(painter: Painter): void {
    const chosen = this.places.get(this.overlay.selected);
    if (!chosen) return;
    for (const earlier of (this.overlay.waited_for ?? []).flatMap((id) => this.places.get(id) ?? [])) {
      painter.tie(earlier.bar, earlier.row, chosen.bar, chosen.row);
      painter.outline(earlier.bar, earlier.row, "--accent");
    }
    painter.outline(chosen.bar, chosen.row, "--text");
  }

  private drawClock(painter: Painter): void {
    const { now, next = now, milliseconds = 1 } = this.overlay;
    if (now === undefined || next === undefined) return;
    const share = this.still.matches
      ? 0
      : Math.min(1, (performance.now() - this.overlaySince) / milliseconds);
    painter.clock(now + (next - now) * share);
    if (next > now && share < 1 && !this.still.matches) this.redraw();
  }
}
