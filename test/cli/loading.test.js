// A feature that is not asked for must cost no time. These tests check what is loaded, and time nothing.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { project, ROOT, TUNE } from '../helpers.js';

const CHUNKS = JSON.parse(fs.readFileSync(`${ROOT}dist/chunks.json`, 'utf8'));

/** The bundle compiles each later chunk with `new Function`, and ends its text with its name. */
const LOG_CHUNKS = `
  globalThis.Function = new Proxy(Function, {
    construct(original, parts) {
      const name = /sourceURL=mkly:(.*)$/.exec(parts.at(-1))?.[1];
      if (name) require('node:fs').appendFileSync(__dirname + '/chunks.log', name + '\\n');
      return new original(...parts);
    },
  });`;

/** The source files whose code a command line has Node parse. */
async function sourcesLoadedBy(args) {
  const p = project({ 'main.ly': TUNE, '../log-chunks.cjs': LOG_CHUNKS });
  await p.ok(args, { env: { NODE_OPTIONS: '--require ../log-chunks.cjs' } });
  const later = p.lines('../chunks.log');
  return CHUNKS.filter(({ name, isAtStart }) => isAtStart || later.includes(name)).flatMap(({ sources }) => sources);
}

/** These declare what a feature adds to the command line and the rules, so they are always loaded. Keep them small. */
const DECLARATIONS = [
  '/feature.ts',
  'book/action.ts',
  'book/book-job.ts',
  'book/languages.ts',
  'book/options.ts',
  'excerpt/parse-passage.ts',
  'transpose/instruments.ts',
  'transpose/values.ts',
];

const ofFeatures = (sources) =>
  sources.filter((file) => /^src\/(features|music)\//.test(file) && !DECLARATIONS.some((end) => file.endsWith(end)));
const ofEngraving = (sources) => sources.filter((file) => /^src\/lilypond\/engines\/|\.scm$/.test(file));

test('a dry run loads no code of a feature, no engine and no Scheme', async () => {
  const sources = await sourcesLoadedBy(['-n']);
  assert.deepEqual(ofFeatures(sources), []);
  assert.deepEqual(ofEngraving(sources), []);
});

test('a plain build loads the engines, and no code of a feature', async () => {
  const sources = await sourcesLoadedBy([]);
  assert.notDeepEqual(ofEngraving(sources), []);
  assert.deepEqual(ofFeatures(sources), []);
});
