// What the decoder's generated code puts in a worker's scope.
declare function decoderBindings(): { initSync(options: { module: WebAssembly.Module }): unknown };
declare function serveOrder(order: Uint8Array, bytes: Uint8Array): Uint8Array;
