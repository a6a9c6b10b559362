import { basename, dirname, resolve } from 'node:path';
import { isLy, real } from '../../system/disk/paths.js';
import { groupBy, memoize } from '../../system/memoize.js';
import type { Catalogue } from './catalogue.js';
import { NO, PERHAPS, PROBABLY } from './outline.js';
import type { Source } from './source.js';

/**
 * - `score`: it looks like one.
 * - `doubtful`: only running it can tell.
 * - `suspect`: the same, and another file may include it.
 */
export type Likelihood = 'score' | 'doubtful' | 'suspect';

/** A project's `.ly` files, from its folder. */
export interface FoundScores {
  /** Those that are run. */
  scores: Map<string, Likelihood>;
  /** Each of the others, with the reason. */
  leftOut: Map<string, string>;
  /** Those of the others that another file includes, and that seem to be whole scores too. */
  includedScores: string[];
}

/** Leaves out the files that another includes, and those that plainly print nothing. LilyPond judges the rest. */
export function findScores(
  catalogue: Catalogue,
  searchPath: readonly string[],
  isLilyPondsFile: (name: string) => boolean,
): FoundScores {
  const { library, dir } = catalogue;
  const realPath = memoize(real);

  /** Plain LilyPond takes its own file before one in the folder where it starts. */
  function surelyFound(name: string, file: string): string | undefined {
    const found = library.find(name, { file, searchPath });
    const isBeside = dirname(file) !== dir && found === resolve(dirname(file), name);
    return isBeside || !isLilyPondsFile(name) ? found : undefined;
  }

  const includers = groupBy(catalogue.sources(), ({ file, includes }) =>
    includes.flatMap(({ name, isInScheme }) => (!isInScheme && surelyFound(name, file)) || []).map(realPath),
  );
  /** Files that only include each other would otherwise all vanish. */
  const isIncluded = (file: string): boolean =>
    (includers.get(realPath(file)) ?? []).some((by) => !library.filesOf({ file, searchPath }).includes(by.file));

  /** Music that is included between braces is only a part of the score around it. */
  function isWholeScore(file: string): boolean {
    const { hasMusic, bareNotes } = library.source(file).outline();
    const includesAtTop = (by: Source): boolean =>
      by.outline().includes.some((name) => basename(name) === basename(file));
    const isAtTop = (includers.get(realPath(file)) ?? []).some(includesAtTop);
    return hasMusic && bareNotes.length === 0 && isAtTop && !usesForeignVariables(catalogue, file);
  }

  const printsOf = printingAlong(catalogue, searchPath);
  const found: FoundScores = { scores: new Map(), leftOut: new Map(), includedScores: [] };
  for (const path of catalogue.paths().filter(isLy)) {
    const file = resolve(dir, path);
    if (isIncluded(file)) {
      found.leftOut.set(path, 'another file includes it');
      if (isWholeScore(file)) found.includedScores.push(path);
    } else if (library.source(file).isGenerated) found.leftOut.set(path, 'lilypond-book generated it');
    else if (printsOf(file) === NO) found.leftOut.set(path, 'it puts nothing on a page');
    else if (catalogue.includersOf(file).some((by) => by !== file)) found.scores.set(path, 'suspect');
    else
      found.scores.set(path, printsOf(file) < PROBABLY || usesForeignVariables(catalogue, file) ? 'doubtful' : 'score');
  }
  return found;
}

/** How sure it is that a file prints, itself or through its includes. */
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

/** A spare include looks like a score, and must not cost a namesake its output's name. */
function usesForeignVariables(catalogue: Catalogue, file: string): boolean {
  const source = catalogue.library.source(file);
  if (source.version || source.includes.length > 0) return false;
  const used = source.strings(/\\([\p{L}_-]*\p{L})/gu);
  return used.some((name) => !source.mayDefine().has(name) && catalogue.definersOf(name).length > 0);
}
