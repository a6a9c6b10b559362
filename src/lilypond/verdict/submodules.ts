// A clone has an empty folder for each Git submodule, until the user fetches it.
import { dirname, join, resolve } from 'node:path';
import { entriesOf } from '../../system/disk/listing.js';
import { bytesOf, isWithin, shown } from '../../system/disk/paths.js';

/** `path = lib/house` in .gitmodules, with or without quotes */
const SUBMODULE_PATH = /^\s*path\s*=\s*"?(.+?)"?\s*$/gm;

const FETCH = 'Fetch it with: git submodule update --init --recursive';

/** The hint for a missing file, if one of the `places` where it was looked for is in an empty submodule. */
export function emptySubmoduleHint(places: readonly string[]): string | undefined {
  const holders = places.flatMap((place) => emptySubmodulesAround(place).filter((each) => isWithin(each, place)));
  return holders[0] && `${shown(holders[0])}/ is a Git submodule, and is empty. ${FETCH}`;
}

/** The same for a file with no such path. mkly would have searched the project's submodules for it. */
export function mayBeInSubmoduleHint(projectDir: string): string | undefined {
  const empty = emptySubmodulesAround(projectDir).find((each) => isWithin(projectDir, each));
  return empty && `It may be in ${shown(empty)}/, a Git submodule that is empty. ${FETCH}`;
}

/** Those of the repositories in this folder and above it. */
function emptySubmodulesAround(folder: string): string[] {
  const declared = [...String(bytesOf(join(folder, '.gitmodules'))).matchAll(SUBMODULE_PATH)];
  const submodules = declared.map(([, path = '']) => resolve(folder, path));
  const empty = submodules.filter((submodule) => entriesOf(submodule).every(({ name }) => name.startsWith('.')));
  return dirname(folder) === folder ? empty : [...empty, ...emptySubmodulesAround(dirname(folder))];
}
