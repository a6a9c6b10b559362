// The default rules are an ordinary rules module: all that they know of a project comes from the public API.
// mkly itself adds the outputName setting, the work of "clean", and the search for scores in "all".

import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Context, Options, Rules } from '../../api.js';
import { foldName } from '../../system/disk/paths.js';
import { UserError } from '../../system/wording/errors.js';
import { cleanOutputFolder } from './actions.js';

export const options: Options = {
  paper: { description: "paper size, or several with commas; it is added to the output's name", each: true },
  format: { description: 'output format, or several with commas', choices: ['pdf', 'svg', 'png', 'ps'] },
};

const rules: Rules = (context) => {
  const { target, projectName, glob, lilypond, stem } = context;
  const output = `${projectName}-${stem(target)}`;
  const isMain = target.toLowerCase() === 'main.ly';
  const isPart = /^part-[^/]*\.ly$/i.test(target);
  const isInclude = /\.ily$/i.test(target) && existsSync(join(context.projectDir, target));
  const anyFile = isInclude ? target : /\.ly$/i;
  return [
    {
      pattern: 'all',
      description: 'the score and every part',
      targets: [...glob('main.ly'), 'part-*.ly'],
    },
    {
      pattern: 'main.ly',
      description: 'the score',
      run: lilypond('main.ly', { output: projectName }),
    },
    {
      pattern: 'dev',
      description: 'the score, with point-and-click',
      run: lilypond('main.ly', { output: `${projectName}-pacON`, pointAndClick: true }),
    },
    {
      pattern: 'parts',
      description: 'every part',
      targets: ['part-*.ly'],
    },
    {
      pattern: 'part-*.ly',
      description: 'a part',
      run: lilypond(isPart ? sourceOfPart(context) : target, { output }),
    },
    {
      // Every rule that matches is run, so this one leaves out the files that have a rule above.
      pattern: isMain || isPart ? [] : anyFile,
      description: 'this file',
      run: lilypond(target, { output }),
    },
    {
      pattern: 'clean',
      description: 'delete what builds have put into the output folder',
      run: cleanOutputFolder,
    },
  ];
};
export default rules;

/** part-oboe.ly itself or, if that is absent, the one oboe.ly in a folder such as winds/. */
function sourceOfPart({ target, projectDir, glob }: Context): string {
  const wanted = foldName(target.slice('part-'.length));
  // A main.ly in a folder is a sub-project, not a part.
  if (existsSync(join(projectDir, target)) || wanted === 'main.ly') return target;

  const found = glob('*/*.ly').filter((file) => foldName(basename(file)) === wanted);
  if (found.length > 1) {
    throw new UserError(`${target} could be ${found.join(' or ')}.`, 'Name the file that you mean, or rename one.');
  }
  return found[0] ?? target;
}
