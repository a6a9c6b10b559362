/** The build makes this of worker/main.ts: a script for a worker thread. */
declare module 'packed-worker' {
  const script: string;
  export default script;
}

/** The build embeds the WebAssembly of LAME. */
declare module 'wasm-media-encoders/wasm/mp3' {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}

/** Node has this, but its types lack it. */
declare namespace WebAssembly {
  type Module = object;
  function compile(bytes: Uint8Array): Promise<Module>;
}
