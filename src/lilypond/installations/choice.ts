import { isFile, real } from '../../system/disk/paths.js';
import { memoize } from '../../system/memoize.js';
import { some, UserError } from '../../system/wording/errors.js';
import { debug, isDebugging, warnOnce } from '../../system/wording/notices.js';
import { type Installation, installationOf, versionOf } from './installation.js';
import { deniedFolders, lilyPondsInGuardedFolders, lilyPondsInUsualPlaces, locateProgram } from './places.js';
import { refuseIfQuarantined } from './quarantine.js';
import { compareVersions, isNewerPatch, isStable, isVersion } from './versions.js';

const programNamed = memoize(locateProgram);

interface Found {
  program: string;
  /** Absent if the program does not say. */
  version?: string;
}

async function withVersions(programs: string[]): Promise<Found[]> {
  const distinct = programs.filter(
    (program, index) => programs.findIndex((other) => real(other) === real(program)) === index,
  );
  const found = await Promise.all(distinct.map(async (program) => ({ program, version: await versionOf(program) })));
  for (const { program, version } of found) if (version) debug(`found LilyPond ${version}: ${program}`);
  return found;
}

const inUsualPlaces = memoize((projectDir) =>
  withVersions([programNamed('lilypond') ?? [], lilyPondsInUsualPlaces(projectDir)].flat()),
);
const inGuardedFolders = memoize((projectDir) => withVersions(lilyPondsInGuardedFolders(projectDir)));

/** The LilyPonds that can be found, the oldest first. Guarded folders are searched only if no other one `willDo`. */
async function installedFor(projectDir: string, willDo: (version: string) => boolean): Promise<Required<Found>[]> {
  const usual = await inUsualPlaces(projectDir);
  const isEnough = usual.some(({ version }) => version && willDo(version));
  const found = isEnough ? usual : [...usual, ...(await inGuardedFolders(projectDir))];
  return found
    .flatMap(({ program, version }) => (version ? [{ program, version }] : []))
    .sort((one, other) => compareVersions(one.version, other.version));
}

/** The LilyPond that is `named` by a path, a name or a version; else the one in `$PATH`; else the newest stable one. */
export async function findLilyPond(named: string | undefined, projectDir: string): Promise<Installation> {
  if (isDebugging()) await inUsualPlaces(projectDir);
  const source = process.env.LILYPOND ? '$LILYPOND' : 'the lilypond setting';
  if (named && isVersion(named)) {
    const isNamed = (version: string): boolean => `${version}.`.startsWith(`${named}.`);
    const installed = await installedFor(projectDir, isNamed);
    const match = installed.findLast(({ version }) => isNamed(version));
    if (match) return installationOf(match.program);
    await refuseIfHiddenByMacOS(`LilyPond ${named}`, projectDir);
    const others = installed.length > 0 ? `Name one that is (${some(installed.map(({ version }) => version))}). ` : '';
    throw new UserError(`${source} asks for LilyPond ${named}, which is not installed.`, `${others}${howToInstall()}.`);
  }
  const program = programNamed(named ?? 'lilypond');
  if (program) return installationOf(program);
  if (named && named !== 'lilypond') {
    throw new UserError(`${source} names "${named}", which is not a program.`, `Correct it. ${howToInstall()}.`);
  }
  const installed = await installedFor(projectDir, () => true);
  const newest = installed.findLast(({ version }) => isStable(version)) ?? installed.at(-1);
  if (newest) return installationOf(newest.program);
  await refuseIfHiddenByMacOS('LilyPond', projectDir);
  throw new UserError(
    'LilyPond is not installed, or not where mkly looks.',
    `${howToInstall()}, or name its program in the LILYPOND variable.`,
  );
}

/** The oldest installed LilyPond that takes a score of this `\version`. */
export async function oldestFor(wanted: string, projectDir: string): Promise<Installation | undefined> {
  const isNewEnough = (version: string): boolean => compareVersions(version, wanted) >= 0;
  // An earlier patch of the same series builds the score too.
  const willDo = (version: string): boolean => isNewEnough(version) || isNewerPatch(wanted, version);
  const installed = await installedFor(projectDir, willDo);
  if (!installed.some(({ version }) => willDo(version))) {
    const denial = denialOfSearch(`LilyPond ${wanted}`);
    if (denial) warnOnce(denial, 'denied folders');
  }
  const match = installed.find(({ version }) => isNewEnough(version));
  return match && installationOf(match.program);
}

/** A LilyPond that was not found may be there after all: in quarantine, or in a folder that mkly may not list. */
async function refuseIfHiddenByMacOS(wanted: string, projectDir: string): Promise<void> {
  const found = [...(await inUsualPlaces(projectDir)), ...(await inGuardedFolders(projectDir))];
  for (const { program, version } of found) if (!version) await refuseIfQuarantined(program);
  const denial = denialOfSearch(wanted);
  if (denial) throw new UserError(denial, `If you do not have it yet: ${howToInstall()}.`);
}

function denialOfSearch(wanted: string): string | undefined {
  const denied = deniedFolders();
  if (denied.length === 0) return undefined;
  return (
    `${wanted} was not found, and macOS denied access to these folders: ${some(denied)}.\n` +
    'If it is in one of them, move it into your home folder, or give your terminal access in System Settings, ' +
    'under Privacy & Security, Files & Folders.'
  );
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
