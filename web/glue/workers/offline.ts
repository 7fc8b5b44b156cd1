// The service worker. Every file but index.html has a hash in its name, so versions cannot mix.
const worker = self as unknown as ServiceWorkerGlobalScope;
const { scope } = worker.registration;

const PREFIX = `cellwright ${scope} `;
const CACHE = PREFIX + BUILD;
const NETWORK_PATIENCE_MS = 3000;
/** A port on loopback serves this site today, and something else tomorrow. */
const IS_LOOPBACK = /^(127\.[\d.]+|\[::1\]|(.+\.)?localhost)$/.test(new URL(scope).hostname);

/** The path from the site's root, for an address on the site. */
function pathOf(address: string): string | undefined {
  return address.startsWith(scope) ? address.slice(scope.length).replace(/[?#].*/, "") : undefined;
}

function isPage(address: string): boolean {
  return pathOf(address) === "" || pathOf(address) === "index.html";
}

async function install(): Promise<void> {
  const cache = await caches.open(CACHE);
  const fresh = new Request("./", { cache: "no-cache" });
  await cache.addAll([fresh, ...SITE_FILES]);
  await worker.skipWaiting();
}

/** Deletes the versions that no tab runs. Each tab holds a lock with its cache's name: see ../offline.ts. */
async function sweep(): Promise<void> {
  const { held = [] } = await navigator.locks.query();
  const claims = held.filter(({ name }) => name?.startsWith(PREFIX));
  const tabs = (await worker.clients.matchAll({ includeUncontrolled: true })).filter(({ url }) =>
    isPage(url),
  );
  // A tab that is still loading, or is older than the locks, may need any of them.
  // They are counted, because Chromium gives a tab one id as a client and another as a lock's holder.
  if (tabs.length > claims.length) return;
  const isClaimed = (cache: string) => claims.some(({ name }) => name === cache);
  const others = (await caches.keys()).filter((cache) => cache.startsWith(PREFIX) && cache !== CACHE);
  await Promise.all(others.filter((cache) => !isClaimed(cache)).map((cache) => caches.delete(cache)));
}

async function activate(): Promise<void> {
  await sweep();
  await worker.clients.claim();
  for (const client of await worker.clients.matchAll()) client.postMessage(BUILD);
}

/** The server's answer. A page is read to its end first, so that half of one is never shown. */
async function fromServer(request: Request): Promise<Response> {
  const response = await fetch(request, { cache: "no-cache" });
  const isHtml = response.ok && response.headers.get("content-type")?.includes("html");
  const text = isHtml ? await response.clone().text() : "";
  const isOurs = text.includes('<meta name="build"') && text.includes("<title>Cellwright</title>");
  if (IS_LOOPBACK && !isOurs) await worker.registration.unregister();
  else if (response.status >= 500) throw new Error("The server is out of order.");
  return response;
}

/** Whatever the server has, and this version's page if the server fails or stalls. */
async function page(fresh: Promise<Response>): Promise<Response> {
  const kept = await caches.match("./", { cacheName: CACHE });
  if (!kept) return fresh;
  const patience = new Promise<Response>((resolve) => setTimeout(resolve, NETWORK_PATIENCE_MS, kept));
  return Promise.race([fresh.catch(() => kept), patience]);
}

async function file(request: Request): Promise<Response> {
  for (const cacheName of (await caches.keys()).filter((name) => name.startsWith(PREFIX))) {
    const kept = await caches.match(request, { cacheName, ignoreVary: true });
    if (kept) return kept;
  }
  return fetch(request);
}

worker.addEventListener("install", (event) => {
  event.waitUntil(install());
});
worker.addEventListener("activate", (event) => {
  event.waitUntil(activate());
});
worker.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET") return;
  if (request.mode === "navigate" && isPage(request.url)) {
    const fresh = fromServer(request);
    event.respondWith(page(fresh));
    // A slow server may yet turn out to be another site's.
    event.waitUntil(Promise.allSettled([fresh]));
  } else if (pathOf(request.url)?.startsWith("assets/")) {
    event.respondWith(file(request));
  }
});
