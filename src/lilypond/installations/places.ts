import { constants, readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, delimiter, isAbsolute, join, resolve } from 'node:path';
import { decode } from '../../system/disk/encoding.js';
import { entriesOf, filesBelow } from '../../system/disk/listing.js';
import { allows, bytesOf, isFile, isWithin, stem } from '../../system/disk/paths.js';
import { codeOf } from '../../system/wording/errors.js';

const isWindows = process.platform === 'win32';

/**
 * `name` is a path, or a name to find in `$PATH`. Relative entries are skipped, since they could lead into the project.
 */
export function locateProgram(name: string, path = process.env.PATH ?? ''): string | undefined {
  if (/[\\/]/.test(name)) return programAt(resolve(name));
  const folders = path.split(delimiter).map((folder) => folder.replace(/^"(.*)"$/, '$1'));
  for (const folder of folders.filter(isAbsolute)) {
    const program = programAt(join(folder, name));
    if (program) return program;
  }
  return undefined;
}

function programAt(path: string): string | undefined {
  const spellings = isWindows ? [`${path}.exe`, `${path}.cmd`, `${path}.bat`, path] : [path];
  const program = spellings.find((each) => isFile(each) && allows(each, constants.X_OK));
  return program && (behindShim(program) ?? program);
}

/** Scoop and Chocolatey put only a shim in `$PATH`. This finds the real program, which has the tools beside it. */
function behindShim(program: string): string | undefined {
  if (stem(program) !== 'lilypond') return undefined;
  return [...scoopTargets(program), ...chocolateyTargets(program)].find(isFile);
}

/** Scoop writes the real path into a file beside the shim. */
function scoopTargets(shim: string): string[] {
  const settings = decode(bytesOf(join(shim, '../lilypond.shim')));
  const path = /^path\s*=\s*"?([^"\r\n]+)/m.exec(settings)?.[1];
  return path ? [path] : [];
}

/** Chocolatey keeps shims in chocolatey/bin, and packages in chocolatey/lib. */
function chocolateyTargets(shim: string): string[] {
  const root = resolve(shim, '../..');
  if (!/chocolatey$/i.test(root)) return [];
  const files = archivesIn(join(root, 'lib')).flatMap(filesBelow);
  return files.filter((file) => basename(file) === basename(shim));
}

const inHome = (paths: string[]): string[] => paths.map((path) => join(homedir(), path));

const PERSONAL_FOLDERS = ['Downloads', 'Desktop', 'Documents'];
/** macOS asks the user's consent before a program may list each of these. */
const GUARDED_FOLDERS = process.platform === 'darwin' ? PERSONAL_FOLDERS : [];

/** Every LilyPond in the usual install folders, except the guarded ones. */
export function lilyPondsInUsualPlaces(projectDir: string): string[] {
  const flatpaks = ['/var/lib', join(homedir(), '.local/share')].flatMap((base) =>
    ['', 'dev'].map((inner) => join(base, 'flatpak/app/org.frescobaldi.Frescobaldi/current/active/files', inner)),
  );
  return programsUnder([...prefixesIn(archiveFolders()), ...flatpaks, ...PACKAGE_MANAGERS], projectDir);
}

export const lilyPondsInGuardedFolders = (projectDir: string): string[] =>
  programsUnder(prefixesIn(inHome(GUARDED_FOLDERS)), projectDir);

/** The names of the guarded folders that mkly may not list. */
export const deniedFolders = (): string[] => GUARDED_FOLDERS.filter((name) => isDenied(join(homedir(), name)));

function isDenied(folder: string): boolean {
  try {
    readdirSync(folder);
    return false;
  } catch (error) {
    return codeOf(error) === 'EPERM' || codeOf(error) === 'EACCES';
  }
}

/** The folders that may hold the bin/ of a LilyPond that was unpacked or installed in one of `folders`. */
function prefixesIn(folders: string[]): string[] {
  const unpacked = folders.flatMap(archivesIn);
  // "Extract All" on Windows makes a folder around the archive's own.
  const archives = [...unpacked, ...unpacked.flatMap(archivesIn)];
  // The installers of 2.22 and earlier put bin/ in a subfolder.
  return archives.flatMap((folder) => [folder, join(folder, 'usr'), join(folder, 'Contents/Resources')]);
}

/** A LilyPond inside the project is ignored, since it may be untrusted. */
function programsUnder(prefixes: string[], projectDir: string): string[] {
  const isInProject = (program: string): boolean => isWithin(projectDir, program) && !isWithin(projectDir, homedir());
  return prefixes
    .flatMap((prefix) => programAt(join(prefix, 'bin/lilypond')) ?? [])
    .filter((each) => !isInProject(each));
}

/** Homebrew and MacPorts. */
const PACKAGE_MANAGERS = isWindows ? [] : ['/opt/homebrew', '/usr/local', '/home/linuxbrew/.linuxbrew', '/opt/local'];

function archiveFolders(): string[] {
  const { env } = process;
  const appData = inHome([
    'Library/Application Support',
    '.local/share',
    '.var/app/org.frescobaldi.Frescobaldi/data',
    'AppData/Local',
  ]);
  const frescobaldi = [...appData, env.XDG_DATA_HOME, env.LOCALAPPDATA].map(
    (base) => base && join(base, 'frescobaldi/frescobaldi/lilypond-binaries'),
  );
  const system = isWindows
    ? [env.ProgramFiles, env['ProgramFiles(x86)'], `${env.SystemDrive ?? 'C:'}\\`]
    : ['/Applications', '/opt', '/usr/local'];
  const unguarded = PERSONAL_FOLDERS.filter((name) => !GUARDED_FOLDERS.includes(name));
  const own = inHome(['', 'Applications', ...unguarded, 'opt', 'bin', '.local']);
  return [...frescobaldi, ...system, ...own].flatMap((folder) => folder || []);
}

/** As in lilypond, lilypond-2.24.3, "LilyPond (2)" and LilyPond.app. */
const ARCHIVE_NAME = /^lilypond([-_ .]?\(?\d.*|\.\w+)?$/i;

function archivesIn(folder: string): string[] {
  return entriesOf(folder)
    .filter(({ name }) => ARCHIVE_NAME.test(name))
    .map(({ name }) => join(folder, name));
}
