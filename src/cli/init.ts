import { writeFileSync } from 'node:fs';
import { dirname, join, posix, resolve } from 'node:path';
import { Sources } from '../lilypond/sources.js';
import { lilyPondOf } from '../plan/lilypond-choice.js';
import { isRulesFile, Workspace } from '../rules/workspace.js';
import { diskProblem } from '../run/disk.js';
import { codeOf, UserError } from '../system/errors.js';
import { isGlob } from '../system/files.js';
import { isSource, stem } from '../system/paths.js';
import type { Request } from './arguments.js';

const score = (staff: string, rest = ''): string => `\\include "music.ily"

\\score {
  ${staff}
  \\layout { }${rest}
}
`;

const STARTER = {
  'music.ily': `% The notes are written once, here. The score and the parts include them.
\\header {
  title = "New piece"
  composer = "Your name"
}

flute = \\relative { c''4 d e f | g2 e | f4 e d b | c1 \\bar "|." }
cello = \\relative { \\clef bass c2 a | e' c | f g | c,1 \\bar "|." }
`,
  'main.ly': score(
    `\\new StaffGroup <<
    \\new Staff \\with { instrumentName = "Flute" } \\flute
    \\new Staff \\with { instrumentName = "Cello" } \\cello
  >>`,
    '\n  \\midi { }',
  ),
  'part-flute.ly': score('\\new Staff \\with { instrumentName = "Flute" } \\flute'),
  'part-cello.ly': score('\\new Staff \\with { instrumentName = "Cello" } \\cello'),
  '.gitignore': 'output/\noutput-*/\n.mkly-*/\n',
};

/** Starts a project in a folder without scores, or writes rules for the scores that are there. */
export async function init({ choices, words, flags }: Request): Promise<string> {
  if (words.length > 0) throw new UserError('--init takes no folder or target.\nRun it inside the folder.');
  const { root } = choices;
  const workspace = new Workspace(choices);
  const rules = workspace.files.names(root).find(isRulesFile);
  if (rules) return `${rules} is already here, and was left as it is.`;
  const scores = workspace.files.glob(root, '**/*.ly');
  const files = scores.length > 0 ? { 'mkly-rules.ts': rulesFor(workspace, scores) } : await starter(workspace);
  if (flags.dryRun) return `It would write ${Object.keys(files).join(', ')}.`;
  const lines = Object.entries(files).map(([name, text]) => {
    try {
      writeFileSync(join(root, name), text, { flag: 'wx' });
      return `Wrote ${name}`;
    } catch (error) {
      if (codeOf(error) === 'EEXIST') return `Kept your ${name}`;
      const { message, mend = '' } = diskProblem(error);
      throw new UserError(`${message}.\n${mend}`);
    }
  });
  return [...lines, 'Now run "mkly".'].join('\n');
}

async function starter(workspace: Workspace): Promise<Record<string, string>> {
  const lilypond = await lilyPondOf(await workspace.project(workspace.choices.root)).catch(() => undefined);
  const version = `\\version "${lilypond?.version ?? '2.24.0'}"\n`;
  return Object.fromEntries(
    Object.entries(STARTER).map(([name, text]) => [name, isSource(name) ? version + text : text]),
  );
}

const literal = (text: string): string => `'${JSON.stringify(text).slice(1, -1).replaceAll("'", "\\'")}'`;

function rulesFor(workspace: Workspace, scores: string[]): string {
  const { root } = workspace.choices;
  const sources = new Sources();
  const included = new Set(scores.flatMap((file) => sources.closure(resolve(root, file), [root]).slice(1)));
  const entries = scores.filter((file) => !included.has(resolve(root, file)));

  // A glob wherever every file is an entry, so that the list is short and takes new pieces by itself.
  const mixed = new Set(scores.filter((file) => !entries.includes(file)).map(dirname));
  const globbed = entries.map((file) =>
    mixed.has(dirname(file)) || isGlob(dirname(file)) ? file : posix.join(dirname(file), '*.ly'),
  );
  const targets = mixed.size === 0 && new Set(globbed).size > 1 ? ['**/*.ly'] : [...new Set(globbed)];

  const inSubProject = (dir: string): boolean =>
    dir !== '.' && (workspace.isSubProject(resolve(root, dir)) || inSubProject(dirname(dir)));
  const own = entries.filter((file) => !inSubProject(dirname(file)));
  const twins = own.filter(
    (file) => file.includes('/') && own.some((other) => other !== file && stem(other) === stem(file)),
  );

  const all = own.length < entries.length ? "projectDir === import.meta.dirname ? 'all' : []" : "'all'";
  const context = [
    ...(own.length < entries.length ? ['projectDir'] : []),
    ...(twins.length > 0 ? ['target', 'projectName', 'lilypond'] : []),
  ];
  const twinRule = `
  // These share their names with others, so their folders go into the output's name.
  {
    pattern: [${twins.map(literal).join(', ')}],
    run: lilypond(target, { output: \`\${projectName}-\${target.slice(0, -3).replaceAll('/', '-')}\` }),
  },`;
  return `// Rules for mkly. They add to the default ones; "mkly --list" shows every target.
import type { Rules } from 'mkly';

// To name the PDFs after something other than this folder:
// export const settings = { projectName: 'My songs' };

const rules: Rules = (${context.length > 0 ? `{ ${context.join(', ')} }` : ''}) => [
  // What a bare "mkly" builds: the .ly files that no other file includes.
  {
    pattern: ${all},${own.length < entries.length ? ' // Sub-projects keep their own.' : ''}
    description: 'every score',
    targets: [${targets.map((target) => `\n      ${literal(target)},`).join('')}
    ],
  },${twins.length > 0 ? twinRule : ''}
];
export default rules;
`;
}
