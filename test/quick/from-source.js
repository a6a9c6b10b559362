// Thousands of cases cannot each start the command, so these tests take its parts from the source.
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { compileFunction } from 'node:vm';
import { build } from 'esbuild';

/** The exports of these modules in src/. */
export async function fromSource(...names) {
  const { outputFiles } = await build({
    stdin: {
      contents: names.map((name) => `export * from './${name}';`).join(''),
      resolveDir: fileURLToPath(new URL('../../src', import.meta.url)),
    },
    bundle: true,
    platform: 'node',
    loader: { '.scm': 'text', '.ps': 'text', '.ily': 'text' },
    external: ['execa', 'simple-git', 'sucrase', 'packed-page', 'packed-worker'],
    // Code that is compiled as a function cannot use import().
    supported: { 'dynamic-import': false },
    write: false,
  });
  const module = {};
  compileFunction(outputFiles[0].text, ['module', 'require'])(module, createRequire(import.meta.url));
  return module.exports;
}
