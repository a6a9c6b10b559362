import { dirname } from 'node:path';
import type { Catalogue } from './catalogue.js';
import type { Entry, Link } from './library.js';

/** An include that leads nowhere, and the folders of the project in which it would. */
export interface LostInclude extends Link {
  folders: string[];
}

export interface IncludeSearch {
  /** Each with the one folder that was taken for it. */
  found: LostInclude[];
  undecided: LostInclude[];
}

/**
 * Looks through the project for the includes that LilyPond is sure to miss, so that no good build is changed.
 * `isFoundAnyway` knows the files that need no search path: LilyPond's own, and those in the output folder.
 */
export function searchForIncludes(
  catalogue: Catalogue,
  entry: Entry,
  isFoundAnyway: (name: string) => boolean,
): IncludeSearch {
  const { library } = catalogue;
  const found: LostInclude[] = [];
  const ownFolder = dirname(entry.file);
  for (;;) {
    const widened = { file: entry.file, searchPath: [...entry.searchPath, ...found.flatMap(({ folders }) => folders)] };
    const lost = library
      .linksOf(widened)
      .filter((link) => !link.found && !isFoundAnyway(link.name))
      .map((link) => ({ ...link, folders: catalogue.foldersWith(link.name) }))
      .filter(({ folders }) => folders.length > 0);
    if (lost.length === 0 || library.sourcesOf(widened).some(({ text }) => CHANGES_SEARCH_PATH.test(text))) {
      return { found, undecided: [] };
    }
    // The score's own folder is where Frescobaldi would find it.
    const beside = lost.find(({ folders }) => folders.includes(ownFolder));
    const next = beside ? { ...beside, folders: [ownFolder] } : lost.find(({ folders }) => folders.length === 1);
    if (!next || found.some(({ name }) => name === next.name)) return { found, undecided: lost };
    found.push(next);
  }
}

const CHANGES_SEARCH_PATH = /to-include-path|relative-includes/;
