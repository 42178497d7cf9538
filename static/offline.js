// The service worker: it keeps the page and its code for use offline. It never stores users' data.
// @ts-check

/**
 * The build fills this in.
 * Few files need the `later` code, so a first visit fetches it only for one that does.
 * @type {{ folder: string, files: string[], later: string[] }}
 */
const RELEASE = { folder: '', files: [], later: [] };

const scope = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const HOME = scope.registration.scope;
const PREFIX = `ddals ${HOME} `;
const CACHE = PREFIX + RELEASE.folder;
/** How long a site that says nothing may keep the offline copy waiting. */
const PATIENCE_MS = 3000;

const otherReleases = async () => (await caches.keys()).filter(name => name.startsWith(PREFIX) && name !== CACHE);

async function install() {
  const page = await fetch(HOME, { cache: 'no-cache' });
  // Halfway through a deployment, the page may be another release's.
  if (!page.ok || !(await page.clone().text()).includes(RELEASE.folder)) throw new Error('the page is from another release');
  const cache = await caches.open(CACHE);
  await cache.addAll(RELEASE.files);
  // Whoever comes back may have stored work that needs it.
  if ((await otherReleases()).length > 0) await cache.addAll(RELEASE.later);
  await cache.put(HOME, page);
  await scope.skipWaiting();
}

/** Keeps the release before this one too, since a tab that is still open starts its workers from it. */
async function activate() {
  const older = await otherReleases();
  await Promise.all(older.slice(0, -1).map(name => caches.delete(name)));
  await scope.clients.claim();
}

/**
 * The newest page if the site answers, and else the kept one.
 * @param {Request} request
 * @returns {Promise<Response>}
 */
async function page(request) {
  const answer = fetch(request, { cache: 'no-cache' }).catch(() => undefined);
  const kept = await caches.match(HOME, { cacheName: CACHE });
  if (!kept) return (await answer) ?? Response.error();
  const fresh = await Promise.race([answer, new Promise(giveUp => setTimeout(giveUp, PATIENCE_MS))]);
  return fresh instanceof Response && fresh.status < 500 ? fresh : kept;
}

async function keepLaterCode() {
  const cache = await caches.open(CACHE);
  if (!(await cache.match(RELEASE.later[0], { ignoreVary: true }))) await cache.addAll(RELEASE.later).catch(() => undefined);
}

scope.addEventListener('install', event => event.waitUntil(install()));
scope.addEventListener('activate', event => event.waitUntil(activate()));
scope.addEventListener('fetch', event => {
  const { request } = event;
  const address = request.url.split(/[?#]/)[0];
  if (request.mode === 'navigate' && [HOME, `${HOME}index.html`].includes(address)) {
    event.respondWith(page(request));
    event.waitUntil(keepLaterCode());
  } else if (address.startsWith(`${HOME}code-`)) {
    event.respondWith(caches.match(request, { ignoreVary: true }).then(kept => kept ?? fetch(request)));
    if (RELEASE.later.some(path => address === HOME + path)) event.waitUntil(keepLaterCode());
  }
});
