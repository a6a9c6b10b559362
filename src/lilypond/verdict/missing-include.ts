import { readlinkSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { entriesOf } from '../../system/disk/listing.js';
import { foldName, isSource, real, relativeTo, shown, slashed, statOf } from '../../system/disk/paths.js';
import { asLiteral, asTyped } from '../../system/processes/quoting.js';
import { closest, some } from '../../system/wording/errors.js';
import type { Evidence } from './evidence.js';

/** The hint for a file that `includer` asks for, and LilyPond cannot find. */
export function missingFileHint(name: string, includer: string, { score, sources }: Evidence): string {
  const { dir, catalogue, searchPath } = score;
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
  const parents = folders.map((folder) => dirname(resolve(folder, name)));
  const neighbours = parents.flatMap((parent) => entriesOf(parent).map((entry) => join(parent, entry.name)));
  const similar = neighbours.filter((file) => isTypoFor(basename(name), basename(file)));
  // A file that the score reads already is not the one that it lacks.
  const unread = similar.filter((file) => !sources().some((source) => source.file === real(file)));
  const meant = closest(
    basename(name),
    unread.map((file) => basename(file)),
    Infinity,
  );
  const question = meant ? `Did you mean "${name.replace(/[^/]*$/, () => meant)}"? ` : '';
  return `${question}Correct the name, or name its folder in the includePaths setting or with: mkly ${asTyped('--')} -I <folder>`;
}

/** A name's words, numbers and punctuation. */
const partsOf = (name: string): string[] => name.match(/\p{Lu}?\p{Ll}+|\d+|./gu) ?? [];

/** From this length on, a word may have two wrong letters. */
const LONG_WORD = 8;
/** One wrong letter, or two that changed places. */
const ONE_TYPO = 1.25;

/** Compares only the words that differ: "part-oboe.ily" is no typo for "part-tuba.ily", however much they share. */
function isTypoFor(typed: string, existing: string): boolean {
  const letters = (name: string): string => name.replace(/\.i?ly$|[^\p{L}\d]/gu, '').toLowerCase();
  if (letters(typed) === letters(existing)) return isSource(existing);
  const [ours, theirs] = [partsOf(typed), partsOf(existing)];
  while (ours.length > 0 && ours[0] === theirs[0]) for (const parts of [ours, theirs]) parts.shift();
  while (ours.length > 0 && ours.at(-1) === theirs.at(-1)) for (const parts of [ours, theirs]) parts.pop();
  const [wrong, right] = [ours.join(''), theirs.join('')];
  return closest(wrong, [right], wrong.length < LONG_WORD ? ONE_TYPO : 2) !== undefined;
}

/** For a name that looks right, and may work on another system. */
function howItDiffers(name: string, folder: string): string | undefined {
  const partsOnDisk: string[] = [];
  for (const part of slashed(name).split('/')) {
    const here = resolve(folder, partsOnDisk.join('/') || (partsOnDisk.length > 0 ? '/' : '.'));
    const entries = entriesOf(here);
    const entry =
      entries.find((each) => each.name === part) ?? entries.find((each) => foldName(each.name) === foldName(part));
    if (!entry && !['', '.', '..'].includes(part)) return undefined;
    const path = join(here, entry?.name ?? part);
    if (entry?.isSymbolicLink() && !statOf(path)) {
      return `${shown(path)} is a link to ${readlinkSync(path)}, which is not there. Point it at the right place.`;
    }
    partsOnDisk.push(entry?.name ?? part);
  }
  const onDisk = partsOnDisk.join('/');
  if (onDisk === slashed(name)) return undefined;
  if (onDisk.normalize() !== slashed(name).normalize()) {
    return `The file is "${onDisk}": its capital letters differ, which matters on this system. Write it so.`;
  }
  const [stored, written] = onDisk === onDisk.normalize() ? ['composed', 'decomposed'] : ['decomposed', 'composed'];
  return `The file's name looks the same, but its accents are ${stored}, and here they are ${written}. Rename the file, or copy its name: ${onDisk}`;
}
