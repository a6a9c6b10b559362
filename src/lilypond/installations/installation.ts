import { join } from 'node:path';
import { expandHome } from '../../system/disk/home.js';
import { entriesOf } from '../../system/disk/listing.js';
import { statOf } from '../../system/disk/paths.js';
import { memoize, once } from '../../system/memoize.js';
import { ask } from '../../system/processes/start.js';
import { debug } from '../../system/wording/notices.js';
import { findMisplacedByteCode, hasByteCode } from './byte-code.js';
import { utf8Locale } from './locale.js';
import { locateProgram } from './places.js';
import { askVersion, prefixOf } from './program.js';
import { isQuarantined, refuseIfQuarantined } from './quarantine.js';
import { isVersion } from './versions.js';

/** A LilyPond, and the variables that it needs to work well. */
export interface Installation {
  program: string;
  /** Absent if the program does not say. */
  version?: string;
  env: Record<string, string>;
}

/** The real program is several megabytes. A smaller one is a wrapper script, which may start any version. */
const SMALLEST_BINARY = 1_000_000;

/** Reads the version from the name of the data folder, which is faster than running `lilypond --version`. */
function versionByLayout(program: string): string | undefined {
  // A Flatpak's LilyPond may not run outside its sandbox, so it must be run to find out.
  if (program.includes('/flatpak/')) return undefined;
  const versions = entriesOf(join(prefixOf(program), 'share/lilypond')).filter(({ name }) => isVersion(name));
  return versions.length === 1 && (statOf(program)?.size ?? 0) > SMALLEST_BINARY ? versions[0]?.name : undefined;
}

export const versionOf = memoize(
  async (program) =>
    versionByLayout(program) ?? /LilyPond (\d+\.\d+\.\d+)/.exec((await askVersion(program)).stdout)?.[1],
);

const locale = once(utf8Locale);

const examine = memoize((program) => {
  const version = versionByLayout(program);
  const hasOwnByteCode = version && hasByteCode(join(prefixOf(program), 'lib/lilypond', version));
  return Promise.all([versionOf(program), locale(), hasOwnByteCode ? undefined : findMisplacedByteCode(program)]);
});

export const installationOf = memoize(async (program): Promise<Installation> => {
  const [version, variables, libdir] = await examine(program);
  await refuseIfQuarantined(program);
  debug(`LilyPond: ${program} (${version ?? 'version unknown'})`);
  if (libdir) debug(`byte-code mend applied: LILYPOND_LIBDIR=${libdir}`);
  return { program, version, env: { ...variables, ...(libdir && { LILYPOND_LIBDIR: libdir }) } };
});

/** Starts examining the default LilyPond in the background, so that the result is ready for planning. */
export function lookAhead(): void {
  const program = locateProgram(expandHome(process.env.LILYPOND || 'lilypond'));
  if (program) void Promise.all([examine(program), isQuarantined(program)]);
}

/** The folder of the files that come with LilyPond, such as init.ly and english.ly. */
export const ownFilesOf = memoize(async (program) => {
  const version = versionByLayout(program);
  if (version) return join(prefixOf(program), 'share/lilypond', version, 'ly');
  const { stdout } = await ask(program, ['-s', '-e', '(begin (display (ly:get-option (quote datadir))) (exit))']);
  return join(stdout, 'ly');
});
