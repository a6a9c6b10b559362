// Writes dist/mkly.js: the whole program as one executable file.
import { chmodSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { brotliCompressSync, constants, deflateSync } from 'node:zlib';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('../..', import.meta.url));

// Most runs need few of these, and Node would spend longer parsing them all than mkly takes to plan.
// Each is bundled on its own and kept as a string until it is imported.
const LAZY = /^(execa|simple-git|sucrase|ws|.*\/pdf-objects\.js)$/;

// ws would look for two optional packages, and take the bundle's `require` to have found them.
const NO_NATIVE_ADDONS = { 'process.env.WS_NO_BUFFER_UTIL': 'true', 'process.env.WS_NO_UTF_8_VALIDATE': 'true' };

const inputs = [];

const packs = [];

/** Code that gives these bytes in base64. They are put into a comment at the end, which Node skips fastest of all. */
const packed = (bytes) => `PACKS[${packs.push(bytes.toString('base64')) - 1}].toString().split('*')[1]`;

async function bundle(entry, plugins = [], more = {}) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: [entry],
    bundle: true,
    platform: 'node',
    target: 'node20.19',
    format: 'cjs',
    mainFields: ['module', 'main'],
    loader: { '.scm': 'text', '.ps': 'text', '.ily': 'text' },
    minify: true,
    legalComments: 'none',
    metafile: true,
    write: false,
    plugins,
    ...more,
  });
  const [output] = Object.values(metafile.outputs);
  inputs.push(...Object.keys(output.inputs).filter((file) => output.inputs[file].bytesInOutput > 0));
  return outputFiles[0].text;
}

// simple-git's log for its own developers takes longer to load than Git takes to answer.
const noDebugLog = {
  name: 'no-debug-log',
  setup(build) {
    build.onResolve({ filter: /^debug$/ }, ({ path }) => ({ path, namespace: 'off' }));
    const contents =
      'const log = () => {}; log.extend = () => log; module.exports = Object.assign(() => log, { formatters: {} });';
    build.onLoad({ filter: /./, namespace: 'off' }, () => ({ contents }));
  },
};

// mkly only parses and writes PDFs, which is a fifth of pdf-lib.
const smallPdfLib = {
  name: 'small-pdf-lib',
  setup(build) {
    // The package does not say that unused modules may be left out.
    build.onResolve({ filter: /./ }, async ({ path, importer, resolveDir, kind, pluginData: isNested }) => {
      if (isNested || !importer.includes('pdf-lib')) return undefined;
      return { ...(await build.resolve(path, { resolveDir, kind, pluginData: true })), sideEffects: false };
    });
    // These are the metrics of fonts, for drawing text.
    build.onLoad({ filter: /pdf-lib.*\.compressed\.json$/ }, () => ({ contents: '""', loader: 'json' }));
  },
};

const lazy = {
  name: 'lazy',
  setup(build) {
    // A file gets one name wherever it is imported from, so that it is packed once.
    build.onResolve({ filter: LAZY }, ({ path, resolveDir }) => ({
      path: path.startsWith('.') ? join(resolveDir, path) : path,
      namespace: 'lazy',
    }));
    build.onLoad({ filter: /./, namespace: 'lazy' }, async ({ path }) => {
      const text = `'use strict';${await bundle(path, [noDebugLog, smallPdfLib], { define: NO_NATIVE_ADDONS })}`;
      // Most runs need Git. The others are packed, which halves the file that Node has to read.
      const code =
        path === 'simple-git'
          ? JSON.stringify(text)
          : `String(require('node:zlib').inflateSync(Buffer.from(${packed(deflateSync(text))}, 'base64')))`;
      const compiled = `require('node:vm').compileFunction(${code}, ['require', 'module'])`;
      return { contents: `${compiled}(process.getBuiltinModule, module);` };
    });
  },
};

const PAGE = 'src/features/preview/browser';

// The preview's page, as one string that nothing looks at until it is served.
const packedPage = {
  name: 'packed-page',
  setup(build) {
    build.onResolve({ filter: /^packed-page$/ }, ({ path }) => ({ path, namespace: 'page' }));
    build.onLoad({ filter: /./, namespace: 'page' }, async () => {
      const forBrowser = (entry) =>
        bundle(entry, [], {
          platform: 'browser',
          target: 'es2022',
          format: entry.endsWith('.css') ? undefined : 'esm',
        });
      const files = JSON.stringify([
        ['index.html', readFileSync(join(root, PAGE, 'index.html'), 'utf8')],
        ['page.css', await forBrowser(`${PAGE}/page.css`)],
        ['page.js', await forBrowser(`${PAGE}/page.ts`)],
        ['worker.js', await forBrowser('pdfjs-dist/legacy/build/pdf.worker.mjs')],
      ]);
      // The best quality would take seconds, and save a tenth.
      const bytes = brotliCompressSync(files, { params: { [constants.BROTLI_PARAM_QUALITY]: 9 } });
      return { contents: `export default ${packed(bytes)};` };
    });
  },
};

const code = await bundle('src/main.ts', [lazy, packedPage]);
const packages = new Set(inputs.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
const notices = [...packages].sort().map((dir) => {
  const { name, version, license, author } = JSON.parse(readFileSync(join(root, dir, 'package.json'), 'utf8'));
  const file = readdirSync(join(root, dir)).find((each) => /^licen[cs]e/i.test(each));
  const text = file
    ? readFileSync(join(root, dir, file), 'utf8')
    : `Licence: ${license}. Author: ${author?.name ?? author}.`;
  return `${name} ${version}\n\n${text.trim()}`;
});

// Node reads a file that is all ASCII several times faster.
const ascii = (text) =>
  text.replace(/[\x80-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

// With no import, export or global require, Node can take the file for a script or a module, whichever the nearest
// package.json says.
const program = `#!/usr/bin/env node
// mkly, the build command for LilyPond projects. Public domain (Unlicense). Notices of bundled packages are at the end.
if (!process.getBuiltinModule) { console.error('mkly: this Node is too old.\\nInstall Node 20.19 or later.'); process.exit(2); }
((require, PACKS) => {'use strict';
${ascii(code)}})(process.getBuiltinModule, [
${packs.map((pack) => `() => {/*${pack}*/},`).join('\n')}
]);
/*
${ascii(notices.join('\n\n----\n\n').replaceAll('*/', '* /').replace(/[“”]/g, '"'))}
*/
`;

const dist = join(root, 'dist');
mkdirSync(dist, { recursive: true });
// Node starts a script sooner than a module.
writeFileSync(join(dist, 'package.json'), '{ "type": "commonjs" }\n');
writeFileSync(join(dist, 'mkly.new'), program);
chmodSync(join(dist, 'mkly.new'), 0o755);
renameSync(join(dist, 'mkly.new'), join(dist, 'mkly.js'));
