// Transposes a folder's scores, and compares them with \transpose: check-transposing.js <folder> [targets]
// Pages differ rightly where a staff has no key or too many sharps, and for cues and incipits. Look at those.
import { spawnSync } from 'node:child_process';
import { basename, resolve } from 'node:path';
import { midiShifts } from '../features/transpose/comparing.js';
import { fingerprint, MKLY, project } from '../helpers.js';

const [folder, ...targets] = process.argv.slice(2);
/** Some scores print the time. */
const STOP_CLOCK = '#(define (current-time) 0)';
const scratch = project({
  'moved.ily': STOP_CLOCK,
  'by-hand.ily': `${STOP_CLOCK} #(set! toplevel-music-functions
    (append toplevel-music-functions (list (lambda (music) #{ \\transpose c d $music #}))))`,
});

function jobsOf(name, ...flags) {
  const settings = `-dinclude-settings=${scratch.path(`${name}.ily`)}`;
  const args = [MKLY, '--json', '-o', scratch.path(name), ...targets, ...flags, '--', settings];
  const { stdout } = spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8', maxBuffer: 2 ** 30 });
  return JSON.parse(stdout).jobs;
}

const counts = {};
function count(what, detail) {
  counts[what] = (counts[what] ?? 0) + 1;
  if (detail) console.log(`${what}: ${detail}`);
}

function compare(ours, theirs) {
  if (ours.endsWith('.pdf')) {
    if (fingerprint(ours) === fingerprint(theirs)) count('same pages');
    else count('other pages', basename(ours));
  } else if (/\.midi?$/.test(ours)) {
    const shifts = midiShifts(theirs, ours).flat();
    if (shifts.every((shift) => shift === 0)) count('same MIDI notes');
    else count('other MIDI notes', basename(ours));
  }
}

const byHand = jobsOf('by-hand');
for (const job of jobsOf('moved', '--transpose', '+2')) {
  const other = byHand.find(({ target }) => target === job.target);
  if (job.status !== other?.status) count('other status', job.target);
  else if (job.status !== 'ok') count('not built');
  if (job.status !== 'ok' || other?.status !== 'ok') continue;

  const known = other.diagnostics.map(({ message }) => message);
  for (const { file, line, message } of job.diagnostics.filter((each) => !known.includes(each.message))) {
    count('new warnings', `${file}:${line}: ${message.split('\n')[0]}`);
  }
  const kept = job.diagnostics.map(({ message }) => message);
  if (known.some((message) => !kept.includes(message))) count('lost warnings', job.target);
  for (const output of job.outputs) {
    const namesake = other.outputs.find((each) => basename(each) === basename(output).replace('-up2', ''));
    if (namesake) compare(resolve(folder, output), resolve(folder, namesake));
    else count('other names', output);
  }
}
console.table(counts);
