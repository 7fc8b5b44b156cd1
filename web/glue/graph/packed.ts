const HEADER = 3;
const NODE = 5;
const EDGE = 3;

export type Standing = "open" | "won" | "lost";

/** Reads the numbers that web/worker/src/overview.rs packs. */
export class PackedGraph {
  readonly nodes: number;
  readonly edges: number;
  readonly width: number;
  readonly height: number;

  constructor(private readonly numbers: Int32Array) {
    [this.nodes, this.width, this.height] = [this.at(0), this.at(1), this.at(2)];
    this.edges = Math.max(0, (numbers.length - HEADER - this.nodes * NODE) / EDGE);
  }

  x(node: number): number {
    return this.at(HEADER + node * NODE);
  }

  y(node: number): number {
    return this.at(HEADER + node * NODE + 1);
  }

  id(node: number): number {
    return this.at(HEADER + node * NODE + 2);
  }

  isCustomers(node: number): boolean {
    return this.at(HEADER + node * NODE + 3) === 1;
  }

  /** One more than a won state's rank, the negative of one more than a lost state's round, or 0. */
  private score(node: number): number {
    return this.at(HEADER + node * NODE + 4);
  }

  /** Ranks count from 1, and 0 is a state that was won without being ranked. */
  rank(node: number): number {
    return this.score(node) - 1;
  }

  /** What is known once the rounds below these bounds have run. */
  standing(node: number, lostBelow: number, wonBelow: number): Standing {
    const score = this.score(node);
    if (score > 0 && score <= wonBelow) return "won";
    return score < 0 && -score <= lostBelow ? "lost" : "open";
  }

  from(edge: number): number {
    return this.edgeField(edge, 0);
  }

  to(edge: number): number {
    return this.edgeField(edge, 1);
  }

  isChosen(edge: number): boolean {
    return this.edgeField(edge, 2) === 1;
  }

  private edgeField(edge: number, field: number): number {
    return this.at(HEADER + this.nodes * NODE + edge * EDGE + field);
  }

  private at(index: number): number {
    return this.numbers[index] ?? 0;
  }
}
