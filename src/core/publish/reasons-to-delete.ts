// Why `clean` may delete a file. A file for which no reason holds is kept.

import { basename } from 'node:path';
import type { Library } from '../../lilypond/sources/index.js';
import { bytesOf, identity, isFile, statOf, withoutExtension } from '../../system/disk/paths.js';
import type { OwnFileTest } from '../feature.js';
import type { ProjectOutput } from '../plan/job.js';
import type { Suffixes } from '../rules/suffixes.js';
import { type FileName, parseFileName, splitNumber } from './file-names.js';
import { isGhostscriptPng, isMarked } from './maker-marks.js';
import { isLogOf, isSideFile } from './side-files.js';

/** What is known of the folder that is cleaned, and of its project. */
export interface Folder {
  /** Whether it is the project's own `output` or `output-<branch>`. Only there is a name enough. */
  isOwn: boolean;
  isInProject: boolean;
  projectName: string;
  outputs: ProjectOutput[];
  /** The outputs by the identity of their base paths. */
  outputsByBasePath: Map<string, ProjectOutput[]>;
  suffixes: Suffixes;
  /** For each feature, a test for the files that it has written itself. */
  testsOfFeatures: OwnFileTest[];
  library: Library;
}

/** A file with an ending that LilyPond writes. */
type Engraved = FileName & { file: string };

/** Any one of these is enough for pages, MIDI and what is cut from them. */
const FOR_ENGRAVED: Record<string, (engraved: Engraved, folder: Folder) => boolean> = {
  "it has a result's name, in the project's own folder": (engraved, folder) =>
    folder.isOwn && hasResultsName(engraved, folder, folder.suffixes.removeCommon),
  "it has a result's name, and LilyPond made it": (engraved, folder) =>
    hasResultsName(engraved, folder, folder.suffixes.remove) && seemsEngraved(engraved, folder),
  "it is one of a score's single systems": (engraved, folder) =>
    isSystem(engraved, folder) && (folder.isOwn || isMarked(engraved.file) || isGhostscriptPng(engraved.file)),
  "it is a score's next book, and LilyPond made it": (engraved, folder) =>
    followsLyBook(engraved, folder) && isMarked(engraved.file),
  "it lists a score's systems": ({ kind, basePath, file }, folder) =>
    kind === 'list' && outputsOfAnyLyBook(basePath, folder).length > 0 && isMarked(file),
  "LilyPond made it, and it is in the project's own folder": ({ file }, folder) => folder.isOwn && isMarked(file),
  'LilyPond made it for a score that the project no longer has': ({ kind, file }, { isInProject, projectName }) =>
    kind !== 'list' && isInProject && basename(file).startsWith(`${projectName}-`) && isMarked(file),
};

/** Any one of these is enough for a file of any ending. */
const FOR_ANY_FILE: Record<string, (file: string, folder: Folder) => boolean> = {
  'mkly made it for this project': (file, folder) =>
    folder.testsOfFeatures.some((isOwn) => isOwn(file, (other) => reasonToDelete(other, folder) !== undefined)),
  "it is LilyPond's log of a score": (file, { outputs, isOwn }) =>
    file.endsWith('.log') && outputs.some((output) => isLogOf(file, output, isOwn)),
  "one of LilyPond's options wrote it beside a score's pages": (file, folder) =>
    !file.endsWith('.log') &&
    outputsBeside(file, folder).some((output) => isSideFile(file, output, folder.library, folder.isOwn)),
};

export function reasonToDelete(file: string, folder: Folder): string | undefined {
  return (
    reasonForEngraved(file, file, folder) ?? Object.entries(FOR_ANY_FILE).find(([, holds]) => holds(file, folder))?.[0]
  );
}

/** For a file in failed/, where a name is never enough. `place` is the path that it would have after a good build. */
export function reasonToDeleteFailed(file: string, place: string, folder: Folder): string | undefined {
  const holdsNothing = statOf(file)?.size === 0;
  return isMarked(file) || holdsNothing ? reasonForEngraved(file, place, folder) : undefined;
}

function reasonForEngraved(file: string, place: string, folder: Folder): string | undefined {
  const name = parseFileName(place);
  return name && Object.entries(FOR_ENGRAVED).find(([, holds]) => holds({ ...name, file }, folder))?.[0];
}

function outputsOf(
  basePath: string,
  { outputsByBasePath, suffixes }: Folder,
  withoutSuffix = suffixes.remove,
): ProjectOutput[] {
  return outputsByBasePath.get(identity(basePath)) ?? outputsByBasePath.get(identity(withoutSuffix(basePath))) ?? [];
}

/** A score's later \books are song-1, song-2 and so on. */
function outputsOfAnyLyBook(basePath: string, folder: Folder): ProjectOutput[] {
  return [...outputsOf(basePath, folder), ...outputsOf(splitNumber(basePath)?.base ?? basePath, folder)];
}

const outputsBeside = (file: string, folder: Folder): ProjectOutput[] =>
  outputsOfAnyLyBook(withoutExtension(file).replace(/-page\d+$/, ''), folder);

/** The highest number that can be part of a result's name. song-2.pdf may be a scan, and song-2019.png a photo. */
const HIGHEST_NUMBERS: Record<string, number> = { '.png': 99, '.svg': 999 };

function hasResultsName(
  { basePath, kind, extension }: Engraved,
  folder: Folder,
  withoutSuffix: (name: string) => string,
): boolean {
  const isOutput = (name: string): boolean => outputsOf(name, folder, withoutSuffix).length > 0;
  if (kind === 'list') return false;
  if (isOutput(basePath)) return true;
  const numbered = splitNumber(basePath);
  if (!numbered || !isOutput(numbered.base)) return false;
  return kind !== 'pages' || numbered.number <= (HIGHEST_NUMBERS[extension] ?? -1);
}

/**
 * A PNG names only Ghostscript as its maker, and the user may have run that too, which numbers pages as LilyPond does
 * \books. So song-1.png counts only beside the first \book's image.
 */
function seemsEngraved({ file, basePath, kind }: Engraved, folder: Folder): boolean {
  if (isMarked(file)) return true;
  if (!isGhostscriptPng(file)) return false;
  const first = splitNumber(basePath)?.base;
  const isLaterLyBook = first !== undefined && kind === 'pages' && outputsOf(basePath, folder).length === 0;
  return !isLaterLyBook || [`${first}.png`, `${first}-page1.png`].some(isGhostscriptPng);
}

/** LilyPond writes how many of a \book's systems have files of their own. */
function isSystem({ basePath, kind }: Engraved, folder: Folder): boolean {
  const { base = '', number = 0 } = splitNumber(basePath) ?? {};
  if (kind !== 'pages' || number < 1 || outputsOfAnyLyBook(base, folder).length === 0) return false;
  return number <= Number(String(bytesOf(`${base}-systems.count`)));
}

/** Whether it is song-2.pdf beside song-1.pdf, or song-1.pdf beside song.pdf. */
function followsLyBook({ basePath, kind, extension }: Engraved, folder: Folder): boolean {
  const { base = '', number = 0 } = splitNumber(basePath) ?? {};
  if (kind !== 'pages' || outputsOf(base, folder).length === 0) return false;
  return isFile(number === 1 ? base + extension : `${base}-${number - 1}${extension}`);
}
