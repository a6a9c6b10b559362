import { isFile, real } from '../../system/disk/paths.js';
import { memoize } from '../../system/memoize.js';
import { some, UserError } from '../../system/wording/errors.js';
import { debug, isDebugging } from '../../system/wording/notices.js';
import { type Installation, installationOf, versionOf } from './installation.js';
import { lilyPondsInUsualPlaces, locateProgram } from './places.js';
import { compareVersions, isStable, isVersion } from './versions.js';

const programNamed = memoize(locateProgram);

/** Every LilyPond that can be found, the oldest first. */
const installedFor = memoize(async (projectDir) => {
  const programs = [programNamed('lilypond') ?? [], lilyPondsInUsualPlaces(projectDir)].flat();
  const distinct = programs.filter(
    (program, index) => programs.findIndex((other) => real(other) === real(program)) === index,
  );
  const asked = await Promise.all(distinct.map(async (program) => ({ program, version: await versionOf(program) })));
  const found = asked.flatMap(({ program, version }) => (version ? [{ program, version }] : []));
  for (const { program, version } of found) debug(`found LilyPond ${version}: ${program}`);
  return found.sort((one, other) => compareVersions(one.version, other.version));
});

/** The LilyPond that is `named` by a path, a name or a version; else the one in `$PATH`; else the newest stable one. */
export async function findLilyPond(named: string | undefined, projectDir: string): Promise<Installation> {
  if (isDebugging()) await installedFor(projectDir);
  const source = process.env.LILYPOND ? '$LILYPOND' : 'the lilypond setting';
  if (named && isVersion(named)) {
    const installed = await installedFor(projectDir);
    const match = installed.findLast(({ version }) => `${version}.`.startsWith(`${named}.`));
    if (match) return installationOf(match.program);
    const others = installed.length > 0 ? `Name one that is (${some(installed.map(({ version }) => version))}). ` : '';
    throw new UserError(`${source} asks for LilyPond ${named}, which is not installed.\n${others}${howToInstall()}.`);
  }
  const program = programNamed(named ?? 'lilypond');
  if (program) return installationOf(program);
  if (named && named !== 'lilypond') {
    throw new UserError(`${source} names "${named}", which is not a program.\nCorrect it. ${howToInstall()}.`);
  }
  const installed = await installedFor(projectDir);
  const newest = installed.findLast(({ version }) => isStable(version)) ?? installed.at(-1);
  if (newest) return installationOf(newest.program);
  throw new UserError(
    'LilyPond is not installed, or not where mkly looks.\n' +
      `${howToInstall()}, or name its program in the LILYPOND variable.`,
  );
}

/** The oldest installed LilyPond that takes a score of this `\version`. */
export async function oldestFor(version: string, projectDir: string): Promise<Installation | undefined> {
  const match = (await installedFor(projectDir)).find((each) => compareVersions(each.version, version) >= 0);
  return match && installationOf(match.program);
}

/** Each `marker` is a file that identifies the system. */
const INSTALL_COMMANDS = [
  { marker: '/usr/bin/apt-get', command: 'sudo apt-get install lilypond' },
  { marker: '/usr/bin/dnf', command: 'sudo dnf install lilypond' },
  { marker: '/usr/bin/pacman', command: 'sudo pacman -S lilypond' },
  { marker: '/usr/bin/zypper', command: 'sudo zypper install lilypond' },
  { marker: '/usr/bin/sw_vers', command: 'brew install lilypond' },
];

function howToInstall(): string {
  const command = INSTALL_COMMANDS.find(({ marker }) => isFile(marker))?.command;
  const byDownload = 'from https://lilypond.org/download.html, unpacked into your home folder';
  return command ? `Install LilyPond with "${command}" or ${byDownload}` : `Install LilyPond ${byDownload}`;
}
