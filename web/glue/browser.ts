export function download(name: string, type: string, text: string): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type }));
  link.download = name;
  link.click();
  setTimeout(() => {
    URL.revokeObjectURL(link.href);
  }, 60_000);
}

/** Whether the browser let the page write to the clipboard. */
export async function copyText(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}

export function pickFiles(): Promise<FileList | null> {
  const input = document.createElement("input");
  input.type = "file";
  input.multiple = true;
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => {
      resolve(input.files);
    };
    input.click();
  });
}

/** Focuses an element that the next frame will have. */
export function focusLater(selector: string): void {
  requestAnimationFrame(() => {
    const element = document.querySelector<HTMLElement>(selector);
    element?.focus();
    if (element instanceof HTMLInputElement) element.select();
  });
}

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

export function nextTask(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}
