// Checks excerpts of a copy of a folder against its full scores:
// check-excerpts.js <folder> <windows for each score> [mkly's arguments]
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import fc from 'fast-check';
import { differences, fullScore, PROBE } from '../features/excerpt/excerpt-notes.js';
import { MKLY, project } from '../helpers.js';

const [folder, count, ...args] = process.argv.slice(2);
const split = args.includes('--') ? args.indexOf('--') : args.length;
const p = project();
fs.cpSync(folder, p.dir, { recursive: true, filter: (path) => !/\/output$/.test(path) });
p.sh('chmod -R u+w .');

function build(words, more = []) {
  const all = [MKLY, '--json', ...words, '--', ...args.slice(split + 1), ...more];
  const { stdout, stderr, status } = spawnSync(process.execPath, all, {
    cwd: p.dir,
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  if (status === 2) throw new Error(stderr);
  return JSON.parse(stdout).jobs;
}

// Scores that get the same window are built together.
const windows = new Map();
for (const [seed, job] of build(args.slice(0, split), PROBE).entries()) {
  const full = job.status === 'ok' ? fullScore(p, job) : { movements: [] };
  const starts = full.movements.flatMap(({ bars }, index) =>
    bars.map((_, first) => ({ movement: index + 1, bars, first })),
  );
  if (starts.length === 0) continue;
  const picks = fc.sample(fc.noBias(fc.tuple(fc.nat(starts.length - 1), fc.nat(7))), { seed, numRuns: Number(count) });
  for (const [index, length] of picks) {
    const { movement, bars, first } = starts[index];
    const [from, to] = [bars[first].number, bars[first + (length % Math.min(8, bars.length - first))].number];
    if (from < 0 || to < from) continue;
    const range = `${movement}:${from}-${to}`;
    windows.set(range, (windows.get(range) ?? new Map()).set(job.target, { full, job, movement, from, to }));
  }
}

const totals = { windows: 0, failures: 0, 'fall-backs': 0, 'with new warnings': 0 };
function report(kind, target, range, detail = '') {
  totals[kind]++;
  console.log(`${kind}: ${target} --bars ${range} ${detail}`);
}

for (const [range, scores] of windows) {
  for (const { target, status, outputs, excerpt, diagnostics } of build(['--bars', range, ...scores.keys()])) {
    const { full, job, movement, from, to } = scores.get(target);
    const pdf = outputs.find((file) => file.endsWith('-excerpt.pdf'));
    totals.windows++;
    if (status !== 'ok' || !pdf) report('failures', target, range, diagnostics[0]?.message);
    else if (excerpt.startsWith('all of')) report('fall-backs', target, range);
    else {
      const wrong = differences(full, movement, from, to, p.path(pdf));
      if (wrong.length > 0) report('failures', target, range, wrong.slice(0, 4).join('; '));
      const fresh = diagnostics.filter(({ message }) => !job.diagnostics.some((old) => old.message === message));
      if (fresh.length > 0) report('with new warnings', target, range, fresh[0].message);
    }
  }
}
console.log(totals);
process.exitCode = totals.failures > 0 ? 1 : 0;
