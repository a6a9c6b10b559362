// Features in pairs. A seed picks some; MKLY_PAIRS=all tries every one, which takes minutes.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { interrupt, ly, project, SINCE_2_24, until } from '../helpers.js';
import { needsUnix, test } from '../systems.js';

const SEED = 14;
const SAMPLE_SIZE = 10;

/** Each with what it shows in the paths of the results. */
const FLAGS = {
  '--transpose +2': /-up2/,
  '--for Bb': /-for-Bb/,
  '--book': /-book\b/,
  '--booklet': /-booklet\.pdf/,
  '--audio': /\.mp3/,
  '--practice': /practice\/.*-alto\.mp3/,
  '--diff ../old': /-diff\.pdf/,
  '--bars 2': /-excerpt/,
  '--watch': /song/,
  'paper=a5': /-a5/,
  'format=svg': /\.svg/,
  '-o ../shared': /\.\.\/shared\//,
};

const duet = (note) =>
  ly(`\\header { title = "Duet" }
    << \\new Voice = "soprano" { e'1 ${note}1 } \\addlyrics { A -- men } \\new Voice = "alto" { c'1 b } \\addlyrics { A -- men } >>`);
const USERS_FILES = ['notes.txt', 'practice/song-tenor.mp3', 'scan.pdf'];

async function firstBuildOf(p, args) {
  const run = p.start(['--json', ...args]);
  if (!args.includes('--watch')) return run.done;
  needsUnix('signals');
  await until(() => run.stdout.includes('\n'));
  if (JSON.parse(run.stdout).jobs.length === 0) return run.done;
  await interrupt(p, run);
  return { ...run, status: 0 };
}

const names = Object.keys(FLAGS);
const allPairs = names.flatMap((one, index) => names.slice(index + 1).map((other) => [one, other]));
const someOf = fc.subarray(allPairs, { minLength: SAMPLE_SIZE, maxLength: SAMPLE_SIZE });
const [sample] = fc.sample(someOf, { seed: SEED, numRuns: 1 });

for (const pair of process.env.MKLY_PAIRS === 'all' ? allPairs : sample) {
  test(`${pair.join(' with ')} works or is refused, and clean leaves only the user's files`, SINCE_2_24, async () => {
    const folder = pair.includes('-o ../shared') ? '../shared' : 'output';
    const p = project({ 'main.ly': duet("d'"), '../old/main.ly': duet("g'") });
    p.write(Object.fromEntries(USERS_FILES.map((name) => [`${folder}/${name}`, 'mine'])));

    const { status, stdout, stderr } = await firstBuildOf(p, pair.join(' ').split(' '));
    const { ok, jobs } = JSON.parse(stdout);
    if (status === 2) {
      assert.match(stderr, /^mkly: .*(cannot be used with|PDF).*\n./);
    } else {
      assert.deepEqual([status, ok, jobs.flatMap((job) => job.diagnostics)], [0, true, []]);
      const outputs = jobs.flatMap((job) => job.outputs);
      assert.ok(outputs.every(p.has));
      // An excerpt is always a PDF.
      const shown = pair.includes('--bars 2') ? pair.filter((flag) => flag !== 'format=svg') : pair;
      for (const flag of shown) assert.match(outputs.join('\n'), FLAGS[flag]);
    }

    await p.ok(['-o', folder, 'clean']);
    assert.deepEqual(p.files(folder), USERS_FILES);
  });
}
