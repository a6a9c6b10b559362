import { basename, dirname, join, posix, resolve } from 'node:path';
import { isFolder, relativeTo, slashed } from '../../system/disk/paths.js';
import { asFile, commandLine } from '../../system/processes/quoting.js';
import type { Installation } from '../installations/installation.js';
import { toScheme } from '../scheme/to-scheme.js';
import { type Option, toArguments } from './lilypond-options.js';
import type { Score } from './score.js';

/** How plain LilyPond engraves a score. A dry run prints this, and the engines give the same result. */
export interface Invocation {
  /** Where LilyPond starts, where the score then runs, and where its files belong. */
  startDir: string;
  workDir: string;
  outputFolder: string;
  /** Relative to `startDir`. */
  input: string;
  name: string;
  lyBookSuffix: string;
  /** The arguments that follow the options. */
  ending: string[];
}

export function invocationOf(score: Score): Invocation {
  const outputFolder = join(score.outputDir, dirname(score.output));
  const workDir = score.workDir ?? outputFolder;
  const startDir = score.workDir ?? score.dir;
  const input = asFile(relativeTo(startDir, resolve(score.dir, score.input)));
  const name = basename(score.output);
  const output = outputArguments(name, startDir, workDir);
  return {
    startDir,
    workDir,
    outputFolder,
    input,
    name,
    lyBookSuffix: score.lyBookSuffix ?? '',
    ending: [...output, input],
  };
}

/** The arguments that make LilyPond change to `workDir` and name its output `name`. */
function outputArguments(name: string, startDir: string, workDir: string): string[] {
  const folder = asFile(relativeTo(startDir, workDir));
  // -o would take a colon for a drive letter, drop a final dot, or write into a folder of that name.
  const confusesLilyPond = /:|\.$/.test(name) || isFolder(join(workDir, name));
  if (!confusesLilyPond) return ['-o', asFile(posix.join(folder, name))];
  const setName = `(module-set! ${LILY} (quote ly:parser-output-name) (lambda _ ${toScheme(name)}))`;
  return ['-e', setName, '-o', folder];
}

/** The command line that does the same run without mkly. */
export function plainCommand(lilypond: Installation, options: readonly Option[], invocation: Invocation): string[] {
  const { workDir, outputFolder, lyBookSuffix, ending } = invocation;
  const redirect = workDir === outputFolder && !lyBookSuffix ? [] : ['-e', renameLyBooks(invocation)];
  return [lilypond.program, ...toArguments(options), ...redirect, ...ending];
}

/** The POSIX shell commands that engrave a score without mkly, from any folder. */
export function shellStepsOf(score: Score): string[] {
  const invocation = invocationOf(score);
  const { startDir, outputFolder } = invocation;
  return [
    commandLine(['cd', startDir]),
    commandLine(['mkdir', '-p', asFile(relativeTo(startDir, outputFolder))]),
    ...score.runs.map((options) => commandLine(plainCommand(score.lilypond, options, invocation), score.lilypond.env)),
  ];
}

const LILY = '(resolve-module (quote (lily)))';

/** The name under which a \book is written. One that the score names itself gets `lyBookSuffix`. */
export const lyBookNameOf = (given: string, { name, lyBookSuffix }: Invocation): string =>
  given.startsWith(name) ? given : given + lyBookSuffix;

/** Scheme that adds the output folder and `lyBookSuffix` to each \book's name. LilyPond has no option for either. */
function renameLyBooks({ outputFolder, name, lyBookSuffix }: Invocation): string {
  const folder = `(if (is-absolute? name) "" ${toScheme(`${slashed(outputFolder)}/`)})`;
  const suffix = lyBookSuffix && ` (if (string-prefix? ${toScheme(name)} name) "" ${toScheme(lyBookSuffix)})`;
  const newName = `(string-append ${folder} name${suffix})`;
  const wrapper = `(lambda (book paper layout name) (process book paper layout ${newName}))`;
  const wrap = `(let ((process (module-ref ${LILY} key))) (module-set! ${LILY} key ${wrapper}))`;
  return `(for-each (lambda (key) ${wrap}) (quote (ly:book-process ly:book-process-to-systems)))`;
}
