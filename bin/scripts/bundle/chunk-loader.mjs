// This runs inside the bundle, where it loads the chunks that join-chunks.mjs has stored.
// biome-ignore-all lint/correctness/noUndeclaredVariables: join-chunks.mjs wraps this in a function of STORED_CHUNKS.

/** The exports of each chunk that has run. */
const loaded = new Map();

export function provide(name, exports) {
  loaded.set(name, exports);
}

/** Stands for `import()`. Like that, it waits, so that the code that is running can finish first. */
export const importChunk = (name) => Promise.resolve(name).then(requireChunk);

/** Gives Node's own modules too. */
function requireChunk(name) {
  if (loaded.has(name)) return loaded.get(name);
  if (!Object.hasOwn(STORED_CHUNKS, name)) return process.getBuiltinModule(name);
  const chunk = { exports: {} };
  // Unlike code from node:vm, such a function may use Node's own `import()`.
  const run = new Function('module', 'require', 'importChunk', `${codeOf(name)}\n//# sourceURL=mkly:${name}`);
  run(chunk, requireChunk, importChunk);
  provide(name, chunk.exports);
  return chunk.exports;
}

function codeOf(name) {
  const holder = STORED_CHUNKS[name].toString();
  const comment = holder.slice(holder.indexOf('//') + 2, holder.lastIndexOf('\n'));
  if (comment.startsWith('"')) return JSON.parse(comment);
  return process.getBuiltinModule('node:zlib').brotliDecompressSync(Buffer.from(comment, 'base64')).toString('latin1');
}
