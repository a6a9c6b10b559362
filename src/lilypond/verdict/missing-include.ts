import { readlinkSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { entriesOf } from '../../system/disk/listing.js';
import { foldName, isSource, real, relativeTo, shown, slashed, statOf } from '../../system/disk/paths.js';
import { asLiteral, asTyped } from '../../system/processes/quoting.js';
import { closest, some } from '../../system/wording/errors.js';
import type { Evidence } from './evidence.js';
import { emptySubmoduleHint, mayBeInSubmoduleHint } from './submodules.js';

/** The hint for a file that `includer` asks for, and LilyPond cannot find. */
export function missingFileHint(name: string, includer: string, evidence: Evidence): string {
  const folders = [dirname(includer), ...evidence.score.searchPath];
  const difference = folders.map((folder) => howItDiffers(name, folder)).find(Boolean);
  const places = folders.map((folder) => resolve(folder, name));
  return (
    difference ?? emptySubmoduleHint(places) ?? otherFolderHint(name, evidence) ?? typoHint(name, folders, evidence)
  );
}

const MOST_CANDIDATES_SHOWN = 8;

/** For a file that the project has in folders that are not on the search path. */
function otherFolderHint(name: string, { score }: Evidence): string | undefined {
  const candidates = score.catalogue.foldersWith(name);
  if (!candidates[0]) return undefined;
  const files = candidates.map((folder) => shown(join(folder, name)));
  const setting = `includePaths: [${asLiteral(relativeTo(score.dir, candidates[0]))}]`;
  return `It could be ${some(files, MOST_CANDIDATES_SHOWN)}. Name its folder in the settings in mkly-rules.ts, as in ${setting}.`;
}

/** Suggests a similar name, if one of the searched `folders` has one. */
function typoHint(name: string, folders: readonly string[], { sources, score }: Evidence): string {
  const parents = folders.map((folder) => dirname(resolve(folder, name)));
  const neighbours = parents.flatMap((parent) => entriesOf(parent).map((entry) => join(parent, entry.name)));
  const similar = neighbours.filter((file) => isTypoFor(basename(name), basename(file)));
  // A file that the score reads already is not the one that it lacks.
  const unread = similar.filter((file) => !sources().some((source) => source.file === real(file)));
  const unreadNames = unread.map((file) => basename(file));
  const meant = closest(basename(name), unreadNames, Infinity);
  const submodule = meant ? undefined : mayBeInSubmoduleHint(score.dir);
  if (submodule) return submodule;
  const question = meant ? `Did you mean "${name.replace(/[^/]*$/, () => meant)}"? ` : '';
  return `${question}Correct the name, or name its folder in the includePaths setting or with: mkly ${asTyped('--')} -I <folder>`;
}

/** A name's words, numbers and punctuation: `altoSax-12` gives `alto`, `Sax`, `-` and `12`. */
const partsOf = (name: string): string[] => name.match(/\p{Lu}?\p{Ll}+|\d+|./gu) ?? [];

/** From this length on, a word may have two wrong letters. */
const LONG_WORD = 8;
/** The edit distance for one wrong letter, or two that changed places. */
const ONE_TYPO = 1.25;

/** Compares only the words that differ: "part-oboe.ily" is no typo for "part-tuba.ily", however much they share. */
function isTypoFor(typed: string, existing: string): boolean {
  const letters = (name: string): string => name.replace(/\.i?ly$|[^\p{L}\d]/gu, '').toLowerCase();
  if (letters(typed) === letters(existing)) return isSource(existing);
  const [wrong, right] = differingParts(typed, existing);
  return closest(wrong, [right], wrong.length < LONG_WORD ? ONE_TYPO : 2) !== undefined;
}

/** Both names without the words that they share at the start and at the end. */
function differingParts(typed: string, existing: string): [string, string] {
  const typedParts = partsOf(typed);
  const existingParts = partsOf(existing);
  while (typedParts.length > 0 && typedParts[0] === existingParts[0]) {
    typedParts.shift();
    existingParts.shift();
  }
  while (typedParts.length > 0 && typedParts.at(-1) === existingParts.at(-1)) {
    typedParts.pop();
    existingParts.pop();
  }
  return [typedParts.join(''), existingParts.join('')];
}

/** The hint for a name that looks right, but leads through a broken link or differs in capitals or accents. */
function howItDiffers(name: string, folder: string): string | undefined {
  const partsOnDisk: string[] = [];
  for (const part of slashed(name).split('/')) {
    // The first part of an absolute path is empty, and stands for the root.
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
  return spellingHint(name, partsOnDisk.join('/'));
}

function spellingHint(name: string, onDisk: string): string | undefined {
  if (onDisk === slashed(name)) return undefined;
  if (onDisk.normalize() !== slashed(name).normalize()) {
    return `The file is "${onDisk}": its capital letters differ, which matters on this system. Write it so.`;
  }
  const [stored, written] = onDisk === onDisk.normalize() ? ['composed', 'decomposed'] : ['decomposed', 'composed'];
  return `The file's name looks the same, but its accents are ${stored}, and here they are ${written}. Rename the file, or copy its name: ${onDisk}`;
}
