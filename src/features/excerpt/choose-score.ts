// How excerpts and the preview choose a score when no target names one.
import { resolve } from 'node:path';
import type { Workspace } from '../../core/rules/workspace.js';
import type { SourcePosition } from '../../lilypond/index.js';
import { isLy, real, relativeTo, statOf } from '../../system/disk/paths.js';

interface Candidate {
  /** Absolute. */
  file: string;
  /** Whether it may be no score at all. */
  isUncertain?: boolean;
}

/** Leaves out the uncertain files, unless there are no others. */
export function likeliestOf<Score extends Candidate>(scores: readonly Score[]): readonly Score[] {
  const likely = scores.filter(({ isUncertain }) => !isUncertain);
  return likely.length > 0 ? likely : scores;
}

/** The score that was saved last. There must be at least one. */
export function lastSavedOf<Score extends Candidate>(scores: readonly Score[]): Score {
  const dated = scores.map((score) => ({ score, time: statOf(score.file)?.mtimeMs ?? 0 }));
  return dated.reduce((latest, each) => (each.time > latest.time ? each : latest)).score;
}

/** A score that reads a place, and the signs that it prints the notes there. */
interface Reader {
  file: string;
  /** Whether it uses the variable that is defined at the place. */
  usesVariable: boolean;
  isCurrent: boolean;
  isMain: boolean;
  weight: number;
}

/** The scores that read a place, from `dir`. The one that is likeliest to print its notes comes first. */
export function readersOf(workspace: Workspace, dir: string, [path, line]: SourcePosition, current?: string): string[] {
  const catalogue = workspace.catalogueOf(dir);
  const { library } = catalogue;
  const placeFile = resolve(dir, relativeTo(real(dir), real(path)));
  const variable = variableAt(library.source(placeFile).text, line);

  function describe(file: string): Reader {
    const entry = { file, searchPath: [dir] };
    return {
      file,
      usesVariable: library.sourcesOf(entry).some((source) => source.strings(VARIABLE_USE).includes(variable)),
      isCurrent: file === current,
      isMain: file === resolve(dir, 'main.ly'),
      weight: library.weight(entry),
    };
  }

  const files = catalogue.readersOf(placeFile).filter(isLy);
  const isOutermost = (file: string): boolean => !catalogue.includersOf(file).some((by) => files.includes(by));
  return files
    .filter((file) => file === current || isOutermost(file))
    .map(describe)
    .sort(likeliestFirst)
    .map(({ file }) => relativeTo(dir, file));
}

const VARIABLE_DEFINITION = /^([\p{L}_-]+)\s*=/gmu;
const VARIABLE_USE = /\\([\p{L}_-]*\p{L})/gu;

/** The last variable whose definition starts at or above a line, or `''`. */
function variableAt(text: string, line: number): string {
  const above = text.split('\n').slice(0, line).join('\n');
  return [...above.matchAll(VARIABLE_DEFINITION)].at(-1)?.[1] ?? '';
}

function likeliestFirst(one: Reader, other: Reader): number {
  if (one.usesVariable !== other.usesVariable) return one.usesVariable ? -1 : 1;
  if (one.isCurrent !== other.isCurrent) return one.isCurrent ? -1 : 1;
  if (one.isMain !== other.isMain) return one.isMain ? -1 : 1;
  return other.weight - one.weight;
}
