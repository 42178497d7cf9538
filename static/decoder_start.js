// Runs the decoders of binary tables for a worker, which can't wait for a promise while it reads.
// @ts-check
/* global decoderBindings, serveOrder */
/* exported decodeTable */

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
 * Each file gets an instance of its own, whose memory then goes back to the browser.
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
  decoderBindings().initSync({ module: decoderCode });
  try {
    return serveOrder(order, bytes);
  } finally {
    Reflect.deleteProperty(globalThis, 'serveOrder');
  }
}
