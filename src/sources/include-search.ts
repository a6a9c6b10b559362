import { dirname } from 'node:path';
import type { Catalogue } from './catalogue.js';
import type { Entry, Library } from './library.js';

/** An include that leads nowhere, and the folders of the project in which it would. */
export interface LostInclude {
  name: string;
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
export async function searchForIncludes(
  library: Library,
  catalogue: () => Catalogue,
  entry: Entry,
  isFoundAnyway: (name: string) => Promise<boolean>,
): Promise<IncludeSearch> {
  const found: LostInclude[] = [];
  const ownFolder = dirname(entry.file);
  for (;;) {
    const widened = { file: entry.file, searchPath: [...entry.searchPath, ...found.flatMap(({ folders }) => folders)] };
    const candidates = [];
    for (const name of library.missingFrom(widened)) {
      if (!(await isFoundAnyway(name))) candidates.push({ name, folders: catalogue().foldersWith(name) });
    }
    const lost = candidates.filter(({ name, folders }) => folders.length > 0 && isSurelyLost(library, widened, name));
    // The score's own folder is where Frescobaldi would find it.
    const beside = lost.find(({ folders }) => folders.includes(ownFolder));
    const next = beside
      ? { name: beside.name, folders: [ownFolder] }
      : lost.find(({ folders }) => folders.length === 1);
    if (!next || found.some(({ name }) => name === next.name)) return { found, undecided: lost };
    found.push(next);
  }
}

function isSurelyLost(library: Library, entry: Entry, name: string): boolean {
  const searchesByItself = library.sourcesOf(entry).some(({ text }) => /to-include-path|relative-includes/.test(text));
  return !searchesByItself && library.surelyMissingFrom(entry).includes(name);
}
