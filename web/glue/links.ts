import type { Point } from "./gestures";

const HEAD = { length: 7, spread: 0.5 };
/** Lines that share an aisle take turns at these distances from its middle. */
const LANES = [0, 4, -4];

/** A station's card, and the cell of the grid that it stands in. */
interface Site {
  card: DOMRect;
  cell: DOMRect;
}

/** Keeps each `path[data-from]` in `grid` running between its two `[data-site]`s, round any others. */
export function routeLinks(grid: HTMLElement): void {
  const update = () => {
    const sites = measure(grid);
    for (const [index, path] of grid.querySelectorAll<SVGElement>("path[data-from]").entries()) {
      const [from, to] = [sites.get(path.dataset.from), sites.get(path.dataset.to)];
      if (!from || !to) continue;
      const points = course(from, to, LANES[index % LANES.length] ?? 0);
      const heads = [points, [...points].reverse()].slice(0, Number(path.dataset.heads));
      path.setAttribute("d", [points, ...heads.map(arrowhead)].map(polyline).join(""));
    }
  };
  const watcher = new ResizeObserver(update);
  for (const element of [grid, ...grid.querySelectorAll("[data-site] > .station")]) watcher.observe(element);
}

function measure(grid: HTMLElement): Map<string | undefined, Site> {
  const origin = grid.getBoundingClientRect();
  const box = (element: Element) => {
    const { x, y, width, height } = element.getBoundingClientRect();
    return new DOMRect(x - origin.x, y - origin.y, width, height);
  };
  const sites = [...grid.querySelectorAll<HTMLElement>("[data-site]")];
  return new Map(
    sites.map((site) => [site.dataset.site, { card: box(site.firstElementChild ?? site), cell: box(site) }]),
  );
}

/** Straight between cells that touch, and otherwise along the aisles between the cells. */
function course(from: Site, to: Site, lane: number): Point[] {
  const [a, b] = [from.card, to.card];
  const [across, down] = [towards(from.cell.x, to.cell.x), towards(from.cell.y, to.cell.y)];
  const side = (box: DOMRect, sign: number) => (sign > 0 ? box.right : box.left);
  const end = (box: DOMRect, sign: number) => (sign > 0 ? box.bottom : box.top);
  const middle = (box: DOMRect) => box.x + box.width / 2;
  const touchesAcross = !across || !towards(side(from.cell, across), side(to.cell, -across));
  const touchesDown = !down || !towards(end(from.cell, down), end(to.cell, -down));
  if (touchesAcross && touchesDown) {
    const level = a.y + Math.min(a.height, b.height) / 2;
    const anchor = (box: DOMRect, sign: number) => ({
      x: across ? side(box, sign * across) - (down ? 3 * sign * across : 0) : middle(box),
      y: down ? end(box, sign * down) - (across ? 3 * sign * down : 0) : level,
    });
    return [anchor(a, 1), anchor(b, -1)];
  }
  if (!down) {
    const [y, start, stop] = [from.cell.top + 5 + lane, middle(a) + 24 * across, middle(b) - 24 * across];
    return [point(start, a.top), point(start, y), point(stop, y), point(stop, b.top)];
  }
  const entry = across ? -across : 1;
  const [x, stop] = [side(to.cell, entry) + lane, b.y + 14];
  const arrival = [point(x, stop), point(side(b, entry), stop)];
  if (touchesAcross) return [point(side(a, across || 1), a.y + 14), point(x, a.y + 14), ...arrival];
  const [y, start] = [end(from.cell, down) + lane, middle(a) + 24 * across];
  return [point(start, end(a, down)), point(start, y), point(x, y), ...arrival];
}

/** The direction from one coordinate to another, or 0 if only rounding parts them. */
function towards(from: number, to: number): number {
  return Math.abs(to - from) < 2 ? 0 : Math.sign(to - from);
}

function point(x: number, y: number): Point {
  return { x, y };
}

function arrowhead(points: Point[]): Point[] {
  const [before, tip] = points.slice(-2);
  if (!before || !tip) return [];
  const back = Math.atan2(before.y - tip.y, before.x - tip.x);
  const barb = (angle: number) =>
    point(tip.x + HEAD.length * Math.cos(angle), tip.y + HEAD.length * Math.sin(angle));
  return [barb(back - HEAD.spread), tip, barb(back + HEAD.spread)];
}

function polyline(points: Point[]): string {
  return points.map(({ x, y }, index) => `${index ? "L" : "M"}${x.toFixed(1)} ${y.toFixed(1)}`).join("");
}
