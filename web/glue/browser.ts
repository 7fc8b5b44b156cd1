export function watchWidth(element: Element, onWidth: (width: number) => void): void {
  // A change of layout inside the observer's own callback would be reported as an error.
  const report = () => {
    if (element.clientWidth > 0) onWidth(element.clientWidth);
  };
  new ResizeObserver(() => requestAnimationFrame(report)).observe(element);
  report();
}

/** Scrolls sideways just enough to show a stretch of the element's content. */
export function scrollAcross(element: Element, from: number, to: number): void {
  element.scrollLeft = Math.min(from, Math.max(element.scrollLeft, to - element.clientWidth));
}
