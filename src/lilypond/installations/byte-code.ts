import { join } from 'node:path';
import { isFile } from '../../system/disk/paths.js';
import { ask } from '../../system/processes/start.js';

export const hasByteCode = (libdir: string): boolean => isFile(join(libdir, 'ccache/lily/lily.go'));

/**
 * Debian's LilyPond looks for its byte-code under a literal "${prefix}", so it interprets its Scheme at every start.
 * This returns the intended folder. The program itself prints the path, so the byte-code matches its version.
 */
export async function findMisplacedByteCode(program: string): Promise<string | undefined> {
  const { LILYPOND_LIBDIR, LILYPOND_DATADIR } = process.env;
  if (process.platform !== 'linux' || LILYPOND_LIBDIR !== undefined || LILYPOND_DATADIR !== undefined) return undefined;
  // LilyPond prints its folders before it starts Guile. A tiny heap and no data folder make it exit right after.
  const env = { LC_ALL: 'C', GC_MAXIMUM_HEAP_SIZE: '1', LILYPOND_DATADIR: '/dev/null' };
  const { stderr } = await ask(program, ['--verbose'], { env });
  const prefix = /INSTALLER_PREFIX to '(.*)'/.exec(stderr)?.[1];
  const path = /libdir,\s+setting it to '\$\{prefix\}(.*)'/.exec(stderr)?.[1];
  if (!prefix || !path) return undefined;
  return hasByteCode(join(prefix, path)) ? join(prefix, path) : undefined;
}
