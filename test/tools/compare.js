// Engraves a copy of a folder with the plain engine, then with the warm one in shuffled orders, then by the dry run's
// lines, and lists every difference: compare.js <folder> [--orders 2] [--no-dry-run] [targets]
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { extname } from 'node:path';
import { isDeepStrictEqual, parseArgs } from 'node:util';
import fc from 'fast-check';
import { fingerprint, MKLY, project } from '../helpers.js';

const { values, positionals } = parseArgs({
  options: { orders: { type: 'string', default: '2' }, 'no-dry-run': { type: 'boolean' } },
  allowPositionals: true,
});
const [folder, ...given] = positionals;
const p = project();
fs.cpSync(folder, p.dir, { recursive: true });
p.sh('chmod -R u+w .');

const run = (program, words, input) =>
  spawnSync(program, words, { cwd: p.dir, input, encoding: 'utf8', maxBuffer: 2 ** 30 });
const mkly = (...args) => run(process.execPath, [MKLY, ...args]);

/** Keeps a copy under a name that is the same for all that differ only in their dates and ids. */
function kept(file) {
  if (!p.has(file)) return undefined;
  const text = fs.readFileSync(p.path(file), 'latin1');
  const key = text.replace(/\(D:\d+[^)]*\)|\d{4}-\d\d-\d\dT[\d:Z+-]+|uuid:[\w-]+|\/ID ?\[.*?\]/gs, '');
  const copy = p.path(`../${createHash('sha256').update(key).digest('hex')}${extname(file)}`);
  fs.copyFileSync(p.path(file), copy);
  return copy;
}

/** Drawing a PDF is slow, so that waits until the bytes differ. */
const drawn = (job) => ({ ...job, contents: job?.contents.map((copy) => copy && fingerprint(copy)) });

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
  return new Map(jobs.map(({ seconds, ...job }) => [job.target, { ...job, contents: job.outputs.map(kept) }]));
}

function byDryRun() {
  run('parallel', ['--will-cite'], mkly('-n', ...inOrder(0)).stdout);
  return new Map([...plain].map(([target, job]) => [target, { ...job, contents: job.outputs.map(kept) }]));
}

const planned = mkly('-n', '--json', ...(given.length > 0 ? given : ['**/*.ly']));
const scores = JSON.parse(planned.stdout).jobs.map(({ dir, target }) => (dir === '.' ? target : `${dir}/${target}`));
const plain = build('plain', 0);
const different = new Set();

function compare(name, others) {
  for (const [target, job] of plain) {
    const other = others.get(target);
    if (isDeepStrictEqual(job, other) || isDeepStrictEqual(drawn(job), drawn(other))) continue;
    different.add(target);
    console.log(JSON.stringify({ plain: drawn(job), [name]: drawn(other) }));
  }
}

for (let seed = 1; seed <= Number(values.orders); seed++) compare(`order ${seed}`, build('warm', seed));
if (!values['no-dry-run']) compare('dryRun', byDryRun());
const jobs = [...plain.values()];
const failing = jobs.filter(({ status }) => status !== 'ok').length;
const files = jobs.flatMap(({ outputs }) => outputs).length;
console.log(`${jobs.length} jobs (${failing} failing), ${files} files, ${different.size} different`);
process.exitCode = different.size > 0 ? 1 : 0;
