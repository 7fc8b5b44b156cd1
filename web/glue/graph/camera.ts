import { followGestures, type Point } from "../gestures";

const MOST_ZOOM = 3;
const MARGIN = 20;
/** `reach` keeps this much in sight round a point, in the drawing's lengths. */
const SURROUNDINGS = 90;

/** The view on a drawing. A point p of the drawing is shown at p × scale + (x, y). */
export class Camera {
  x = 0;
  y = 0;
  scale = 1;
  private leastScale = 0.05;
  private mostScale = MOST_ZOOM;
  private size: Point = { x: 0, y: 0 };

  constructor(
    private readonly element: HTMLElement,
    private readonly onMove: () => void,
  ) {
    followGestures(element, this);
  }

  pan(x: number, y: number): void {
    this.place(this.x + x, this.y + y, this.scale);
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
}
