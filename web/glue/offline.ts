/** Long enough for the first verdict, which should not have to share the network. */
const DELAY_MS = 1000;
const UPDATE_INTERVAL_MS = 60 * 60 * 1000;

/** Keeps the site for use without a network, and tells when a newer version has been kept. */
export function workOffline(onNewVersion: () => void): void {
  const build = document.querySelector<HTMLMetaElement>("meta[name=build]")?.content ?? "";
  // The lock lasts as long as the tab, and tells the service worker whose files are still needed.
  const claimFiles = async () => {
    const cache = `cellwright ${new URL("./", location.href).href} ${build}`;
    await navigator.locks.request(cache, { mode: "shared" }, () => new Promise(ignore));
  };
  const register = async () => {
    navigator.serviceWorker.onmessage = ({ data }) => {
      if (data !== build) onNewVersion();
    };
    const registration = await navigator.serviceWorker.register("sw.js");
    setInterval(() => void registration.update().catch(ignore), UPDATE_INTERVAL_MS);
  };
  claimFiles().catch(ignore);
  setTimeout(() => void register().catch(ignore), DELAY_MS);
}

function ignore(): void {
  // Plain HTTP, private windows and sandboxed frames have no service workers. The page works online.
}
