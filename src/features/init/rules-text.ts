import { asLiteral } from '../../system/processes/quoting.js';
import type { Survey } from './survey.js';

/** The mkly-rules.ts for an existing project. */
export function rulesText(survey: Survey): string {
  const { scores, doubtful, needsAll, hasSubProjects, includePaths, runsIn, definitions } = survey;
  // Sub-projects borrow these rules, and for them '.' would be their own folder.
  const projectFolder = hasSubProjects ? 'import.meta.dirname' : "'.'";
  const list = (texts: string[]): string => `[${texts.map(asLiteral).join(', ')}]`;
  const settings = [
    includePaths.length > 0 && ['Where \\include looks for files.', `includePaths: ${list(includePaths)}`],
    runsIn === 'project' && ["Scores run in the project's folder.", `workDir: ${projectFolder}`],
    runsIn === 'own folder' && [
      'Each score runs in its own folder, as in Frescobaldi.',
      'workDir: (input) => dirname(input)',
    ],
    definitions.length > 0 && [
      'Given to LilyPond for every score.',
      `lilypondArgs: ${list(definitions.flatMap((code) => ['-e', code]))}`,
    ],
    // A name with folders would move the folder that such scores run in.
    runsIn === 'output folder'
      ? [
          'songs/air.ly becomes output/songs-air.pdf.',
          "outputName: (input) => input.replace(/\\.ly$/i, '').replaceAll('/', '-')",
        ]
      : ['songs/air.ly becomes output/songs/air.pdf.', "outputName: (input) => input.replace(/\\.ly$/i, '')"],
  ].filter((setting) => setting !== false);
  const imports = runsIn === 'own folder' ? "import { dirname } from 'node:path';\n" : '';
  const targets = [
    ...scores.map((score) => `${asLiteral(score)},`),
    ...doubtful.map((file) => `// If it is a score: ${asLiteral(file)},`),
  ];
  const all = `
const rules: Rules = ({ projectDir }) => [
  {
    // What a bare "mkly" builds here. Sub-projects, which borrow these rules, keep their own "all".
    pattern: projectDir === import.meta.dirname ? 'all' : [],
    description: 'every score',
    targets: [${targets.map((line) => `\n      ${line}`).join('')}
    ],
  },
];
export default rules;
`;
  return `// Settings for mkly. "mkly --list" shows what it builds.
${imports}import type { ${needsAll ? 'Rules, ' : ''}Settings } from 'mkly';

export const settings: Settings = {
${settings.map(([comment, setting]) => `  // ${comment}\n  ${setting},\n`).join('')}};
${needsAll ? all : ''}`;
}
