import type { Highlight } from "./editor/language";
import type { Engine } from "./engine";

/** Renders the project's own Markdown. A visitor's text never comes here. */
export async function showMarkdown(element: HTMLElement, markdown: string, engine: Engine): Promise<void> {
  try {
    const { marked } = await import("marked");
    element.innerHTML = marked.parse(markdown, { async: false });
  } catch {
    element.textContent = markdown;
  }
  for (const link of element.querySelectorAll("a")) mendLink(link, element);
  for (const wide of element.querySelectorAll<HTMLElement>("pre, table")) wide.tabIndex = 0;
  addContents(element);
  const blocks = element.querySelectorAll("pre > code:not([class]), pre > code.language-cw");
  for (const block of blocks) await colour(block, engine);
}

function slug(heading: Element): string {
  return heading.textContent
    .toLowerCase()
    .replace(/[^\p{L}\p{N} -]/gu, "")
    .replaceAll(" ", "-");
}

function jumpTo(heading: HTMLElement | undefined): void {
  if (!heading) return;
  heading.tabIndex = -1;
  heading.focus({ preventScroll: true });
  heading.scrollIntoView();
}

/** The address after `#` belongs to the router, and the other documents are not on this site. */
function mendLink(link: HTMLAnchorElement, root: HTMLElement): void {
  const target = link.getAttribute("href") ?? "";
  if (/^(https?:|#\/)/.test(target)) return;
  if (!target.startsWith("#")) {
    link.replaceWith(...link.childNodes);
    return;
  }
  link.onclick = (event) => {
    event.preventDefault();
    jumpTo(
      [...root.querySelectorAll<HTMLElement>("h2, h3")].find((heading) => `#${slug(heading)}` === target),
    );
  };
}

/** Fills the `[data-contents]` beside the text, if there is one, with its headings. */
function addContents(element: HTMLElement): void {
  const entries = [...element.querySelectorAll("h2")].map((heading) => {
    const button = document.createElement("button");
    button.textContent = heading.textContent;
    button.onclick = () => {
      jumpTo(heading);
    };
    return button;
  });
  element.parentElement?.querySelector("[data-contents]")?.replaceChildren(...entries);
}

async function colour(code: Element, engine: Engine): Promise<void> {
  const text = code.textContent;
  const answer = await engine.ask(
    JSON.stringify({ Highlight: { files: [{ name: "text.cw", text }], file: 0 } }),
  );
  if (answer.outcome !== "done") return;
  const parts: (string | Node)[] = [];
  let end = 0;
  for (const { from, to, class: kind } of JSON.parse(answer.text) as Highlight[]) {
    const span = document.createElement("span");
    span.className = `token-${kind}`;
    span.textContent = text.slice(from, to);
    parts.push(text.slice(end, from), span);
    end = to;
  }
  code.replaceChildren(...parts, text.slice(end));
}
