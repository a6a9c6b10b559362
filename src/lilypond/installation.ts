import { constants } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { UserError } from '../system/errors.js';
import { memoize } from '../system/memo.js';
import { debug } from '../system/notices.js';
import { allows, isFile } from '../system/paths.js';
import { ask } from '../system/process.js';
import { localeMend } from './locale.js';

/** A LilyPond, and the variables that it needs to work well. */
export interface Installation {
  program: string;
  env: Record<string, string>;
}

const examine = memoize((program) => Promise.all([localeMend(), lostByteCode(program)]));

/** `wanted` is a path, or a name to look for in `$PATH`. */
export const findLilyPond = memoize((wanted) => describe(locate(wanted) ?? missing(wanted)));

export const versionOf = memoize(async (program) => {
  const { stdout } = await ask(program, ['--version']);
  return /LilyPond (\d+\.\d+\.\d+)/.exec(stdout)?.[1];
});

const dataFolderOf = memoize(async (program) => {
  const { stdout } = await ask(program, ['-s', '-e', '(begin (display (ly:get-option (quote datadir))) (exit))']);
  return stdout;
});

export const initFileOf = async ({ program }: Installation): Promise<string> =>
  `${await dataFolderOf(program)}/ly/init.ly`;

/** Starts asking the usual LilyPond about itself, so that the answer is there when the plan needs it. */
export function lookAhead(): void {
  const program = locate(process.env.LILYPOND || 'lilypond');
  if (program) void examine(program);
}

async function describe(program: string): Promise<Installation> {
  const [locale, libdir] = await examine(program);
  debug(`LilyPond: ${program}`);
  if (libdir) debug(`byte-code mend applied: LILYPOND_LIBDIR=${libdir}`);
  return { program, env: { ...locale, ...(libdir && { LILYPOND_LIBDIR: libdir }) } };
}

function locate(wanted: string): string | undefined {
  const places = /[\\/]/.test(wanted) ? [''] : (process.env.PATH ?? '').split(delimiter);
  const endings = process.platform === 'win32' ? ['.exe', ''] : [''];
  return places.flatMap((dir) => endings.map((ending) => resolve(dir, wanted + ending))).find(isProgram);
}

function missing(wanted: string): never {
  if (wanted === 'lilypond') {
    throw new UserError(
      `LilyPond is not installed, or not in $PATH.\n${howToInstall()}, or set $LILYPOND to its program.`,
    );
  }
  const source = process.env.LILYPOND ? '$LILYPOND' : 'the lilypond setting';
  throw new UserError(`${source} names "${wanted}", which is not a program.\nCorrect it. ${howToInstall()}.`);
}

const isProgram = (path: string): boolean => isFile(path) && allows(path, constants.X_OK);

function howToInstall(): string {
  const [, command] =
    [
      ['/usr/bin/apt-get', 'sudo apt-get install lilypond'],
      ['/usr/bin/dnf', 'sudo dnf install lilypond'],
      ['/usr/bin/pacman', 'sudo pacman -S lilypond'],
      ['/usr/bin/zypper', 'sudo zypper install lilypond'],
      ['/usr/bin/sw_vers', 'brew install lilypond'],
    ].find(([sign = '']) => isFile(sign)) ?? [];
  return `Install LilyPond ${command ? `with "${command}" or ` : ''}from https://lilypond.org/download.html`;
}

/**
 * Debian's LilyPond looks for its byte-code under a literal "${prefix}", so it interprets its Scheme at every start.
 * The path that was meant comes from the program itself, version and all, so the byte-code there is its own.
 */
async function lostByteCode(program: string): Promise<string | undefined> {
  const { LILYPOND_LIBDIR, LILYPOND_DATADIR } = process.env;
  if (process.platform !== 'linux' || LILYPOND_LIBDIR !== undefined || LILYPOND_DATADIR !== undefined) return undefined;
  // LilyPond names its folders and then starts Guile, which gives up at once without memory, or soon without data.
  const env = { LC_ALL: 'C', GC_MAXIMUM_HEAP_SIZE: '1', LILYPOND_DATADIR: '/dev/null' };
  const { stderr } = await ask(program, ['--verbose'], { env });
  const prefix = /INSTALLER_PREFIX to '(.*)'/.exec(stderr)?.[1];
  const path = /libdir,\s+setting it to '\$\{prefix\}(.*)'/.exec(stderr)?.[1];
  if (!prefix || !path) return undefined;
  return isFile(join(prefix, path, 'ccache/lily/lily.go')) ? join(prefix, path) : undefined;
}
