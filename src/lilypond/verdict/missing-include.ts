import { readlinkSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { entriesOf } from '../../system/disk/listing.js';
import { relativeTo, shown, slashed, statOf } from '../../system/disk/paths.js';
import { asLiteral, asTyped } from '../../system/processes/quoting.js';
import { some, suggest } from '../../system/wording/errors.js';
import type { Score } from '../invocation/score.js';

/** The mend for a file that `includer` asks for, and LilyPond cannot find. */
export function howToFind(name: string, includer: string, { dir, catalogue, searchPath }: Score): string {
  const folders = [dirname(includer), ...searchPath];
  const difference = folders.map((folder) => howItDiffers(name, folder)).find(Boolean);
  if (difference) return difference;
  const candidates = catalogue.foldersWith(name);
  if (candidates[0]) {
    const files = some(
      candidates.map((folder) => shown(join(folder, name))),
      8,
    );
    const setting = `includePaths: [${asLiteral(relativeTo(dir, candidates[0]))}]`;
    return `It could be ${files}. Name its folder in the settings in mkly-rules.ts, as in ${setting}.`;
  }
  const neighbours = folders.flatMap((folder) => entriesOf(dirname(resolve(folder, name))));
  const near = neighbours.map((entry) => name.replace(/[^/]*$/, () => entry.name));
  return `${suggest(name, near)}Correct the name, or name its folder in the includePaths setting or with: mkly ${asTyped('--')} -I <folder>`;
}

/** For a name that looks right, and may work on another system. */
function howItDiffers(name: string, folder: string): string | undefined {
  const fold = (text: string): string => text.normalize().toLowerCase();
  const spelt: string[] = [];
  for (const part of slashed(name).split('/')) {
    const here = resolve(folder, spelt.join('/') || (spelt.length > 0 ? '/' : '.'));
    const entries = entriesOf(here);
    const entry = entries.find((each) => each.name === part) ?? entries.find((each) => fold(each.name) === fold(part));
    if (!entry && !['', '.', '..'].includes(part)) return undefined;
    const path = join(here, entry?.name ?? part);
    if (entry?.isSymbolicLink() && !statOf(path)) {
      return `${shown(path)} is a link to ${readlinkSync(path)}, which is not there. Point it at the right place.`;
    }
    spelt.push(entry?.name ?? part);
  }
  const onDisk = spelt.join('/');
  if (onDisk === slashed(name)) return undefined;
  if (onDisk.normalize() !== slashed(name).normalize()) {
    return `The file is "${onDisk}": its capital letters differ, which matters on this system. Write it so.`;
  }
  const [stored, written] = onDisk === onDisk.normalize() ? ['composed', 'decomposed'] : ['decomposed', 'composed'];
  return `The file's name looks the same, but its accents are ${stored}, and here they are ${written}. Rename the file, or copy its name: ${onDisk}`;
}
