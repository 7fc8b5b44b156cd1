// Runs before the first paint, so that a dark page never flashes white.
const KEY = "cellwright/theme";
const dark = matchMedia("(prefers-color-scheme: dark)");

function chosen(): string | null {
  try {
    return localStorage.getItem(KEY);
  } catch {
    return null;
  }
}

function apply(): void {
  document.documentElement.dataset.theme = chosen() ?? (dark.matches ? "dark" : "light");
}

dark.addEventListener("change", apply);
apply();
