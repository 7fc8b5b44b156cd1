const GLIDE_MS = 450;

/** Lets each `[data-token]` inside `floor` glide from where its namesake stood before a change. */
export function glideTokens(floor: HTMLElement): void {
  let places = new Map<string, { x: number; y: number; station: string | undefined }>();
  const still = matchMedia("(prefers-reduced-motion: reduce)");

  const update = () => {
    const before = places;
    const origin = floor.getBoundingClientRect();
    const tokens = [...floor.querySelectorAll<HTMLElement>("[data-token]")];
    places = new Map();
    for (const token of tokens) {
      const home = token.closest<HTMLElement>("[data-station]");
      const box = home?.getBoundingClientRect() ?? origin;
      // Offsets, unlike the token's own box, are not moved by a glide that is under way.
      const [x, y] = [box.x - origin.x + token.offsetLeft, box.y - origin.y + token.offsetTop];
      places.set(token.dataset.token ?? "", { x, y, station: home?.dataset.station });
    }
    if (still.matches || before.size === 0) return;
    const timing = { duration: GLIDE_MS / Number(floor.dataset.speed ?? 1), easing: "ease-in-out" };
    for (const token of tokens) {
      const key = token.dataset.token ?? "";
      const [from, to] = [before.get(key), places.get(key)];
      if (!from) {
        token.animate({ opacity: [0, 1], scale: [0.6, 1] }, timing);
      } else if (to && from.station !== to.station) {
        token.animate({ translate: [`${from.x - to.x}px ${from.y - to.y}px`, "0 0"] }, timing);
      }
    }
  };
  new MutationObserver(update).observe(floor, { childList: true, subtree: true });
  update();
}
