// What every use of esbuild has in common.
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

export const ROOT = fileURLToPath(new URL('../../..', import.meta.url));

/** Bundles in memory, for Node unless the options say otherwise. */
export const compile = (options) =>
  build({
    absWorkingDir: ROOT,
    bundle: true,
    platform: 'node',
    target: 'node20.19',
    mainFields: ['module', 'main'],
    minify: true,
    legalComments: 'none',
    metafile: true,
    write: false,
    ...options,
  });

/** The files that have code in one output of esbuild's metafile, as paths from the root. */
export const sourcesOf = ({ inputs }) => Object.keys(inputs).filter((file) => inputs[file].bytesInOutput > 0);

/** Node reads a file that is all ASCII several times faster. */
export const toAscii = (text) =>
  text.replace(/[\x80-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
