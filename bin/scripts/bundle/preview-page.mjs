// Makes the module `packed-page` of the folder browser/ beside the file that imports it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { compile, sourcesOf } from './compile.mjs';

/** The plugin adds the files that the page is made of to `sources`. */
export function previewPage(sources) {
  async function forBrowser(entry) {
    const { outputFiles, metafile } = await compile({
      entryPoints: [entry],
      platform: 'browser',
      target: 'es2022',
      format: entry.endsWith('.css') ? undefined : 'esm',
    });
    sources.push(...Object.values(metafile.outputs).flatMap(sourcesOf));
    return outputFiles[0].text;
  }

  const filesOf = async (folder) => [
    ['index.html', readFileSync(join(folder, 'index.html'), 'utf8')],
    ['page.css', await forBrowser(join(folder, 'page.css'))],
    ['page.js', await forBrowser(join(folder, 'page.ts'))],
    ['worker.js', await forBrowser('pdfjs-dist/legacy/build/pdf.worker.mjs')],
  ];

  return {
    name: 'preview-page',
    setup(build) {
      build.onResolve({ filter: /^packed-page$/ }, ({ path, resolveDir }) => ({
        path,
        namespace: 'page',
        pluginData: join(resolveDir, 'browser'),
      }));
      build.onLoad({ filter: /./, namespace: 'page' }, async ({ pluginData: folder }) => ({
        contents: `export default ${JSON.stringify(await filesOf(folder))};`,
      }));
    },
  };
}
