// Puts typos into the scores of a copy of a folder, and checks what a bare mkly and --book say of each:
// check-typos.js <folder> [count] [seed]
import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import fc from 'fast-check';
import { project } from '../helpers.js';
import { faultsOfMkly, firstErrors, setAside, typo, withTypo } from '../lilypond/typos.js';

const [folder, count = 100, seed = 1] = process.argv.slice(2);
if (!folder) throw new Error('Usage: check-typos.js <folder> [count] [seed]');
/** Each score must first be seen to build, which takes longer than its typos do. */
const TYPOS_PER_SCORE = 8;

const p = project();
fs.cpSync(folder, p.dir, { recursive: true, filter: (path) => !/\/(output|\.git|mkly-rules\.\w+)$/.test(path) });
p.sh('chmod -R u+w .');

// With a main.ly or a part-*.ly, a bare mkly would build only those.
const isMainOrPart = (file) => /^(main|part-.*)\.ly$/i.test(basename(file));
for (const file of p.files('.').filter(isMainOrPart)) {
  fs.renameSync(p.path(file), p.path(join(dirname(file), `was-${basename(file)}`)));
}

const { targets } = await p.json(['--list']);
const scores = targets.filter(({ description }) => /^(perhaps )?a score/.test(description)).map(({ name }) => name);
if (scores.length === 0) throw new Error(`There is no score in ${folder}.`);
const size = Math.min(scores.length, Math.ceil(count / TYPOS_PER_SCORE));
const some = fc.shuffledSubarray(scores, { minLength: size, maxLength: size });
const [tried] = fc.sample(fc.noBias(some), { seed: Number(seed), numRuns: 1 });
const good = [...firstErrors(p, tried)].flatMap(([score, error]) => (error ? [] : score));
if (good.length === 0) throw new Error(`Plain LilyPond builds none of ${tried.join(', ')}.`);

// Each typo goes into a copy beside its score, so that one build checks them all.
const cases = fc.sample(typo, { seed: Number(seed), numRuns: Number(count) }).map((choice, index) => {
  const original = good[index % good.length];
  const score = join(dirname(original), `typo-${index}-${basename(original)}`);
  const { kind, text } = withTypo(p.read(original), choice);
  p.write({ [score]: text });
  return { score, kind };
});
const errors = firstErrors(
  p,
  cases.map(({ score }) => score),
);
const broken = cases.map((each) => ({ ...each, error: errors.get(each.score) })).filter(({ error }) => error);
const harmless = cases.map(({ score }) => score).filter((score) => !errors.get(score));
for (const score of [...scores, ...harmless]) setAside(p, score);

const faults = broken.length > 0 ? [[], ['--book']].flatMap((flags) => faultsOfMkly(p, broken, flags)) : [];
for (const fault of faults) console.log(JSON.stringify(fault));
console.log({ scores: good.length, typos: cases.length, errors: broken.length, faults: faults.length });
process.exitCode = faults.length > 0 ? 1 : 0;
