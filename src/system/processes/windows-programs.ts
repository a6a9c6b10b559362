// On Windows, execa hands all but an .exe or .com file to cmd, with each word quoted. So it does a name that it cannot find.
import { basename, delimiter, dirname, resolve } from 'node:path';
import { entriesOf } from '../disk/listing.js';

/** The commands that cmd has built in. */
const BUILT_IN =
  `assoc break call cd chdir cls color copy date del dir echo endlocal erase exit for ftype goto if md mkdir
  mklink move path pause popd prompt pushd rd rem ren rename rmdir set setlocal shift start time title type ver verify
  vol`.split(/\s+/);

/** What cmd exits with when it does not find a program. It may also exit with 1. */
export const NOT_FOUND_STATUS = 9009;

export const isBatchFile = (program: string): boolean => process.platform === 'win32' && /\.(cmd|bat)$/i.test(program);

/** Whether cmd has no way to run this name. `path` is the command's `%PATH%`. */
export function isUnknownToCmd(program: string, cwd: string, path = process.env.PATH ?? ''): boolean {
  if (BUILT_IN.includes(program.toLowerCase())) return false;
  const endings = ['', ...(process.env.PATHEXT ?? '.com;.exe;.bat;.cmd').split(';')];
  const names = endings.map((ending) => (basename(program) + ending).toLowerCase());
  const folders = /[\\/]/.test(program) ? ['.'] : ['.', ...path.replaceAll('"', '').split(delimiter)];
  // Listed, not looked up: the aliases of Store apps cannot be opened as files.
  const entries = folders.flatMap((folder) => entriesOf(resolve(cwd, folder, dirname(program))));
  return !entries.some((entry) => !entry.isDirectory() && names.includes(entry.name.toLowerCase()));
}
