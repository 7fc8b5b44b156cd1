export function catalog(): string {
  return CATALOG;
}

/** Where the examples, the lessons and the reference lie. */
export function contentFolder(): string {
  return CONTENT_PATH;
}
