export function catalog(): string {
  return CATALOG;
}

/** The text of an example, a lesson or the reference, or nothing if it cannot be had. */
export async function fetchContent(name: string): Promise<string | undefined> {
  try {
    const response = await fetch(`${CONTENT_PATH}/${name}`);
    return response.ok ? await response.text() : undefined;
  } catch {
    return undefined;
  }
}
