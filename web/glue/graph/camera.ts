export interface Point {
  x: number;
  y: number;
}

const KEY_PAN = 60;
const KEY_ZOOM = 1.3;
const MOST_ZOOM = 3;
const MARGIN = 20;
/** `reach` keeps this much in sight round a point, in the drawing's lengths. */
const SURROUNDINGS = 90;
/** A pointer that moves less than this is clicking. */
const CLICK_SLACK = 5;

/** Pan and zoom by mouse, touch and keyboard. A point p of the drawing is shown at p × scale + (x, y). */
export class Camera {
  x = 0;
  y = 0;
  scale = 1;
  private leastScale = 0.05;
  private mostScale = MOST_ZOOM;
  private size: Point = { x: 0, y: 0 };
  private readonly pointers = new Map<number, Point>();
  private travelled = 0;

  constructor(
    private readonly element: HTMLElement,
    private readonly onMove: () => void,
  ) {
    element.addEventListener("pointerdown", (event) => {
      if (event.isPrimary) this.pointers.clear();
      this.pointers.set(event.pointerId, this.local(event));
      this.travelled = 0;
    });
    element.addEventListener("pointermove", this.drag.bind(this));
    for (const end of ["pointerup", "pointercancel"] as const) {
      element.addEventListener(end, (event) => this.pointers.delete(event.pointerId));
    }
    const swallowAfterDrag = (event: MouseEvent) => {
      if (this.travelled > CLICK_SLACK && event.detail > 0) event.stopImmediatePropagation();
    };
    element.addEventListener("click", swallowAfterDrag, { capture: true });
    const wheel = (event: WheelEvent) => {
      event.preventDefault();
      this.zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), this.local(event));
    };
    element.addEventListener("wheel", wheel, { passive: false });
    element.addEventListener("keydown", this.press.bind(this));
  }

  local(event: MouseEvent): Point {
    const box = this.element.getBoundingClientRect();
    return { x: event.clientX - box.x, y: event.clientY - box.y };
  }

  /** The point of the drawing that is shown at a point of the element. */
  inDrawing({ x, y }: Point): Point {
    return { x: (x - this.x) / this.scale, y: (y - this.y) / this.scale };
  }

  allowScale(scale: number): void {
    this.mostScale = Math.max(MOST_ZOOM, scale);
  }

  zoom(factor: number, about: Point = this.middle()): void {
    const scale = Math.min(this.mostScale, Math.max(this.leastScale, this.scale * factor));
    const change = scale / this.scale;
    this.place(about.x - (about.x - this.x) * change, about.y - (about.y - this.y) * change, scale);
  }

  /** Shows a drawing of this size whole, or its top left if that would take a scale less than `least`. */
  fit(size: Point, least: number): void {
    const room = { x: this.element.clientWidth - 2 * MARGIN, y: this.element.clientHeight - 2 * MARGIN };
    const whole = Math.max(1e-5, Math.min(room.x / size.x, room.y / size.y, 1.2));
    [this.size, this.leastScale] = [size, Math.min(whole / 2, 0.2)];
    const scale = Math.max(whole, least);
    const start = (axis: "x" | "y") => MARGIN + Math.max(0, room[axis] - size[axis] * scale) / 2;
    this.place(start("x"), start("y"), scale);
  }

  /** Unless a point is well in sight, brings it as near to the middle as the drawing's edges allow. */
  reach(point: Point): void {
    const middle = this.middle();
    const offset = (axis: "x" | "y") => {
      const wanted = middle[axis] - point[axis] * this.scale;
      const slack = middle[axis] - Math.min(SURROUNDINGS * this.scale, middle[axis] / 2);
      const [first, last] = [MARGIN, 2 * middle[axis] - MARGIN - this.size[axis] * this.scale];
      const isWhole = this[axis] >= 0 && this[axis] <= last + MARGIN;
      if (isWhole || Math.abs(wanted - this[axis]) <= slack) return this[axis];
      return last > first ? (first + last) / 2 : Math.min(first, Math.max(last, wanted));
    };
    this.place(offset("x"), offset("y"), this.scale);
  }

  private middle(): Point {
    return { x: this.element.clientWidth / 2, y: this.element.clientHeight / 2 };
  }

  private place(x: number, y: number, scale: number): void {
    Object.assign(this, { x, y, scale });
    this.onMove();
  }

  private drag(event: PointerEvent): void {
    const from = this.pointers.get(event.pointerId);
    if (!from || event.buttons === 0) return;
    const to = this.local(event);
    const other = [...this.pointers].find(([id]) => id !== event.pointerId)?.[1];
    this.pointers.set(event.pointerId, to);
    this.travelled += distance(from, to);
    // Capturing any earlier would take the click away from the state under the pointer.
    if (this.travelled > CLICK_SLACK) this.element.setPointerCapture(event.pointerId);
    if (other) this.zoom(distance(to, other) / Math.max(1, distance(from, other)), other);
    else this.place(this.x + to.x - from.x, this.y + to.y - from.y, this.scale);
  }

  private press(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const along = (back: string, on: string) =>
      KEY_PAN * (Number(event.key === back) - Number(event.key === on));
    const [x, y] = [along("ArrowLeft", "ArrowRight"), along("ArrowUp", "ArrowDown")];
    if (x || y) this.place(this.x + x, this.y + y, this.scale);
    else if (event.key === "+" || event.key === "=") this.zoom(KEY_ZOOM);
    else if (event.key === "-") this.zoom(1 / KEY_ZOOM);
    else return;
    event.preventDefault();
  }
}

function distance(a: Point, b: Point): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}
