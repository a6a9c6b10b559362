import { basename, dirname, resolve } from 'node:path';
import { isLy, real } from '../../system/disk/paths.js';
import { groupBy, memoize } from '../../system/memoize.js';
import type { Catalogue } from './catalogue.js';
import { linkedLibraries } from './linked-libraries.js';
import { NO, PERHAPS, PROBABLY } from './outline.js';
import type { Source } from './source.js';

/**
 * - `score`: it looks like one.
 * - `doubtful`: only running it can tell.
 * - `suspect`: only running it can tell, and another file may include it.
 */
export type Likelihood = 'score' | 'doubtful' | 'suspect';

/** A project's `.ly` files, by their paths relative to its folder. */
export interface FoundScores {
  /** The files to run. */
  scores: Map<string, Likelihood>;
  /** The files that are not counted as scores, each with the reason. */
  leftOut: Map<string, string>;
  /** Those of them that seem to print nothing. Only LilyPond knows, so a build runs them all the same. */
  toCheck: string[];
  /** The files that are left out because another includes them, but that seem to be whole scores too. */
  includedScores: string[];
  /** The linked folders whose scores are left out, because the project uses them as libraries. */
  libraries: string[];
}

/** Sorts the files by their text. LilyPond judges each that has any text, unless it is included or generated. */
export function findScores(
  catalogue: Catalogue,
  searchPath: readonly string[],
  isLilyPondsFile: (name: string) => boolean,
): FoundScores {
  const { library, dir } = catalogue;
  const includersOf = sureIncluders(catalogue, searchPath, isLilyPondsFile);
  const printsOf = printingAlong(catalogue, searchPath);
  const found: FoundScores = { scores: new Map(), leftOut: new Map(), toCheck: [], includedScores: [], libraries: [] };
  const libraries = linkedLibraries(catalogue);
  for (const path of catalogue.paths().filter(isLy)) {
    const file = resolve(dir, path);
    const includers = includersOf(file);
    // An includer in a cycle does not count, or files that only include each other would all be left out.
    const isIncluded = includers.some((includer) => !library.filesOf({ file, searchPath }).includes(includer.file));
    const linkedLibrary = libraries.find((link) => path.startsWith(`${link}/`));
    if (isIncluded) {
      found.leftOut.set(path, 'another file includes it');
      if (isWholeScore(catalogue, file, includers)) found.includedScores.push(path);
    } else if (linkedLibrary) {
      found.leftOut.set(path, 'it is in a linked folder that the project includes from');
      if (printsOf(file) !== NO && !found.libraries.includes(linkedLibrary)) found.libraries.push(linkedLibrary);
    } else if (library.source(file).isGenerated) {
      found.leftOut.set(path, 'lilypond-book generated it');
    } else if (printsOf(file) === NO) {
      found.leftOut.set(path, 'it puts nothing on a page');
      if (library.source(file).text !== '') found.toCheck.push(path);
    } else {
      found.scores.set(path, likelihoodOf(catalogue, file, printsOf(file)));
    }
  }
  return found;
}

/**
 * Returns a lookup of the sources that are sure to include a file. Includes in Scheme may be skipped, and do not count.
 */
function sureIncluders(
  catalogue: Catalogue,
  searchPath: readonly string[],
  isLilyPondsFile: (name: string) => boolean,
): (file: string) => Source[] {
  const realPath = memoize(real);

  /** If LilyPond has a file of that name, plain LilyPond prefers it to one in the folder where it starts. */
  function surelyFound(name: string, file: string): string | undefined {
    const found = catalogue.library.find(name, { file, searchPath });
    const isBeside = dirname(file) !== catalogue.dir && found === resolve(dirname(file), name);
    return isBeside || !isLilyPondsFile(name) ? found : undefined;
  }

  const byIncludedFile = groupBy(catalogue.sources(), ({ file, includes }) =>
    includes
      .filter(({ isInScheme }) => !isInScheme)
      .flatMap(({ name }) => surelyFound(name, file) ?? [])
      .map(realPath),
  );
  return (file) => byIncludedFile.get(realPath(file)) ?? [];
}

/** Only a file that is included at the top level can be: music between braces is a part of the score around it. */
function isWholeScore(catalogue: Catalogue, file: string, includers: readonly Source[]): boolean {
  const { hasMusic, bareNotes } = catalogue.library.source(file).outline();
  const includesAtTop = (includer: Source): boolean =>
    includer.outline().includes.some((name) => basename(name) === basename(file));
  return hasMusic && bareNotes.length === 0 && includers.some(includesAtTop) && !usesForeignVariables(catalogue, file);
}

function likelihoodOf(catalogue: Catalogue, file: string, prints: number): Likelihood {
  const mayBeIncluded = catalogue.includersOf(file).some((includer) => includer !== file);
  if (mayBeIncluded) return 'suspect';
  return prints < PROBABLY || usesForeignVariables(catalogue, file) ? 'doubtful' : 'score';
}

/** Returns a lookup of how sure it is, from `NO` to `YES`, that a file or one of its includes prints something. */
export function printingAlong(catalogue: Catalogue, searchPath: readonly string[]): (file: string) => number {
  const visited = new Set<string>();
  const printsOf = memoize((file): number => {
    const source = catalogue.library.source(file);
    if (visited.has(file) || !source.isReadable) return PROBABLY;
    visited.add(file);
    const { prints, includes } = source.outline();
    const ofIncludes = includes.flatMap((name) => {
      const found = catalogue.library.find(name, { file, searchPath });
      return found ? printsOf(found) : [PERHAPS, ...catalogue.candidatesFor(name, file, searchPath).map(printsOf)];
    });
    return Math.max(prints, ...ofIncludes);
  });
  return printsOf;
}

/** `\melody`, capturing the name */
const COMMAND = /\\([\p{L}_-]*\p{L})/gu;

/**
 * Whether a file with no `\version` and no includes uses a variable that only other files define. It is probably an
 * unused include, and must not take the output name of a real score with the same file name.
 */
function usesForeignVariables(catalogue: Catalogue, file: string): boolean {
  const source = catalogue.library.source(file);
  if (source.version || source.includes.length > 0) return false;
  const used = source.strings(COMMAND);
  return used.some((name) => !source.mayDefine().has(name) && catalogue.definersOf(name).length > 0);
}
