// The service worker. Every file but index.html has a hash in its name, so versions cannot mix.
const worker = self as unknown as ServiceWorkerGlobalScope;

const PREFIX = `cellwright ${worker.registration.scope} `;
const CACHE = PREFIX + BUILD;
const NETWORK_PATIENCE_MS = 3000;

async function install(): Promise<void> {
  const cache = await caches.open(CACHE);
  const fresh = new Request("./", { cache: "no-cache" });
  await cache.addAll([fresh, ...SITE_FILES]);
  await worker.skipWaiting();
}

async function activate(): Promise<void> {
  const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  // The version before this one stays, for the tabs that still run it.
  await Promise.all(older.slice(0, -1).map((name) => caches.delete(name)));
  await worker.clients.claim();
  for (const client of await worker.clients.matchAll()) client.postMessage(BUILD);
}

/** The newest page if the network has it, and otherwise this version's. */
async function page(request: Request): Promise<Response> {
  const kept = await (await caches.open(CACHE)).match("./");
  if (!kept) return fetch(request);
  const signal = AbortSignal.timeout(NETWORK_PATIENCE_MS);
  const fresh = await fetch("./", { cache: "no-cache", signal }).catch(() => undefined);
  return fresh?.ok && !fresh.redirected ? new Response(await fresh.blob(), fresh) : kept;
}

async function file(request: Request): Promise<Response> {
  return (await caches.match(request, { ignoreVary: true })) ?? fetch(request);
}

worker.addEventListener("install", (event) => {
  event.waitUntil(install());
});
worker.addEventListener("activate", (event) => {
  event.waitUntil(activate());
});
worker.addEventListener("fetch", (event) => {
  const { scope } = worker.registration;
  const address = event.request.url.replace(/[?#].*/, "");
  if (event.request.method !== "GET" || !address.startsWith(scope)) return;
  const path = address.slice(scope.length);
  if (path === "" || path === "index.html") event.respondWith(page(event.request));
  else if (path.startsWith("assets/")) event.respondWith(file(event.request));
});
