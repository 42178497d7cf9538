// Starts the page, after checking that this browser can run it.
// @ts-check

// A classic script, since a browser runs no module from a disk, and this one must say so.
const HERE = /** @type {HTMLScriptElement} */ (document.currentScript).src;

/** A module with one function that uses a SIMD instruction. */
const SIMD_PROBE = Uint8Array.of(
  0, 97, 115, 109, 1, 0, 0, 0, 1, 4, 1, 96, 0, 0, 3, 2, 1, 0, 10, 9, 1, 7, 0, 65, 0, 253, 15, 26, 11,
);

/** @param {string} text */
function refuse(text) {
  const message = document.getElementById('starting');
  message?.setAttribute('role', 'alert');
  message?.replaceChildren(text);
}

/**
 * Not by streaming, which needs a media type that some hosts don't send.
 * @param {string} name
 * @returns {Promise<WebAssembly.Module>}
 */
async function compile(name) {
  const response = await fetch(new URL(name, HERE));
  if (!response.ok) throw new Error(`the site answered ${response.status} for ${name}`);
  return WebAssembly.compile(await response.arrayBuffer());
}

/** @type {Promise<WebAssembly.Module> | undefined} */
let workerCode;

/** All workers share one compiled module. A failure is not kept, so the next worker tries again. */
function compileWorker() {
  workerCode ??= compile('worker_bg.wasm').catch(error => {
    workerCode = undefined;
    throw error;
  });
  return workerCode;
}

async function start() {
  const url = new URL('worker_start.js', HERE).href;
  Object.assign(globalThis, { ddalsWorker: { url, compile: compileWorker } });
  const [app, module] = await Promise.all([import('./app.js'), compile('app_bg.wasm')]);
  document.getElementById('app')?.replaceChildren();
  await app.default({ module_or_path: module });
  // Whoever needs a worker reports its failure, and the page works without an offline copy.
  compileWorker().catch(() => {});
  navigator.serviceWorker?.register('offline.js').catch(() => {});
}

if (location.protocol === 'file:') {
  refuse('A browser can\'t run this page straight from a disk. Serve its folder, as with “python3 -m http.server”, and open the address that this prints.');
} else if (typeof WebAssembly === 'object' && WebAssembly.validate(SIMD_PROBE)) {
  start().catch(error => refuse(`The page could not start (${error.message}). Reload to try again.`));
} else {
  refuse('This browser lacks WebAssembly SIMD, which the solver needs. Use Chrome or Edge 97, Firefox 110, Safari 16.4, or anything newer.');
}
