// Keeps one whole version of the site. A newer worker waits until every tab of this one has closed,
// so that no open page loses the chunks that fit it.

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const FILES = ["FILES_OF_THE_SITE"];
const PREFIX = `ticklab ${worker.registration.scope} `;
const CACHE = `${PREFIX}VERSION_OF_THE_SITE`;
const PAGE_PATIENCE_MS = 4000;

/** @returns {Promise<void>} */
async function keepAll() {
  const cache = await caches.open(CACHE);
  await cache.addAll(FILES.map((path) => new Request(path, { cache: "no-cache" })));
}

/** @returns {Promise<void>} */
async function dropOlder() {
  const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(older.map((name) => caches.delete(name)));
  await worker.clients.claim();
}

/**
 * The page and the firmware have no hash in their names, so the network comes first for them.
 * @param {Request} request
 * @returns {Promise<Response>}
 */
async function answer(request) {
  const cache = await caches.open(CACHE);
  const path = request.url.slice(worker.registration.scope.length).split(/[?#]/)[0] || "index.html";
  const kept = await cache.match(path);
  if (kept && path.includes("/") && !path.startsWith("firmware/")) return kept;
  const fetching = fetch(request).then(async (response) => {
    if (response.ok && path.startsWith("firmware/")) await cache.put(path, response.clone());
    return response;
  });
  if (!kept) return fetching;
  /** @type {Promise<Response>} */
  const waiting = new Promise((resolve) => setTimeout(resolve, PAGE_PATIENCE_MS, kept));
  return Promise.race([fetching.catch(() => kept), waiting]);
}

worker.addEventListener("install", (event) => event.waitUntil(keepAll()));
worker.addEventListener("activate", (event) => event.waitUntil(dropOlder()));
worker.addEventListener("fetch", (event) => {
  if (event.request.method === "GET" && event.request.url.startsWith(worker.registration.scope)) {
    event.respondWith(answer(event.request));
  }
});
