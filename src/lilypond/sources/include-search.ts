import { dirname } from 'node:path';
import type { Catalogue } from './catalogue.js';
import type { Entry, Link } from './library.js';

/** An include that is not on the search path, and the project's folders that have a file of its name. */
export interface LostInclude extends Link {
  folders: string[];
}

export interface IncludeSearch {
  /** Each with the one folder that was taken for it. */
  found: LostInclude[];
  /** Those for which no folder could be chosen. */
  undecided: LostInclude[];
}

/**
 * Searches the project for missing includes. It takes only those that LilyPond is sure to miss, so a score that builds
 * is not affected. `isFoundAnyway` tells which files need no search path: LilyPond's own, and those in the output
 * folder.
 */
export function searchForIncludes(
  catalogue: Catalogue,
  entry: Entry,
  isFoundAnyway: (name: string) => boolean,
): IncludeSearch {
  const found: LostInclude[] = [];
  // One folder is added in each round, since it may resolve other includes or reveal new ones.
  for (;;) {
    const addedFolders = found.flatMap(({ folders }) => folders);
    const widened = { file: entry.file, searchPath: [...entry.searchPath, ...addedFolders] };
    const lost = lostIncludesOf(catalogue, widened, isFoundAnyway);
    if (lost.length === 0 || changesSearchPath(catalogue, widened)) return { found, undecided: [] };
    const next = nextToResolve(lost, dirname(entry.file));
    if (!next || found.some(({ name }) => name === next.name)) return { found, undecided: lost };
    found.push(next);
  }
}

function lostIncludesOf(catalogue: Catalogue, entry: Entry, isFoundAnyway: (name: string) => boolean): LostInclude[] {
  return catalogue.library
    .linksOf(entry)
    .filter((link) => !link.found && !isFoundAnyway(link.name))
    .map((link) => ({ ...link, folders: catalogue.foldersWith(link.name) }))
    .filter(({ folders }) => folders.length > 0);
}

/** Prefers the score's own folder, where Frescobaldi would find the file. Any other must be the only candidate. */
function nextToResolve(lost: readonly LostInclude[], scoreFolder: string): LostInclude | undefined {
  const besideScore = lost.find(({ folders }) => folders.includes(scoreFolder));
  if (besideScore) return { ...besideScore, folders: [scoreFolder] };
  return lost.find(({ folders }) => folders.length === 1);
}

/** `#(ly:parser-append-to-include-path …)` or `#(ly:set-option 'relative-includes …)` */
const CHANGES_SEARCH_PATH = /to-include-path|relative-includes/;

/** Such a score may find files that seem to be missing. */
function changesSearchPath({ library }: Catalogue, entry: Entry): boolean {
  return library.sourcesOf(entry).some(({ text }) => CHANGES_SEARCH_PATH.test(text));
}
