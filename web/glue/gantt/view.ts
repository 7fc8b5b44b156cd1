import type { Point } from "../gestures";

/** In pixels: the height of the time axis, and the room after the end of time. */
export const AXIS = 24;
const END = 14;
const MOST_ZOOM = 100_000;

/** The part of a chart that is in sight. Zooming stretches time alone. */
export class View {
  /** The width of the lanes' names. */
  left = 0;
  rowHeight = 1;
  rows = 0;
  /** The time that fits when zoomed out. */
  extent = 1;
  from = 0;
  zoomed = 1;
  private scrolled = 0;

  constructor(private readonly element: HTMLElement) {}

  get width(): number {
    return this.element.clientWidth;
  }

  get height(): number {
    return this.element.clientHeight;
  }

  /** Pixels for each unit of time. */
  get scale(): number {
    return (Math.max(1, this.width - this.left - END) * this.zoomed) / this.extent;
  }

  x(time: number): number {
    return this.left + (time - this.from) * this.scale;
  }

  y(row: number): number {
    return AXIS + row * this.rowHeight - this.scrolled;
  }

  time(x: number): number {
    return this.from + (x - this.left) / this.scale;
  }

  row(y: number): number {
    return Math.floor((y - AXIS + this.scrolled) / this.rowHeight);
  }

  pan(x: number, y: number): void {
    this.from = clamp(this.from - x / this.scale, 0, this.extent - this.extent / this.zoomed);
    this.scrolled = clamp(this.scrolled - y, 0, AXIS + this.rows * this.rowHeight - this.height);
  }

  zoom(factor: number, about: Point): void {
    const time = this.time(about.x);
    this.zoomed = clamp(this.zoomed * factor, 1, MOST_ZOOM);
    this.pan(about.x - this.x(time), 0);
  }

  /** Brings a time, and a row, into sight if they are not. */
  reach(time: number, row?: number): void {
    const x = this.x(time);
    const across = x < this.left || x > this.width - END ? this.left + (this.width - this.left) / 4 - x : 0;
    const y = row === undefined ? AXIS : this.y(row);
    this.pan(across, clamp(y, AXIS, this.height - this.rowHeight) - y);
  }
}

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}
