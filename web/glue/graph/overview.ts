import { Camera } from "./camera";
import { PackedGraph, type Standing } from "./packed";

const RADIUS = 11;
/** More lines than this would be neither smooth nor readable. */
const MOST_EDGES = 1500;
/** Below this radius on the screen a state is a dot, with no shape or sign. */
const SHAPE_RADIUS = 5;
const COLOURS: Record<Standing, string> = { won: "--good", lost: "--bad", open: "--line-strong" };

/** What the page lays over the graph. */
interface Overlay {
  lost_below: number;
  won_below: number;
  play: number[];
  current: number | null;
  selected: number | null;
}

/** The whole arena on a canvas. */
export class Overview {
  private graph = new PackedGraph(new Int32Array());
  private overlay: Overlay = { lost_below: 0, won_below: 0, play: [], current: null, selected: null };
  private readonly camera: Camera;
  private readonly themeWatcher = new MutationObserver(this.redraw.bind(this));
  private waiting = false;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    onSelect: (state: number) => void,
    private readonly onDrawn: (edges: number) => void,
  ) {
    this.camera = new Camera(canvas, this.redraw.bind(this));
    canvas.addEventListener("click", (event) => {
      const node = this.nodeAt(event);
      if (node !== undefined) onSelect(this.graph.id(node));
    });
    new ResizeObserver(this.redraw.bind(this)).observe(canvas);
    this.themeWatcher.observe(document.documentElement, { attributeFilter: ["data-theme"] });
  }

  load(numbers: Int32Array): void {
    this.graph = new PackedGraph(numbers);
    this.fit();
  }

  setOverlay(json: string): void {
    const before = this.overlay.selected;
    this.overlay = JSON.parse(json) as Overlay;
    for (let node = 0; node < this.graph.nodes && this.overlay.selected !== before; node++) {
      if (this.graph.id(node) !== this.overlay.selected) continue;
      this.camera.reach({ x: this.graph.x(node), y: this.graph.y(node) });
    }
    this.redraw();
  }

  fit(): void {
    this.camera.fit({ x: this.graph.width, y: this.graph.height }, 0, 0);
  }

  zoom(factor: number): void {
    this.camera.zoom(factor);
  }

  destroy(): void {
    this.themeWatcher.disconnect();
  }

  private screenX(node: number): number {
    return this.graph.x(node) * this.camera.scale + this.camera.x;
  }

  private screenY(node: number): number {
    return this.graph.y(node) * this.camera.scale + this.camera.y;
  }

  private nodeAt(event: MouseEvent): number | undefined {
    const { x, y } = this.camera.local(event);
    let nearest: number | undefined;
    let least = Math.max(12, 1.5 * RADIUS * this.camera.scale);
    for (let node = 0; node < this.graph.nodes; node++) {
      const distance = Math.hypot(this.screenX(node) - x, this.screenY(node) - y);
      if (distance < least) [nearest, least] = [node, distance];
    }
    return nearest;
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
    this.canvas.width = width * devicePixelRatio;
    this.canvas.height = height * devicePixelRatio;
    pen.scale(devicePixelRatio, devicePixelRatio);
    const style = getComputedStyle(this.canvas);
    const colour = (name: string) => style.getPropertyValue(name);
    const radius = Math.max(0.6, RADIUS * this.camera.scale);

    const inSight = new Uint8Array(this.graph.nodes);
    const groups: Record<Standing, number[]> = { open: [], won: [], lost: [] };
    for (let node = 0; node < this.graph.nodes; node++) {
      const [x, y] = [this.screenX(node), this.screenY(node)];
      if (x < -radius || y < -radius || x > width + radius || y > height + radius) continue;
      inSight[node] = 1;
      groups[this.graph.standing(node, this.overlay.lost_below, this.overlay.won_below)].push(node);
    }
    const [others, chosen] = this.edgesToDraw(inSight);
    this.drawEdges(pen, others, colour("--line-strong"), 0.6);
    for (const standing of ["open", "won", "lost"] as const) {
      pen.fillStyle = colour(COLOURS[standing]);
      for (const node of groups[standing]) this.drawNode(pen, node, radius);
    }
    this.drawEdges(pen, chosen, colour("--accent"), 1.5);
    pen.fillStyle = colour("--surface");
    if (radius >= SHAPE_RADIUS) this.drawSigns(pen, groups, radius);
    this.drawRings(pen, radius, colour);
    this.onDrawn(others.length + chosen.length);
  }

  /**
   * The other moves and the strategy's that touch a state in sight. Of a kind that has too many,
   * only the selected state's are drawn.
   */
  private edgesToDraw(inSight: Uint8Array): [number[], number[]] {
    const others = { near: [] as number[], selected: [] as number[] };
    const chosen = { near: [] as number[], selected: [] as number[] };
    for (let edge = 0; edge < this.graph.edges; edge++) {
      const from = this.graph.from(edge);
      if (!inSight[from] && !inSight[this.graph.to(edge)]) continue;
      const { near, selected } = this.graph.isChosen(edge) ? chosen : others;
      if (near.length <= MOST_EDGES) near.push(edge);
      if (selected.length < MOST_EDGES && this.graph.id(from) === this.overlay.selected) selected.push(edge);
    }
    const few = ({ near, selected }: typeof others) => (near.length > MOST_EDGES ? selected : near);
    return [few(others), few(chosen)];
  }

  private drawEdges(pen: CanvasRenderingContext2D, edges: number[], colour: string, width: number): void {
    pen.strokeStyle = colour;
    pen.lineWidth = width;
    const radius = RADIUS * this.camera.scale;
    for (const edge of edges) {
      const [from, to] = [this.graph.from(edge), this.graph.to(edge)];
      const angle = Math.atan2(this.screenY(to) - this.screenY(from), this.screenX(to) - this.screenX(from));
      const [dx, dy] = [radius * Math.cos(angle), radius * Math.sin(angle)];
      pen.beginPath();
      pen.moveTo(this.screenX(from) + dx, this.screenY(from) + dy);
      pen.lineTo(this.screenX(to) - dx, this.screenY(to) - dy);
      pen.stroke();
    }
  }

  private drawNode(pen: CanvasRenderingContext2D, node: number, radius: number): void {
    const [x, y] = [this.screenX(node), this.screenY(node)];
    if (radius >= SHAPE_RADIUS && this.graph.isCustomers(node)) {
      pen.beginPath();
      pen.arc(x, y, 1.1 * radius, 0, 2 * Math.PI);
      pen.fill();
    } else {
      pen.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
    }
  }

  private drawSigns(pen: CanvasRenderingContext2D, groups: Record<Standing, number[]>, radius: number): void {
    pen.font = `600 ${1.2 * radius}px sans-serif`;
    pen.textAlign = "center";
    pen.textBaseline = "middle";
    const write = (node: number, sign: string) => {
      pen.fillText(sign, this.screenX(node), this.screenY(node));
    };
    for (const node of groups.won) write(node, String(this.graph.rank(node) || "✓"));
    for (const node of groups.lost) write(node, "×");
    for (const node of groups.open) write(node, "?");
  }

  private drawRings(pen: CanvasRenderingContext2D, radius: number, colour: (name: string) => string): void {
    const { current, selected } = this.overlay;
    const play = new Set(this.overlay.play);
    for (let node = 0; node < this.graph.nodes; node++) {
      const id = this.graph.id(node);
      if (id !== selected && !play.has(id)) continue;
      pen.strokeStyle = colour(id === selected ? "--text" : "--customer");
      pen.lineWidth = id === current || id === selected ? 4 : 1.5;
      pen.beginPath();
      pen.arc(this.screenX(node), this.screenY(node), 1.5 * radius + 2, 0, 2 * Math.PI);
      pen.stroke();
    }
  }
}
