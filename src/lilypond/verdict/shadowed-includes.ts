// On its way to the output folder, LilyPond puts the project's folder first on its search path. Plain LilyPond has the
// folder where it starts last, and a sub-project's folder not at all.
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

/** The includes that LilyPond read from the project's or the output folder, where plain LilyPond would have read another file. */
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

/** The includes that do not lie beside the file that asks for them. */
function includesAlongPath({ sources, events, score, input }: Evidence, read: Set<string>): Include[] {
  const readSources = sources().filter(({ file }) => read.has(file));
  const written = readSources.flatMap(({ file, text, includes }) =>
    includes.map(({ name, index }) => ({ name, file, line: lineAt(text, index) })),
  );
  const besidePath = ({ name, file }: { name: string; file: string }): string => resolve(dirname(file), name);
  // Plain LilyPond knows no folder for a file that lies where it starts, so it does not look beside that one first.
  const alongPath = written.filter(
    (include) => dirname(include.file) === real(score.rootDir) || !isFile(besidePath(include)),
  );

  // LilyPond names a file as the folder that it was found in, and then the name that was asked for.
  const prefix = `${slashed(real(score.dir))}/`;
  const explained = new Set([input, ...written.map(besidePath)].map(real));
  const computing = readSources.find(({ computesIncludes }) => computesIncludes);
  const computed = events
    .all('read')
    .map(([file]) => slashed(file))
    .filter((file) => file.startsWith(prefix) && isSource(file) && !explained.has(real(file)))
    .map((file) => file.slice(prefix.length))
    .filter((name) => !alongPath.some((include) => include.name === name))
    // After \include, a computed name is looked for beside its file too.
    .filter(
      () => !readSources.some(({ file, text }) => dirname(file) === real(score.dir) && /\\include\s*[#$\\]/.test(text)),
    )
    .map((name) => ({ name, file: computing?.file, line: computing?.lineOf(COMPUTED_INCLUDE) }));
  return [...alongPath, ...computed];
}
