const FIELDS = 4;

export type Standing = "open" | "won" | "lost";

/** Reads the numbers that web/worker/src/packing.rs packs. A state is an index, and groups are runs of them. */
export class PackedStates {
  private readonly indices = new Map<number, number>();

  constructor(private readonly numbers: Int32Array) {
    for (let state = 0; state < numbers.length / FIELDS; state++) this.indices.set(this.id(state), state);
  }

  withId(id: number): number | undefined {
    return this.indices.get(id);
  }

  id(state: number): number {
    return this.field(state, 0);
  }

  isCustomers(state: number): boolean {
    return this.field(state, 1) === 1;
  }

  /** Whether the winner's strategy passes through it. */
  isChosen(state: number): boolean {
    return this.field(state, 2) === 1;
  }

  /** Ranks count from 1, and 0 is a state that was won without being ranked. */
  rank(state: number): number {
    return this.score(state) - 1;
  }

  /** What is known once the rounds below these bounds have run. */
  standing(state: number, lostBelow: number, wonBelow: number): Standing {
    const score = this.score(state);
    if (score > 0 && score <= wonBelow) return "won";
    return score < 0 && -score <= lostBelow ? "lost" : "open";
  }

  /** One more than a won state's rank, the negative of one more than a lost state's round, or 0. */
  private score(state: number): number {
    return this.field(state, 3);
  }

  private field(state: number, field: number): number {
    return this.numbers[state * FIELDS + field] ?? 0;
  }
}
