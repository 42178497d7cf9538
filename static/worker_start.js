// A worker's first message is its compiled code, which then listens for all the others.
// @ts-check
/* global wasm_bindgen */
importScripts('worker.js', 'decoder_start.js');

/** @param {MessageEvent<WebAssembly.Module>} event */
function start(event) {
  wasm_bindgen.initSync({ module: event.data });
}

addEventListener('message', start, { once: true });
