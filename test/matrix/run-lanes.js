// Installs and tests the lanes of lanes.js: npm run matrix -- [--after-test | lane...]
// The files of all lanes wait in one queue, and each core takes the next.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import { isOfMatrix, TEST_FILES } from '../test-files.js';
import { LANES } from './lanes.js';

const LANE_OF_NPM_TEST = 'debian-2.24';

function filesWith(part) {
  const files = TEST_FILES.filter((file) => file.includes(part));
  if (files.length === 0) throw new Error(`No test file has "${part}" in its path. Correct lanes.js.`);
  return files;
}

function setUp(name) {
  if (!LANES[name]) throw new Error(`There is no lane "${name}". Choose from ${Object.keys(LANES).join(', ')}.`);
  const { env, tests } = LANES[name]();
  return { name, env, files: tests.flatMap(filesWith), failed: [], seconds: 0 };
}

/** Prints the output when the file is done, so that it is not mixed with another's. */
async function runFile(lane, file) {
  const began = Date.now();
  // A lane may put another Node in $PATH.
  const child = spawn('node', ['test/run-tests.js', file], {
    env: { ...process.env, ...lane.env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', (text) => (output += text));
  const [status] = await once(child, 'close');
  const seconds = Math.round((Date.now() - began) / 1000);
  console.log(`\n=== ${lane.name}: ${file} (${seconds} s)\n${output.trimEnd()}`);
  lane.seconds += seconds;
  if (status !== 0) lane.failed.push(file);
}

const { values, positionals } = parseArgs({ options: { 'after-test': { type: 'boolean' } }, allowPositionals: true });
const everyLane = Object.keys(LANES).filter((name) => !values['after-test'] || name !== LANE_OF_NPM_TEST);
const lanes = (positionals.length > 0 ? positionals : everyLane).map(setUp);
const queue = lanes.flatMap((lane) => lane.files.map((file) => ({ lane, file })));

const forgotten = TEST_FILES.filter((file) => isOfMatrix(file) && !queue.some((each) => each.file === file));
if (positionals.length === 0 && forgotten.length > 0) throw new Error(`No lane runs ${forgotten.join(', ')}.`);

async function workThroughQueue() {
  while (queue.length > 0) {
    const { lane, file } = queue.shift();
    await runFile(lane, file);
  }
}
await Promise.all(Array.from({ length: availableParallelism() }, workThroughQueue));

console.table(lanes.map(({ name, failed, seconds }) => ({ lane: name, passed: failed.length === 0, seconds })));
const failures = lanes.flatMap(({ name, failed }) => failed.map((file) => `${name}: ${file} failed`));
for (const failure of failures) console.error(failure);
process.exitCode = failures.length > 0 ? 1 : 0;
