// Has LilyPond perform many short scores in one run, with the hooks of music/ and no feature around them.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { LILYPOND, ly, plainEnv, project } from '../helpers.js';
import { fromSource } from '../quick/from-source.js';

const { argumentsToLoad, programOf, readSound, SHARED_FILES, SOUND_HOOKS, timelineOf, toScheme, ESSENTIAL_FILES } =
  await fromSource(
    'music/index',
    'music/hooks',
    'lilypond/scheme/loader',
    'lilypond/scheme/hooks',
    'lilypond/scheme/to-scheme',
  );

const HOOKS = {
  name: 'sound',
  files: [SHARED_FILES.bookContents, SHARED_FILES.followUp, ...SOUND_HOOKS],
  isRequired: true,
};

/** A movement with its timeline for each piece of music. `before` goes on line 1, and each piece on a line of its own. */
export function perform(pieces, before = '') {
  const scores = pieces.map((music) => `\\score { ${music.replace(/\s*\n\s*/g, ' ')} }`);
  const p = project({ 'main.ly': ly(scores.join('\n')).replace('\n', ` ${before.replaceAll('\n', ' ')}\n`) });
  const temp = p.temp.replaceAll('\\', '/');
  const config = {
    tempDir: temp,
    stagingDir: temp,
    followUpDir: `${temp}/sound`,
    outputName: 'main',
    inputName: 'main',
  };
  const code = `(define token "") (configure! '${toScheme(Object.entries(config))})`;
  p.write({ 'hooks.scm': programOf({ usual: ESSENTIAL_FILES, added: [HOOKS], code }) });
  const env = { ...plainEnv(), MKLY_HOOKS: p.path('hooks.scm') };
  execFileSync(LILYPOND, [...argumentsToLoad([HOOKS]), '--ps', 'main.ly'], { cwd: p.dir, env, stdio: 'pipe' });

  const files = new Map(
    fs.readdirSync(config.followUpDir).map((name) => [name, fs.readFileSync(`${config.followUpDir}/${name}`)]),
  );
  const { sound, failures } = readSound(files, 1);
  assert.deepEqual([failures, sound.movements.length], [[], pieces.length]);
  return sound.movements.map((movement) => ({ ...movement, ...timelineOf({ movements: [movement] }) }));
}

const NAMES = ['c', 'cis', 'd', 'ees', 'e', 'f', 'fis', 'g', 'gis', 'a', 'bes', 'b'];

/** The names of the tones, without their octaves. A drum is an x. */
export const namesOf = (tones) => tones.map(({ pitch, isDrum }) => (isDrum ? 'x' : NAMES[pitch % 12])).join(' ');
