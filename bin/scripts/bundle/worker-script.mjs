// Makes the module `packed-worker` of worker/main.ts beside the file that imports it.
import { join } from 'node:path';
import { compile, sourcesOf } from './compile.mjs';

/** The plugin adds the files that the script is made of to `sources`. */
export function workerScript(sources) {
  return {
    name: 'worker-script',
    setup(build) {
      build.onResolve({ filter: /^packed-worker$/ }, ({ path, resolveDir }) => ({
        path,
        namespace: 'worker',
        pluginData: join(resolveDir, 'worker/main.ts'),
      }));
      build.onLoad({ filter: /./, namespace: 'worker' }, async ({ pluginData: entry }) => {
        const { outputFiles, metafile } = await compile({
          entryPoints: [entry],
          format: 'cjs',
          loader: { '.wasm': 'binary' },
        });
        sources.push(...Object.values(metafile.outputs).flatMap(sourcesOf));
        return { contents: `export default ${JSON.stringify(outputFiles[0].text)};` };
      });
    },
  };
}
