// Compiles the source into chunks. Code that is reached only through `import()` gets chunks of its own.
import { basename, resolve } from 'node:path';
import { compile, ROOT, sourcesOf } from './compile.mjs';
import { previewPage } from './preview-page.mjs';
import { NO_NATIVE_ADDONS, noDebugLog, smallPdfLib } from './trim-packages.mjs';
import { workerScript } from './worker-script.mjs';

/**
 * Returns the `chunks`, and the `sources` of all that is bundled. A chunk is an ES module, which imports the others
 * by their `name`. It `isAtStart` if the entry file needs it without an `import()`.
 */
export async function splitIntoChunks(entry) {
  const packedSources = [];
  const { outputFiles, metafile } = await compile({
    entryPoints: { main: entry },
    format: 'esm',
    splitting: true,
    outdir: 'dist',
    loader: { '.scm': 'text', '.ps': 'text', '.ily': 'text' },
    define: NO_NATIVE_ADDONS,
    plugins: [noDebugLog, smallPdfLib, previewPage(packedSources), workerScript(packedSources)],
  });
  refuseCommonJsEntries(metafile);

  const atStart = new Set(['dist/main.js']);
  // The loop also visits what it adds.
  for (const file of atStart) {
    for (const { path, kind, external } of metafile.outputs[file].imports) {
      if (kind === 'import-statement' && !external) atStart.add(path);
    }
  }

  const chunks = Object.entries(metafile.outputs).map(([file, output]) => ({
    name: `./${basename(file)}`,
    code: outputFiles.find(({ path }) => path === resolve(ROOT, file)).text,
    isAtStart: atStart.has(file),
    sources: sourcesOf(output),
  }));
  return { chunks, sources: [...chunks.flatMap(({ sources }) => sources), ...packedSources] };
}

/** esbuild would give such a chunk only a default export, so the others would be undefined when mkly runs. */
function refuseCommonJsEntries({ inputs, outputs }) {
  for (const { entryPoint } of Object.values(outputs)) {
    if (inputs[entryPoint]?.format !== 'cjs') continue;
    throw new Error(`${entryPoint} is CommonJS. Import it statically in a file of mkly's, and import() that file.`);
  }
}
