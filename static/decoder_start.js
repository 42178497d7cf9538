// Runs the decoder for a worker, which can't wait for a promise while it reads.
// @ts-check
/* global decoderBindings, serveOrder */
/* exported decodeTable */

const SMALL_BYTES = 1 << 16;

/** @type {WebAssembly.Module | undefined} */
let decoderCode;

/** @returns {WebAssembly.Module} */
function fetchDecoder() {
  importScripts('decoder.js');
  const request = new XMLHttpRequest();
  request.open('GET', 'decoder_bg.wasm', false);
  request.responseType = 'arraybuffer';
  request.send();
  return new WebAssembly.Module(request.response);
}

/**
 * After a large file or a crash the instance is dropped, and its memory goes back to the browser.
 * @param {Uint8Array} order
 * @param {Uint8Array} bytes
 * @returns {Uint8Array | undefined} Nothing if the code could not be fetched.
 */
function decodeTable(order, bytes) {
  try {
    decoderCode ??= fetchDecoder();
  } catch {
    return undefined;
  }
  if (!('serveOrder' in globalThis)) decoderBindings().initSync({ module: decoderCode });
  let reply;
  try {
    reply = serveOrder(order, bytes);
    return reply;
  } finally {
    if (!reply || bytes.length + reply.length > SMALL_BYTES) Reflect.deleteProperty(globalThis, 'serveOrder');
  }
}
