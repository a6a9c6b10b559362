// The default rules are an ordinary rules module: all that they know of a project comes from the public API.
import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Context, Options, Rules } from '../api.js';
import { cleanOutputFolder } from './context.js';

export const options: Options = {
  paper: { description: "paper size, or several with commas; it is added to the output's name", each: true },
  format: { description: 'output format, or several with commas', choices: ['pdf', 'svg', 'png', 'ps'] },
};

// Globs, because a glob may match nothing.
const MAIN = '[m]ain.ly';
const PARTS = 'part-*.ly';
const PART = /^part-[^/]*\.ly$/i;
const OTHER = /^(?!main\.ly$|part-[^/]*\.ly$).*\.ly$/is;

const rules: Rules = (context) => {
  const { target, projectName, lilypond, stem } = context;
  const output = `${projectName}-${stem(target)}`;
  return [
    { pattern: 'all', description: 'the score and every part', targets: [MAIN, PARTS] },
    { pattern: 'main.ly', description: 'the score', run: lilypond('main.ly', { output: projectName }) },
    {
      pattern: 'dev',
      description: 'the score, with point-and-click',
      run: lilypond('main.ly', { output: `${projectName}-pacON`, pointAndClick: true }),
    },
    { pattern: 'parts', description: 'every part', targets: [PARTS] },
    { pattern: PART, description: 'a part', run: lilypond(partSource(context), { output }) },
    { pattern: OTHER, description: 'this file', run: lilypond(target, { output }) },
    { pattern: 'clean', description: 'delete what builds have put into the output folder', run: cleanOutputFolder },
  ];
};
export default rules;

/** part-oboe.ly itself or, if it is absent, the one oboe.ly in a folder such as winds/. */
function partSource({ target, projectDir, glob }: Context): string {
  if (!PART.test(target) || existsSync(join(projectDir, target))) return target;
  const plain = (name: string): string => name.normalize().toLowerCase();
  const wanted = plain(target.slice('part-'.length));
  // A main.ly in a folder is a sub-project, not a part.
  const found = glob('*/*.ly').filter((file) => plain(basename(file)) === wanted && wanted !== 'main.ly');
  if (found.length > 1)
    throw new Error(`${target} could be ${found.join(' or ')}.\nName the file that you mean, or rename one.`);
  return found[0] ?? target;
}
