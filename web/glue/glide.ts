const GLIDE_MS = 450;

interface Spot {
  x: number;
  y: number;
  home: string | undefined;
}

/**
 * Lets each `[data-token]` inside `floor` glide from where its namesake stood, when its `[data-home]` changes.
 * A part on a vehicle keeps its home, and so moves with the vehicle alone.
 */
export function glideTokens(floor: HTMLElement): void {
  let spots = new Map<string | undefined, Spot[]>();
  const still = matchMedia("(prefers-reduced-motion: reduce)");

  const update = () => {
    const before = spots;
    const tokens = [...floor.querySelectorAll<HTMLElement>("[data-token]")];
    const placed = tokens.map((token) => [token, spotOf(token, floor)] as const);
    spots = new Map();
    for (const [{ dataset }, spot] of placed)
      spots.set(dataset.token, [...(spots.get(dataset.token) ?? []), spot]);
    if (still.matches || before.size === 0) return;
    const timing = { duration: GLIDE_MS / Number(floor.dataset.speed ?? 1), easing: "ease-in-out" };
    for (const [token, to] of placed) {
      const earlier = before.get(token.dataset.token) ?? [];
      const [from] = earlier;
      if (!from) {
        token.animate({ opacity: [0, 1], scale: [0.6, 1] }, timing);
      } else if (earlier.every(({ home }) => home !== to.home)) {
        token.animate({ translate: [`${from.x - to.x}px ${from.y - to.y}px`, "0 0"] }, timing);
      }
    }
  };
  new MutationObserver(update).observe(floor, { childList: true, subtree: true });
  update();
}

/** Offsets, unlike the token's own box, are not moved by a glide that is under way. */
function spotOf(token: HTMLElement, floor: HTMLElement): Spot {
  const spot = { x: 0, y: 0, home: token.closest<HTMLElement>("[data-home]")?.dataset.home };
  for (let at: Element | null = token; at instanceof HTMLElement && at !== floor; at = at.offsetParent) {
    spot.x += at.offsetLeft;
    spot.y += at.offsetTop;
  }
  return spot;
}
