import startPage from "cellwright:page";
import pageUrl from "cellwright:page.wasm";
import { full, lean } from "./builds";

lean.prefetch();
// Whoever touches the page will soon want more than a first look.
for (const event of ["pointerdown", "keydown"]) {
  addEventListener(event, full.prefetch.bind(full), { once: true, capture: true });
}

startPage({ module_or_path: new URL(pageUrl, import.meta.url) }).catch((error: unknown) => {
  const splash = document.getElementById("splash");
  if (splash) splash.textContent = `The playground could not start. Reload to try again. (${String(error)})`;
});
