// What web/page/src/views/schedule/canvas.rs sends. Its times are exact decimals in strings, read here as numbers.

export interface Bar {
  id: number;
  start: number;
  end: number;
  action: string;
  other: string;
  colour: number;
  is_critical: boolean;
}

export interface Lane {
  name: string;
  is_bottleneck: boolean;
  /** The bars of a row do not overlap, and are in the order of time. */
  rows: Bar[][];
}

export interface Drawing {
  time: number;
  is_improving: boolean;
  lanes: Lane[];
}

export interface Overlay {
  now?: number;
  next?: number;
  /** Until the clock reaches `next`. */
  milliseconds?: number;
  lower_bound?: number;
  only_critical?: boolean;
  selected?: number;
  waited_for?: number[];
  mishaps?: Mishap[];
}

export interface Mishap {
  time: number;
  label: string;
}

const TIMES = new Set(["start", "end", "time", "now", "next", "lower_bound"]);

export function parse(json: string): unknown {
  return JSON.parse(json, (key, value: unknown) => {
    if (value === null) return undefined;
    return TIMES.has(key) ? Number(value) : value;
  });
}

/** The bars of a row that touch a stretch of time. */
export function within(row: Bar[], from: number, to: number): Bar[] {
  const count = (isBefore: (bar: Bar) => boolean) => {
    let [low, high] = [0, row.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      const bar = row[middle];
      if (bar && isBefore(bar)) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  return row.slice(
    count((bar) => bar.end < from),
    count((bar) => bar.start <= to),
  );
}
