// Engraves a copy of a folder with both engines and by the dry run's lines, and lists every difference:
// compare.js <folder> [mkly's arguments]
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { fingerprint, MKLY, project } from '../helpers.js';

const [folder, ...given] = process.argv.slice(2);
const args = given.length > 0 ? given : ['**/*.ly'];
const p = project();

function inFreshCopy(work) {
  fs.rmSync(p.dir, { recursive: true });
  fs.cpSync(folder, p.dir, { recursive: true });
  p.sh('chmod -R u+w .');
  return work();
}

const run = (program, words, input) =>
  spawnSync(program, words, { cwd: p.dir, input, encoding: 'utf8', maxBuffer: 2 ** 30 });
const described = (file) => `${file} ${p.has(file) ? fingerprint(p.path(file)) : 'is missing'}`;

function build(engine) {
  const { stdout, stderr, status } = run(process.execPath, [MKLY, '--json', '--engine', engine, ...args]);
  if (status === 2 || stderr.includes('using the plain engine')) throw new Error(stderr);
  // Ghostscript's complaints hold the names of temporary files.
  const { jobs } = JSON.parse(stdout.replace(/\.mkly-[\w/.-]+/g, '.mkly'));
  return jobs.map(({ seconds, ...job }) => ({ ...job, contents: job.outputs.map(described) }));
}

const [plain, warm] = ['plain', 'warm'].map((engine) => inFreshCopy(() => build(engine)));
const byHand = inFreshCopy(() => {
  run('parallel', ['--will-cite'], run(process.execPath, [MKLY, '-n', ...args]).stdout);
  return plain.map((job) => ({ ...job, contents: job.outputs.map(described) }));
});

const different = plain.flatMap((job, index) => {
  const others = Object.entries({ warm: warm[index], dryRun: byHand[index] });
  const odd = others.filter(([, other]) => !isDeepStrictEqual(job, other));
  return odd.length > 0 ? [{ plain: job, ...Object.fromEntries(odd) }] : [];
});
for (const each of different) console.dir(each, { depth: null });
const failing = plain.filter(({ status }) => status !== 'ok').length;
const files = plain.flatMap(({ outputs }) => outputs).length;
console.log(`${plain.length} jobs (${failing} failing), ${files} files, ${different.length} different`);
process.exitCode = different.length > 0 ? 1 : 0;
