// When LilyPond changes to the output folder, it puts the project's folder first on its search path. Plain LilyPond
// searches the folder where it starts last, and a sub-project's folder not at all. So an include may find another file.
import { dirname, resolve } from 'node:path';
import { isFile, isSource, real, slashed } from '../../system/disk/paths.js';
import { COMPUTED_INCLUDE } from '../sources/source.js';
import { lineAt } from '../sources/tokens.js';
import type { Evidence } from './evidence.js';

interface Include {
  name: string;
  file?: string;
  line?: number;
}

/**
 * The includes that LilyPond read from the project's or the output folder, where plain LilyPond would have read another
 * file.
 */
export function shadowedIncludes(evidence: Evidence): (Include & { found: string; plain: string })[] {
  const { score, events, run } = evidence;
  const { dir, plainSearchPath } = score;
  if (!plainSearchPath || plainSearchPath.every((folder) => resolve(folder) === dir)) return [];
  const read = new Set(events.all('read').map(([file]) => real(file)));
  return includesAlongPath(evidence, read).flatMap((include) => {
    const found = [dir, run.invocation.workDir].map((folder) => resolve(folder, include.name)).find(isFile);
    const plain = plainSearchPath.map((folder) => resolve(folder, include.name)).find(isFile);
    const differs = found && plain && read.has(real(found)) && real(plain) !== real(found);
    return differs ? { ...include, found, plain } : [];
  });
}

/** The includes that LilyPond resolved through the search path, and not beside the file that has them. */
function includesAlongPath(evidence: Evidence, read: Set<string>): Include[] {
  const { sources, score, input } = evidence;
  const readSources = sources().filter(({ file }) => read.has(file));
  const literal = readSources.flatMap(({ file, text, includes }) =>
    includes.map(({ name, index }) => ({ name, file, line: lineAt(text, index) })),
  );
  const besidePath = ({ name, file }: { name: string; file: string }): string => resolve(dirname(file), name);
  // For a file in the start folder, plain LilyPond goes straight to the search path, and does not look beside it first.
  const alongPath = literal.filter(
    (include) => dirname(include.file) === real(score.rootDir) || !isFile(besidePath(include)),
  );

  // For `\include #name` in the project's folder, LilyPond finds the file beside the includer, as plain LilyPond does.
  const computesBeside = readSources.some(
    ({ file, text }) => dirname(file) === real(score.dir) && INCLUDE_OF_EXPRESSION.test(text),
  );
  if (computesBeside) return alongPath;

  const explained = new Set([input, ...literal.map(besidePath)].map(real));
  const computing = readSources.find(({ computesIncludes }) => computesIncludes);
  const computed = otherNamesRead(evidence, explained)
    .filter((name) => !alongPath.some((include) => include.name === name))
    .map((name) => ({ name, file: computing?.file, line: computing?.lineOf(COMPUTED_INCLUDE) }));
  return [...alongPath, ...computed];
}

/** `\include #name`, `\include $name` or `\include \name` */
const INCLUDE_OF_EXPRESSION = /\\include\s*[#$\\]/;

/** The names by which LilyPond read sources from the project's folder, other than the `explained` files. */
function otherNamesRead({ events, score }: Evidence, explained: ReadonlySet<string>): string[] {
  // LilyPond reports a file as the folder where it was found, followed by the name that was asked for.
  const prefix = `${slashed(real(score.dir))}/`;
  return events
    .all('read')
    .map(([file]) => slashed(file))
    .filter((file) => file.startsWith(prefix) && isSource(file) && !explained.has(real(file)))
    .map((file) => file.slice(prefix.length));
}
