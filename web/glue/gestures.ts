export interface Point {
  x: number;
  y: number;
}

/** What gestures move. Points are in the element's pixels. */
export interface Movable {
  pan(x: number, y: number): void;
  zoom(factor: number, about?: Point): void;
}

const KEY_PAN = 60;
const KEY_ZOOM = 1.3;
/** A pointer that moves less than this is clicking. */
const CLICK_SLACK = 5;

export function pointOf(event: MouseEvent, element: Element): Point {
  const box = element.getBoundingClientRect();
  return { x: event.clientX - box.x, y: event.clientY - box.y };
}

/** Pan and zoom by mouse, touch and keyboard. A drag is not followed by a click. */
export function followGestures(element: HTMLElement, movable: Movable): void {
  const pointers = new Map<number, Point>();
  let travelled = 0;

  element.addEventListener("pointerdown", (event) => {
    if (event.isPrimary) pointers.clear();
    pointers.set(event.pointerId, pointOf(event, element));
    travelled = 0;
  });
  element.addEventListener("pointermove", (event) => {
    const from = pointers.get(event.pointerId);
    if (!from || event.buttons === 0) return;
    const to = pointOf(event, element);
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    pointers.set(event.pointerId, to);
    travelled += distance(from, to);
    // Capturing any earlier would take the click away from what is under the pointer.
    if (travelled > CLICK_SLACK) element.setPointerCapture(event.pointerId);
    if (other) movable.zoom(distance(to, other) / Math.max(1, distance(from, other)), other);
    else movable.pan(to.x - from.x, to.y - from.y);
  });
  for (const end of ["pointerup", "pointercancel"] as const) {
    element.addEventListener(end, (event) => pointers.delete(event.pointerId));
  }
  const swallowAfterDrag = (event: MouseEvent) => {
    if (travelled > CLICK_SLACK && event.detail > 0) event.stopImmediatePropagation();
  };
  element.addEventListener("click", swallowAfterDrag, { capture: true });

  const wheel = (event: WheelEvent) => {
    event.preventDefault();
    const pixels = event.deltaMode ? 25 : 1;
    if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) movable.pan(-event.deltaX * pixels, 0);
    else movable.zoom(Math.exp(-event.deltaY * pixels * 0.002), pointOf(event, element));
  };
  element.addEventListener("wheel", wheel, { passive: false });

  element.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const along = (back: string, on: string) =>
      KEY_PAN * (Number(event.key === back) - Number(event.key === on));
    const [x, y] = [along("ArrowLeft", "ArrowRight"), along("ArrowUp", "ArrowDown")];
    if (x || y) movable.pan(x, y);
    else if (event.key === "+" || event.key === "=") movable.zoom(KEY_ZOOM);
    else if (event.key === "-") movable.zoom(1 / KEY_ZOOM);
    else return;
    event.preventDefault();
  });
}

function distance(a: Point, b: Point): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}
