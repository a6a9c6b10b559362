// Engraves a copy of a folder with the plain engine, then with the warm one in two shuffled orders, then by the dry
// run's lines, and lists every difference: compare.js <folder> [--no-dry-run] [targets]
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { isDeepStrictEqual, parseArgs } from 'node:util';
import fc from 'fast-check';
import { fingerprint, MKLY, project } from '../helpers.js';

const { values, positionals } = parseArgs({ options: { 'no-dry-run': { type: 'boolean' } }, allowPositionals: true });
const [folder, ...given] = positionals;
const p = project();
fs.cpSync(folder, p.dir, { recursive: true });
p.sh('chmod -R u+w .');

const run = (program, words, input) =>
  spawnSync(program, words, { cwd: p.dir, input, encoding: 'utf8', maxBuffer: 2 ** 30 });
const mkly = (...args) => run(process.execPath, [MKLY, ...args]);

/** Drawing a PDF is slow, so that is done once for all that differ only in their dates and names. */
const drawn = new Map();
function described(file) {
  if (!p.has(file)) return `${file} is missing`;
  const text = fs.readFileSync(p.path(file), 'latin1');
  const key = text.replace(/\(D:\d+[^)]*\)|\d{4}-\d\d-\d\dT[\d:Z+-]+|uuid:[\w-]+|\/ID ?\[.*?\]/gs, '');
  if (!drawn.has(key)) drawn.set(key, fingerprint(p.path(file)));
  return `${file} ${drawn.get(key)}`;
}

/** Each score waits for the one that is some places before it, so they run in about this order. */
function inOrder(seed) {
  const [order] = fc.sample(fc.shuffledSubarray(scores, { minLength: scores.length }), { seed, numRuns: 1 });
  p.write({
    '../order.mjs': `const order = ${JSON.stringify(order)};
      export default ({ target, lilypond }) => [{
        pattern: /\\.ly$/,
        targets: [order[order.indexOf(target) - 40] ?? []].flat(),
        run: lilypond(target, { output: target.slice(0, -3).replaceAll('/', '-') }),
      }];`,
  });
  fs.rmSync(p.path('output'), { recursive: true, force: true });
  return ['-l', '../order.mjs', ...order.map((score) => `./${score}`)];
}

function build(engine, seed) {
  const { stdout, stderr, status } = mkly('--json', '--debug', '--engine', engine, ...inOrder(seed));
  if (status === 2 || /warning: using the plain engine/.test(stderr)) throw new Error(stderr);
  const reasons = stderr.match(/(?<=a worker retires, since its score ).*/g) ?? [];
  const tally = [...new Set(reasons)].map((why) => `${reasons.filter((each) => each === why).length} ${why}`);
  console.log(`${engine}: ${stderr.match(/starting the warm engine/g)?.length ?? 0} workers; ${tally.join(', ')}`);
  // Ghostscript's complaints hold the names of temporary files.
  const { jobs } = JSON.parse(stdout.replace(/\.mkly-[\w/.-]+/g, '.mkly'));
  return new Map(jobs.map(({ seconds, ...job }) => [job.target, { ...job, contents: job.outputs.map(described) }]));
}

function byDryRun() {
  run('parallel', ['--will-cite'], mkly('-n', ...inOrder(0)).stdout);
  return new Map([...plain].map(([target, job]) => [target, { ...job, contents: job.outputs.map(described) }]));
}

const planned = mkly('-n', '--json', ...(given.length > 0 ? given : ['**/*.ly']));
const scores = JSON.parse(planned.stdout).jobs.map(({ dir, target }) => (dir === '.' ? target : `${dir}/${target}`));
const plain = build('plain', 0);
const others = {
  first: build('warm', 1),
  second: build('warm', 2),
  ...(!values['no-dry-run'] && { dryRun: byDryRun() }),
};

const different = [...plain].flatMap(([target, job]) => {
  const odd = Object.entries(others).filter(([, jobs]) => !isDeepStrictEqual(job, jobs.get(target)));
  return odd.length > 0
    ? [{ plain: job, ...Object.fromEntries(odd.map(([name, jobs]) => [name, jobs.get(target)])) }]
    : [];
});
for (const each of different) console.log(JSON.stringify(each));
const jobs = [...plain.values()];
const failing = jobs.filter(({ status }) => status !== 'ok').length;
const files = jobs.flatMap(({ outputs }) => outputs).length;
console.log(`${jobs.length} jobs (${failing} failing), ${files} files, ${different.length} different`);
process.exitCode = different.length > 0 ? 1 : 0;
