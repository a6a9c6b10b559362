// Lets a scratch folder stand in for a real one.
import { linkSync, lstatSync, mkdirSync, symlinkSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { entriesOf } from '../../../system/disk/listing.js';
import { ifPossible, isFolder } from '../../../system/disk/paths.js';

/** How far an include such as "../../style.ily" may reach out of the repository. */
const LEVELS_ABOVE = 3;

/** Makes an empty folder named like `dir`. Beside it are links to the files and folders that are beside `dir`. */
export function standInFor(dir: string, scratch: string, levels = LEVELS_ABOVE): string {
  const parent = dirname(dir);
  if (parent === dir) return scratch;
  const above = levels === 0 ? scratch : standInFor(parent, scratch, levels - 1);
  const standIn = join(above, basename(dir));
  mkdirSync(standIn);
  if (levels > 0) for (const { name } of entriesOf(parent)) linkIfFree(join(parent, name), join(above, name));
  return standIn;
}

/** Windows lets any user make a junction or a hard link, but not a symbolic one. */
export function linkIfFree(target: string, place: string): void {
  if (ifPossible(() => lstatSync(place))) return;
  ifPossible(() => {
    mkdirSync(dirname(place), { recursive: true });
    if (process.platform === 'win32' && !isFolder(target)) linkSync(target, place);
    else symlinkSync(target, place, 'junction');
  });
}
