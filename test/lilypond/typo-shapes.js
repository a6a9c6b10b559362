// Scores of many shapes, to put typos into.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { CURRENT, project, TUNE } from '../helpers.js';
import { faultsOfMkly, firstErrors, OTHER_NAMES, setAside, typo, withTypo } from './typos.js';

export const SEED = Number(process.env.TYPOS_SEED ?? 1);
const SCORES = Number(process.env.TYPOS_COUNT ?? 80);

const NOTES = ["{ c'4 d' e' f' }", "\\relative c' { c4 d e f }", '\\fixed c\' { \\time 3/4 c4( d) e^"dolce" }'];
const PREAMBLES = [
  '',
  '\\header { title = "Air du soir" }',
  '\\header {\n  title = \\markup { “Air” du\u00a0soir }\n}',
  '#(set-global-staff-size 18)',
  'global = \\time 4/4',
  '#(define (twice x)\n  (* 2 x))\n\\paper { indent = #(twice 4) }',
];
const USES = [
  (music) => music,
  (music) => `\\transpose f c' ${music}`,
  (music) => `\\new Staff ${music}`,
  (music) => `<< { ${music} } \\addlyrics { Quoi\u00a0! “la” l’a } >>`,
  (music) => `<< \\new Lyrics \\lyricmode { “Oh la” }\n  ${music} >>`,
  (music) => `{ \\override NoteHead.color = #(lambda (grob) (list 0 0 1)) ${music} }`,
];
const FRAMES = [
  (music) => music,
  (music) => music,
  (music) => `\\score {\n  ${music}\n  \\layout { }\n}`,
  (music) => `\\book { \\score { ${music} } }`,
  (music) => `#(add-score (scorify-music #{ ${music} #}))`,
];

export const SHARED = { 'version.ily': CURRENT };

export const shape = fc.noBias(
  fc.record({
    version: fc.constantFrom('own', 'included', 'none'),
    preamble: fc.constantFrom(...PREAMBLES),
    notes: fc.constantFrom(...NOTES),
    use: fc.constantFrom(...USES),
    frame: fc.constantFrom(...FRAMES),
    layout: fc.constantFrom('inline', 'variable', 'included notes', 'included frame'),
  }),
);

/** The score comes first. All scores call their notes \tune, as those of a collection do. */
export function filesOf({ version, preamble, notes, use, frame, layout }, name) {
  const start = { own: CURRENT, included: '\\include "version.ily"' }[version];
  const score = (...lines) => `${[start, preamble, ...lines].filter(Boolean).join('\n')}\n`;
  const definition = `tune = ${notes}`;
  const include = `\\include "${name}-part.ily"`;
  // In braces, since LilyPond reads one word ahead before it ends a definition.
  const printed = frame(use('\\tune')).replace(/^\\tune$/, '{ \\tune }');
  const [text, included] = {
    inline: [score(frame(use(notes)))],
    variable: [score(definition, printed)],
    'included notes': [score(include, printed), definition],
    'included frame': [score(definition, include), printed],
  }[layout];
  return { [`${name}.ly`]: text, ...(included && { [`${name}-part.ily`]: `${included}\n` }) };
}

/** Asserts that mkly, with these flags, fails on scores with one typo each, and shows LilyPond's first error. */
export function assertTyposFail(t, flags) {
  const p = project({ ...SHARED, 'good.ly': TUNE + OTHER_NAMES.map((name) => `${name} = { c1 }\n`).join('') });
  const samples = fc.sample(fc.tuple(shape, typo), { seed: SEED, numRuns: SCORES });
  const cases = samples.map(([chosen, choice], index) => {
    const files = filesOf(chosen, `score${index}x`);
    const names = Object.keys(files);
    const file = names[choice.file % names.length];
    const { kind, text } = withTypo(files[file], choice);
    p.write({ ...files, [file]: text });
    return { score: names[0], kind, files: { ...files, [file]: text } };
  });
  const errors = firstErrors(
    p,
    cases.map(({ score }) => score),
  );
  const broken = cases.map((each) => ({ ...each, error: errors.get(each.score) })).filter(({ error }) => error);
  for (const { score } of cases.filter(({ score }) => !errors.get(score))) setAside(p, score);
  t.diagnostic(`${broken.length} of ${cases.length} typos are errors to LilyPond`);
  assert.ok(broken.length > cases.length / 2);
  const faults = faultsOfMkly(p, broken, flags);
  assert.equal(faults.length, 0, faults.map((fault) => JSON.stringify(fault)).join('\n'));
}
