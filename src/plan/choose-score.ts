import { resolve } from 'node:path';
import type { Place } from '../lilypond/index.js';
import type { Workspace } from '../rules/workspace.js';
import { isLy, real, relativeTo } from '../system/disk/paths.js';

/** The scores that read a place, the likeliest to have its notes first. */
export function readersOf(workspace: Workspace, dir: string, [path, line]: Place, current?: string): string[] {
  const catalogue = workspace.catalogueOf(dir);
  const { library } = catalogue;
  const file = resolve(dir, relativeTo(real(dir), real(path)));
  const above = library.source(file).text.split('\n').slice(0, line).join('\n');
  const variable = [...above.matchAll(/^([\p{L}_-]+)\s*=/gmu)].at(-1)?.[1];
  const rank = (reader: string): number[] => {
    const entry = { file: reader, searchPath: [dir] };
    const uses = library
      .sourcesOf(entry)
      .some((source) => source.strings(/\\([\p{L}_-]*\p{L})/gu).includes(variable ?? ''));
    return [
      Number(uses),
      Number(reader === current),
      Number(reader === resolve(dir, 'main.ly')),
      library.weight(entry),
    ];
  };
  const readers = catalogue.readersOf(file).filter(isLy);
  const isOutermost = (reader: string): boolean => !catalogue.includersOf(reader).some((by) => readers.includes(by));
  return readers
    .filter((reader) => reader === current || isOutermost(reader))
    .map((reader) => ({ reader, rank: rank(reader) }))
    .sort((one, other) => other.rank.map((each, index) => each - (one.rank[index] ?? 0)).find(Boolean) ?? 0)
    .map(({ reader }) => relativeTo(dir, reader));
}
