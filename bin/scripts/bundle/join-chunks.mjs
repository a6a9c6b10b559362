// Joins the chunks into one script. Those of the start become its code. The others are kept in comments, which Node
// skips faster than anything else, until chunk-loader.mjs is asked for them.
import { brotliCompressSync, constants } from 'node:zlib';
import { transform } from 'esbuild';
import { compile, toAscii } from './compile.mjs';

/** A smaller chunk is not compressed, since it would save less in reading the file than it costs to unpack. */
const COMPRESS_FROM_BYTES = 40_000;

export async function joinChunks(splitChunks) {
  const chunks = splitChunks.map((chunk) => ({ ...chunk, code: withOwnImports(chunk.code, splitChunks) }));
  const start = await startCode(chunks.filter(({ isAtStart }) => isAtStart));
  const stored = await Promise.all(chunks.filter(({ isAtStart }) => !isAtStart).map(storedChunk));
  return `((require, STORED_CHUNKS) => {'use strict';
${toAscii(start)}})(process.getBuiltinModule, {
${stored.join('\n')}
});`;
}

/** Leaves every other `import()`, such as that of the user's rules, to Node. */
function withOwnImports(code, chunks) {
  const isChunk = (path) => chunks.some(({ name }) => name === path);
  return code.replace(/\bimport\("([^"]+)"\)/g, (call, path) => (isChunk(path) ? `importChunk("${path}")` : call));
}

/** The loader and the chunks of the start, bundled again so that they call each other directly. */
async function startCode(chunks) {
  const contents = `
    import { provide } from './chunk-loader.mjs';
    ${chunks.map(({ name }, index) => `import * as chunk${index} from '${name}';`).join('\n')}
    ${chunks.map(({ name }, index) => `provide('${name}', chunk${index});`).join('\n')}`;
  const fromMemory = {
    name: 'from-memory',
    setup(build) {
      build.onResolve({ filter: /^\.\/.*\.js$/ }, ({ path }) => ({ path, namespace: 'chunk' }));
      build.onLoad({ filter: /./, namespace: 'chunk' }, ({ path }) => ({
        contents: `import { importChunk } from './chunk-loader.mjs';${chunks.find(({ name }) => name === path).code}`,
        resolveDir: import.meta.dirname,
      }));
    },
  };
  const { outputFiles } = await compile({
    stdin: { contents, resolveDir: import.meta.dirname },
    format: 'cjs',
    plugins: [fromMemory],
  });
  return outputFiles[0].text;
}

/** A property whose value is an empty function with the chunk in a comment, as a JSON string or compressed in base64. */
async function storedChunk({ name, code }) {
  const commonJs = await transform(code, { format: 'cjs', target: 'node20.19', minify: true });
  const text = toAscii(`'use strict';${commonJs.code}`);
  const comment = text.length < COMPRESS_FROM_BYTES ? JSON.stringify(text) : compress(text).toString('base64');
  return `'${name}': () => {//${comment}\n},`;
}

// The best quality would take seconds, and save a tenth.
const compress = (text) => brotliCompressSync(text, { params: { [constants.BROTLI_PARAM_QUALITY]: 9 } });
