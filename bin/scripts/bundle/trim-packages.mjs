// Leaves out the parts of packages that mkly does not use.

// ws would look for two optional packages, and take the bundle's `require` to have found them.
export const NO_NATIVE_ADDONS = { 'process.env.WS_NO_BUFFER_UTIL': 'true', 'process.env.WS_NO_UTF_8_VALIDATE': 'true' };

// simple-git's log for its own developers takes longer to load than Git takes to answer.
export const noDebugLog = {
  name: 'no-debug-log',
  setup(build) {
    build.onResolve({ filter: /^debug$/ }, ({ path }) => ({ path, namespace: 'off' }));
    const contents =
      'const log = () => {}; log.extend = () => log; module.exports = Object.assign(() => log, { formatters: {} });';
    build.onLoad({ filter: /./, namespace: 'off' }, () => ({ contents }));
  },
};

// mkly only parses and writes PDFs, which is a fifth of pdf-lib.
export const smallPdfLib = {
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
